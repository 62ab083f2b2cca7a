// Package wording turns values and types into the words of a message.
package wording

import (
	"fmt"
	"math/bits"
	"strconv"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// Decimal prints a bit pattern as a number of its type.
func Decimal(x uint64, width int, sign lattice.Sign) string {
	if sign == lattice.Signed {
		return strconv.FormatInt(int64(ir.Extend(x, width, sign)), 10)
	}
	return strconv.FormatUint(x, 10)
}

// Bounds returns the smallest and the largest member of v in decimal.
func Bounds(v lattice.Value, sign lattice.Sign) (lo, hi string) {
	if sign == lattice.Signed {
		smin, smax := v.Signed()
		return strconv.FormatInt(smin, 10), strconv.FormatInt(smax, 10)
	}
	umin, umax := v.Unsigned()
	return strconv.FormatUint(umin, 10), strconv.FormatUint(umax, 10)
}

// Hex prints a bit pattern as a mask is written.
func Hex(x uint64) string {
	if x < 2 {
		return strconv.FormatUint(x, 10)
	}
	return fmt.Sprintf("0x%02x", x)
}

// InRange completes "x is ...".
func InRange(v lattice.Value, sign lattice.Sign) string {
	lo, hi := Bounds(v, sign)
	if lo == hi {
		return lo
	}
	return fmt.Sprintf("in [%s, %s]", lo, hi)
}

// Describe completes "x ..." with the shortest account of v that shows its bits.
func Describe(v lattice.Value, sign lattice.Sign) string {
	lo, hi := v.Unsigned()
	unknown := v.Bits().Z() & v.Bits().O()
	smin, smax := v.Signed()
	switch {
	case sign == lattice.Signed && smin < 0 && v == lattice.SignedRange(v.Width(), smin, smax):
	case lo == hi:
		return "is " + Hex(lo)
	case bits.OnesCount64(unknown) == 1:
		return fmt.Sprintf("is %s or %s", Hex(lo), Hex(hi))
	case HasOddStride(v, sign):
		return "is " + Multiple(v, sign)
	case v != lattice.UnsignedRange(v.Width(), lo, hi):
		return "has the bits " + pattern(v.Bits())
	}
	return "is " + InRange(v, sign)
}

// pattern prints bits, and abbreviates a long run of equal ones at the top.
func pattern(b lattice.Bits) string {
	text := b.String()
	run := 1
	for run < len(text) && text[run] == text[0] {
		run++
	}
	if len(text) <= 16 || run < 8 {
		return text
	}
	return "…" + text[(run-2)&^3:]
}

// BitList names a set of bits.
func BitList(set uint64) string {
	if bits.OnesCount64(set) == 1 {
		return fmt.Sprintf("bit %d", bits.TrailingZeros64(set))
	}
	return "the bits " + Hex(set)
}

// Always completes "the test ...".
func Always(outcome bool) string { return "is always " + strconv.FormatBool(outcome) }

// Stride returns the congruence of a value that has more than two members, or else 1 and 0.
func Stride(v lattice.Value, sign lattice.Sign) (modulus, residue uint64) {
	modulus, residue = v.Congruence(sign)
	lo, hi := v.Unsigned()
	if least, most := v.Signed(); sign == lattice.Signed {
		lo, hi = uint64(least), uint64(most)
	}
	if modulus == 0 || hi-lo <= modulus {
		return 1, 0
	}
	return modulus, residue
}

// HasOddStride reports whether a value has a congruence that its bits do not show.
func HasOddStride(v lattice.Value, sign lattice.Sign) bool {
	modulus, _ := Stride(v, sign)
	return bits.OnesCount64(modulus) > 1
}

// Multiple completes "x is ..." with its congruence. It is empty if there is none.
func Multiple(v lattice.Value, sign lattice.Sign) string {
	switch modulus, residue := Stride(v, sign); {
	case modulus == 1:
		return ""
	case residue == 0:
		return fmt.Sprintf("a multiple of %d", modulus)
	default:
		return fmt.Sprintf("%d more than a multiple of %d", residue, modulus)
	}
}
