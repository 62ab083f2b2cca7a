package term

import (
	"math/bits"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

// sets holds the values that each term of a search may still have.
type sets []lattice.Value

// narrow reports false if it shows that the goals cannot be met, or runs out of budget.
func (s *search) narrow(possible sets) bool {
	changed, isEmpty := true, false
	meet := func(t *Term, with lattice.Value) {
		if t == nil {
			return
		}
		if next := possible[t.slot].Meet(with); next != possible[t.slot] {
			possible[t.slot], changed, isEmpty = next, true, isEmpty || next.IsEmpty()
		}
	}
	for pass := 0; pass < mostPasses && changed; pass++ {
		if changed = false; !s.Spend(len(s.terms)) {
			return false
		}
		for _, t := range s.terms {
			if t.X != nil {
				if meet(t, possible.forward(t)); isEmpty {
					return false
				}
			}
		}
		// What the forward pass learns is used by the backward pass, and needs no further one.
		changed = false
		for _, t := range slices.Backward(s.terms) {
			if t.X != nil {
				x, y := possible.backward(t)
				meet(t.X, x)
				if meet(t.Y, y); isEmpty {
					return false
				}
			}
		}
	}
	return true
}

func (possible sets) of(t *Term) (v lattice.Value) {
	if t != nil {
		v = possible[t.slot]
	}
	return v
}

func (possible sets) forward(t *Term) lattice.Value {
	if t.Op != ir.Lookup {
		return t.Apply(possible.of(t.X), possible.of(t.Y), lattice.Value{})
	}
	elements := lattice.Empty(t.Width)
	for i, element := range t.table {
		if possible.of(t.X).Contains(uint64(i)) {
			elements = elements.Join(lattice.Const(t.Width, element))
		}
	}
	return elements
}

func (possible sets) backward(t *Term) (x, y lattice.Value) {
	result, x, y := possible.of(t), possible.of(t.X), possible.of(t.Y)
	switch t.Op {
	case ir.Lookup:
		indexes := lattice.Empty(t.X.Width)
		for i, element := range t.table {
			if x.Contains(uint64(i)) && result.Contains(element) {
				indexes = indexes.Join(lattice.Const(t.X.Width, uint64(i)))
			}
		}
		return indexes, y
	case ir.Mul:
		x, y = factor(result, x, y), factor(result, y, x)
	}
	return t.Narrow(result, x, y)
}

// factor narrows x, given that x * y is in product, also where that wraps: the
// known low bits of a product give those of x if y is a constant.
func factor(product, x, y lattice.Value) lattice.Value {
	constant, ok := y.Const()
	if !ok || constant == 0 {
		return x
	}
	zeros := bits.TrailingZeros64(constant)
	if constant>>zeros == 1 {
		return transfer.ShlBackward(product, x, lattice.Const(8, uint64(zeros)))
	}
	mask, value, _ := product.Bits().Known()
	known := uint64(1)<<bits.TrailingZeros64(^mask) - 1
	// Each of Newton's steps doubles the bits of the inverse that are right.
	odd := constant >> zeros
	inverse := odd
	for range 5 {
		inverse *= 2 - odd*inverse
	}
	return x.Meet(lattice.FromBits(lattice.KnownBits(x.Width(), known>>zeros, value>>zeros*inverse)))
}
