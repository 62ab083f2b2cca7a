package check

import (
	"fmt"
	"go/ast"
	"go/token"
)

// wholeCondition reports a chain of && or || whose part s settles it because
// of an earlier part, as in `k != 1 || k != 2`.
func (c *context) wholeCondition(s site, outcome bool) bool {
	settling, other := token.LAND, "||"
	if outcome {
		settling, other = token.LOR, "&&"
	}
	chain := s.Syntax
	for {
		parent, ok := c.parent(chain).(*ast.BinaryExpr)
		if !ok || parent.Op != settling {
			break
		}
		chain = parent
	}
	for _, leaf := range parts(chain, nil) {
		earlier, ok := c.siteOf(leaf)
		if !ok || earlier.index >= s.index || !earlier.op.IsComparison() || !c.shareVariable(earlier.Node, s.Node) {
			continue
		}
		if c.decides(s, c.value(earlier, s.X), c.value(earlier, s.Y)) || !c.once(chain) {
			return false
		}
		reason := "cannot both hold"
		if outcome {
			reason = "cannot both fail"
		}
		if len(parts(chain, nil)) > 2 {
			c.report(BitTest, chain, fmt.Sprintf("%s: the parts before %s leave it no other outcome", always(outcome), c.text(s.Syntax)))
		} else {
			c.report(BitTest, chain, fmt.Sprintf("%s: its parts %s; did you mean %s?", always(outcome), reason, other))
		}
		return true
	}
	return false
}
