package transfer

import (
	"math"
	"math/bits"

	"github.com/bitlint/bitlint/lattice"
)

// AddBackward narrows x and y, given that x + y is in result. It is sound.
func AddBackward(result, x, y lattice.Value) (lattice.Value, lattice.Value) {
	return bothOrNeither(x.Meet(Sub(result, y)), y.Meet(Sub(result, x)))
}

// SubBackward narrows x and y, given that x - y is in result. It is sound.
func SubBackward(result, x, y lattice.Value) (lattice.Value, lattice.Value) {
	return bothOrNeither(x.Meet(Add(result, y)), y.Meet(Sub(x, result)))
}

// MulBackward narrows x and y, given that x * y is in result. It is sound.
func MulBackward(result, x, y lattice.Value) (lattice.Value, lattice.Value) {
	if width := commonWidth(result, x); result.IsEmpty() {
		return lattice.Empty(width), lattice.Empty(width)
	}
	if !result.Contains(0) {
		x, y = without(x, 0), without(y, 0)
	}
	if MulOverflow(x, y, lattice.Unsigned) == Impossible {
		x, y = quotientBound(result, x, y), quotientBound(result, y, x)
	}
	return bothOrNeither(x, y)
}

// quotientBound narrows x, given that x * y is in product without overflow.
func quotientBound(product, x, y lattice.Value) lattice.Value {
	if y.Contains(0) {
		return x
	}
	return x.Meet(Div(product, y, lattice.Unsigned))
}

// DivBackward narrows x, given that x / y is in result. It is sound.
func DivBackward(result, x, y lattice.Value, sign lattice.Sign) lattice.Value {
	// x is the quotient times the divisor, plus the remainder.
	quotient := result.Meet(Div(x, y, sign))
	return x.Meet(Add(Mul(quotient, y), Rem(x, y, sign)))
}

// RemBackward narrows x, given that x % y is in result under either sign.
// It is sound.
func RemBackward(result, x, y lattice.Value) lattice.Value {
	if width := commonWidth(result, y); result.IsEmpty() || y.Bits().O() == 0 {
		return lattice.Empty(width) // no result, or no divisor but zero
	}
	return x.Meet(sameLowBits(result, y))
}

// AndBackward narrows x and y, given that x & y is in result. It has best
// known bits.
func AndBackward(result, x, y lattice.Value) (lattice.Value, lattice.Value) {
	result = result.Meet(And(x, y))
	return bothOrNeither(andOperand(result, x, y), andOperand(result, y, x))
}

func andOperand(result, x, y lattice.Value) lattice.Value {
	r := result.Bits()
	// x is the result plus bits of its own where y is zero.
	return x.Meet(Or(result, lattice.FromBits(lattice.NewBits(x.Width(), math.MaxUint64, y.Bits().Z()&r.Z()))))
}

// OrBackward narrows x and y, given that x | y is in result. It has best
// known bits.
func OrBackward(result, x, y lattice.Value) (lattice.Value, lattice.Value) {
	x, y = AndBackward(Not(result), Not(x), Not(y))
	return Not(x), Not(y)
}

// AndNotBackward narrows x and y, given that x &^ y is in result. It has best
// known bits.
func AndNotBackward(result, x, y lattice.Value) (lattice.Value, lattice.Value) {
	x, y = AndBackward(result, x, Not(y))
	return x, Not(y)
}

// XorBackward narrows x and y, given that x ^ y is in result. It has best
// known bits.
func XorBackward(result, x, y lattice.Value) (lattice.Value, lattice.Value) {
	return bothOrNeither(x.Meet(Xor(result, y)), y.Meet(Xor(result, x)))
}

// ShlBackward narrows x, given that x << count is in result. It is sound.
func ShlBackward(result, x, count lattice.Value) lattice.Value {
	width := commonWidth(result, x)
	return byCount(x, count, func(n int) lattice.Value {
		reached := result.Meet(shlBy(x, n))
		lost := lattice.FromBits(lattice.KnownBits(width, ones(width)>>n, 0))
		if bits.Len64(x.Bits().O())+n <= width {
			lost = lattice.Const(width, 0)
		}
		return x.Meet(Or(shrBy(reached, n, lattice.Unsigned), lost))
	})
}

// ShrBackward narrows x, given that x >> count is in result. It is exact.
func ShrBackward(result, x, count lattice.Value, sign lattice.Sign) lattice.Value {
	width := commonWidth(result, x)
	return byCount(x, count, func(n int) lattice.Value {
		if sign == lattice.Signed {
			n = min(n, width-1)
		}
		reached := result.Meet(shrBy(x, n, sign))
		return x.Meet(Or(shlBy(reached, n), lattice.UnsignedRange(width, 0, 1<<n-1)))
	})
}

// ConvertBackward narrows x, given that its conversion to the width of result
// is in result. It is sound, and exact if no bits are cut off.
func ConvertBackward(result, x lattice.Value, from lattice.Sign) lattice.Value {
	if result.Width() >= x.Width() {
		return byHalf(x, x.Width(), func(half lattice.Value) lattice.Value {
			return half.Meet(Convert(result.Meet(Convert(half, from, result.Width())), from, x.Width()))
		})
	}
	return byHalf(x, x.Width(), func(half lattice.Value) lattice.Value {
		cut := AndNot(half, lattice.Const(x.Width(), ones(result.Width())))
		return half.Meet(Or(cut, Convert(result, lattice.Unsigned, x.Width())))
	})
}
