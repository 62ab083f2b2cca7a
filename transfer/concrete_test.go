package transfer_test

import (
	"math"
	"math/bits"

	"github.com/bitlint/bitlint/lattice"
)

// This file spells out Go's operators at any width.

func ones(width int) uint64 { return math.MaxUint64 >> (64 - width) }

func signed(width int, x uint64) int64 { return int64(x<<(64-width)) >> (64 - width) }

func bit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}

// wrapping lifts an operator whose low result bits do not depend on the width.
func wrapping(f func(x, y uint64) uint64) concreteFunc {
	return func(_ size, x, y, _ uint64) (uint64, uint64, bool) { return f(x, y), 0, true }
}

// total lifts an operator that never panics.
func total(f func(s size, x, y uint64) uint64) concreteFunc {
	return func(s size, x, y, _ uint64) (uint64, uint64, bool) { return f(s, x, y), 0, true }
}

// dividing lifts an operator that panics on a zero divisor.
func dividing(f func(s size, x, y uint64) uint64) concreteFunc {
	return func(s size, x, y, _ uint64) (uint64, uint64, bool) {
		if y == 0 {
			return 0, 0, false
		}
		return f(s, x, y), 0, true
	}
}

var (
	not    = wrapping(func(x, _ uint64) uint64 { return ^x })
	neg    = wrapping(func(x, _ uint64) uint64 { return -x })
	and    = wrapping(func(x, y uint64) uint64 { return x & y })
	or     = wrapping(func(x, y uint64) uint64 { return x | y })
	xor    = wrapping(func(x, y uint64) uint64 { return x ^ y })
	andNot = wrapping(func(x, y uint64) uint64 { return x &^ y })
	add    = wrapping(func(x, y uint64) uint64 { return x + y })
	sub    = wrapping(func(x, y uint64) uint64 { return x - y })
	mul    = wrapping(func(x, y uint64) uint64 { return x * y })
	shl    = wrapping(func(x, count uint64) uint64 { return x << count })
	equal  = wrapping(func(x, y uint64) uint64 { return bit(x == y) })

	mulHigh = total(func(s size, x, y uint64) uint64 {
		return double{low: x}.mul(double{low: y}).above(s.width)
	})
	rotateLeft = total(func(s size, x, count uint64) uint64 {
		n := signed(s.other, count) % int64(s.width)
		if n < 0 {
			n += int64(s.width)
		}
		return x<<n | x>>(int64(s.width)-n)
	})
)

func addCarry(s size, x, y, carry uint64) (uint64, uint64, bool) {
	sum := double{low: x}.add(double{low: y}).add(double{low: carry})
	return sum.low, sum.above(s.width), true
}

func subBorrow(s size, x, y, borrow uint64) (uint64, uint64, bool) {
	diff := double{low: x}.sub(double{low: y}).sub(double{low: borrow})
	return diff.low, diff.above(s.width), true
}

// A reading has the operators that depend on the sign.
type reading lattice.Sign

func (r reading) isSigned() bool { return lattice.Sign(r) == lattice.Signed }

func (r reading) extend(width int, x uint64) double {
	if s := signed(width, x); r.isSigned() {
		return double{uint64(s >> 63), uint64(s)}
	}
	return double{0, x & ones(width)}
}

func (r reading) convert(s size, x, _ uint64) uint64 { return r.extend(s.width, x).low }

func (r reading) less(s size, x, y uint64) uint64 {
	if r.isSigned() {
		return bit(signed(s.width, x) < signed(s.width, y))
	}
	return bit(x < y)
}

func (r reading) min(s size, x, y uint64) uint64 { return [2]uint64{y, x}[r.less(s, x, y)] }

func (r reading) max(s size, x, y uint64) uint64 { return [2]uint64{x, y}[r.less(s, x, y)] }

func (r reading) div(s size, x, y uint64) uint64 {
	if r.isSigned() {
		return uint64(signed(s.width, x) / signed(s.width, y))
	}
	return x / y
}

func (r reading) rem(s size, x, y uint64) uint64 {
	if r.isSigned() {
		return uint64(signed(s.width, x) % signed(s.width, y))
	}
	return x % y
}

func (r reading) shr(s size, x, count uint64) uint64 {
	if r.isSigned() {
		return uint64(signed(s.width, x) >> count)
	}
	return x >> count
}

// overflows reports whether the true result of f differs from the wrapped one.
func (r reading) overflows(f func(x, y double) double) concreteFunc {
	return total(func(s size, x, y uint64) uint64 {
		result := f(r.extend(s.width, x), r.extend(s.width, y))
		return bit(result != r.extend(s.width, result.low))
	})
}

func (r reading) divOverflows(s size, x, y uint64) uint64 {
	return bit(r.isSigned() && signed(s.width, x) < 0 && signed(s.width, y) < 0 && signed(s.width, r.div(s, x, y)) < 0)
}

func (r reading) shlOverflows(s size, x, count uint64) uint64 {
	return bit(r.shr(s, x<<count&ones(s.width), count)&ones(s.width) != x)
}

func (r reading) convertOverflows(to reading) concreteFunc {
	return total(func(s size, x, _ uint64) uint64 {
		before := r.extend(s.width, x)
		return bit(before != to.extend(s.other, before.low))
	})
}

// A double has 128 bits, enough for any true sum or product.
type double struct{ high, low uint64 }

func (x double) add(y double) double {
	low, carry := bits.Add64(x.low, y.low, 0)
	return double{x.high + y.high + carry, low}
}

func (x double) sub(y double) double {
	low, borrow := bits.Sub64(x.low, y.low, 0)
	return double{x.high - y.high - borrow, low}
}

func (x double) mul(y double) double {
	high, low := bits.Mul64(x.low, y.low)
	return double{high + x.high*y.low + x.low*y.high, low}
}

func (x double) above(width int) uint64 { return x.high<<(64-width) | x.low>>width }
