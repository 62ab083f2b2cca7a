package flow

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// A Relation says that a form, whose variables are nodes, is at most 0.
type Relation struct {
	Form  linear.Form
	Cause Cause
}

// Relations returns those that decide the comparison of a reached step, or that bound its result better than its operands do.
func (s *Facts) Relations(step int32) (used []Relation) {
	s.goTo(step)
	id := s.Steps[step].Node
	n := &s.Nodes[id]
	if _, ok := s.Operation(id); !ok {
		return nil
	}
	goal := s.expand(s.unwrapped(id))
	if n.Op.IsComparison() {
		goal = s.Form(n.X).Minus(s.Form(n.Y))
	}
	if _, isFixed := s.get(id).Const(); n.Op.IsComparison() && !isFixed || n.Op.CanOverflow() && s.isAtom(id) {
		return nil
	}
	for _, f := range [...]linear.Form{goal, goal.Negated()} {
		plain := s.span(f).Hi
		best := s.mostInCases(f, plain)
		// The far side of a comparison says nothing of its outcome.
		if !best.Less(plain) || n.Op.IsComparison() && best.Sign() > 0 {
			continue
		}
		s.inCases(f, func(f linear.Form) bool {
			if best.Less(s.most(f, best)) {
				return false
			}
			for source := range s.search.Sources() {
				used = s.appendRelation(used, env(source))
			}
			return true
		}, func() bool { return true })
	}
	return used
}

// RelationsFrom returns what a cause has said, up to a reached step, of a node and other values.
func (s *Facts) RelationsFrom(step int32, id ir.ID, cause Cause) (found []Relation) {
	s.goTo(step)
	f := s.Form(id)
	for _, t := range f.Terms() {
		for _, e := range s.relationsOf(t.Var) {
			if s.refinements[e].cause == cause {
				found = s.appendRelation(found, e)
			}
		}
	}
	return found
}

// appendRelation leaves out what only restates an operation or an assignment. A definition has no environment.
func (s *Facts) appendRelation(list []Relation, e env) []Relation {
	if e <= unrefined || s.relationAt(e).isDefinition || s.relationAt(e).differs {
		return list
	}
	r := Relation{s.relationAt(e).form, s.refinements[e].cause}
	isAssignment := r.Cause.Kind == ByMerge && len(s.forks) > 0 || r.Cause.Kind == ByStep && s.Steps[r.Cause.Index].Kind == ir.Eval
	if isAssignment || slices.ContainsFunc(list, func(other Relation) bool { return other.Form == r.Form }) {
		return list
	}
	return append(list, r)
}
