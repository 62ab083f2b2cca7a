package library

import (
	"math/bits"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// A Rule gives a first result, of the given width, that is no linear function of
// the arguments. An argument that is not tracked has width 0.
type Rule func(args []lattice.Value, width, wordSize int) lattice.Value

// parsed holds on errors too, where the result is zero or the nearest limit.
func parsed(sign lattice.Sign) Rule {
	return func(args []lattice.Value, width, wordSize int) lattice.Value {
		size := width
		if bitSize := args[2]; bitSize.Width() != 0 {
			_, most := bitSize.Unsigned()
			if size = int(min(most, uint64(width))); bitSize.Contains(0) {
				size = max(size, wordSize)
			}
		}
		if sign == lattice.Signed {
			return lattice.SignedRange(width, -1<<(size-1), int64(ir.Ones(size)>>1))
		}
		return lattice.UnsignedRange(width, 0, ir.Ones(size))
	}
}

func runeLength(_ []lattice.Value, width, _ int) lattice.Value {
	return lattice.SignedRange(width, 1, 4).Join(lattice.SignedRange(width, -1, -1))
}

// onWord makes a rule of a function of one integer.
func onWord(f func(x lattice.Value, width int) lattice.Value) Rule {
	return func(args []lattice.Value, width, _ int) lattice.Value {
		if args[0].Width() == 0 {
			return lattice.Top(width)
		}
		return f(args[0], width)
	}
}

func count(width, lo, hi int) lattice.Value {
	return lattice.UnsignedRange(width, uint64(lo), uint64(hi))
}

func bitLength(x lattice.Value, width int) lattice.Value {
	lo, hi := x.Unsigned()
	return count(width, bits.Len64(lo), bits.Len64(hi))
}

func leadingZeros(x lattice.Value, width int) lattice.Value {
	lo, hi := x.Unsigned()
	return count(width, x.Width()-bits.Len64(hi), x.Width()-bits.Len64(lo))
}

func trailingZeros(x lattice.Value, width int) lattice.Value {
	result := lattice.Empty(width)
	for n := range x.Width() + 1 {
		if ending := lattice.KnownBits(x.Width(), 2<<n-1, 1<<n); !x.Meet(lattice.FromBits(ending)).IsEmpty() {
			result = result.Join(count(width, n, n))
		}
	}
	return result
}

func onesCount(x lattice.Value, width int) lattice.Value {
	least := x.Width() - bits.OnesCount64(x.Bits().Z())
	if !x.Contains(0) {
		least = max(least, 1)
	}
	most := bits.OnesCount64(x.Bits().O())
	if !x.Contains(x.Bits().O()) {
		most--
	}
	return count(width, least, most)
}

// permuted makes a function of a reordering of 64 bits that swaps the ends.
func permuted(reorder func(uint64) uint64) func(lattice.Value, int) lattice.Value {
	return func(x lattice.Value, width int) lattice.Value {
		return lattice.FromBits(lattice.NewBits(width, reorder(x.Bits().Z())>>(64-width), reorder(x.Bits().O())>>(64-width)))
	}
}
