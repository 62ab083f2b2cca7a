package transfer

import (
	"math/bits"

	"github.com/bitlint/bitlint/lattice"
)

// Overflow says whether an operation's true result fails to fit its type.
// An operation on an empty set never runs, so its overflow is Impossible.
type Overflow uint8

// The answers to "does it overflow?".
const (
	Possible   Overflow = iota // for some operands, or not known
	Impossible                 // for no operands
	Certain                    // for all operands
)

// String returns "possible", "impossible" or "certain".
func (o Overflow) String() string {
	switch o {
	case Impossible:
		return "impossible"
	case Certain:
		return "certain"
	}
	return "possible"
}

func verdict(canFit, canOverflow bool) Overflow {
	switch {
	case !canOverflow:
		return Impossible
	case !canFit:
		return Certain
	}
	return Possible
}

// overflowByHalves combines f's answers for every pair of halves.
func overflowByHalves(x, y lattice.Value, f func(a, b lattice.Value) (canFit, canOverflow bool)) Overflow {
	commonWidth(x, y)
	var canFit, canOverflow bool
	xs, nx := halves(x)
	ys, ny := halves(y)
	for _, a := range xs[:nx] {
		for _, b := range ys[:ny] {
			fits, overflows := f(a, b)
			canFit, canOverflow = canFit || fits, canOverflow || overflows
		}
	}
	return verdict(canFit, canOverflow)
}

// AddOverflow says exactly whether x + y overflows.
func AddOverflow(x, y lattice.Value, sign lattice.Sign) Overflow {
	return carryOverflow(x, y, 0, sign)
}

// SubOverflow says exactly whether x - y overflows.
func SubOverflow(x, y lattice.Value, sign lattice.Sign) Overflow {
	if sign == lattice.Signed {
		return carryOverflow(x, Not(y), 1, sign)
	}
	return carryOverflow(Not(x), y, 0, sign)
}

// NegOverflow says exactly whether -x overflows.
func NegOverflow(x lattice.Value, sign lattice.Sign) Overflow {
	return SubOverflow(lattice.Const(x.Width(), 0), x, sign)
}

func carryOverflow(x, y lattice.Value, carry uint64, sign lattice.Sign) Overflow {
	width := commonWidth(x, y)
	overflows := func(a, b uint64) bool {
		if sign == lattice.Unsigned {
			return carries(width, a, b, carry)
		}
		// The carry into the top bit differs from the carry out of it.
		sum := a + b + carry
		return (sum^a)&(sum^b)&signBit(width) != 0
	}
	return overflowByHalves(x, y, func(a, b lattice.Value) (bool, bool) {
		alo, ahi := a.Unsigned()
		blo, bhi := b.Unsigned()
		low, high := overflows(alo, blo), overflows(ahi, bhi)
		return !low || !high, low || high
	})
}

// MulOverflow says exactly whether x * y overflows.
func MulOverflow(x, y lattice.Value, sign lattice.Sign) Overflow {
	return overflowByHalves(x, y, func(a, b lattice.Value) (bool, bool) {
		limit := largestMagnitude(x.Width(), sign, isNegative(a) != isNegative(b))
		fits := func(p, q uint64) bool {
			high, low := bits.Mul64(p, q)
			return high == 0 && low <= limit
		}
		alo, ahi := magnitude(a, sign)
		blo, bhi := magnitude(b, sign)
		return fits(alo, blo), !fits(ahi, bhi)
	})
}

// DivOverflow says exactly whether x / y overflows, which only the smallest
// signed integer divided by -1 does. Division by zero is not an overflow.
func DivOverflow(x, y lattice.Value, sign lattice.Sign) Overflow {
	width := commonWidth(x, y)
	if sign == lattice.Unsigned || !x.Contains(signBit(width)) || !y.Contains(ones(width)) {
		return Impossible
	}
	_, onlySmallest := x.Const()
	_, onlyMinusOne := without(y, 0).Const()
	return verdict(!onlySmallest || !onlyMinusOne, true)
}

// ShlOverflow says exactly whether x << count differs from x times 2^count.
// The count is unsigned and may have any width.
func ShlOverflow(x, count lattice.Value, sign lattice.Sign) Overflow {
	if count.IsEmpty() {
		return Impossible
	}
	var canFit, canOverflow bool
	fewest, most := count.Unsigned()
	parts, n := halves(x)
	for _, half := range parts[:n] {
		limit := largestMagnitude(x.Width(), sign, isNegative(half))
		lo, hi := magnitude(half, sign)
		canFit, canOverflow = canFit || lo <= limit>>fewest, canOverflow || hi > limit>>most
	}
	return verdict(canFit, canOverflow)
}

// ConvertOverflow says exactly whether converting x to a type of the given
// width and sign changes its value.
func ConvertOverflow(x lattice.Value, from lattice.Sign, width int, to lattice.Sign) Overflow {
	top := largestMagnitude(width, to, false)
	kept := lattice.UnsignedRange(x.Width(), 0, top)
	if from == lattice.Signed {
		var bottom int64
		if to == lattice.Signed {
			bottom = ^int64(top)
		}
		kept = lattice.SignedRange(x.Width(), bottom, int64(min(top, ones(63))))
	}
	return verdict(!x.Meet(kept).IsEmpty(), !x.SubsetOf(kept))
}

func largestMagnitude(width int, sign lattice.Sign, negative bool) uint64 {
	switch {
	case sign == lattice.Unsigned:
		return ones(width)
	case negative:
		return signBit(width)
	}
	return signBit(width) - 1
}
