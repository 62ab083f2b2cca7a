package linear

import (
	"cmp"
	"math/big"
	"math/bits"
)

// An Int is a signed integer of 128 bits. That holds any sum that a valid Form can have.
type Int struct {
	hi int64
	lo uint64
}

// Signed returns x as an Int.
func Signed(x int64) Int { return Int{x >> 63, uint64(x)} }

// Unsigned returns x as an Int.
func Unsigned(x uint64) Int { return Int{0, x} }

// Power returns 2 to the power of n, which is below 127.
func Power(n int) Int {
	if n < 64 {
		return Int{0, 1 << n}
	}
	return Int{1 << (n - 64), 0}
}

// Plus returns a + b.
func (a Int) Plus(b Int) Int {
	lo, carry := bits.Add64(a.lo, b.lo, 0)
	return Int{a.hi + b.hi + int64(carry), lo}
}

// Minus returns a - b.
func (a Int) Minus(b Int) Int {
	lo, borrow := bits.Sub64(a.lo, b.lo, 0)
	return Int{a.hi - b.hi - int64(borrow), lo}
}

// Negated returns -a.
func (a Int) Negated() Int { return Int{}.Minus(a) }

// Times returns a * k.
func (a Int) Times(k int64) Int {
	hi, lo := bits.Mul64(a.lo, uint64(k))
	return Int{int64(hi) + a.hi*k + int64(a.lo)*(k>>63), lo}
}

// Divide rounds a / k down, for a positive k, so that the remainder is never negative.
func (a Int) Divide(k int64) (quotient Int, remainder int64) {
	if k == 1 {
		return a, 0
	}
	hi, rest := a.hi/k, a.hi%k
	if rest < 0 {
		hi, rest = hi-1, rest+k
	}
	lo, last := bits.Div64(uint64(rest), a.lo, uint64(k))
	return Int{hi, lo}, int64(last)
}

// Compare returns -1, 0 or 1.
func (a Int) Compare(b Int) int {
	if a.hi != b.hi {
		return cmp.Compare(a.hi, b.hi)
	}
	return cmp.Compare(a.lo, b.lo)
}

// Less reports whether a < b.
func (a Int) Less(b Int) bool { return a.hi < b.hi || a.hi == b.hi && a.lo < b.lo }

// Sign returns -1, 0 or 1.
func (a Int) Sign() int { return a.Compare(Int{}) }

// IsWithin reports whether a is nearer to zero than 2 to the power of n.
func (a Int) IsWithin(n int) bool { return a.Less(Power(n)) && Power(n).Negated().Less(a) }

// Pattern returns the low 64 bits.
func (a Int) Pattern() uint64 { return a.lo }

func (a Int) String() string {
	z := big.NewInt(a.hi)
	return z.Add(z.Lsh(z, 64), new(big.Int).SetUint64(a.lo)).String()
}

// Min returns the smaller of two.
func Min(a, b Int) Int {
	if b.Less(a) {
		return b
	}
	return a
}

// Max returns the larger of two.
func Max(a, b Int) Int {
	if a.Less(b) {
		return b
	}
	return a
}

// A Range holds the integers from Lo to Hi.
type Range struct{ Lo, Hi Int }

// Everything holds all that a Form can be.
var Everything = Range{Power(120).Negated(), Power(120)}

// IsEmpty reports whether the range has no member.
func (r Range) IsEmpty() bool { return r.Hi.Less(r.Lo) }

// Covers reports whether r holds both ends of other.
func (r Range) Covers(other Range) bool { return !other.Lo.Less(r.Lo) && !r.Hi.Less(other.Hi) }

// Meet returns what both hold.
func (r Range) Meet(other Range) Range { return Range{Max(r.Lo, other.Lo), Min(r.Hi, other.Hi)} }
