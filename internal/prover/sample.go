package prover

import (
	"iter"
	"math"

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
	smin, smax := v.Signed()
	all := uint64(math.MaxUint64) >> (64 - v.Width())
	extremes := [...]uint64{umax, uint64(smax) & all, uint64(smin) & all, umin}
	r := random.next()
	switch {
	case round < len(extremes):
		return extremes[round]
	case round < 4*len(extremes) && r&12 != 0:
		return extremes[r&3]
	case round%4 == 0:
		r >>= r & 63 // small values reach other cases than large ones
	}
	x := r&v.Bits().O() | ^v.Bits().Z()&all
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
