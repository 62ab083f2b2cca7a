package check

import (
	"fmt"
	"go/ast"
	"math/bits"
	"slices"

	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/lattice"
)

// BitTest reports tests of bits whose outcome is fixed.
var BitTest = &Check{
	Name: "bittest", Severity: Error, Default: true,
	Summary: "a bit test or case whose outcome is fixed",
	Purpose: "Reports a comparison of masked or shifted bits that is always true or always false, " +
		"a `case` that the masked tag can never match, a test of a flag that is zero, `|` used as a test, " +
		"and a condition such as `k != 1 || k != 2` that its parts make constant. " +
		"It also reports two tests that work only for bit 0: `x&(1<<n) == 1`, and `x&1<<n != 0`, which is `(x&1)<<n`.",
	Silent: "A limit check that merely cannot fire (`n>>16 != 0`). " +
		"An assertion, a test or an error return that checks what earlier code has ensured. " +
		"The last alternative of a chain (`else if x&1 != 0`), a dead `default`, one of a run of flag tests for a flag that nothing sets yet, " +
		"and a test of a function that only returns a constant.",
	Faulty: "func ready(status byte) bool {\n\treturn status&0x08 == 1\n}",
	Fixed:  "func ready(status byte) bool {\n\treturn status&0x08 != 0\n}",
}

func (c *context) bitTest(s site, outcome bool) bool {
	if !c.Nodes[s.X].Type.IsInteger() {
		return false
	}
	tested, other, op, hasLimit := c.againstConstant(s)
	if !hasLimit {
		sides := s.sides()[0]
		if tested, other = sides[0], sides[1]; !c.spellsBits(tested) {
			tested, other = other, tested
		}
	}
	if !c.testsBits(s, tested, other, op, hasLimit) || c.hasComputedZeroMask(tested) {
		return false
	}
	if !c.fixedByShape(s) && (c.isDefensive(s, outcome, tested, other) || c.isUnusedFlag(tested) || c.readsSwitch(tested.id) ||
		outcome && c.isLastAlternative(s, tested)) {
		return false
	}
	// In v == 0x20 || v == 0x40 the mistake is the mask of v, and there is one.
	isRepeat := slices.ContainsFunc(c.neighbours(s), func(n site) bool {
		return c.reported[n.Syntax] && (n.X == tested.id || n.Y == tested.id) && c.condition(n.Syntax) == c.condition(s.Syntax)
	})
	if c.once(s.Syntax) && !isRepeat {
		c.report(BitTest, s.Syntax, always(outcome)+": "+c.whyFixed(s, tested, other, op))
	}
	return true
}

// bitOperation returns the operation that an operand spells, under any conversions.
func (c *context) bitOperation(o operand) (site, bool) {
	inner, ok := c.siteOf(c.unconverted(o.expr))
	_, tracked := c.Operation(c.Unconverted(o.id))
	return inner, ok && tracked && (inner.op.IsBitwise() || inner.op == ir.Rem)
}

func (c *context) spellsBits(o operand) bool {
	_, ok := c.bitOperation(o)
	return ok
}

// holdsBits reports whether a variable or a call yields a masked or shifted value.
func (c *context) holdsBits(id ir.ID) bool {
	n := &c.Nodes[c.Unconverted(id)]
	if n.Op == ir.Result {
		return c.Summaries.IsBitwise(c.Calls[n.Aux].Callee)
	}
	return n.Op.IsBitwise() || slices.ContainsFunc(n.Edges, func(edge ir.ID) bool { return c.Nodes[c.Unconverted(edge)].Op.IsLogic() })
}

// neverHolds reports whether the bits that an operand was given rule out a constant.
func (c *context) neverHolds(tested operand, constant lattice.Value) bool {
	if c.holdsBits(tested.id) {
		return c.Defined(tested.id).Meet(constant).IsEmpty()
	}
	// int(b) == -1, for a byte b
	conversion, ok := c.definition(tested.id)
	_, direct := c.siteOf(tested.expr)
	least, _ := constant.Signed()
	return ok && conversion.op == ir.Convert && (direct || least < 0) && c.siteShape(conversion, 8).Meet(constant).IsEmpty()
}

