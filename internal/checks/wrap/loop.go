package wrap

import (
	"fmt"
	"go/ast"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/transfer"
)

// A loopTest is the part of a loop's condition that looks at its counter.
type loopTest struct {
	view.Site
	counter ir.ID
}

var loopSilences = kit.Silences[loopTest]{{
	Name:   "other-exit",
	Reason: "Another test of the same counter, as in `m != 0 && m <= 0x80`, ends the loop.",
	Covers: func(c *kit.Pass, t loopTest) bool {
		return shape.IsHalfOfRangeTest(c.Func, t.Site, t.counter) || shape.HasWorkingPart(c.Func, t.Site, t.counter)
	},
}}

// endlessLoop explains a loop condition that stays true while its counter wraps.
func endlessLoop(c *kit.Pass, s view.Site, outcome bool) string {
	loop, ok := c.Parent(c.Condition(s.Syntax)).(*ast.ForStmt)
	if !ok || !outcome || loop.Cond == nil {
		return ""
	}
	for _, sides := range s.Sides() {
		for _, step := range stepsOf(c, loop, sides[0]) {
			wraps := step.Op.CanOverflow() && step.Op != ir.Convert && c.PlainOverflow(step.Index) != transfer.Impossible
			if wraps && !loopSilences.Hold(c, s.Syntax, loopTest{s, c.Unconverted(sides[0].ID)}) {
				return fmt.Sprintf("%s wraps around in %s before the test can fail%s",
					c.Text(step.Syntax), wording.ResultType(c.Func, step), wording.NamedNumber(c.Func, sides[1]))
			}
		}
	}
	return ""
}

// stepsOf returns the operations with which a loop moves its counter on.
func stepsOf(c *kit.Pass, loop *ast.ForStmt, tested view.Operand) (steps []view.Site) {
	if post, ok := c.SiteOf(loop.Post); ok && c.Text(post.Left) == c.Text(c.Uncast(tested.Expr)) {
		steps = append(steps, post) // the counter may live in memory
	}
	counter := c.Unconverted(tested.ID)
	for _, edge := range c.Nodes[counter].Edges {
		step, ok := c.Definition(edge)
		if ok && step.Syntax.Pos() > loop.Cond.Pos() && c.DependsOn(edge, func(id ir.ID) bool { return id == counter }) {
			steps = append(steps, step)
		}
	}
	return steps
}
