package check

import (
	"fmt"
	"slices"

	"github.com/bitlint/bitlint/internal/flow"
	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/lattice"
)

// DeadGuard reports overflow checks that cannot fire.
var DeadGuard = &Check{
	Name: "deadguard", Severity: Warning, Default: true,
	Summary: "an overflow check on arithmetic that is proved overflow-free",
	Purpose: "Reports a test for overflow of a sum, difference or product that cannot overflow: " +
		"`s < a`, `a > Max-b`, `(s^x)&(s^y) < 0`, the carry formula, sign comparisons, `z/y != x`, " +
		"or the carry or high word from `math/bits`. Often the test was meant for a narrower type.",
	Silent: "A test that can fire when `int` has 32 bits, a comparison with a limit, such as `sum > 1000`, and a test of a running total that stands beside one.",
	Faulty: "func total(a, b uint8) (uint16, bool) {\n\tsum := uint16(a) + uint16(b)\n\treturn sum, sum >= uint16(a)\n}",
	Fixed:  "func total(a, b uint8) uint16 {\n\treturn uint16(a) + uint16(b)\n}",
}

var resultNames = map[ir.Op]string{ir.Add: "sum", ir.Sub: "difference", ir.Mul: "product"}

func (c *context) deadGuard(s site, outcome bool) bool {
	test, ok := c.OverflowTest(s.index)
	if !ok || c.isFolded(s.Node) || !c.meansOverflow(s, test) || !c.IsSafe(s.index, test) || c.isTestedOtherwise(s, test.Node) {
		return false
	}
	if c.File.Test && c.isAssertion(s.Syntax) || c.backsUpLimit(s, test) || !c.once(c.condition(s.Syntax)) {
		return true
	}
	subject := "the " + resultNames[test.Op]
	if operation, written := c.definition(test.Node); written {
		subject = c.text(operation.Syntax)
	}
	o := ir.Operation{Op: test.Op, Width: c.Width(test.X), Sign: c.Sign(test.X)}
	result := o.Apply(c.value(s, test.X), c.value(s, test.Y), lattice.Value{})
	if c.Nodes[test.Node].Op == test.Op {
		result = c.value(s, test.Node)
	}
	reason := "it is " + inRange(result, o.Sign)
	if result.IsTop() {
		reason = "given what is known of its operands here"
	}
	c.report(DeadGuard, s.Syntax, fmt.Sprintf("%s: %s cannot overflow, %s", always(outcome), subject, reason))
	return true
}

// backsUpLimit recognises `total < last || total > limit`, where the first test
// is dead only while the second keeps total small.
func (c *context) backsUpLimit(s site, test flow.OverflowTest) bool {
	isRunning := func(id ir.ID) bool { return slices.Contains(c.Nodes[id].Edges, test.Node) }
	return test.Node != ir.None && (isRunning(test.X) || isRunning(test.Y)) && c.hasWorkingPart(s, test.Node)
}

// meansOverflow leaves out comparisons that only an overflow could trip, but
// that nobody writes for that reason: `n+4 >= 3`, or `i < 0 || i >= n`.
func (c *context) meansOverflow(s site, test flow.OverflowTest) bool {
	if c.Nodes[test.Node].Op != test.Op {
		return true
	}
	if _, written := c.definition(test.Node); !written {
		return false
	}
	for _, sides := range s.sides() {
		result, limit := sides[0].id, sides[1].id
		if c.Unconverted(result) != test.Node || !c.IsConst(limit) || test.Op == ir.Add && (limit == test.X || limit == test.Y) {
			continue
		}
		_, _, op, _ := c.againstConstant(s)
		isSignTest := op == ir.Lt || op == ir.Ge || !c.IsConst(test.X) && !c.IsConst(test.Y)
		return c.isZero(s, limit) && isSignTest && !c.isHalfOfRangeTest(s, result)
	}
	return true
}
