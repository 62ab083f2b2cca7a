package lostbits

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

var emptySilences = kit.Silences[view.Site]{{
	Name:   "constants-in-test",
	Reason: "A test may compute a zero from constants.",
	Covers: func(c *kit.Pass, s view.Site) bool { return c.File.Test && shape.IsFolded(c.Func, s.Node) },
}, {
	Name:   "upper-bytes",
	Reason: "A small value that is written out byte by byte has upper bytes of zero.",
	Covers: isUpperPiece,
}, {
	Name:   "rotation-by-zero",
	Reason: "`x>>(32-r)` is half of a rotation, even where the named `r` happens to be 0.",
	Covers: isEmptyHalf,
}}

// emptied explains a shift, mask or conversion that leaves nothing of its operand.
func emptied(c *kit.Pass, s view.Site) (predicate string) {
	switch {
	case s.Op == ir.And || s.Op == ir.AndNot:
		predicate = emptyMask(c, s)
	case s.Op.IsShift() || s.Op == ir.Convert:
		predicate = emptyShift(c, s)
	}
	if predicate != "" && emptySilences.Hold(c, s.Syntax, s) {
		return ""
	}
	return predicate
}

// discardsAll reports whether an operation that yields zero was written, or its
// operand was made, for nothing.
func discardsAll(c *kit.Pass, s view.Site, data view.Operand) bool {
	if c.IsZero(s, data.ID) {
		return false
	}
	if shape.IsFixedAsSpelled(c.Func, s) {
		return true
	}
	// m := b & 0x10; ... m >> 5
	maker, ok := c.Definition(data.ID)
	_, overwrites := s.Syntax.(*ast.AssignStmt)
	isOnlyUse := c.HasOneUse(data.ID) || overwrites && ok && followsDirectly(c, s, maker)
	if !ok || !isOnlyUse || !maker.Op.IsBitwise() && maker.Op != ir.Convert || isCompared(c, s) {
		return false
	}
	o, _ := c.Operation(s.Node)
	x, y := shape.SpelledResult(c.Func, maker), shape.Spelled(c.Func, s.Second())
	if data.ID != s.X {
		y = shape.Spelled(c.Func, s.First())
	}
	_, fixed := o.Apply(x, y, lattice.Value{}).Const()
	return fixed
}

// followsDirectly reports whether the statement of s comes right after that of earlier.
func followsDirectly(c *kit.Pass, s, earlier view.Site) bool {
	list := c.Statements(s.Syntax)
	at := slices.IndexFunc(list, func(stmt ast.Stmt) bool { return stmt == s.Syntax })
	return at > 0 && view.Within(earlier.Syntax, list[at-1]) && earlier.Block == s.Block
}

func isCompared(c *kit.Pass, s view.Site) bool {
	return c.FlowsTo(s.Node, 1, shape.IsConversion, func(user view.Site, _ ir.ID) bool {
		// A case that always matches gets no finding, and hides the cases after it.
		_, isCase := user.Syntax.(*ir.Case)
		return user.Op.IsComparison() && (!isCase || !c.Defined(user.Node).Contains(1))
	})
}

func isTestedAgainstConstant(c *kit.Pass, s view.Site) bool {
	test, ok := c.SiteOf(c.Parent(s.Syntax))
	return ok && test.Op.IsComparison() && (c.IsConst(test.X) || c.IsConst(test.Y))
}

func emptyShift(c *kit.Pass, s view.Site) string {
	data := s.First()
	if !discardsAll(c, s, data) {
		return ""
	}
	if s.Op == ir.Convert {
		hint := ""
		shift, ok := c.SiteOf(s.Left)
		if ok && shift.Op == ir.Shl && c.Value(shift, shift.X).Bits().O() > ir.Ones(c.Width(s.Node)) {
			hint = "; did you mean >>?"
		}
		return fmt.Sprintf("is always 0: %s, and the conversion keeps only the low %d%s",
			wording.Fact(c.Func, s, data), c.Width(s.Node), hint)
	}
	count, _ := c.Value(s, s.Y).Unsigned()
	named := wording.NamedNumber(c.Func, s.Second())
	if count < uint64(c.Width(s.Node)) {
		return fmt.Sprintf("is always 0: %s%s, and the shift drops all of that", wording.Fact(c.Func, s, data), named)
	}
	hint := ""
	if conversion, ok := c.SiteOf(s.Left); s.Op == ir.Shl && count < 64 {
		hint = "; widen it before the shift"
	} else if ok && conversion.Op == ir.Convert && count < uint64(c.Width(conversion.X)) {
		hint = "; shift before the conversion"
	}
	return fmt.Sprintf("is always 0: %s has only %d bits%s", c.Text(s.Left), c.Width(s.Node), named+hint)
}

