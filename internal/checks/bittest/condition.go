package bittest

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/diagram"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/wording"
)

var conditionSilences = kit.Silences[[2]view.Site]{{
	Name:   "empty-named-range",
	Reason: "Two named limits may happen to leave an empty range.",
	Covers: func(c *kit.Pass, tests [2]view.Site) bool {
		return c.NamedConstant(tests[0].Right) != c.NamedConstant(tests[1].Right)
	},
}}

// wholeCondition reports a chain of && or || whose part s settles it because
// of an earlier part, as in `k != 1 || k != 2`.
func wholeCondition(c *kit.Pass, s view.Site, outcome bool) bool {
	settling, other := token.LAND, "||"
	if outcome {
		settling, other = token.LOR, "&&"
	}
	chain := s.Syntax
	for {
		parent, ok := c.Parent(chain).(*ast.BinaryExpr)
		if !ok || parent.Op != settling {
			break
		}
		chain = parent
	}
	leaves := view.Parts(chain, nil)
	// `k != 1 && k != 2`, where k is known to be one of the two, is caution.
	premises := partsBefore(c, s, leaves)
	if !c.Entails(premises, s.Node) {
		return false
	}
	reason := fmt.Sprintf("the parts before %s leave it no other outcome", c.Text(s.Syntax))
	if len(leaves) == 2 {
		reason = map[bool]string{false: "its parts cannot both hold", true: "its parts cannot both fail"}[outcome]
		// With exact opposites, the other operator is no better.
		if premises[0].Holds = !premises[0].Holds; !c.Entails(premises, s.Node) {
			reason += "; did you mean " + other + "?"
		} else if first := c.Site(c.Definer(premises[0].Node)); conditionSilences.Hold(c, chain, [2]view.Site{first, s}) {
			return false
		}
	}
	if c.Once(chain) {
		c.ReportWith(chain, wording.Always(outcome)+": "+reason, diagram.OfFault(c.Func, s))
	}
	return true
}

// partsBefore returns the outcomes that the working comparisons before s have when s runs.
func partsBefore(c *kit.Pass, s view.Site, leaves []ast.Node) (premises []flow.Premise) {
	const farthest = 16
	at := slices.IndexFunc(leaves, func(leaf ast.Node) bool { return leaf == s.Syntax })
	for _, leaf := range leaves[max(0, at-farthest):max(0, at)] {
		if part, ok := c.SiteOf(leaf); ok && part.Op.IsComparison() && c.Value(part, part.Node).IsTop() {
			if outcome, decided := c.Value(s, part.Node).Const(); decided {
				premises = append(premises, flow.Premise{Node: part.Node, Holds: outcome == 1})
			}
		}
	}
	return premises
}
