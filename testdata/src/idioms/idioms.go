// Package idioms holds bit tricks whose operands are related, a family to a
// function. Each marked range is exact; a marked truth holds for all inputs.
package idioms

import "math/bits"

func rightmostBit(x uint64, y uint8) {
	x |= 0x10
	_ = x & -x       // range 1 16
	_ = -x & x       // range 1 16
	_ = x ^ (x - 1)  // range 1 31
	_ = ^x & (x - 1) // range 0 15
	y = y&7 + 1
	_ = y & (y - 1) // range 0 6
}

func identities(x, y uint64) {
	_ = x+y == (x^y)+2*(x&y) // always true
	_ = x+y == (x|y)+(x&y)   // always true
	_ = x-y == (x&^y)-(y&^x) // always true
	_ = -x == ^x+1           // always true
	_ = x^y > x|y            // always false
	_ = x&y > ^(x ^ y)       // always false
}

func abs(v int32) {
	x := int64(v)
	s := x >> 63
	_ = (x ^ s) - s // range 0 2147483648
	_ = (x + s) ^ s // range 0 2147483648
	_ = x - (2*x)&s // range 0 2147483648
}

func sign(x int64) {
	_ = x>>63 | int64(uint64(-x)>>63) // range -1 1
}

func signExtension(x int32) {
	_ = (x&0xff ^ 0x80) - 0x80          // range -128 127
	_ = x&0x7f - x&0x80                 // range -128 127
	_ = (x+0x80)&0xff-0x80 == x<<24>>24 // always true
}

func signedShift(x int32, n uint8) {
	n &= 31
	t := uint32(0x80000000) >> n
	_ = int32((uint32(x)>>n^t)-t) == x>>n // always true
}

func transferOfSign(v, w int16) {
	x, y := int32(v)&0x3ff, int32(w)
	t := (x ^ y) >> 31
	_ = (x ^ t) - t // range -1023 1023
}

func threeValuedCompare(a, b int32) {
	x, y := int64(a), int64(b)
	_ = (x-y)>>63 - (y-x)>>63 // range -1 1
}

func zeroMeansPower(x uint16) {
	_ = (x-1)&7 + 1 // range 1 8
	_ = 8 - -x&7    // range 1 8
}

func predicates(x, y int64) {
	d := x - y
	_ = (d^(x^y)&(d^x) < 0) == (x < y)                 // always true
	_ = (d|(y-x) < 0) == (x != y)                      // always true
	_ = (^x&y|^(x^y)&d < 0) == (uint64(x) < uint64(y)) // always true
}

func rotates(x uint32, y uint64, n uint) {
	low := x & 0xff
	_ = low<<28 | low>>4                                          // range 0 4026531855
	_ = y<<13|y>>51 == bits.RotateLeft64(y, 13)                   // always true
	_ = x<<(n&31)|x>>(32-n&31) == bits.RotateLeft32(x, int(n&31)) // always true
}

func doubleLength(x1, x0, y1, y0 uint32) {
	x, y := uint64(x1)<<32|uint64(x0), uint64(y1)<<32|uint64(y0)
	sum := x0 + y0
	carry := (x0&y0 | (x0|y0)&^sum) >> 31
	_ = uint64(x1+y1+carry)<<32|uint64(sum) == x+y // always true
	diff := x0 - y0
	borrow := (^x0&y0 | ^(x0^y0)&diff) >> 31
	_ = uint64(x1-y1-borrow)<<32|uint64(diff) == x-y   // always true
	_ = uint64(x1<<5|x0>>27)<<32|uint64(x0<<5) == x<<5 // always true
}

func multibyte(x, y uint64) {
	const high, low = 0x8080808080808080, 0x7f7f7f7f7f7f7f7f
	sum := (x&low + y&low) ^ (x^y)&high
	_ = uint8(sum>>24) == uint8(x>>24)+uint8(y>>24) // always true
	diff := ((x | high) - y&low) ^ ^(x^y)&high
	_ = uint8(diff>>8) == uint8(x>>8)-uint8(y>>8) // always true
	signs := x & high
	ones := signs >> 7
	magnitude := (x ^ ((signs - ones) | signs)) + ones
	_ = uint8(magnitude >> 16) // range 0 128
}

func differenceOrZero(a, b uint32) {
	x, y := int64(a), int64(b&15)
	d := x - y
	_ = d &^ (d >> 63)  // range 0 4294967295
	_ = y + d&(d>>63)   // range 0 15
	_ = x-d&(d>>63) < y // always false
}

func exchange(x, y, m uint64) {
	x, y = x&0xf, y&0xf00
	t := (x ^ y) & m
	_ = (x^t)^(y^t) == x^y // always true
	x ^= y
	y ^= x
	_ = y // range 0 15
}

func alternation(steps uint8) {
	x, y := uint32(21), uint8(3)
	for range steps {
		x ^= 21 ^ 31
		y = 3 + 12 - y
	}
	_ = x // range 21 31
	_ = y // range 3 12
}

func boundedOr(a, b uint32) {
	x, y := 8+a&1, b%3*4
	_ = x | y // range 8 13
}
