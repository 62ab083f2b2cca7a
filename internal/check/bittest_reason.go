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
	case direct && inner.op == ir.Or && c.fixedByShape(s):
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
		return "; did you mean &(os.O_WRONLY|os.O_RDWR) == 0?"
	case c.pkg.Definition(constant) != nil:
		if id, ok := c.unconverted(c.pkg.Definition(constant)).(*ast.Ident); ok && id.Name == "iota" {
			return "; did you mean to declare it with 1 << iota?"
		}
	}
	return ""
}

// intent guesses what a malformed test was meant to be.
func (c *context) intent(s, inner site, other operand, op ir.Op) string {
	if and, ok := inner.x.(*ast.BinaryExpr); ok && inner.op == ir.Shl && and.Op == token.AND {
		meant := token.NEQ
		if op == ir.Ne {
			meant = token.EQL
		}
		return "; " + c.misreadShift(inner, and, meant)
	}
	wanted, _ := c.value(s, other.id).Const()
	field := c.value(s, inner.Node).Bits().O()
	switch shift := bits.TrailingZeros64(field); {
	case inner.op != ir.And || op.IsOrder() || field == 0:
	case wanted == 1 && op == ir.Eq:
		return "; did you mean != 0?"
	case wanted == 1:
		return "; did you mean == 0?"
	case shift > 0 && wanted <= field>>shift && wanted<<shift&^field == 0:
		return fmt.Sprintf("; did you mean to shift it right by %d first?", shift)
	}
	return ""
}
