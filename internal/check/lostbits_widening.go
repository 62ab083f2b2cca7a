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
	shift, ok := c.siteOf(s.x)
	if !ok || shift.op != ir.Shl || !c.Tracks(shift.Y) || c.followsMistake(shift.Node) || isEnumLike(c.typeOf(shift.x)) {
		return ""
	}
	// uint64(uint32(v) << n) is a 32-bit shift of a wide value, on purpose.
	if narrowed, ok := c.siteOf(shift.x); ok && narrowed.op == ir.Convert && c.Width(narrowed.X) >= c.Width(s.Node) {
		return ""
	}
	if c.wrapsCount(shift) {
		return ""
	}
	o, _ := c.Operation(shift.Node)
	x, count := c.value(shift, shift.X), c.value(shift, shift.Y)
	// In uint64(uint32(1) << n) only a count that is wrong in itself loses anything.
	if o.Overflow(x, count) == transfer.Impossible || !c.IsConst(shift.Y) && bits.Len64(x.Bits().O()) < x.Width() {
		return ""
	}
	// Bits that move only into the sign are not lost: int32(int8(x << 4)) extends them.
	if transfer.ShlOverflow(x, count, lattice.Unsigned) == transfer.Impossible || c.isTruncatedAgain(s) || c.keepsTopBits(shift) {
		return ""
	}
	return fmt.Sprintf("shifts in %s, where set bits of %s can be lost; did you mean %s(%s) << %s?",
		c.typeName(shift), c.text(shift.x), c.text(s.Syntax.(*ast.CallExpr).Fun), c.text(shift.x), c.text(shift.y))
}

// wrapsCount recognises x << (n & 31) in 32 bits, which imitates a shift of that width.
func (c *context) wrapsCount(shift site) bool {
	count := &c.Nodes[c.Unconverted(shift.Y)]
	limit, _ := c.Defined(count.Y).Const()
	width := uint64(c.Width(shift.X))
	return width >= 32 && (count.Op == ir.And && limit == width-1 || count.Op == ir.Rem && limit == width)
}

// keepsTopBits reports whether a right shift of the same value keeps what a left
// shift loses, as in a rotation, a double-length shift or a bit stream.
func (c *context) keepsTopBits(shift site) bool {
	_, lost := c.value(shift, shift.Y).Unsigned()
	return c.flowsTo(shift.X, 1, func(op ir.Op) bool { return op == ir.Convert }, func(user site, operand ir.ID) bool {
		dropped, _ := c.Defined(user.Y).Unsigned()
		return user.op == ir.Shr && user.X == operand && (!c.IsConst(shift.Y) || dropped > 0 && dropped+lost <= uint64(c.Width(shift.X)))
	})
}

// isTruncatedAgain reports whether the widened value is only masked back to
// the narrow width, or shifted right again to extract a field.
func (c *context) isTruncatedAgain(s site) bool {
	return c.flowsTo(s.Node, 0, nil, func(user site, operand ir.ID) bool {
		mask := c.Defined(c.Nodes[user.Node].Other(operand))
		return user.op == ir.Shr || user.op == ir.And && mask.Width() != 0 && bits.Len64(mask.Bits().O()) <= c.Width(s.X)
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
