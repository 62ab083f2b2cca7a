package lostbits

import (
	"fmt"
	"go/ast"
	"math/bits"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

// A lateWidening is a conversion that widens a left shift which can have lost bits.
type lateWidening struct{ conversion, shift view.Site }

var wideningSilences = kit.Silences[lateWidening]{{
	Name:   "enum",
	Reason: "A named type with constants has far fewer values than its width allows.",
	Covers: func(c *kit.Pass, w lateWidening) bool { return shape.IsEnumLike(c.TypeOf(w.shift.Left)) },
}, {
	Name:   "machine-shift",
	Reason: "`x << (n&31)` and `uint32(v) << n` imitate the shift of a narrower machine.",
	Covers: imitatesMachine,
}, {
	Name:   "top-bits-kept",
	Reason: "Another shift or a mask keeps the top bits, as in a rotation, a carry flag or a bit stream.",
	Covers: func(c *kit.Pass, w lateWidening) bool { return keepsTopBits(c, w.shift) },
}, {
	Name:   "cut-again",
	Reason: "The widened value is only masked back to the narrow width, or shifted right again to extract a field.",
	Covers: isTruncatedAgain,
}}

func shiftedBeforeWidening(c *kit.Pass, s view.Site) string {
	shift, ok := widenedShift(c, s)
	if !ok || !losesTopBits(c, shift) || wideningSilences.Hold(c, s.Syntax, lateWidening{s, shift}) {
		return ""
	}
	wide := c.Text(s.Syntax.(*ast.CallExpr).Fun)
	return fmt.Sprintf("shifts in %s, where set bits of %s can be lost; did you mean %s(%s) << %s?",
		wording.ResultType(c.Func, shift), c.Text(shift.Left), wide, c.Text(ast.Unparen(shift.Left)), c.Text(shift.Right))
}

// widenedShift returns the left shift that a conversion widens. One in a variable,
// or packed with other fields, counts only if a mask says which bits are wanted.
func widenedShift(c *kit.Pass, conversion view.Site) (view.Site, bool) {
	shift, ok := c.SiteOf(conversion.Left)
	if ok && shift.Op == ir.Shl {
		return shift, true
	}
	if !ok && c.HasOneUse(conversion.X) {
		shift, ok = c.Definition(conversion.X)
	}
	for ok && (shift.Op == ir.Or || shift.Op == ir.Add) {
		shift, ok = c.SiteOf(shift.Left)
	}
	return shift, ok && shift.Op == ir.Shl && c.IsConst(shift.Y) && shiftsField(c, shift)
}

func shiftsField(c *kit.Pass, shift view.Site) bool {
	and, ok := c.SiteOf(shift.Left)
	return ok && and.Op == ir.And && c.IsConst(and.Y)
}

// losesTopBits reports whether a left shift can drop set bits.
func losesTopBits(c *kit.Pass, shift view.Site) bool {
	if !c.Tracks(shift.Y) || c.FollowsMistake(shift.Node) {
		return false
	}
	o, _ := c.Operation(shift.Node)
	x, count := c.Value(shift, shift.X), c.Value(shift, shift.Y)
	// In uint64(uint32(1) << n) only a count that is wrong in itself loses anything.
	spare := x.Width() - bits.Len64(x.Bits().O())
	needsWrongCount := !c.IsConst(shift.Y) && (spare > 1 || spare == 1 && !shiftsField(c, shift))
	if o.Overflow(x, count) == transfer.Impossible || needsWrongCount {
		return false
	}
	// Bits that move only into the sign are not lost: int32(int8(x << 4)) extends them.
	return transfer.ShlOverflow(x, count, lattice.Unsigned) != transfer.Impossible
}

func imitatesMachine(c *kit.Pass, w lateWidening) bool {
	narrowed, ok := c.SiteOf(w.shift.Left)
	isNarrowedFirst := ok && narrowed.Op == ir.Convert && c.Width(narrowed.X) >= c.Width(w.conversion.Node)
	count := &c.Nodes[c.Unconverted(w.shift.Y)]
	limit, _ := c.Defined(count.Y).Const()
	width := uint64(c.Width(w.shift.X))
	wrapsCount := count.Op == ir.And && limit == width-1 || count.Op == ir.Rem && limit == width
	return isNarrowedFirst || width >= 32 && wrapsCount
}

func keepsTopBits(c *kit.Pass, shift view.Site) bool {
	_, lost := c.Value(shift, shift.Y).Unsigned()
	return c.FlowsTo(shift.X, 1, shape.IsConversion, func(user view.Site, operand ir.ID) bool {
		dropped, _ := c.Defined(user.Y).Unsigned()
		if all := ir.Ones(c.Width(shift.X)); user.Op == ir.And && c.IsConst(user.Y) {
			return dropped == all&^(all>>lost)
		}
		reachesLostBits := !c.IsConst(shift.Y) || dropped > 0 && dropped+lost <= uint64(c.Width(shift.X))
		return user.Op == ir.Shr && user.X == operand && reachesLostBits
	})
}

func isTruncatedAgain(c *kit.Pass, w lateWidening) bool {
	s := w.conversion
	return c.FlowsTo(s.Node, 0, nil, func(user view.Site, operand ir.ID) bool {
		mask := c.Defined(c.Nodes[user.Node].Other(operand))
		isMasked := user.Op == ir.And && mask.Width() != 0 && bits.Len64(mask.Bits().O()) <= c.Width(s.X)
		isScaledBack := user.Op == ir.Div && c.IsConst(user.Y) && c.Sign(s.X) == lattice.Signed
		return user.Op == ir.Shr || isScaledBack || isMasked
	})
}
