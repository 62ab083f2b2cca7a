package check

import (
	"fmt"
	"go/ast"
	"slices"

	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

// Wrap reports guards, loops and arithmetic that wraparound defeats.
var Wrap = &Check{
	Name: "wrap", Severity: Error, Default: true,
	Summary: "a guard or loop that wraparound defeats, or arithmetic that always overflows",
	Purpose: "Reports a guard that looks at a value after it has wrapped (`a+b > math.MaxUint16` in `uint16`, " +
		"unsigned `a-b < 0`, a range check after the narrowing conversion), " +
		"a loop whose counter wraps before it can end (`i <= 255` in `uint8`), " +
		"and arithmetic on variables that overflows for every value that they can have.",
	Silent: "The redundant half of a working range test (`i < 0 || i >= n`), and a limit that a plain variable cannot pass. " +
		"Deliberate wraparound: hashes, random generators, `x + 0xffffffff`, and results that are then masked.",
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
	if belowZero && c.isHalfOfRangeTest(s, variable.id) {
		return ""
	}
	if cause, ok := c.definition(narrow); ok && cause.op.CanOverflow() && c.PlainOverflow(cause.index) != transfer.Impossible {
		_, direct := c.siteOf(c.unconverted(variable.expr))
		// A limit far beyond the type, on a variable, has nothing to do with how it was computed.
		atEdge := !transfer.Add(bound, lattice.SignedRange(bound.Width(), -1, 1)).Meet(reach).IsEmpty()
		if (atEdge || direct && cause.op != ir.Convert) && !c.isTestedOtherwise(s, narrow) {
			return c.whatWrapped(cause, belowZero)
		}
	}
	if belowZero && narrow == variable.id && c.isLiteral(limit.expr) && !c.spellsBits(variable) && !c.isAssertion(s.Syntax) {
		return fmt.Sprintf("%s has the unsigned type %s", c.text(variable.expr), c.nameOfType(variable.expr))
	}
	return ""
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
	return slices.ContainsFunc(c.neighbours(s), func(other site) bool {
		test, ok := c.OverflowTest(other.index)
		_, fixed := c.value(other, other.Node).Const()
		return ok && !fixed && test.Node == result
	})
}

func (c *context) certainOverflow(s site) {
	if s.op != ir.Add && s.op != ir.Sub && s.op != ir.Mul || c.PlainOverflow(s.index) != transfer.Certain {
		return
	}
	if c.wrapsOnPurpose(s) || c.followsMistake(s.Node) || c.Marked && c.enabled[NoOverflow] {
		return
	}
	var reason string
	for _, sides := range s.sides() {
		if o := sides[0]; o.expr != nil && !c.pkg.IsConstant(o.expr) {
			if reason != "" {
				reason += " and "
			}
			reason += c.text(o.expr) + " is " + inRange(c.value(s, o.id), c.Sign(o.id))
		}
	}
	if o, _ := c.Operation(s.Node); o.Overflow(c.value(s, s.X), c.value(s, s.Y)) != transfer.Certain {
		reason = c.text(s.x) + " is less than " + c.text(s.y) + " here"
	}
	c.blame(s.Node)
	c.report(Wrap, s.Syntax, fmt.Sprintf("always overflows %s: %s", c.typeName(s), reason))
}

// extendsSign recognises `if v&0x80 != 0 { v -= 0x100 }` in an unsigned type.
func (c *context) extendsSign(s site) bool {
	span, ok := c.value(s, s.Y).Const()
	least, _ := c.value(s, s.X).Unsigned()
	return s.op == ir.Sub && ok && span >= 1<<8 && span&(span-1) == 0 && least >= span/2
}

// isHashStep recognises either operator of h*33 + b.
func (c *context) isHashStep(s site) bool {
	scales := func(id ir.ID) bool {
		n := &c.Nodes[id]
		return n.Op == ir.Mul && (c.IsConst(n.X) && c.Nodes[n.X].Aux&1 == 1 || c.IsConst(n.Y) && c.Nodes[n.Y].Aux&1 == 1)
	}
	if s.op == ir.Mul {
		return scales(s.Node) && c.flowsTo(s.Node, 0, nil, func(user site, _ ir.ID) bool { return user.op == ir.Add })
	}
	isShifted := func(id ir.ID) bool { return c.Nodes[id].Op == ir.Shl }
	return scales(s.X) || scales(s.Y) || c.shareVariable(s.X, s.Y) && c.DependsOn(s.Node, isShifted) ||
		c.DependsOn(s.X, func(id ir.ID) bool { return isShifted(id) && id != s.X })
}

func (c *context) wrapsOnPurpose(s site) bool {
	const smallestMixer = 1 << 16
	width := c.Width(s.Node)
	for i, sides := range s.sides() {
		constant, ok := c.value(s, sides[0].id).Const()
		isLarge := constant >= smallestMixer && (s.op == ir.Mul || c.Sign(s.Node) == lattice.Unsigned)
		// 0 - x negates, and adding a large constant subtracts.
		isNegation := s.op == ir.Sub && i == 0 && constant == 0 ||
			s.op != ir.Sub && c.IsConst(sides[0].id) && c.Sign(s.Node) == lattice.Unsigned && constant>>(width-2) == 3
		// pc + 2*uint64(offset) carries a negative number in an unsigned type.
		n := &c.Nodes[sides[0].id]
		least, _ := c.value(s, n.X).Signed()
		isDisguised := n.Op == ir.Convert && c.Sign(n.X) == lattice.Signed && c.Sign(s.Node) == lattice.Unsigned && least < 0
		if ok && (isLarge || isNegation) || isDisguised {
			return true
		}
	}
	if c.File.Test && c.isFolded(s.Node) || s.op == ir.Sub && c.IsConst(s.Y) && c.value(s, s.Y).Contains(1) && c.isFolded(s.X) {
		return true
	}
	if c.isHashStep(s) || c.extendsSign(s) {
		return true
	}
	// Modular arithmetic goes on: the result is masked, mixed, summed or read with the other sign.
	return c.flowsTo(s.Node, 0, nil, func(user site, _ ir.ID) bool {
		isReinterpreted := user.op == ir.Convert && c.Width(user.Node) <= width
		return user.op.IsBitwise() || user.op == ir.Neg || user.op == ir.Not || isReinterpreted ||
			s.op == ir.Sub && user.op == ir.Add
	})
}
