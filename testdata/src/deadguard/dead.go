package deadguard

import (
	"math"
	"math/bits"
)

func after(a, b uint8) bool {
	sum := uint16(a) + uint16(b)
	// want +1 `^deadguard: sum < uint16\(a\) is always false: uint16\(a\) \+ uint16\(b\) cannot overflow, it is in \[0, 510\]$`
	return sum < uint16(a) || sum < uint16(b)
}

func before(a, b uint32) bool {
	a, b = a>>8, b&0xffff
	return a > math.MaxUint32-b // want `deadguard: .* the sum cannot overflow`
}

func beforeProduct(a, b uint16) bool {
	x, y := uint32(a), uint32(b)
	return y != 0 && x > math.MaxUint32/y // want `the product cannot overflow`
}

func negativeSum(a, b uint16) bool {
	return int32(a)+int32(b) < 0 // want `deadguard`
}

func difference(a, b uint32) bool {
	if b > a {
		return false
	}
	return a-b > a // want `deadguard`
}

func carry(a, b uint64) bool {
	_, out := bits.Add64(a>>1, b>>1, 0)
	return out != 0 // want `deadguard`
}

func highWord(a, b uint32) bool {
	hi, _ := bits.Mul64(uint64(a), uint64(b))
	return hi != 0 // want `deadguard`
}

func signFormula(a, b int32) bool {
	x, y := int64(a), int64(b)
	s := x + y
	return (s^x)&(s^y) < 0 // want `deadguard`
}

func signFormulaOfDifference(a, b int8) bool {
	x, y := int16(a), int16(b)
	d := x - y
	return (x^y)&(d^x) < 0 // want `deadguard`
}

func carryFormula(a, b uint16) bool {
	x, y := uint32(a), uint32(b)
	s := x + y
	return (x&y|(x|y)&^s)>>31 != 0 // want `deadguard`
}

func signComparisons(a, b int16) bool {
	x, y := int32(a), int32(b)
	s := x + y
	return (x < 0) == (y < 0) && (s < 0) != (x < 0) // want `deadguard`
}

func signsOneByOne(a, b int16) bool {
	x, y := int32(a), int32(b)
	s := x + y
	return x > 0 && y > 0 && s < 0 || x < 0 && y < 0 && s >= 0 // want `deadguard`
}

func direction(a, b int16) bool {
	x, y := int32(a), int32(b)
	return (x+y > x) != (y > 0) // want `deadguard`
}

func signedBefore(a, b int16) bool {
	x, y := int32(a), int32(b)
	return y > 0 && x > math.MaxInt32-y || y < 0 && x < math.MinInt32-y // want `deadguard`
}

func quotient(a, b uint16) bool {
	x, y := uint32(a), uint32(b)
	return y != 0 && x*y/y != x // want `deadguard`
}

func disjoint(x, y, m uint64) bool {
	return x&m+y&^m < x&m // want `deadguard`
}

func live(a, b uint16) bool { return a+b < a }

func liveTwice(a, b uint64) bool {
	s := a + b
	return s < a || s < b
}

func liveOn32Bits(a, b int32) bool { return a >= 0 && b >= 0 && int(a)+int(b) < 0 }

func limit(a, b uint8) bool { return uint32(a)+uint32(b) > math.MaxUint16 }

func limitOfDifference(bits uint32) bool { return 63-bits&63 > 63 }

func rangeIndex(p []byte) (n int) {
	for i := range p {
		if i < 0 {
			n++
		}
	}
	return n
}

func complement(a, b uint16) bool {
	return uint32(a) > ^uint32(b) // want `deadguard`
}

func runningTotal(amounts []uint32) (total int64, ok bool) {
	for _, amount := range amounts {
		last := total
		total += int64(amount)
		if total < last || total > 1e15 {
			return 0, false
		}
	}
	return total, true
}

func halfOfClamp(a, b uint8) int {
	sum := int(a) + int(b)
	if sum < 0 {
		sum = 0
	}
	if sum > 255 {
		sum = 255
	}
	return sum
}
