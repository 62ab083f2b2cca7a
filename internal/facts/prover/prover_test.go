package prover

import (
	"math/rand/v2"
	"testing"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

var operators = []ir.Op{
	ir.Add, ir.Sub, ir.Mul, ir.Div, ir.Rem, ir.And, ir.Or, ir.Xor, ir.AndNot, ir.Shl, ir.Shr, ir.Rotate, ir.Min, ir.Max,
	ir.Sum, ir.Carry, ir.Diff, ir.Borrow, ir.Eq, ir.Ne, ir.Lt, ir.Le, ir.Gt, ir.Ge, ir.Neg, ir.Not, ir.Convert,
}

func randomSet(r *rand.Rand, width int) lattice.Value {
	for {
		v := lattice.Top(width)
		if r.IntN(2) == 0 {
			v = v.Meet(lattice.UnsignedRange(width, r.Uint64()&ir.Ones(width)/2, r.Uint64()&ir.Ones(width)))
		}
		if r.IntN(3) == 0 {
			v = v.Meet(lattice.FromBits(lattice.KnownBits(width, r.Uint64()&r.Uint64(), r.Uint64())))
		}
		if !v.IsEmpty() {
			return v
		}
	}
}

// randomGraph makes two variables, a carry, a constant, and operations on them.
func randomGraph(r *rand.Rand) Graph {
	const width = 4
	g := Graph{
		{Known: randomSet(r, width)},
		{Known: randomSet(r, width)},
		{Known: lattice.UnsignedRange(width, 0, 1)},
		{Known: lattice.Const(width, r.Uint64())},
	}
	for size := 5 + r.IntN(6); len(g) < size; {
		sign := lattice.Sign(r.IntN(2))
		t := Term{X: r.IntN(len(g)), Y: r.IntN(len(g)), Z: Absent}
		t.Operation = ir.Operation{Op: operators[r.IntN(len(operators))], Sign: sign, XSign: sign, YSign: sign}
		t.XWidth, t.YWidth = g[t.X].Known.Width(), g[t.Y].Known.Width()
		t.Width = t.XWidth
		var z lattice.Value
		switch {
		case t.Op == ir.Convert:
			t.Y, t.YWidth, t.Width, t.Sign = Absent, 0, 2<<r.IntN(3), lattice.Sign(r.IntN(2))
		case t.Op == ir.Neg || t.Op == ir.Not:
			t.Y, t.YWidth = Absent, 0
		case t.XWidth != t.YWidth && !t.Op.IsShift():
			continue
		case t.Op.IsComparison():
			t.Width, t.Sign = 1, lattice.Unsigned
		case ir.Sum <= t.Op && t.Op <= ir.Borrow:
			t.Z, z, t.Sign, t.XSign, t.YSign = 2, g[2].Known, lattice.Unsigned, lattice.Unsigned, lattice.Unsigned
		}
		if t.Known = lattice.Top(t.Width); r.IntN(6) == 0 {
			t.Known, t.Assumed = randomSet(r, t.Width), true
		}
		if Handles(t.Operation, g[t.X].Known, g[max(t.Y, 0)].Known, z) {
			g = append(g, t)
		}
	}
	return g
}

// everyRun calls visit with the terms' values for each input that the graph allows.
func everyRun(g Graph, values []uint64, visit func([]uint64)) {
	if len(values) == len(g) {
		visit(values)
		return
	}
	t := &g[len(values)]
	if t.isInput() {
		for x := range ir.Ones(t.Known.Width()) + 1 {
			if t.Known.Contains(x) {
				everyRun(g, append(values, x), visit)
			}
		}
	} else if x, ok := t.Eval(at(values, t.X), at(values, t.Y), at(values, t.Z)); ok && t.Known.Contains(x) {
		everyRun(g, append(values, x), visit)
	}
}

func at(values []uint64, term int) uint64 {
	if term == Absent {
		return 0
	}
	return values[term]
}

func TestAgainstBruteForce(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var p Prover
	for range 4000 {
		g := randomGraph(r)
		root := len(g) - 1
		last := &g[root]
		want := lattice.Empty(last.Width)
		overflows := map[Witness]bool{}
		everyRun(g, nil, func(values []uint64) {
			want = want.Join(lattice.Const(last.Width, values[root]))
			if w := (Witness{at(values, last.X), at(values, last.Y)}); last.Overflows(w.X, w.Y) {
				overflows[w] = true
			}
		})
		// The prover is exact on bits and bounds, and knows no congruences.
		got, answered := p.Value(g, root, Thorough)
		if !answered || !want.SubsetOf(got) || got.Strided(want.Stride()) != want || got.Bits() != want.Bits() {
			t.Fatalf("%+v\nValue = %v, want %v", g, got, want)
		}
		if got, _ := p.Value(g, root, Quick); !want.SubsetOf(got) {
			t.Fatalf("%+v\nquick Value = %v, which leaves out some of %v", g, got, want)
		}
		safe, witness := p.Safe(g, root, Thorough)
		if safe != (len(overflows) == 0) || !safe && !overflows[*witness] {
			t.Fatalf("%+v\nSafe = %t, %v, but it overflows for %v", g, safe, witness, overflows)
		}
	}
}

// Adding a word to its own upper half defeats any order of the bits.
func TestOutOfBudgetKeepsWhatWasKnown(t *testing.T) {
	operation := func(op ir.Op, x, y int) Term {
		return Term{Operation: ir.Operation{Op: op, Width: 64, XWidth: 64, YWidth: 64}, X: x, Y: y, Z: Absent,
			Known: lattice.Top(64)}
	}
	g := Graph{
		{Known: lattice.Top(64)}, {Known: lattice.Const(64, 32)},
		operation(ir.Shr, 0, 1), operation(ir.Add, 0, 2), operation(ir.Sub, 3, 0),
	}
	var p Prover
	if got, answered := p.Value(g, 4, Quick); answered || !got.IsTop() {
		t.Errorf("got %v, answered %t; want no answer", got, answered)
	}
}
