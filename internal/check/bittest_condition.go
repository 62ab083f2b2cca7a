package check

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"

	"github.com/bitlint/bitlint/internal/flow"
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
	// `k != 1 && k != 2`, where k is known to be one of the two, is caution.
	premises := c.partsBefore(s, leaves)
	if !c.Entails(premises, s.Node) {
		return false
	}
	reason := fmt.Sprintf("the parts before %s leave it no other outcome", c.text(s.Syntax))
	if len(leaves) == 2 {
		reason = map[bool]string{false: "its parts cannot both hold", true: "its parts cannot both fail"}[outcome]
		// With exact opposites, the other operator is no better.
		if premises[0].Holds = !premises[0].Holds; !c.Entails(premises, s.Node) {
			reason += "; did you mean " + other + "?"
		} else if first := c.site(c.Definer(premises[0].Node)); c.namedConstant(first.y) != c.namedConstant(s.y) {
			return false // two named limits happen to leave an empty range
		}
	}
	if c.once(chain) {
		c.report(BitTest, chain, always(outcome)+": "+reason)
	}
	return true
}

// partsBefore returns the outcomes that the working comparisons before s have when s runs.
func (c *context) partsBefore(s site, leaves []ast.Node) (premises []flow.Premise) {
	const farthest = 16
	at := slices.IndexFunc(leaves, func(leaf ast.Node) bool { return leaf == s.Syntax })
	for _, leaf := range leaves[max(0, at-farthest):max(0, at)] {
		if part, ok := c.siteOf(leaf); ok && part.op.IsComparison() && c.value(part, part.Node).IsTop() {
			if outcome, decided := c.value(s, part.Node).Const(); decided {
				premises = append(premises, flow.Premise{Node: part.Node, Holds: outcome == 1})
			}
		}
	}
	return premises
}
