package check

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"

	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/lattice"
)

// LostBits reports operations that throw their data away.
var LostBits = &Check{
	Name: "lostbits", Severity: Error, Default: true,
	Summary: "data thrown away by a shift, a mask or a conversion",
	Purpose: "Reports a shift, mask or narrowing conversion that leaves nothing of its operand (`(b&0x10)>>5`, `hi<<8 & lo`), " +
		"a shift that can lose set bits just before a widening conversion (`uint16(b<<7)`), " +
		"a zero shifted into place (`p |= 0<<n`), `&` between distinct flags (`Read & Write`), `&=` for `|=` on a zero, and `^` used as a power (`2^32`).",
	Silent: "The upper bytes of a small value that is written out byte by byte, a zero field in a layout, " +
		"a shift of an enum-like named type, one that imitates a 32-bit machine (`x << (n&31)`), and a widened shift whose top bits are masked off anyway or kept by another shift.",
	Faulty: "func word(hi, lo byte) uint16 {\n\treturn uint16(hi<<8) | uint16(lo)\n}",
	Fixed:  "func word(hi, lo byte) uint16 {\n\treturn uint16(hi)<<8 | uint16(lo)\n}",
}

func (c *context) lostBits(s site) {
	var predicate string
	switch {
	case c.appliesShiftedZero(s):
		predicate = "changes no bit, since a shifted 0 is still 0; to clear a bit, use &^ with a shifted 1"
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
	_, overwrites := s.Syntax.(*ast.AssignStmt)
	isOnlyUse := c.hasOneUse(data.id) || overwrites && ok && c.followsDirectly(s, maker)
	if !ok || !isOnlyUse || !maker.op.IsBitwise() && maker.op != ir.Convert || c.isCompared(s) {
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

// followsDirectly reports whether the statement of s comes right after that of earlier.
func (c *context) followsDirectly(s, earlier site) bool {
	list := c.statements(s.Syntax)
	at := slices.IndexFunc(list, func(stmt ast.Stmt) bool { return stmt == s.Syntax })
	return at > 0 && within(earlier.Syntax, list[at-1]) && earlier.Block == s.Block
}

func (c *context) isCompared(s site) bool {
	return c.flowsTo(s.Node, 1, isConversion, func(user site, _ ir.ID) bool {
		// A case that always matches gets no finding, and hides the cases after it.
		_, isCase := user.Syntax.(*ir.Case)
		return user.op.IsComparison() && (!isCase || !c.Defined(user.Node).Contains(1))
	})
}

func (c *context) isTestedAgainstConstant(s site) bool {
	test, ok := c.siteOf(c.parent(s.Syntax))
	return ok && test.op.IsComparison() && (c.IsConst(test.X) || c.IsConst(test.Y))
}

func (c *context) emptyShift(s site) string {
	data := operand{s.X, s.x}
	if !c.discardsAll(s, data) || c.isUpperPiece(s) || c.isEmptyHalf(s) {
		return ""
	}
	if s.op == ir.Convert {
		hint := ""
		if shift, ok := c.siteOf(s.x); ok && shift.op == ir.Shl && !c.isZero(shift, shift.X) && c.value(shift, shift.X).Bits().O() > ir.Ones(c.Width(s.Node)) {
			hint = "; did you mean >>?"
		}
		return fmt.Sprintf("is always 0: %s, and the conversion keeps only the low %d%s", c.fact(s, data), c.Width(s.Node), hint)
	}
	count, _ := c.value(s, s.Y).Unsigned()
	if count < uint64(c.Width(s.Node)) {
		return fmt.Sprintf("is always 0: %s, and the shift drops all of that", c.fact(s, data))
	}
	hint := ""
	if conversion, ok := c.siteOf(s.x); s.op == ir.Shl && count < 64 {
		hint = "; widen it before the shift"
	} else if ok && conversion.op == ir.Convert && count < uint64(c.Width(conversion.X)) {
		hint = "; shift before the conversion"
	}
	return fmt.Sprintf("is always 0: %s has only %d bits%s", c.text(s.x), c.Width(s.Node), hint)
}

// isEmptyHalf recognises x>>(32-r) in a rotation by a named r that happens to be 0.
func (c *context) isEmptyHalf(s site) bool {
	count, ok := ast.Unparen(s.y).(*ast.BinaryExpr)
	return ok && count.Op == token.SUB && c.namedConstant(count.Y) != nil && isOr(c.parent(s.Syntax))
}

// isUpperPiece recognises byte(uint32(n) >> 16) beside the other bytes of a narrow n.
func (c *context) isUpperPiece(s site) bool {
	n := &c.Nodes[s.X]
	return s.op == ir.Shr && n.Op == ir.Convert && c.Width(n.X) < c.Width(s.X) && c.isNarrowed(s) && len(c.usage().steps[s.X]) > 1
}

func (c *context) emptyMask(s site) string {
	x, y := operand{s.X, s.x}, operand{s.Y, s.y}
	if c.gathersWithAnd(s) {
		return fmt.Sprintf("is always 0: %s is 0 before it, and & sets no bit; did you mean |=?", c.text(s.x))
	}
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

// gathersWithAnd recognises `var word uint16; word &= uint16(hi) << 8`.
func (c *context) gathersWithAnd(s site) bool {
	_, isStatement := s.Syntax.(*ast.AssignStmt)
	shift, ok := c.unconverted(s.y).(*ast.BinaryExpr)
	return isStatement && s.op == ir.And && ok && shift.Op == token.SHL && c.isZero(s, s.X) && !c.isZero(s, s.Y) &&
		(c.IsConst(s.X) || slices.Contains(c.Nodes[s.X].Edges, s.Node))
}
