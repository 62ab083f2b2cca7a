// Package prover answers questions about small expression graphs exactly,
// where operands that are related defeat the transfer functions.
//
// It first runs the graph on a few inputs, which settles most questions with
// "nothing to gain". The rest go to binary decision diagrams, under a budget
// of work, so an answer is the same on every machine.
package prover

import "github.com/bitlint/bitlint/lattice"

// An Effort says how hard to try.
type Effort uint8

// The efforts.
const (
	// Quick passes over a result that can gain no known bit and little range.
	Quick Effort = iota
	Thorough
)

// budget is the number of diagram steps that one question may take.
func (e Effort) budget() int { return [...]int{Quick: 20_000, Thorough: 1_000_000}[e] }

// A Prover holds memory for reuse. It is not safe for concurrent use.
type Prover struct {
	diagram diagram
}

func (p *Prover) ask(g Graph, skip int, effort Effort, question func(*circuit)) (answered bool) {
	p.diagram.reset(effort.budget())
	question(newCircuit(&p.diagram, g, skip))
	return !p.diagram.exhausted()
}

// Value returns the smallest Value that holds every value of the root term.
// Out of budget, it returns the term's Known.
func (p *Prover) Value(g Graph, root int, effort Effort) (value lattice.Value, answered bool) {
	known := g[root].Known
	seen := lattice.Empty(known.Width())
	for values := range g.samples() {
		seen = seen.Join(lattice.Const(known.Width(), values[root]))
		if known.SubsetOf(seen) || effort == Quick && nearlyFills(seen, known) {
			return known, true
		}
	}
	var exact lattice.Value
	if !p.ask(g, Absent, effort, func(c *circuit) { exact = c.describe(c.words[root], c.care, seen, known) }) {
		return known, false
	}
	return known.Meet(exact), true
}

// nearlyFills reports whether seen leaves a wide value no bit to learn, and at
// most a quarter of its range at each end.
func nearlyFills(seen, known lattice.Value) bool {
	const narrow = 1 << 8
	lo, hi := known.Unsigned()
	least, most := seen.Unsigned()
	slack := (hi - lo) / 4
	return hi-lo >= narrow && known.Bits().SubsetOf(seen.Bits()) && least <= lo+slack && most >= hi-slack
}

// A Witness is a pair of operands for which an operation overflows.
type Witness struct{ X, Y uint64 }

// Safe reports whether the root operation is proved never to overflow. If not,
// it returns a witness, unless it ran out of budget.
func (p *Prover) Safe(g Graph, root int, effort Effort) (safe bool, witness *Witness) {
	for found := range g.witnesses(root) {
		return false, &found
	}
	t := &g[root]
	skip := Absent
	if !g.isUsed(root) && !t.Assumed {
		skip = root
	}
	answered := p.ask(g, skip, effort, func(c *circuit) {
		overflow := c.overflow(t)
		if bad := c.and(c.care, overflow); bad != never && !c.exhausted() {
			example := c.example(bad, t.X, t.Y)
			witness = &Witness{example[0], example[1]}
		}
	})
	return answered && witness == nil, witness
}

func (g Graph) isUsed(term int) bool {
	for _, t := range g[term+1:] {
		if !t.isInput() && (t.X == term || t.Y == term || t.Z == term) {
			return true
		}
	}
	return false
}
