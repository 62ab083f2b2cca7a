package lattice

import (
	"fmt"
	"math"
	"math/bits"
)

// Value is the set of integers that fit a [Bits], an unsigned range and a
// signed range all at once.
//
// A Value is always fully reduced: each of the four bounds is a member, and a
// bit is unknown only if members differ in it. So equal sets are equal Values.
// The zero Value has width 0 and is not a valid operand.
type Value struct {
	bits       Bits
	umin, umax uint64
	smin, smax int64
}

// New returns the members of b that lie in both ranges. A bound beyond what
// the width can hold excludes nothing.
func New(b Bits, umin, umax uint64, smin, smax int64) Value {
	width := b.Width()
	all, sign := ones(width), signBit(width)
	smin, smax = max(smin, -int64(sign-1)-1), min(smax, int64(sign-1))
	v := Empty(width)
	if b.IsEmpty() || smin > smax {
		return v
	}
	// On either side of the sign bit the two orders agree, so the two ranges
	// are one interval there.
	if smax >= 0 {
		v = interval(b, max(umin, uint64(max(smin, 0))), min(umax, uint64(smax)))
	}
	if smin < 0 {
		v = v.Join(interval(b, max(umin, uint64(smin)&all), min(umax, uint64(min(smax, -1))&all)))
	}
	return v
}

// interval reduces b with [lo, hi], whose ends have the same sign bit.
func interval(b Bits, lo, hi uint64) Value {
	width := b.Width()
	if lo > hi {
		return Empty(width)
	}
	all := ones(width)
	lo, ok := roundUp(lo, b.z, b.o, all)
	if !ok || lo > hi {
		return Empty(width)
	}
	hi, _ = roundDown(hi, b.z, b.o, all)
	free := uint64(1)<<bits.Len64(lo^hi) - 1
	b.z &= ^lo | free
	b.o &= lo | free
	return Value{b, lo, hi, signExtend(width, lo), signExtend(width, hi)}
}

// Empty returns the set with no member.
func Empty(width int) Value { return Value{bits: NewBits(width, 0, 0)} }

// Top returns the set of all integers of the width.
func Top(width int) Value {
	all := ones(width)
	return Value{Bits{all, all, uint8(width)}, 0, all, ^int64(all >> 1), int64(all >> 1)}
}

// Const returns the set whose one member is the low width bits of x.
func Const(width int, x uint64) Value {
	all := ones(width)
	x &= all
	s := signExtend(width, x)
	return Value{Bits{^x & all, x, uint8(width)}, x, x, s, s}
}

// FromBits returns the Value with the same members as b.
func FromBits(b Bits) Value {
	return New(b, 0, math.MaxUint64, math.MinInt64, math.MaxInt64)
}

// UnsignedRange returns the integers from lo to hi that the width can hold.
func UnsignedRange(width int, lo, hi uint64) Value {
	return New(Top(width).bits, lo, hi, math.MinInt64, math.MaxInt64)
}

// SignedRange returns the integers from lo to hi that the width can hold in
// two's complement.
func SignedRange(width int, lo, hi int64) Value {
	return New(Top(width).bits, 0, math.MaxUint64, lo, hi)
}

// MultipleOf returns a set that holds every multiple of m, signed or unsigned.
// It keeps the power-of-two part of m: a multiple of 12 is a multiple of 4.
func MultipleOf(width int, m uint64) Value {
	return FromBits(KnownBits(width, m&-m-1, 0))
}

// Width returns the number of bits in a member.
func (v Value) Width() int { return v.bits.Width() }

// Bits returns what is known about each bit.
func (v Value) Bits() Bits { return v.bits }

// Unsigned returns the smallest and largest member, read as unsigned.
// Both are 0 for the empty set.
func (v Value) Unsigned() (lo, hi uint64) { return v.umin, v.umax }

// Signed returns the smallest and largest member, read as two's complement.
// Both are 0 for the empty set.
func (v Value) Signed() (lo, hi int64) { return v.smin, v.smax }

// IsEmpty reports whether the set has no member.
func (v Value) IsEmpty() bool { return v.bits.IsEmpty() }

// IsTop reports whether the set holds every integer of its width.
func (v Value) IsTop() bool { return v == Top(v.Width()) }

// Const returns the only member, if there is exactly one.
func (v Value) Const() (x uint64, ok bool) {
	return v.umin, v.umin == v.umax && !v.IsEmpty()
}

// Contains reports whether the low Width bits of x are a member.
func (v Value) Contains(x uint64) bool {
	x &= ones(v.Width())
	s := signExtend(v.Width(), x)
	return v.bits.Contains(x) && v.umin <= x && x <= v.umax && v.smin <= s && s <= v.smax
}

// Halves splits the set by its sign bit. Within a half the signed and the
// unsigned order agree. Either half may be empty.
func (v Value) Halves() (nonNegative, negative Value) {
	switch {
	case v.smin >= 0:
		return v, Empty(v.Width())
	case v.smax < 0:
		return Empty(v.Width()), v
	}
	return interval(v.bits, v.umin, uint64(v.smax)), interval(v.bits, uint64(v.smin)&ones(v.Width()), v.umax)
}

// String prints the bits and both ranges, as in "0000??10 u[2,14] s[2,14]",
// or "empty".
func (v Value) String() string {
	if v.IsEmpty() {
		return "empty"
	}
	return fmt.Sprintf("%v u[%d,%d] s[%d,%d]", v.bits, v.umin, v.umax, v.smin, v.smax)
}
