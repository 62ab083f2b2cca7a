package flow

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// shallowLesson is how far what a relation says of an atom travels back. It goes to no other relation.
const shallowLesson = 3

// mostNarrowing is how many relations in a row may narrow an atom, each because of the one before.
const mostNarrowing = 2

// state learns that f <= 0, and reports whether that is possible.
func (s *reasoner) state(f linear.Form) bool {
	span := s.span(f)
	if !f.IsValid() || span.Hi.Sign() <= 0 || span.Lo.Sign() > 0 {
		return span.Lo.Sign() <= 0
	}
	if len(f.Terms()) == 1 {
		return s.narrowAtoms(f)
	}
	if s.differsFromZero(f) {
		f = f.Offset(1)
	}
	if s.isStated(f) {
		return true
	}
	s.pushRelation(relation{form: f})
	if !s.Deep {
		return true
	}
	s.stateOperands(f)
	return s.narrowAtoms(f)
}

func (s *reasoner) stateEqual(a, b linear.Form) bool {
	return s.state(a.Minus(b)) && s.state(b.Minus(a))
}

// stateOperands lets a search that starts at x find what is said of x/8.
func (s *reasoner) stateOperands(f linear.Form) {
	for _, t := range f.Terms() {
		if op := s.Nodes[t.Var].Op; op != ir.Div && op != ir.Shr && !op.CanOverflow() {
			continue
		}
		for _, c := range s.appendDefinition(nil, ir.ID(t.Var)) {
			if len(c.Terms()) > 1 && c.Factor(t.Var)*int64(t.Factor) < 0 && !s.isStated(c.Form) {
				s.pushRelation(relation{form: c.Form, isDefinition: true})
			}
		}
	}
}

// narrowAtoms gives the range of each atom what f <= 0 leaves it.
func (s *reasoner) narrowAtoms(f linear.Form) bool {
	least := s.span(f).Lo
	if least.Sign() > 0 || s.narrowing == mostNarrowing {
		return least.Sign() <= 0
	}
	s.narrowing++
	defer func() { s.narrowing-- }()
	var rooms [8]linear.Range
	for i, t := range f.Terms() {
		rooms[i] = t.Room(s.rangeOf(t.Var), least)
	}
	for i, t := range f.Terms() {
		if id := ir.ID(t.Var); !rooms[i].Covers(s.rangeOf(t.Var)) && !s.learn(id, s.valueIn(id, rooms[i]), shallowLesson) {
			return false
		}
	}
	return true
}

// learnRelations learns what it means for other values that a node has been narrowed.
func (s *reasoner) learnRelations(id ir.ID, old, value lattice.Value, depth int) bool {
	switch n := &s.Nodes[id]; {
	case n.Op.IsComparison():
		x, y := s.Form(n.X), s.Form(n.Y)
		if len(x.Terms()) == 0 || len(y.Terms()) == 0 {
			return true // the range of the other side holds it
		}
		if value.Contains(0) {
			return s.stateComparison(n.Op.Negate(), x.Minus(y))
		}
		return s.stateComparison(n.Op, x.Minus(y))
	case !s.isAtom(id):
		return s.stateRange(s.Form(id), s.rangeOfValue(id, old), s.rangeOfValue(id, value))
	case s.Deep && depth > shallowLesson:
		const mostFollowed = 6
		related := s.relationsOf(linear.Var(id))
		for _, e := range slices.Clone(related[max(0, len(related)-mostFollowed):]) {
			if r := s.relationAt(e); !r.differs && !s.narrowAtoms(r.form) {
				return false
			}
		}
	}
	return true
}

// stateRange takes the new ends of a sum. One that is huge only repeats that the sum does not wrap.
func (s *reasoner) stateRange(sum linear.Form, old, now linear.Range) bool {
	const hugeBits = 48
	if len(sum.Terms()) < 2 {
		return true
	}
	hasNewTop, hasNewBottom := now.Hi != old.Hi && now.Hi.IsWithin(hugeBits), now.Lo != old.Lo && now.Lo.IsWithin(hugeBits)
	return (!hasNewTop || s.state(sum.Shifted(now.Hi.Negated()))) && (!hasNewBottom || s.state(sum.Negated().Shifted(now.Lo)))
}

// stateComparison learns how a difference compares with 0.
func (s *reasoner) stateComparison(op ir.Op, difference linear.Form) bool {
	switch op {
	case ir.Lt:
		return s.state(difference.Offset(1))
	case ir.Le:
		return s.state(difference)
	case ir.Gt, ir.Ge:
		return s.stateComparison(op.Mirror(), difference.Negated())
	case ir.Eq:
		return s.stateEqual(difference, linear.Form{})
	}
	switch r := s.bounds(difference); {
	case r.Hi.Sign() == 0:
		return s.stateComparison(ir.Lt, difference)
	case r.Lo.Sign() == 0:
		return s.stateComparison(ir.Gt, difference)
	case len(difference.Terms()) > 1:
		s.pushRelation(relation{form: difference, differs: true})
	}
	return true
}
