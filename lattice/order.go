package lattice

import (
	"math"
	"math/bits"
)

// Join returns the smallest Value that holds both sets.
func (v Value) Join(w Value) Value {
	joined := v.bits.Join(w.bits)
	switch {
	case v.IsEmpty():
		return w
	case w.IsEmpty():
		return v
	}
	// Every bound and every bit is reached by a member of v or w, so the
	// result is already reduced.
	return Value{joined, min(v.umin, w.umin), max(v.umax, w.umax), min(v.smin, w.smin), max(v.smax, w.smax)}
}

// Meet returns the intersection.
func (v Value) Meet(w Value) Value {
	switch {
	case v.SubsetOf(w):
		return v
	case w.SubsetOf(v):
		return w
	}
	return New(v.bits.Meet(w.bits), max(v.umin, w.umin), min(v.umax, w.umax), max(v.smin, w.smin), min(v.smax, w.smax))
}

// SubsetOf reports whether every member of v is in w.
func (v Value) SubsetOf(w Value) bool {
	return v.bits.SubsetOf(w.bits) &&
		(v.IsEmpty() || w.umin <= v.umin && v.umax <= w.umax && w.smin <= v.smin && v.smax <= w.smax)
}

// Widen returns a superset of v and next that guesses where the growth from v
// to next will end, so that repeated widening soon stops changing.
//
// A bound that grew jumps to the nearest of the thresholds beyond it, or else
// to the limit of the width. Thresholds are bit patterns, in any order.
// If a bit changed, it and all above it are forgotten: carries travel upward.
// If changes travel downward instead, some bits below it are forgotten too.
func (v Value) Widen(next Value, thresholds []uint64) Value {
	joined := v.Join(next)
	if v.IsEmpty() || joined == v {
		return joined
	}
	width := v.Width()
	var umin, umax uint64 = 0, math.MaxUint64
	var smin, smax int64 = math.MinInt64, math.MaxInt64
	for _, t := range thresholds {
		u, s := t&ones(width), signExtend(width, t)
		if u <= joined.umin {
			umin = max(umin, u)
		}
		if u >= joined.umax {
			umax = min(umax, u)
		}
		if s <= joined.smin {
			smin = max(smin, s)
		}
		if s >= joined.smax {
			smax = min(smax, s)
		}
	}
	forget := unstableBits(v.bits, joined.bits)
	return New(NewBits(width, joined.bits.z|forget, joined.bits.o|forget),
		keepIfStable(v.umin, joined.umin, umin), keepIfStable(v.umax, joined.umax, umax),
		keepIfStable(v.smin, joined.smin, smin), keepIfStable(v.smax, joined.smax, smax))
}

// unstableBits returns the positions that widening gives up.
func unstableBits(before, after Bits) uint64 {
	const smallAlignments = 4 // multiples of up to 16 are worth a round each
	lowest := bits.TrailingZeros64((before.z ^ after.z) | (before.o ^ after.o))
	if lowest > smallAlignments && (before.z&before.o)>>lowest != 0 {
		// A loop that shifts right would take a round for each bit, so drop
		// to a position that is a power of two.
		lowest = 1 << (bits.Len(uint(lowest)) - 1)
	}
	return math.MaxUint64 << lowest
}

func keepIfStable[T uint64 | int64](before, after, widened T) T {
	if before == after {
		return before
	}
	return widened
}
