package check

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"math/bits"

	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

// LostBits reports operations that throw their data away.
var LostBits = &Check{
	Name: "lostbits", Severity: Error, Default: true,
	Summary: "data thrown away by a shift, a mask or a conversion",
	Purpose: "Reports a shift, mask or narrowing conversion that leaves nothing of its operand (`(b&0x10)>>5`, `hi<<8 & lo`), " +
		"a shift that can lose set bits just before a widening conversion (`uint16(b<<7)`), " +
		"a zero shifted into place (`p |= 0<<n`), `&` between distinct flags (`Read & Write`), and `^` used as a power (`2^32`).",
	Silent: "The upper bytes of a small value that is written out byte by byte, a zero field in a layout, " +
		"a shift of an enum-like named type, and a widened shift that is then masked back to the narrow width.",
	Faulty: "func word(hi, lo byte) uint16 {\n\treturn uint16(hi<<8) | uint16(lo)\n}",
	Fixed:  "func word(hi, lo byte) uint16 {\n\treturn uint16(hi)<<8 | uint16(lo)\n}",
}

func (c *context) lostBits(s site) {
	var predicate string
	switch {
	case s.op == ir.Convert && c.Width(s.Node) > c.Width(s.X):
		predicate = c.shiftedBeforeWidening(s)
	case !s.op.IsBitwise() && s.op != ir.Convert || !c.isZero(s, s.Node) || c.followsMistake(s.Node):
	case s.op == ir.Shl && c.isLiteral(s.x) && c.isZero(s, s.X):
		predicate = c.shiftedZero(s)
	case c.File.Test && c.isFolded(s.Node):
	case s.op == ir.And || s.op == ir.AndNot:
		predicate = c.emptyMask(s)
	case s.op.IsShift() || s.op == ir.Convert:
		predicate = c.emptyShift(s)
	}
	if predicate == "" {
		return
	}
	// Terms of one expression lose their bits for one reason: its type is too narrow.
	if c.blame(s.Node); c.once(c.wholeExpression(s.Syntax)) {
		c.report(LostBits, s.Syntax, predicate)
	}
}

// discardsAll reports whether an operation that yields zero was written, or its
// operand was made, for nothing.
func (c *context) discardsAll(s site, data operand) bool {
	if c.isZero(s, data.id) {
		return false
	}
	if c.fixedByShape(s) {
		return true
	}
	// m := b & 0x10; ... m >> 5
	maker, ok := c.definition(data.id)
	if !ok || !c.hasOneUse(data.id) || !maker.op.IsBitwise() && maker.op != ir.Convert || c.isCompared(s) {
		return false
	}
	o, _ := c.Operation(s.Node)
	x, y := c.siteShape(maker, 8), c.shape(operand{s.Y, s.y})
	if data.id != s.X {
		y = c.shape(operand{s.X, s.x})
	}
	_, fixed := o.Apply(x, y, lattice.Value{}).Const()
	return fixed
}

func (c *context) isCompared(s site) bool {
	return c.flowsTo(s.Node, 1, func(op ir.Op) bool { return op == ir.Convert }, func(user site, _ ir.ID) bool { return user.op.IsComparison() })
}

func (c *context) isTestedAgainstConstant(s site) bool {
	test, ok := c.siteOf(c.parent(s.Syntax))
	return ok && test.op.IsComparison() && (c.IsConst(test.X) || c.IsConst(test.Y))
}

func (c *context) emptyShift(s site) string {
	data := operand{s.X, s.x}
	if !c.discardsAll(s, data) {
		return ""
	}
	if s.op == ir.Convert {
		return fmt.Sprintf("is always 0: %s, and the conversion keeps only the low %d", c.fact(s, data), c.Width(s.Node))
	}
	if count, _ := c.value(s, s.Y).Unsigned(); count < uint64(c.Width(s.Node)) {
		return fmt.Sprintf("is always 0: %s, and the shift drops all of that", c.fact(s, data))
	}
	hint := ""
	if _, converted := c.pkg.Conversion(ast.Unparen(s.x)); s.op == ir.Shl {
		hint = "; widen it before the shift"
	} else if converted {
		hint = "; shift before the conversion"
	}
	return fmt.Sprintf("is always 0: %s has only %d bits%s", c.text(s.x), c.Width(s.Node), hint)
}