// emptyQuotient explains a division of a field by a constant that the field's own masks and types keep it below.
func emptyQuotient(c *kit.Pass, s view.Site) string {
	if !c.IsConst(s.Y) || c.IsFixed(s, s.X) || c.Nodes[s.X].Op == ir.Phi {
		return ""
	}
	isRemainder := func(user view.Site) bool { return user.Op == ir.Rem || user.Op == ir.Div && user.Node != s.Node }
	if c.IsIndex(s.Node) || slices.ContainsFunc(c.Consumers(s.X, s.Index), isRemainder) {
		return "" // it is split into digits, or into a word and a bit, for any size
	}
	o, _ := c.Operation(s.Node)
	if _, isFixed := o.Apply(c.Unguarded(s.Index, s.X), c.Value(s, s.Y), lattice.Value{}).Const(); !isFixed {
		return ""
	}
	hint := ""
	if user, ok := c.SiteOf(c.Parent(s.Syntax)); ok && user.Op == ir.Mul {
		hint = "; multiply first"
	}
	return fmt.Sprintf("is always 0: %s is %s%s%s", c.Text(s.Left), wording.InRange(c.Value(s, s.X), c.Sign(s.X)),
		wording.NamedNumber(c.Func, s.Second()), hint)
}

func isEmptyHalf(c *kit.Pass, s view.Site) bool {
	count, ok := ast.Unparen(s.Right).(*ast.BinaryExpr)
	return s.Op.IsShift() && ok && count.Op == token.SUB && c.NamedConstant(count.Y) != nil && shape.IsOr(c.Parent(s.Syntax))
}

// isUpperPiece recognises byte(uint32(n) >> 16) beside the other bytes of a narrow n.
func isUpperPiece(c *kit.Pass, s view.Site) bool {
	n := &c.Nodes[s.X]
	isWidened := n.Op == ir.Convert && c.Width(n.X) < c.Width(s.X)
	return s.Op == ir.Shr && isWidened && shape.IsNarrowed(c.Func, s) && c.UseCount(s.X) > 1
}

func emptyMask(c *kit.Pass, s view.Site) string {
	x, y := s.First(), s.Second()
	if gathersWithAnd(c, s) {
		return fmt.Sprintf("is always 0: %s is 0 before it, and & sets no bit; did you mean |=?", c.Text(s.Left))
	}
	if c.IsZero(s, s.X) || c.IsZero(s, s.Y) {
		return masksUnset(c, s)
	}
	if c.IsConst(s.X) {
		x, y = y, x
	}
	if c.IsConst(y.ID) {
		// In a test it is for bittest to say what follows.
		clearsOnPurpose := s.Op == ir.AndNot && (x.ID != s.X || shape.Spelled(c.Func, x).IsTop())
		if !discardsAll(c, s, x) || isTestedAgainstConstant(c, s) || clearsOnPurpose {
			return ""
		}
		return fmt.Sprintf("is always 0: %s, and the mask keeps none of that",
			wording.Fact(c.Func, s, x)+wording.Named(c.Func, y))
	}
	if s.Op != ir.And || c.Value(s, s.X).Bits().O()&c.Value(s, s.Y).Bits().O() != 0 || isCompared(c, s) {
		return ""
	}
	return fmt.Sprintf("is always 0: %s and %s, so they share no bit; did you mean |?", wording.Fact(c.Func, s, x),
		wording.Fact(c.Func, s, y))
}

// gathersWithAnd recognises `var word uint16; word &= uint16(hi) << 8`.
func gathersWithAnd(c *kit.Pass, s view.Site) bool {
	_, isStatement := s.Syntax.(*ast.AssignStmt)
	shift, ok := c.Uncast(s.Right).(*ast.BinaryExpr)
	return isStatement && s.Op == ir.And && ok && shift.Op == token.SHL && c.IsZero(s, s.X) && !c.IsZero(s, s.Y) &&
		(c.IsConst(s.X) || slices.Contains(c.Nodes[s.X].Edges, s.Node))
}
