package bittest

import (
	"fmt"
	"go/ast"
	"go/token"
	"math/bits"
	"strings"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

func whyFixed(c *kit.Pass, t fixedTest) string {
	if mask, ok := zeroMask(c, t.tested); ok {
		return c.Text(mask) + " is 0, so it has no bit to test" + zeroFlagHint(c, mask)
	}
	inner, direct := shape.BitOperation(c.Func, t.tested)
	isMalformed := direct && shape.IsFixedAsSpelled(c.Func, t.Site)
	if isMalformed && inner.Op == ir.Or && suitsAnd(c, t.Site, inner, t.other) {
		return "| sets bits and does not test them; did you mean &?"
	}
	because := ""
	if !isFixedUnguarded(c, t.Site) {
		because = wording.Because(c.Func, t.Site, t.Node)
	}
	if !shape.Decides(c.Func, t.Site, c.Value(t.Site, t.X), c.Value(t.Site, t.Y)) {
		return relationReason(t, because)
	}
	reason := wording.Fact(c.Func, t.Site, t.tested)
	// "x&8 is 0" only repeats the finding; what is known of x is the reason.
	if direct && !isMalformed && c.IsFixed(t.Site, t.tested.ID) && !c.IsConst(inner.X) {
		if c.IsFixed(t.Site, inner.X) || c.IsConst(inner.Y) && !c.Value(t.Site, inner.X).IsTop() {
			reason = wording.Fact(c.Func, t.Site, inner.First()) + " here" + wording.Named(c.Func, inner.Second())
		}
	}
	if !c.IsConst(t.other.ID) {
		reason += " and " + wording.Fact(c.Func, t.Site, t.other)
	}
	if named := wording.Named(c.Func, t.other); !strings.HasSuffix(reason, named) {
		reason += named
	}
	reason += because
	if isMalformed {
		reason += intent(c, t.Site, inner, t.other, t.reading)
	}
	return reason
}

// suitsAnd reports whether a test of x|y could vary as a test of x&y. The one
// in c|0x20 == 'E' could not.
func suitsAnd(c *kit.Pass, s, or view.Site, other view.Operand) bool {
	wanted, ok := c.Value(s, other.ID).Const()
	return ok && wanted&^(c.Value(s, or.X).Bits().O()&c.Value(s, or.Y).Bits().O()) == 0
}

func relationReason(t fixedTest, because string) string {
	switch {
	case because != "":
		return "it has no other outcome here" + because
	case t.Op.IsOrder() || t.hasLimit:
		return "no value of its variables gives the other outcome"
	case t.outcome == (t.Op == ir.Eq):
		return "the two sides are equal for every value of their variables"
	}
	return "the two sides differ for every value of their variables"
}

func zeroFlagHint(c *kit.Pass, mask ast.Expr) string {
	constant := c.NamedConstant(mask)
	switch {
	case constant == nil:
	case constant.Name() == "O_RDONLY":
		return "; a mode is read-only if it has neither os.O_WRONLY nor os.O_RDWR"
	case c.Package.Definition(constant) != nil:
		if id, ok := c.Uncast(c.Package.Definition(constant)).(*ast.Ident); ok && id.Name == "iota" {
			return "; did you mean to declare it with 1 << iota?"
		}
	}
	return ""
}

// intent guesses what a malformed test was meant to be.
func intent(c *kit.Pass, s, inner view.Site, other view.Operand, op ir.Op) string {
	wanted, ok := c.Value(s, other.ID).Const()
	if !ok || op.IsOrder() {
		return ""
	}
	if and, ok := inner.Left.(*ast.BinaryExpr); ok && inner.Op == ir.Shl && and.Op == token.AND {
		if wanted != 1 || !isLiteralOne(and.Y) {
			return "; " + realShift(c, inner, and)
		}
		return "; " + misreadShift(c, inner, and, map[ir.Op]token.Token{ir.Eq: token.NEQ, ir.Ne: token.EQL}[op])
	}
	field := c.Value(s, inner.Node).Bits().O()
	switch shift := bits.TrailingZeros64(field); {
	case inner.Op != ir.And || field == 0:
	case wanted == 1 && field>>shift == 1 && op == ir.Eq:
		return "; did you mean != 0?"
	case wanted == 1 && field>>shift == 1:
		return "; did you mean == 0?"
	case shift > 0 && wanted <= field>>shift && wanted<<shift&^field == 0 && (wanted != 1 || c.IsLiteral(other.Expr)):
		return fmt.Sprintf("; did you mean to shift it right by %d first?", shift)
	}
	return ""
}