// testsBits tells a bit test from a limit check that cannot fire.
func (c *context) testsBits(s site, tested, other operand, op ir.Op, hasLimit bool) bool {
	inner, direct := c.bitOperation(tested)
	limit := c.value(s, other.id)
	isZero := c.isZero(s, other.id)
	switch {
	case !hasLimit:
		return direct && (!op.IsOrder() && inner.op != ir.Rem || c.shareVariable(s.X, s.Y) && inner.op.IsLogic())
	case c.seeksMaskedCarry(s, tested, limit, op):
		return true
	case !direct:
		saved := &c.Nodes[tested.id]
		isSavedTest := saved.Op == ir.And && c.hasOneUse(tested.id) && !c.IsConst(saved.X)
		return !op.IsOrder() && (isSavedTest || c.neverHolds(tested, limit))
	case inner.op == ir.Shr && isZero, inner.op == ir.Shl && isZero, inner.op == ir.Rem && !c.fixedByShape(s):
		return false // n>>16 != 0 asks whether n fits
	case !op.IsOrder():
		return !isZero || c.fixedByShape(s) || !c.masksHighBits(inner)
	case isZero && (op == ir.Gt || op == ir.Le):
		return inner.op.IsLogic()
	case isZero:
		return inner.op.IsLogic() && !c.isHalfOfRangeTest(s, tested.id)
	}
	// A limit at the edge of the field, or one with a name, states an intent.
	_, most := c.shape(tested).Unsigned()
	edge, _ := limit.Const()
	atEdge := edge == most+1 || edge == most && (op == ir.Gt || op == ir.Le)
	isFlag := bits.OnesCount64(c.shape(tested).Bits().O()) == 1
	return inner.op == ir.And && c.fixedByShape(s) && (isFlag || !atEdge && c.isLiteral(other.expr) && !c.isHalfOfRangeTest(s, tested.id))
}

// seeksMaskedCarry recognises (a+b)&0xf > 0xf, which masks the carry off before it looks for it.
func (c *context) seeksMaskedCarry(s site, tested operand, limit lattice.Value, op ir.Op) bool {
	and := &c.Nodes[c.Unconverted(tested.id)]
	mask, masked := c.Defined(and.Y).Const()
	edge, _ := limit.Const()
	return and.Op == ir.And && masked && c.Nodes[c.Unconverted(and.X)].Op == ir.Add && !c.IsConst(c.Nodes[c.Unconverted(and.X)].Y) &&
		(op == ir.Gt && edge == mask || op == ir.Ge && edge == mask+1) &&
		!c.isHalfOfRangeTest(s, tested.id) && !c.isAssertion(s.Syntax) && !c.rejects(s.Syntax)
}

// masksHighBits recognises `n &^ 0xff` and `n & 0xffffff00`, which ask whether n fits.
func (c *context) masksHighBits(s site) bool {
	mask, ok := c.value(s, s.Y).Const()
	if s.op == ir.And {
		mask = ^mask & ir.Ones(c.Width(s.Node))
	}
	return ok && s.op.IsLogic() && mask&(mask+1) == 0 && bits.Len64(mask) < c.Width(s.Node)-1
}

// zeroMask returns the operand of an & that is the constant zero.
func (c *context) zeroMask(tested operand) (ast.Expr, bool) {
	and, ok := c.bitOperation(tested)
	if !ok {
		and, ok = c.definition(c.Unconverted(tested.id))
	}
	if ok && and.op == ir.And {
		for _, sides := range and.sides() {
			if mask := sides[0]; c.pkg.IsConstant(mask.expr) && c.isZero(and, mask.id) {
				return mask.expr, true
			}
		}
	}
	return nil, false
}

func (c *context) deadCase(s site) {
	tag := operand{s.X, s.x}
	if !c.Nodes[s.X].Type.IsInteger() || !c.IsConst(s.Y) || c.isFolded(s.X) {
		return
	}
	inner, direct := c.bitOperation(tag)
	constant := c.value(s, s.Y)
	malformed := direct && c.fixedByShape(s)
	if !malformed && (!c.neverHolds(tag, constant) || c.isAssertion(s.Syntax)) {
		return
	}
	known, hint := c.Defined(s.X), ""
	if malformed {
		if known = c.shape(tag); bits.OnesCount64(known.Bits().O()) > 1 {
			hint = c.intent(s, inner, operand{s.Y, s.y}, ir.Eq)
		}
	}
	c.report(BitTest, s.Syntax, fmt.Sprintf("never matches: %s %s%s", c.text(s.x), describe(known, c.Sign(s.X)), hint))
}
