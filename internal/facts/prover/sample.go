package prover

import (
	"iter"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// sampleCount is how many inputs are tried before any diagram is built.
const sampleCount = 40

// samples yields the values of all terms for some inputs that the graph
// allows, always the same ones, extremes first. It reuses the slice.
func (g Graph) samples() iter.Seq[[]uint64] {
	return func(yield func([]uint64) bool) {
		values := make([]uint64, len(g))
		var random generator
		for round := range sampleCount {
			if g.run(values, round, &random) && !yield(values) {
				return
			}
		}
	}
}

// witnesses yields the samples for which the root operation overflows.
func (g Graph) witnesses(root int) iter.Seq[Witness] {
	return func(yield func(Witness) bool) {
		t := &g[root]
		for values := range g.samples() {
			found := Witness{X: values[t.X]}
			if t.Y != Absent {
				found.Y = values[t.Y]
			}
			if t.Overflows(found.X, found.Y) && !yield(found) {
				return
			}
		}
	}
}

// Witness returns sampled operands for which the root operation overflows, or nil.
// It prefers the ends of their ranges, and accepts operations that the prover does not handle.
func (g Graph) Witness(root int) *Witness {
	all := slices.Collect(g.witnesses(root))
	if len(all) == 0 {
		return nil
	}
	t := &g[root]
	ends := func(w Witness) int { return g.countIfEnd(t.X, w.X) + g.countIfEnd(t.Y, w.Y) }
	plainest := slices.MaxFunc(all, func(a, b Witness) int { return ends(a) - ends(b) })
	return &plainest
}

func (g Graph) countIfEnd(term int, x uint64) int {
	if term != Absent {
		if ends := extremes(g[term].Known); slices.Contains(ends[:], x) {
			return 1
		}
	}
	return 0
}

func extremes(v lattice.Value) [4]uint64 {
	umin, umax := v.Unsigned()
	smin, smax := v.Signed()
	all := ir.Ones(v.Width())
	return [...]uint64{umax, uint64(smax) & all, uint64(smin) & all, umin}
}

// run fills values, and reports whether the graph allows them.
func (g Graph) run(values []uint64, round int, random *generator) bool {
	operand := func(term int) uint64 {
		if term == Absent {
			return 0
		}
		return values[term]
	}
	for i := range g {
		t := &g[i]
		if t.isInput() {
			values[i] = member(t.Known, round, random)
			continue
		}
		var ok bool
		values[i], ok = t.Eval(operand(t.X), operand(t.Y), operand(t.Z))
		if !ok || t.Assumed && !t.Known.Contains(values[i]) {
			return false
		}
	}
	return true
}

// member picks a member of v: the same extreme for every input in the first
// rounds, then mixed extremes, then anything.
func member(v lattice.Value, round int, random *generator) uint64 {
	umin, umax := v.Unsigned()
	if umin == umax {
		return umin
	}
	ends, r := extremes(v), random.next()
	switch {
	case round < len(ends):
		return ends[round]
	case round < 4*len(ends) && r&12 != 0:
		return ends[r&3]
	case round%4 == 0:
		r >>= r & 63 // small values reach other cases than large ones
	}
	x := r&v.Bits().O() | ^v.Bits().Z()&ir.Ones(v.Width())
	if !v.Contains(x) {
		x, _ = v.Meet(lattice.UnsignedRange(v.Width(), umin+r%(umax-umin), umax)).Unsigned()
	}
	return x
}

// A generator is SplitMix64.
type generator uint64

func (g *generator) next() uint64 {
	*g += 0x9e3779b97f4a7c15
	x := uint64(*g)
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}
