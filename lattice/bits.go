package lattice

import (
	"math/bits"
	"strings"
)

// Bits is a set of integers described bit by bit. The zero Bits has no width
// and is not a valid operand.
type Bits struct {
	z, o  uint64 // both zero in the empty set
	width uint8
}

// NewBits returns the integers that have zeros only where z has a one, and
// ones only where o has a one. A position in neither makes the set empty.
// Bits of z and o beyond the width are ignored.
func NewBits(width int, z, o uint64) Bits {
	all := ones(width)
	if (z|o)&all != all {
		return Bits{width: uint8(width)}
	}
	return Bits{z & all, o & all, uint8(width)}
}

// KnownBits returns the integers that agree with value wherever mask has a one.
func KnownBits(width int, mask, value uint64) Bits {
	return NewBits(width, ^(mask & value), ^mask|value)
}

// Width returns the number of bits in a member.
func (b Bits) Width() int { return int(b.width) }

// Z returns the positions that can be zero.
func (b Bits) Z() uint64 { return b.z }

// O returns the positions that can be one.
func (b Bits) O() uint64 { return b.o }

// Known returns the known positions and their values, the inverse of
// [KnownBits]. That form cannot hold the empty set, for which ok is false.
func (b Bits) Known() (mask, value uint64, ok bool) {
	return b.z ^ b.o, b.o &^ b.z, !b.IsEmpty()
}

// IsEmpty reports whether the set has no member.
func (b Bits) IsEmpty() bool { return b.z|b.o == 0 }

// Contains reports whether the low Width bits of x are a member.
func (b Bits) Contains(x uint64) bool {
	return x&b.o|^x&b.z == ones(b.Width())
}

// Join returns the smallest Bits that holds both sets.
func (b Bits) Join(c Bits) Bits {
	checkWidths(b.width, c.width)
	return Bits{b.z | c.z, b.o | c.o, b.width}
}

// Meet returns the intersection.
func (b Bits) Meet(c Bits) Bits {
	checkWidths(b.width, c.width)
	return NewBits(b.Width(), b.z&c.z, b.o&c.o)
}

// SubsetOf reports whether every member of b is in c.
func (b Bits) SubsetOf(c Bits) bool { return b.Join(c) == c }

// String prints the top bit first, as in 0000??10, or "empty".
func (b Bits) String() string {
	if b.IsEmpty() {
		return "empty"
	}
	var text strings.Builder
	for i := b.Width() - 1; i >= 0; i-- {
		text.WriteByte(" 01?"[b.z>>i&1|b.o>>i&1<<1])
	}
	return text.String()
}

// roundUp returns the smallest word that is at least x and fits z and o.
func roundUp(x, z, o, all uint64) (uint64, bool) {
	misfits := (x&^o | ^x&^z) & all
	if misfits == 0 {
		return x, true
	}
	// The answer shares x's prefix down to a zero that it turns into a one,
	// at or above the highest misfit, and is as small as it can be below that.
	raisable := ^x & o &^ (1<<(bits.Len64(misfits)-1) - 1)
	if raisable == 0 {
		return 0, false
	}
	raised := raisable & -raisable
	below := raised - 1
	return x&^below | raised | ^z&below, true
}

// roundDown returns the largest word that is at most x and fits z and o.
func roundDown(x, z, o, all uint64) (uint64, bool) {
	up, ok := roundUp(^x&all, o, z, all)
	return ^up & all, ok
}
