package check

import (
	"fmt"
	"go/ast"
	"go/types"
	"math/bits"

	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

func (c *context) shiftedBeforeWidening(s site) string {
	shift, ok := c.widenedShift(s)
	if !ok || !c.losesTopBits(shift, c.Width(s.Node)) || c.isTruncatedAgain(s) {
		return ""
	}
	return fmt.Sprintf("shifts in %s, where set bits of %s can be lost; did you mean %s(%s) << %s?",
		c.typeName(shift), c.text(shift.x), c.text(s.Syntax.(*ast.CallExpr).Fun), c.text(ast.Unparen(shift.x)), c.text(shift.y))
}

// widenedShift returns the left shift that a conversion widens. One in a variable,
// or packed with other fields, counts only if a mask says which bits are wanted.
func (c *context) widenedShift(conversion site) (site, bool) {
	shift, ok := c.siteOf(conversion.x)
	if ok && shift.op == ir.Shl {
		return shift, true
	}
	if !ok && c.hasOneUse(conversion.X) {
		shift, ok = c.definition(conversion.X)
	}
	for ok && (shift.op == ir.Or || shift.op == ir.Add) {
		shift, ok = c.siteOf(shift.x)
	}
	return shift, ok && shift.op == ir.Shl && c.IsConst(shift.Y) && c.shiftsField(shift)
}

func (c *context) shiftsField(shift site) bool {
	and, ok := c.siteOf(shift.x)
	return ok && and.op == ir.And && c.IsConst(and.Y)
}

// losesTopBits reports whether a left shift can drop bits that nothing shows to be unwanted.
func (c *context) losesTopBits(shift site, widenedTo int) bool {
	if !c.Tracks(shift.Y) || c.followsMistake(shift.Node) || isEnumLike(c.typeOf(shift.x)) || c.wrapsCount(shift) {
		return false
	}
	// uint64(uint32(v) << n) is a 32-bit shift of a wide value, on purpose.
	if narrowed, ok := c.siteOf(shift.x); ok && narrowed.op == ir.Convert && c.Width(narrowed.X) >= widenedTo {
		return false
	}
	o, _ := c.Operation(shift.Node)
	x, count := c.value(shift, shift.X), c.value(shift, shift.Y)
	// In uint64(uint32(1) << n) only a count that is wrong in itself loses anything.
	spare := x.Width() - bits.Len64(x.Bits().O())
	if o.Overflow(x, count) == transfer.Impossible || !c.IsConst(shift.Y) && (spare > 1 || spare == 1 && !c.shiftsField(shift)) {
		return false
	}
	// Bits that move only into the sign are not lost: int32(int8(x << 4)) extends them.
	return transfer.ShlOverflow(x, count, lattice.Unsigned) != transfer.Impossible && !c.keepsTopBits(shift)
}

// wrapsCount recognises x << (n & 31) in 32 bits, which imitates a shift of that width.
func (c *context) wrapsCount(shift site) bool {
	count := &c.Nodes[c.Unconverted(shift.Y)]
	limit, _ := c.Defined(count.Y).Const()
	width := uint64(c.Width(shift.X))
	return width >= 32 && (count.Op == ir.And && limit == width-1 || count.Op == ir.Rem && limit == width)
}

// keepsTopBits reports whether a right shift or a mask of the same value keeps
// what a left shift loses, as in a rotation, a carry flag or a bit stream.
func (c *context) keepsTopBits(shift site) bool {
	_, lost := c.value(shift, shift.Y).Unsigned()
	return c.flowsTo(shift.X, 1, isConversion, func(user site, operand ir.ID) bool {
		dropped, _ := c.Defined(user.Y).Unsigned()
		if all := ir.Ones(c.Width(shift.X)); user.op == ir.And && c.IsConst(user.Y) {
			return dropped == all&^(all>>lost)
		}
		return user.op == ir.Shr && user.X == operand && (!c.IsConst(shift.Y) || dropped > 0 && dropped+lost <= uint64(c.Width(shift.X)))
	})
}

// isTruncatedAgain reports whether the widened value is only masked back to
// the narrow width, or shifted right again to extract a field.
func (c *context) isTruncatedAgain(s site) bool {
	return c.flowsTo(s.Node, 0, nil, func(user site, operand ir.ID) bool {
		mask := c.Defined(c.Nodes[user.Node].Other(operand))
		return user.op == ir.Shr || user.op == ir.Div && c.IsConst(user.Y) && c.Sign(s.X) == lattice.Signed ||
			user.op == ir.And && mask.Width() != 0 && bits.Len64(mask.Bits().O()) <= c.Width(s.X)
	})
}

// isEnumLike reports whether t is a named type with constants, whose values
// are far fewer than its width allows.
func isEnumLike(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	if !ok || named.Obj().Pkg() == nil {
		return false
	}
	scope := named.Obj().Parent()
	if scope == nil {
		scope = named.Obj().Pkg().Scope()
	}
	for _, name := range scope.Names() {
		if constant, ok := scope.Lookup(name).(*types.Const); ok && types.Identical(constant.Type(), named) {
			return true
		}
	}
	return false
}
