package check

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"

	"github.com/bitlint/bitlint/internal/ir"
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
	leaves := parts(chain, nil)
	if !c.settledByParts(s, leaves) || !c.once(chain) {
		return false
	}
	reason := "cannot both hold"
	if outcome {
		reason = "cannot both fail"
	}
	if len(leaves) > 2 {
		c.report(BitTest, chain, fmt.Sprintf("%s: the parts before %s leave it no other outcome", always(outcome), c.text(s.Syntax)))
	} else {
		c.report(BitTest, chain, fmt.Sprintf("%s: its parts %s; did you mean %s?", always(outcome), reason, other))
	}
	return true
}

// settledByParts reports whether the parts before s fix its outcome with nothing
// else known. `k != 1 && k != 2`, where k is one of the two, is caution.
func (c *context) settledByParts(s site, leaves []ast.Node) bool {
	const farthest = 16
	at := slices.IndexFunc(leaves, func(leaf ast.Node) bool { return leaf == s.Syntax })
	var earlier []ir.ID
	for _, leaf := range leaves[max(0, at-farthest):max(0, at)] {
		if part, ok := c.siteOf(leaf); ok && part.op.IsComparison() && c.value(part, part.Node).IsTop() {
			earlier = append(earlier, part.Node)
		}
	}
	return c.Entails(s.index, earlier)
}
