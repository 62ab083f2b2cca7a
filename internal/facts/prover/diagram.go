package prover

import "math"

// A fn is a boolean function of the input bits: an index into diagram.nodes.
// Equal functions have equal indices.
type fn int32

const (
	never  fn = 0
	always fn = 1
)

type decision struct {
	level     int32
	low, high fn
}

type memo struct{ f, g, h, result fn }

// A diagram is a store of reduced, ordered binary decision diagrams.
type diagram struct {
	nodes  []decision
	unique []fn // open addressing; never marks a free slot
	memos  []memo
	// work is what is left of the budget. Once it is negative, results are meaningless.
	work int
}

// reset empties the store, so that the work of a question does not depend on
// the questions before it.
func (d *diagram) reset(budget int) {
	const firstSize = 1 << 11
	d.nodes = append(d.nodes[:0], decision{level: math.MaxInt32}, decision{level: math.MaxInt32})
	d.resize(firstSize)
	d.work = budget
}

func (d *diagram) exhausted() bool { return d.work < 0 }

func (d *diagram) resize(size int) {
	if cap(d.unique) < size {
		d.unique, d.memos = make([]fn, size), make([]memo, size)
	}
	d.unique, d.memos = d.unique[:size], d.memos[:size]
	clear(d.unique)
	clear(d.memos)
	for f := fn(2); int(f) < len(d.nodes); f++ {
		*d.slot(d.nodes[f]) = f
	}
}

func hash(a, b, c int32) int {
	return int((uint64(a)*0x9e3779b97f4a7c15 + uint64(b)*0xc2b2ae3d27d4eb4f + uint64(c)*0x165667b19e3779f9) >> 40)
}

func (d *diagram) slot(n decision) *fn {
	for i := hash(n.level, int32(n.low), int32(n.high)); ; i++ {
		if slot := &d.unique[i&(len(d.unique)-1)]; *slot == never || d.nodes[*slot] == n {
			return slot
		}
	}
}

func (d *diagram) decide(level int32, low, high fn) fn {
	if low == high {
		return low
	}
	n := decision{level, low, high}
	slot := d.slot(n)
	f := *slot
	if f == never {
		f = fn(len(d.nodes))
		*slot, d.nodes = f, append(d.nodes, n)
		if 2*len(d.nodes) > len(d.unique) {
			d.resize(4 * len(d.unique))
		}
	}
	return f
}

func (d *diagram) branches(f fn, level int32) (low, high fn) {
	if n := d.nodes[f]; n.level == level {
		return n.low, n.high
	}
	return f, f
}

// choose returns g where f holds and h elsewhere.
func (d *diagram) choose(f, g, h fn) fn {
	if g == f {
		g = always
	}
	if h == f {
		h = never
	}
	switch {
	case f == always || g == h:
		return g
	case f == never:
		return h
	case g == always && h == never:
		return f
	}
	key := hash(int32(f), int32(g), int32(h))
	if m := &d.memos[key&(len(d.memos)-1)]; m.f == f && m.g == g && m.h == h {
		return m.result
	}
	if d.work--; d.exhausted() {
		return never
	}
	level := min(d.nodes[f].level, d.nodes[g].level, d.nodes[h].level)
	f0, f1 := d.branches(f, level)
	g0, g1 := d.branches(g, level)
	h0, h1 := d.branches(h, level)
	result := d.decide(level, d.choose(f0, g0, h0), d.choose(f1, g1, h1))
	d.memos[key&(len(d.memos)-1)] = memo{f, g, h, result}
	return result
}

func (d *diagram) not(f fn) fn       { return d.choose(f, never, always) }
func (d *diagram) and(f, g fn) fn    { return d.choose(min(f, g), max(f, g), never) }
func (d *diagram) or(f, g fn) fn     { return d.choose(min(f, g), always, max(f, g)) }
func (d *diagram) andNot(f, g fn) fn { return d.choose(g, never, f) }

func (d *diagram) xor(f, g fn) fn {
	// The older function is usually the smaller one to negate.
	f, g = max(f, g), min(f, g)
	return d.choose(f, d.not(g), g)
}

// satisfy returns the levels to set, with all others clear, to make f hold.
func (d *diagram) satisfy(f fn) map[int32]bool {
	set := map[int32]bool{}
	for f > always {
		n := d.nodes[f]
		if f = n.low; f == never {
			f, set[n.level] = n.high, true
		}
	}
	return set
}

func (d *diagram) holds(f fn, set map[int32]bool) bool {
	for f > always {
		if n := d.nodes[f]; set[n.level] {
			f = n.high
		} else {
			f = n.low
		}
	}
	return f == always
}