func (c *context) emptyMask(s site) string {
	x, y := operand{s.X, s.x}, operand{s.Y, s.y}
	if c.isZero(s, s.X) || c.isZero(s, s.Y) {
		return ""
	}
	if c.IsConst(s.X) {
		x, y = y, x
	}
	if c.IsConst(y.id) {
		// In a test it is for bittest to say what follows.
		if !c.discardsAll(s, x) || c.isTestedAgainstConstant(s) || s.op == ir.AndNot && (x.id != s.X || c.shape(x).IsTop()) {
			return ""
		}
		return fmt.Sprintf("is always 0: %s, and the mask keeps none of that", c.fact(s, x))
	}
	if s.op != ir.And || c.value(s, s.X).Bits().O()&c.value(s, s.Y).Bits().O() != 0 || c.isCompared(s) {
		return ""
	}
	return fmt.Sprintf("is always 0: %s and %s, so they share no bit; did you mean |?", c.fact(s, x), c.fact(s, y))
}

// shiftedZero explains `p |= 0 << n`, which is meant to clear a bit.
func (c *context) shiftedZero(s site) string {
	switch parent := c.parent(s.Syntax).(type) {
	case *ast.BinaryExpr:
		// p&^(1<<n) | 0<<n clears the bit, and then shows its new value.
		other, ok := c.siteOf(parent)
		if ok && (c.Nodes[other.X].Op.IsLogic() || c.Nodes[other.X].Op.IsShift() && c.Nodes[other.Y].Op.IsShift() || isOr(c.parent(parent))) {
			return ""
		}
	case *ast.AssignStmt, *ast.UnaryExpr:
	default:
		return ""
	}
	return fmt.Sprintf("is always 0, so it changes no bit; to clear one, use &^ (1 << %s)", c.text(s.y))
}

func isOr(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.BinaryExpr:
		return n.Op == token.OR
	case *ast.AssignStmt:
		return n.Tok == token.OR_ASSIGN
	}
	return false
}

func (c *context) shiftedBeforeWidening(s site) string {
	shift, ok := c.siteOf(s.x)
	if !ok || shift.op != ir.Shl || !c.Tracks(shift.Y) || c.followsMistake(shift.Node) || isEnumLike(c.typeOf(shift.x)) {
		return ""
	}
	// uint64(uint32(v) << n) is a 32-bit shift of a wide value, on purpose.
	if narrowed, ok := c.siteOf(shift.x); ok && narrowed.op == ir.Convert && c.Width(narrowed.X) >= c.Width(s.Node) {
		return ""
	}
	o, _ := c.Operation(shift.Node)
	x, count := c.value(shift, shift.X), c.value(shift, shift.Y)
	// In uint64(uint32(1) << n) only a count that is wrong in itself loses anything.
	if o.Overflow(x, count) == transfer.Impossible || !c.IsConst(shift.Y) && bits.Len64(x.Bits().O()) < x.Width() {
		return ""
	}
	// Bits that move only into the sign are not lost: int32(int8(x << 4)) extends them.
	if transfer.ShlOverflow(x, count, lattice.Unsigned) == transfer.Impossible || c.isTruncatedAgain(s) {
		return ""
	}
	return fmt.Sprintf("shifts in %s, where set bits of %s can be lost; did you mean %s(%s) << %s?",
		c.typeName(shift), c.text(shift.x), c.text(s.Syntax.(*ast.CallExpr).Fun), c.text(shift.x), c.text(shift.y))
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
