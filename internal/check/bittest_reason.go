package check

import (
	"fmt"
	"go/ast"
	"go/token"
	"math/bits"

	"github.com/bitlint/bitlint/internal/ir"
)

func (c *context) whyFixed(s site, tested, other operand, op ir.Op) string {
	if mask, ok := c.zeroMask(tested); ok {
		return c.text(mask) + " is 0, so it has no bit to test" + c.zeroFlagHint(mask)
	}
	inner, direct := c.bitOperation(tested)
	switch {
	case direct && inner.op == ir.Or && c.fixedByShape(s) && c.suitsAnd(s, inner, other):
		return "| sets bits and does not test them; did you mean &?"
	case !c.decides(s, c.value(s, s.X), c.value(s, s.Y)):
		return c.relationReason(s)
	}
	reason := c.fact(s, tested)
	if _, single := c.value(s, tested.id).Const(); single && direct && !c.fixedByShape(s) && !c.IsConst(inner.X) {
		if _, known := c.value(s, inner.X).Const(); known || c.IsConst(inner.Y) && !c.value(s, inner.X).IsTop() {
			reason = c.fact(s, operand{inner.X, inner.x}) + " here"
		}
	}
	if !c.IsConst(other.id) {
		reason += " and " + c.fact(s, other)
	}
	if direct && c.fixedByShape(s) {
		reason += c.intent(s, inner, other, op)
	}
	return reason
}

// suitsAnd reports whether a test of x|y could vary as a test of x&y. The one
// in c|0x20 == 'E' could not.
func (c *context) suitsAnd(s, or site, other operand) bool {
	wanted, ok := c.value(s, other.id).Const()
	return ok && wanted&^(c.value(s, or.X).Bits().O()&c.value(s, or.Y).Bits().O()) == 0
}

func (c *context) relationReason(s site) string {
	if c.shareVariable(s.X, s.Y) || c.IsConst(s.X) || c.IsConst(s.Y) {
		return "no value that its variables can have here gives the other outcome"
	}
	return "an earlier test settles it"
}

func (c *context) zeroFlagHint(mask ast.Expr) string {
	constant := c.namedConstant(mask)
	switch {
	case constant == nil:
	case constant.Name() == "O_RDONLY":
		return "; a mode is read-only if it has neither os.O_WRONLY nor os.O_RDWR"
	case c.pkg.Definition(constant) != nil:
		if id, ok := c.unconverted(c.pkg.Definition(constant)).(*ast.Ident); ok && id.Name == "iota" {
			return "; did you mean to declare it with 1 << iota?"
		}
	}
	return ""
}

// intent guesses what a malformed test was meant to be.
func (c *context) intent(s, inner site, other operand, op ir.Op) string {
	wanted, ok := c.value(s, other.id).Const()
	if !ok || op.IsOrder() {
		return ""
	}
	if and, ok := inner.x.(*ast.BinaryExpr); ok && inner.op == ir.Shl && and.Op == token.AND {
		if wanted != 1 || !isLiteralOne(and.Y) {
			return "; " + c.realShift(inner, and)
		}
		return "; " + c.misreadShift(inner, and, map[ir.Op]token.Token{ir.Eq: token.NEQ, ir.Ne: token.EQL}[op])
	}
	field := c.value(s, inner.Node).Bits().O()
	switch shift := bits.TrailingZeros64(field); {
	case inner.op != ir.And || field == 0:
	case wanted == 1 && field>>shift == 1 && op == ir.Eq:
		return "; did you mean != 0?"
	case wanted == 1 && field>>shift == 1:
		return "; did you mean == 0?"
	case shift > 0 && wanted <= field>>shift && wanted<<shift&^field == 0 && (wanted != 1 || c.isLiteral(other.expr)):
		return fmt.Sprintf("; did you mean to shift it right by %d first?", shift)
	}
	return ""
}
