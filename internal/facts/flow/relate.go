package flow

import (
	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/facts/prover"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

// relate narrows the value of a node by the relations. It also returns the node's form, if it does not wrap here.
func (s *reasoner) relate(id ir.ID, value lattice.Value) (lattice.Value, linear.Form) {
	n := &s.Nodes[id]
	if value.IsEmpty() {
		return value, linear.Invalid
	}
	if n.Op.IsComparison() {
		return s.decide(n, value), linear.Invalid
	}
	exact := s.unwrapped(id)
	if !exact.IsValid() {
		return s.relateProduct(id, value)
	}
	exact = s.expand(exact)
	isSafe := !n.Op.CanOverflow() || s.isPlainlySafe(id)
	hasTwoVariables := (n.Op == ir.Add || n.Op == ir.Sub) && !s.IsConst(n.X) && !s.IsConst(n.Y)
	if _, isFixed := value.Const(); isSafe && (isFixed || !hasTwoVariables) {
		return value, exact
	}
	r := s.span(exact)
	if s.Deep || hasTwoVariables && (n.Op == ir.Sub || s.isRelated(&exact)) {
		r = s.boundsOfResult(id, exact)
	}
	if !isSafe && !s.limits(id).Covers(r) && !s.isGuessedSafe(id) {
		return s.roundDown(id, value), linear.Invalid
	}
	value = value.Meet(s.valueIn(id, r))
	if !isSafe && s.Deep {
		value = s.withCongruence(id, value, exact)
	}
	return s.roundDown(id, value), exact
}

// boundsOfResult looks at each way here if that may keep a result from wrapping, or a difference from being negative.
func (s *reasoner) boundsOfResult(id ir.ID, exact linear.Form) linear.Range {
	r, limits := s.bounds(exact), s.limits(id)
	if !s.splitsCases() {
		return r
	}
	if s.Nodes[id].Op == ir.Sub && r.Lo.Sign() < 0 && s.proves(exact.Negated()) {
		r.Lo = linear.Int{}
	}
	if s.isPlainlySafe(id) {
		return r
	}
	if r.Lo.Less(limits.Lo) {
		r.Lo = s.mostInCases(exact.Negated(), limits.Lo.Negated().Plus(linear.Signed(1))).Negated()
	}
	if limits.Hi.Less(r.Hi) && !r.Lo.Less(limits.Lo) {
		r.Hi = s.mostInCases(exact, limits.Hi.Plus(linear.Signed(1)))
	}
	return r
}

// isGuessedSafe takes for granted that nothing wraps while the invariants of a loop are guessed.
func (s *reasoner) isGuessedSafe(id ir.ID) bool {
	return s.phase == guessing && s.Width(id) >= s.Width(s.Nodes[id].X)
}

// withCongruence wins back the odd part of a stride, which the transfer functions drop if they may wrap.
func (s *reasoner) withCongruence(id ir.ID, value lattice.Value, exact linear.Form) lattice.Value {
	s.search.Reset(s)
	if modulus, residue := s.search.Congruence(exact); modulus > 1 {
		return value.MeetCongruence(s.Sign(id), uint64(modulus), uint64(residue))
	}
	return value
}

// roundDown knows that x - x%step is a multiple of step.
func (s *reasoner) roundDown(id ir.ID, value lattice.Value) lattice.Value {
	n := &s.Nodes[id]
	remainder := &s.Nodes[n.Y]
	if n.Op != ir.Sub || remainder.Op != ir.Rem || remainder.X != n.X || !s.IsConst(remainder.Y) {
		return value
	}
	step, isFixed := s.defined[remainder.Y].Const()
	if !isFixed || step < 2 || step > ir.Ones(s.Width(id))>>s.Sign(id) {
		return value
	}
	return value.MeetCongruence(s.Sign(id), step, 0)
}

// decide narrows the value of a comparison.
func (s *reasoner) decide(n *ir.Node, value lattice.Value) lattice.Value {
	if _, isFixed := value.Const(); isFixed || !s.Deep && (s.IsConst(n.X) || s.IsConst(n.Y)) {
		return value
	}
	difference := s.Form(n.X).Minus(s.Form(n.Y))
	if !difference.IsValid() {
		return value
	}
	r := s.span(difference)
	if s.Deep || s.isRelated(&difference) {
		r = s.bounds(difference)
	}
	order, wanted := orderingOfRange(r), orderingOf(n.Op)
	if s.differsFromZero(difference) {
		order &^= equal
	}
	if isOpen := order&wanted != 0 && order&^wanted != 0; isOpen && s.phase == settled && s.Effort == prover.Thorough && s.Deep {
		one := linear.Signed(1)
		order &= orderingOfRange(linear.Range{Lo: s.mostInCases(difference.Negated(), one).Negated(), Hi: s.mostInCases(difference, one)})
	}
	switch {
	case order&wanted == 0:
		return truth(false)
	case order&^wanted == 0:
		return truth(true)
	}
	return value
}

// overflow says whether a node that has been computed overflows, from the ranges and the relations here.
func (s *reasoner) overflow(id ir.ID) transfer.Overflow {
	verdict := s.plainOverflow(id)
	if _, ok := s.Operation(id); !ok || verdict != transfer.Possible {
		return verdict
	}
	exact := s.unwrapped(id)
	if s.Nodes[id].Op == ir.Mul && s.isTestedProduct(id) || !s.isAtom(id) && exact.IsValid() {
		return transfer.Impossible
	}
	if !exact.IsValid() {
		return verdict
	}
	if upward, downward := s.mayWrap(id, exact); s.Deep && !upward && !downward {
		return transfer.Impossible
	}
	if exact = s.expand(exact); !s.Deep && s.Nodes[id].Op != ir.Sub && !s.isRelated(&exact) {
		return verdict
	}
	switch r, limits := s.boundsOfResult(id, exact), s.limits(id); {
	case limits.Covers(r):
		return transfer.Impossible
	case limits.Meet(r).IsEmpty():
		return transfer.Certain
	}
	return verdict
}
