package flow

import (
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// premises holds what some comparisons say, with all else forgotten.
type premises struct {
	*table
	known map[ir.ID]lattice.Value
}

// A Premise is a comparison with an outcome.
type Premise struct {
	Node  ir.ID
	Holds bool
}

// Entails reports whether the premises are needed, and are enough, to decide a comparison.
func (s *Facts) Entails(given []Premise, id ir.ID) bool {
	p := premises{&s.table, map[ir.ID]lattice.Value{}}
	if p.decides(id, anyOrder) {
		return false
	}
	n, order := &s.Nodes[id], anyOrder
	for _, premise := range given {
		p.add(premise.Node, truth(premise.Holds), guardSize/2)
		other := &s.Nodes[premise.Node]
		if !other.Op.IsComparison() {
			continue
		}
		allowed := orderingGiven(other.Op, premise.Holds)
		if other.X == n.X && other.Y == n.Y {
			order &= allowed
		} else if other.X == n.Y && other.Y == n.X {
			order &= allowed.mirror()
		}
	}
	return p.decides(id, order)
}

func (p premises) value(id ir.ID) lattice.Value {
	if value, ok := p.known[id]; ok {
		return value
	}
	if p.IsConst(id) || !p.Tracks(id) {
		return p.defined[id]
	}
	return lattice.Top(p.Width(id))
}

func (p premises) add(id ir.ID, value lattice.Value, depth int) {
	if !p.fits(id, value) {
		return
	}
	p.known[id] = p.value(id).Meet(value)
	if o, ok := p.Operation(id); ok && depth > 0 {
		n := &p.Nodes[id]
		x, y := o.Narrow(p.known[id], p.value(n.X), p.value(n.Y))
		p.add(n.X, x, depth-1)
		p.add(n.Y, y, depth-1)
	}
}

func (p premises) decides(comparison ir.ID, order ordering) bool {
	n := &p.Nodes[comparison]
	o, _ := p.Operation(comparison)
	_, decided := o.Apply(p.value(n.X), p.value(n.Y), lattice.Value{}).Const()
	wanted := orderingOf(n.Op)
	return decided || order&wanted == 0 || order&^wanted == 0
}
