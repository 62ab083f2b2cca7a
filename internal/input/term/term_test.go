package term_test

import (
	"math/big"
	"math/rand/v2"
	"testing"

	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

var signs = []lattice.Sign{lattice.Unsigned, lattice.Signed}

func newPath(x, y uint64) *term.Path {
	return term.NewPath(term.Model{"x": x, "y": y}, &term.Budget{Left: 1 << 20})
}

func variables(p *term.Path, width int, sign lattice.Sign) (x, y *term.Term) {
	return p.Variable("x", lattice.Top(width), sign, term.Data), p.Variable("y", lattice.Top(width), sign, term.Data)
}

func TestOverflowsAgainstBigNumbers(t *testing.T) {
	exact := map[ir.Op]func(z, x, y *big.Int) *big.Int{ir.Add: (*big.Int).Add, ir.Sub: (*big.Int).Sub, ir.Mul: (*big.Int).Mul}
	var patterns []uint64
	for i := range uint64(16) {
		patterns = append(patterns, i, -i, 1<<63+i-8, 1<<32+i)
	}
	for _, width := range []int{4, 64} {
		for _, sign := range signs {
			for _, a := range patterns {
				for _, b := range patterns {
					p := newPath(a, b)
					x, y := variables(p, width, sign)
					for op, compute := range exact {
						result, want := p.Apply(op, x, y), compute(new(big.Int), x.Big(), y.Big())
						got, overflows := p.Overflows(result).Value == 1, want.Cmp(result.Big()) != 0
						mayMiss := op == ir.Mul && width == 64 && min(x.Big().Sign(), y.Big().Sign()) < 0
						if got != overflows && (got || !mayMiss) || result.Meant(result).Cmp(want) != 0 {
							t.Fatalf("%v %v %v in %d bits: overflows is %t, and %v is meant", x, op, y, width, got,
								result.Meant(result))
						}
					}
				}
			}
		}
	}
}

func TestConversionsOverflowExactly(t *testing.T) {
	for value := range uint64(32) {
		for width := 2; width <= 7; width++ {
			for i := range 4 {
				p := newPath(value, 0)
				x, _ := variables(p, 5, signs[i%2])
				result := p.Convert(x, width, signs[i/2])
				if got := p.Overflows(result).Value == 1; got != (result.Big().Cmp(x.Big()) != 0) {
					t.Fatalf("%v becomes %v, and overflows is %t", x, result, got)
				}
			}
		}
	}
}

// conditions builds the same random conditions on any path.
func conditions(p *term.Path, seed uint64) (list []*term.Term) {
	random := rand.New(rand.NewPCG(seed, 0))
	x, y := variables(p, 4, signs[seed%2])
	numbers := []*term.Term{x, y, x.Like(random.Int64N(16))}
	pick := func() *term.Term { return numbers[random.IntN(len(numbers))] }
	for range 3 {
		op := []ir.Op{ir.Add, ir.Sub, ir.Mul, ir.And, ir.Or, ir.Xor}[random.IntN(6)]
		numbers = append(numbers, p.Apply(op, pick(), pick()))
		list = append(list, p.Apply([]ir.Op{ir.Lt, ir.Le, ir.Eq, ir.Ne}[random.IntN(4)], numbers[len(numbers)-1], pick()))
	}
	return list
}

func TestAssumeAgainstBruteForce(t *testing.T) {
	possible, found := 0, 0
	for seed := range uint64(500) {
		holdFor := func(x, y uint64) bool {
			c := conditions(newPath(x, y), seed)
			return c[0].Value&c[1].Value&c[2].Value == 1
		}
		for pair := range uint64(256) {
			if holdFor(pair/16, pair%16) {
				possible++
				break
			}
		}
		p := newPath(0, 0)
		if c := conditions(p, seed); p.Assume(c[0], 0) && p.Assume(c[1], 0) && p.Assume(c[2], 0) {
			found++
			if x, y := variables(p, 4, signs[seed%2]); !holdFor(x.Value, y.Value) {
				t.Errorf("seed %d: %v and %v do not meet the conditions", seed, x, y)
			}
		}
	}
	if found < possible*9/10 {
		t.Errorf("found inputs for %d of the %d that have some", found, possible)
	}
}
