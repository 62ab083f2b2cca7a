// Package wrap reports guards, loops and arithmetic that wraparound defeats.
package wrap

import (
	_ "embed"
	"fmt"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

//go:embed wrap.md
var page string

// Check is the wrap check.
var Check = &kit.Check{
	Page: kit.ReadPage(page), Severity: kit.Error, Default: true,
	Rules: slices.Concat(loopSilences.Rules(), limitSilences.Rules(), signSilences.Rules(), overflowSilences.Rules()),
	Fixed: inspectGuard, Operation: stepsOver,
	Arithmetic: func(c *kit.Pass, s view.Site) {
		certainOverflow(c, s)
		lateClamp(c, s)
	},
	Profile: kit.Profile{
		Title: "DefeatedByWraparound", Precision: kit.High, Security: 7.5,
		Tags: []string{"correctness", "external/cwe/cwe-190"},
	},
}

func inspectGuard(c *kit.Pass, s view.Site, outcome bool) bool {
	if _, isCase := s.Syntax.(*ir.Case); isCase || !c.Nodes[s.X].Type.IsInteger() {
		return false
	}
	reason := endlessLoop(c, s, outcome)
	isEndless := reason != ""
	if variable, limit, op, ok := shape.AgainstConstant(c.Func, s); !isEndless && ok && op.IsOrder() {
		reason = defeatedLimit(c, s, variable, limit, op)
	}
	if reason != "" && c.Once(c.Condition(s.Syntax)) {
		f := c.Finding(s.Syntax, wording.Always(outcome)+": "+reason)
		f.Endless = isEndless
		c.Add(f)
	}
	return reason != ""
}

// wrapping returns the operation that yields a value, if for all that is known at s it can have wrapped.
func wrapping(c *kit.Pass, id ir.ID, s view.Site) (view.Site, bool) {
	cause, ok := c.Definition(id)
	return cause, ok && cause.Op.CanOverflow() &&
		!c.IsSafe(s.Index, flow.OverflowTest{Op: cause.Op, X: cause.X, Y: cause.Y, Node: id})
}

// lateClamp reports max(a-b, 0) in an unsigned type, and min(a+b, 255) in uint8.
func lateClamp(c *kit.Pass, s view.Site) {
	if s.Op != ir.Min && s.Op != ir.Max {
		return
	}
	for _, sides := range s.Sides() {
		variable, limit := sides[0], sides[1]
		o, _ := c.Operation(s.Node)
		if !c.IsConst(limit.ID) || !o.Apply(lattice.Top(o.Width), c.Value(s, limit.ID), lattice.Value{}).IsTop() {
			continue
		}
		_, single := c.Value(s, limit.ID).Const()
		if cause, wraps := wrapping(c, variable.ID, s); single && wraps && !c.FollowsMistake(variable.ID) {
			reason := whatWrapped(c, cause, c.IsZero(s, limit.ID), wording.NamedNumber(c.Func, limit))
			c.Report(s.Syntax, "limits nothing: "+reason)
		}
	}
}

// whatWrapped takes the value of the limit, if that has a name.
func whatWrapped(c *kit.Pass, cause view.Site, belowZero bool, limit string) string {
	text, typeName := c.Text(cause.Syntax), wording.ResultType(c.Func, cause)
	switch {
	case cause.Op == ir.Convert:
		return fmt.Sprintf("%s has already wrapped around%s; test %s before converting it", text, limit, c.Text(cause.Left))
	case cause.Op == ir.Sub && belowZero:
		return fmt.Sprintf("%s wraps around in %s instead of going negative%s; compare the operands instead", text,
			typeName, limit)
	}
	return fmt.Sprintf("%s wraps around in %s before it is compared%s; widen the operands, or test them first", text,
		typeName, limit)
}
