package prover

import (
	"math/bits"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// A Term is an input, or an operation on earlier terms of its Graph.
type Term struct {
	// The Op of an input is not pure, and the rest of its Operation is unused.
	ir.Operation
	// X, Y and Z are indices of terms, or Absent.
	X, Y, Z int
	// Known holds every value of the term. An input can be any member of it.
	Known lattice.Value
	// Assumed restricts the inputs to those that put this operation in Known.
	Assumed bool
}

// Absent stands for an operand that an operation does not have.
const Absent = -1

// A Graph is a set of expressions that may share operands.
type Graph []Term

func (t *Term) isInput() bool { return !t.Op.IsPure() }

// Handles reports whether an operation on such operands has a chance to fit
// the budget. Any other is best made an input.
func Handles(o ir.Operation, x, y, z lattice.Value) bool {
	const fewTerms, fewUnknown = 4, 16
	terms := func(v lattice.Value) int {
		if c, ok := v.Const(); ok {
			return bits.OnesCount64(c)
		}
		return 64
	}
	unknown := func(v lattice.Value) int { return bits.OnesCount64(v.Bits().Z() & v.Bits().O()) }
	switch o.Op {
	case ir.Mul:
		return min(terms(x), terms(y)) <= fewTerms || unknown(x)+unknown(y) <= fewUnknown ||
			min(bits.OnesCount64(x.Bits().O()), bits.OnesCount64(y.Bits().O())) == 1
	case ir.Div, ir.Rem:
		divisor, _ := y.Signed()
		return terms(y) == 1 && (o.Sign == lattice.Unsigned || divisor > 0)
	case ir.Sum, ir.Carry, ir.Diff, ir.Borrow:
		_, carry := z.Unsigned()
		return carry <= 1
	case ir.Rotate:
		return o.Width&(o.Width-1) == 0
	}
	return o.Op.IsPure() && o.Op != ir.MulHigh
}

// levels orders the input bits, and returns the level of bit 0 of each input;
// each higher bit is len(g) levels nearer the root. Bits that meet in an adder
// must be neighbours, so inputs are interleaved, each lined up with where its
// shifts put it. Shift counts come first, since all else depends on them.
func (g Graph) levels() []int32 {
	const countOffset, farthest = 1 << 10, 1 << 16
	offsets := make([]int, len(g))
	placed := make([]bool, len(g))
	place := func(term, offset int) {
		isCount := offset > countOffset/2
		if term != Absent && (!placed[term] || isCount || offsets[term] <= countOffset/2 &&
			abs(offset) < abs(offsets[term])) {
			offsets[term], placed[term] = offset, true
		}
	}
	for i := len(g) - 1; i >= 0; i-- {
		t := &g[i]
		if t.isInput() {
			continue
		}
		x, y := offsets[i], offsets[i]
		if t.Op.IsShift() {
			y = countOffset
			if n, ok := g[t.Y].Known.Const(); ok && n < 64 && t.Op == ir.Shl {
				x += int(n)
			} else if ok && n < 64 && t.Op == ir.Shr {
				x -= int(n)
			}
		}
		place(t.X, x)
		place(t.Y, y)
		place(t.Z, offsets[i])
	}
	levels := make([]int32, len(g))
	for i := range g {
		levels[i] = int32((farthest-offsets[i])*len(g) + i)
	}
	return levels
}

func abs(n int) int { return max(n, -n) }
