package bittest

import (
	"fmt"
	"math/bits"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// seeksUnreachedSign recognises v < 0 where v is put together from too few bytes to reach its sign bit.
func seeksUnreachedSign(c *kit.Pass, t fixedTest) bool {
	edge, _ := c.Value(t.Site, t.other.ID).Signed()
	isSignTest := t.hasLimit && ((t.reading == ir.Lt || t.reading == ir.Ge) && edge == 0 ||
		(t.reading == ir.Le || t.reading == ir.Gt) && edge == -1)
	if !isSignTest || c.Sign(t.tested.ID) != lattice.Signed {
		return false
	}
	least, _ := c.Defined(t.tested.ID).Signed()
	return least >= 0 && isAssembled(c, t.tested.ID) && !validates(c, t.Site) &&
		!shape.IsHalfOfRangeTest(c.Func, t.Site, t.tested.ID)
}

func isAssembled(c *kit.Pass, id ir.ID) bool {
	n := &c.Nodes[c.Unconverted(id)]
	if n.Op == ir.Result {
		callee := c.Calls[n.Aux].Callee
		return callee != nil && callee.Pkg() != nil && callee.Pkg().Path() == "encoding/binary"
	}
	isPlacedByte := func(part ir.ID) bool {
		shift := &c.Nodes[c.Unconverted(part)]
		moves := c.IsConst(shift.Y) && (shift.Op == ir.Shl || shift.Op == ir.Mul && c.Nodes[shift.Y].Aux%0x100 == 0)
		return moves && c.Width(c.Unconverted(shift.X)) == 8
	}
	return (n.Op == ir.Or || n.Op == ir.Add) && c.DependsOn(c.Unconverted(id), isPlacedByte)
}

// fixedByStride recognises a test of x%k where what x is a multiple of rules that remainder in or out.
func fixedByStride(c *kit.Pass, t fixedTest) (remainder view.Site, ok bool) {
	remainder, ok = shape.BitOperation(c.Func, t.tested)
	if !ok || remainder.Op != ir.Rem || t.reading.IsOrder() || !t.hasLimit || !c.IsConst(remainder.Y) {
		return remainder, false
	}
	divisor := c.Nodes[remainder.Y].Aux
	divides := func(x lattice.Value) bool {
		modulus, _ := wording.Stride(x, c.Sign(remainder.X))
		return divisor > 1 && modulus%divisor == 0
	}
	// A test of parity or alignment, or one that a guard implies, restates more often than it mistakes.
	// It counts only if it asks for a remainder that cannot occur.
	isOdd := bits.OnesCount64(divisor) > 1
	asksInVain := !t.outcome && (isOdd || t.reading == ir.Eq && !c.IsZero(t.Site, t.other.ID))
	isMadeSo := isOdd && divides(c.Defined(remainder.X))
	return remainder, isMadeSo || asksInVain && divides(c.Value(t.Site, remainder.X))
}

func reason(c *kit.Pass, t fixedTest) string {
	if seeksUnreachedSign(c, t) {
		return fmt.Sprintf("%s is %s, and never reaches its sign bit; extend the sign first",
			c.Text(t.tested.Expr), wording.InRange(c.Defined(t.tested.ID), lattice.Signed))
	}
	if remainder, ok := fixedByStride(c, t); ok {
		x, because := c.Value(t.Site, remainder.X), ""
		if x != c.Defined(remainder.X) {
			because = wording.Because(c.Func, t.Site, t.Node)
		}
		return c.Text(remainder.Left) + " is " + wording.Multiple(x, c.Sign(remainder.X)) + because
	}
	return whyFixed(c, t)
}

// isRemainderOfMultiple recognises x%k where the arithmetic that made x leaves one remainder.
func isRemainderOfMultiple(c *kit.Pass, id ir.ID) bool {
	n := &c.Nodes[id]
	_, isFixed := c.Defined(id).Const()
	return n.Op == ir.Rem && isFixed && wording.HasOddStride(c.Defined(n.X), c.Sign(n.X))
}
