package check

import (
	"fmt"
	"go/ast"

	"github.com/bitlint/bitlint/internal/flow"
	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

// Wrap reports guards, loops and arithmetic that wraparound defeats.
var Wrap = &Check{
	Name: "wrap", Severity: Error, Default: true,
	Summary: "a guard or loop that wraparound defeats, or arithmetic that always overflows",
	Purpose: "Reports a guard that looks at a value after it has wrapped (`a+b > math.MaxUint16` in `uint16`, " +
		"unsigned `a-b < 0` or `max(a-b, 0)`, a range check after the narrowing conversion), " +
		"a loop whose counter wraps before it can end (`i <= 255` in `uint8`), " +
		"and arithmetic on variables that overflows for every value that they can have.",
	Silent: "The redundant half of a working range test (`i < 0 || i >= n`), and a limit that a plain variable cannot pass. " +
		"Deliberate wraparound: hashes, checksums, random generators, distances between counters, `x + 0xffffffff`, results that are then masked, and arithmetic in tests.",
	Faulty: "func fits(offset, length uint16) bool {\n\treturn offset+length <= 65535\n}",
	Fixed:  "func fits(offset, length uint16) bool {\n\treturn uint32(offset)+uint32(length) <= 65535\n}",
}

func (c *context) wrappedGuard(s site, outcome bool) bool {
	if !c.Nodes[s.X].Type.IsInteger() {
		return false
	}
	reason := c.endlessLoop(s, outcome)
	if variable, limit, op, ok := c.againstConstant(s); reason == "" && ok && op.IsOrder() {
		reason = c.defeatedLimit(s, variable, limit, op)
	}
	if reason != "" && c.once(c.condition(s.Syntax)) {
		c.report(Wrap, s.Syntax, always(outcome)+": "+reason)
	}
	return reason != ""
}

// endlessLoop explains a loop condition that stays true while its counter wraps.
func (c *context) endlessLoop(s site, outcome bool) string {
	loop, ok := c.parent(c.condition(s.Syntax)).(*ast.ForStmt)
	if !ok || !outcome || loop.Cond == nil {
		return ""
	}
	for _, sides := range s.sides() {
		counter := c.Unconverted(sides[0].id)
		var steps []site
		if post, ok := c.siteOf(loop.Post); ok && c.text(post.x) == c.text(c.unconverted(sides[0].expr)) {
			steps = append(steps, post) // the counter may live in memory
		}
		for _, edge := range c.Nodes[counter].Edges {
			step, ok := c.definition(edge)
			if ok && step.Syntax.Pos() > loop.Cond.Pos() && c.DependsOn(edge, func(id ir.ID) bool { return id == counter }) {
				steps = append(steps, step)
			}
		}
		for _, step := range steps {
			if step.op.CanOverflow() && step.op != ir.Convert && c.PlainOverflow(step.index) != transfer.Impossible &&
				!c.isHalfOfRangeTest(s, counter) && !c.hasWorkingPart(s, counter) {
				return fmt.Sprintf("%s wraps around in %s before the test can fail", c.text(step.Syntax), c.typeName(step))
			}
		}
	}
	return ""
}

// defeatedLimit explains a comparison that the type of a value settles.
func (c *context) defeatedLimit(s site, variable, limit operand, op ir.Op) string {
	// Widening afterwards does not bring back what has wrapped.
	narrow := variable.id
	for c.Nodes[narrow].Op == ir.Convert && c.Tracks(c.Nodes[narrow].X) && c.Width(c.Nodes[narrow].X) < c.Width(narrow) {
		narrow = c.Nodes[narrow].X
	}
	reach := transfer.Convert(lattice.Top(c.Width(narrow)), c.Sign(narrow), c.Width(variable.id))
	bound := c.value(s, limit.id)
	compare := ir.Operation{Op: op, XSign: c.Sign(variable.id)}
	if _, settled := compare.Apply(reach, bound, lattice.Value{}).Const(); !settled {
		return ""
	}
	belowZero := c.isZero(s, limit.id) && c.Sign(narrow) == lattice.Unsigned
	cause, wraps := c.wrapping(narrow, s)
	if belowZero && c.isHalfOfRangeTest(s, variable.id) && (!wraps || cause.op != ir.Sub || !c.clamps(s, variable)) || c.classifies(s, variable.id) {
		return ""
	}
	if wraps {
		_, direct := c.siteOf(c.unconverted(variable.expr))
		// A limit far beyond the type, on a variable, has nothing to do with how it was computed.
		atEdge := !transfer.Add(bound, lattice.SignedRange(bound.Width(), -1, 1)).Meet(reach).IsEmpty()
		if (atEdge || direct && cause.op != ir.Convert) && !c.isTestedOtherwise(s, narrow) {
			c.blame(narrow)
			return c.whatWrapped(cause, belowZero)
		}
	}
	// A loop that counts down to 0 and has not been found endless leaves by a break.
	if _, isLoop := c.parent(s.Syntax).(*ast.ForStmt); isLoop && c.Nodes[narrow].Op == ir.Phi {
		return ""
	}
	if belowZero && narrow == variable.id && c.isLiteral(limit.expr) && !c.spellsBits(variable) && !c.isAssertion(s.Syntax) {
		return fmt.Sprintf("%s has the unsigned type %s", c.text(variable.expr), c.nameOfType(variable.expr))
	}
	return ""
}

// wrapping returns the operation that yields a value, if for all that is known at s it can have wrapped.
func (c *context) wrapping(id ir.ID, s site) (site, bool) {
	cause, ok := c.definition(id)
	return cause, ok && cause.op.CanOverflow() && !c.IsSafe(s.index, flow.OverflowTest{Op: cause.op, X: cause.X, Y: cause.Y, Node: id})
}

// clamps recognises `if d < 0 { d = 0 }`. A test for the top does not stand in for that one.
func (c *context) clamps(s site, variable operand) bool {
	branch, ok := c.parent(s.Syntax).(*ast.IfStmt)
	if !ok || len(branch.Body.List) != 1 {
		return false
	}
	stmt, ok := branch.Body.List[0].(*ast.AssignStmt)
	return ok && c.text(stmt.Lhs[0]) == c.text(variable.expr)
}

// classifies recognises `c >= 0x80 && c <= 0xff`, which picks out the top of a
// type. A validation starts near zero, or returns an error.
func (c *context) classifies(s site, variable ir.ID) bool {
	return !c.rejects(s.Syntax) && c.hasWorkingNeighbour(s, func(other site) bool {
		tested, limit, _, ok := c.againstConstant(other)
		least, _ := c.value(other, limit.id).Signed()
		return ok && other.op.IsOrder() && tested.id == variable && (least > 1 || least < -1) && !c.clamps(s, tested)
	})
}

// lateClamp reports max(a-b, 0) in an unsigned type, and min(a+b, 255) in uint8.
func (c *context) lateClamp(s site) {
	if s.op != ir.Min && s.op != ir.Max {
		return
	}
	for _, sides := range s.sides() {
		variable, limit := sides[0], sides[1]
		o, _ := c.Operation(s.Node)
		if !c.IsConst(limit.id) || !o.Apply(lattice.Top(o.Width), c.value(s, limit.id), lattice.Value{}).IsTop() {
			continue
		}
		_, single := c.value(s, limit.id).Const()
		if cause, wraps := c.wrapping(variable.id, s); single && wraps && !c.followsMistake(variable.id) {
			c.report(Wrap, s.Syntax, "limits nothing: "+c.whatWrapped(cause, c.isZero(s, limit.id)))
		}
	}
}

func (c *context) whatWrapped(cause site, belowZero bool) string {
	text, typeName := c.text(cause.Syntax), c.typeName(cause)
	switch {
	case cause.op == ir.Convert:
		return fmt.Sprintf("%s has already wrapped around; test %s before converting it", text, c.text(cause.x))
	case cause.op == ir.Sub && belowZero:
		return fmt.Sprintf("%s wraps around in %s instead of going negative; compare the operands instead", text, typeName)
	}
	return fmt.Sprintf("%s wraps around in %s before it is compared; widen the operands, or test them first", text, typeName)
}

// isTestedOtherwise reports whether a working overflow test stands beside s.
func (c *context) isTestedOtherwise(s site, result ir.ID) bool {
	return c.hasWorkingNeighbour(s, func(other site) bool {
		test, ok := c.OverflowTest(other.index)
		return ok && test.Node == result
	})
}
