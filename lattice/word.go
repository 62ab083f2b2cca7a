package lattice

// Sign says how to read a bit pattern as a number.
type Sign uint8

// The two readings of a bit pattern.
const (
	Unsigned Sign = iota
	Signed
)

// ones returns a word with its low width bits set.
func ones(width int) uint64 {
	if uint(width-1) > 63 {
		panic("lattice: width is not between 1 and 64")
	}
	return ^uint64(0) >> (64 - width)
}

func signBit(width int) uint64 { return 1 << (width - 1) }

func signExtend(width int, x uint64) int64 {
	return int64(x<<(64-width)) >> (64 - width)
}

func checkWidths(a, b uint8) {
	if a != b {
		panic("lattice: operands have different widths")
	}
}
