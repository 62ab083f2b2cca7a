// Package deadguard reports overflow checks that cannot fire.
package deadguard

import (
	"cmp"
	_ "embed"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

//go:embed deadguard.md
var page string

// Check is the deadguard check.
var Check = &kit.Check{
	Page: kit.ReadPage(page), Severity: kit.Warning, Default: true,
	Rules: silences.Rules(), Fixed: inspect,
	Profile: kit.Profile{
		Title: "NeedlessOverflowCheck", Precision: kit.VeryHigh,
		Tags: []string{"maintainability"},
	},
}

// A guard is a comparison that asks whether an operation overflows.
type guard struct {
	view.Site
	test flow.OverflowTest
}

var silences = kit.Silences[guard]{{
	Name:   "assertion-in-test",
	Reason: "A test may assert what it knows to hold.",
	Covers: func(c *kit.Pass, g guard) bool { return c.File.Test && shape.IsAssertion(c.Func, g.Syntax) },
}, {
	Name:   "backs-up-limit",
	Reason: "In `total < last || total > limit` the first test is dead only while the second keeps a running total small.",
	Covers: backsUpLimit,
}}

var resultNames = map[ir.Op]string{ir.Add: "sum", ir.Sub: "difference", ir.Mul: "product"}

func inspect(c *kit.Pass, s view.Site, outcome bool) bool {
	if _, isCase := s.Syntax.(*ir.Case); isCase {
		return false
	}
	test, ok := c.OverflowTest(s.Index)
	isMeant := ok && !shape.IsFolded(c.Func, s.Node) && meansOverflow(c, s, test)
	if !isMeant || !c.IsSafe(s.Index, test) || shape.IsTestedOtherwise(c.Func, s, test.Node) {
		return false
	}
	if !silences.Hold(c, s.Syntax, guard{s, test}) && c.Once(c.Condition(s.Syntax)) {
		c.Report(s.Syntax, wording.Always(outcome)+": "+whySafe(c, s, test))
	}
	return true
}

func whySafe(c *kit.Pass, s view.Site, test flow.OverflowTest) string {
	subject := "the " + resultNames[test.Op]
	if operation, written := c.Definition(test.Node); written {
		subject = c.Text(operation.Syntax)
	}
	o := ir.Operation{Op: test.Op, Width: c.Width(test.X), Sign: c.Sign(test.X)}
	result := o.Apply(c.Value(s, test.X), c.Value(s, test.Y), lattice.Value{})
	if c.Nodes[test.Node].Op == test.Op {
		result = c.Value(s, test.Node)
	}
	because := ""
	if o.Overflow(c.Unguarded(s.Index, test.X), c.Unguarded(s.Index, test.Y)) != transfer.Impossible {
		because = wording.Because(c.Func, s, s.Node)
	}
	if result.IsTop() {
		return subject + " cannot overflow" + cmp.Or(because, ", given what is known of its operands here")
	}
	return subject + " cannot overflow, it is " + wording.InRange(result, o.Sign) + because
}

func backsUpLimit(c *kit.Pass, g guard) bool {
	total := g.test.Node
	isRunning := func(id ir.ID) bool { return slices.Contains(c.Nodes[id].Edges, total) }
	return total != ir.None && (isRunning(g.test.X) || isRunning(g.test.Y)) && shape.HasWorkingPart(c.Func, g.Site, total)
}

// meansOverflow leaves out comparisons that only an overflow could trip, but
// that nobody writes for that reason: `n+4 >= 3`, or `i < 0 || i >= n`.
func meansOverflow(c *kit.Pass, s view.Site, test flow.OverflowTest) bool {
	if !s.Op.IsOrder() && (isAboutMultiples(c, s.X) || isAboutMultiples(c, s.Y)) {
		return false
	}
	if c.Nodes[test.Node].Op != test.Op {
		return true
	}
	packsFields := test.Op == ir.Add && c.Defined(test.X).Bits().O()&c.Defined(test.Y).Bits().O() == 0
	if _, written := c.Definition(test.Node); !written || packsFields && (c.IsZero(s, s.X) || c.IsZero(s, s.Y)) {
		return false
	}
	for _, sides := range s.Sides() {
		result, limit := sides[0].ID, sides[1].ID
		isAddend := test.Op == ir.Add && (limit == test.X || limit == test.Y)
		if c.Unconverted(result) != test.Node || !c.IsConst(limit) || isAddend {
			continue
		}
		_, _, op, _ := shape.AgainstConstant(c.Func, s)
		isSignTest := op == ir.Lt || op == ir.Ge || !c.IsConst(test.X) && !c.IsConst(test.Y)
		return c.IsZero(s, limit) && isSignTest && !shape.IsHalfOfRangeTest(c.Func, s, result)
	}
	return true
}

func isAboutMultiples(c *kit.Pass, id ir.ID) bool {
	return c.Nodes[c.Unconverted(id)].Op == ir.Rem || c.Tracks(id) && wording.HasOddStride(c.Defined(id), c.Sign(id))
}
