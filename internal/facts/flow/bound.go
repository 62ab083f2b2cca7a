package flow

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/transfer"
)

// These bound one question, so that the cost of relations is linear in the code.
const (
	// mostRelations is how many of the latest relations of an atom are looked at.
	mostRelations = 16
	quickEffort   = 4
	deepEffort    = 20
)

// Variable implements linear.Knowledge.
func (s *relater) Variable(v linear.Var) linear.Variable {
	modulus, residue := s.get(ir.ID(v)).Congruence(s.Sign(ir.ID(v)))
	if modulus == 0 {
		modulus, residue = 1, 0
	}
	return linear.Variable{Range: s.rangeOf(v), Modulus: modulus, Residue: residue}
}

// AppendConstraints implements linear.Knowledge. The source of a relation is its environment.
func (s *relater) AppendConstraints(list []linear.Constraint, v linear.Var) []linear.Constraint {
	start := len(list)
	for _, e := range slices.Backward(s.relationsOf(v)) {
		r := s.relationAt(e)
		isSuperseded := slices.ContainsFunc(list[start:], func(later linear.Constraint) bool { return later.IsParallel(&r.form) })
		if !r.differs && !isSuperseded {
			list = append(list, linear.Constraint{Form: r.form, Source: int32(e)})
		}
	}
	return s.appendDefinition(list, ir.ID(v))
}

// isRelated reports whether an atom of f has a relation.
func (s *relater) isRelated(f *linear.Form) bool {
	return slices.ContainsFunc(f.Terms(), func(t linear.Term) bool { return len(s.relationsOf(t.Var)) > 0 })
}

// isDerived reports whether an atom of f is the result of an operation.
func (s *relater) isDerived(f *linear.Form) bool {
	return slices.ContainsFunc(f.Terms(), func(t linear.Term) bool { return s.Tracks(s.Nodes[t.Var].X) })
}

func (s *relater) effort() int {
	if s.Deep {
		return deepEffort
	}
	return quickEffort
}

// most returns a number that f cannot exceed here. It looks no further once that is at most enough.
func (s *relater) most(f linear.Form, enough linear.Int) linear.Int {
	s.search.Reset(s)
	return s.search.Most(f, enough, s.effort())
}

func (s *relater) isAtMostZero(f linear.Form) bool { return s.most(f, linear.Int{}).Sign() <= 0 }

// bounds returns what f can be here.
func (s *relater) bounds(f linear.Form) linear.Range {
	if !s.isRelated(&f) && !s.isDerived(&f) {
		return s.span(f)
	}
	s.search.Reset(s)
	r := linear.Range{
		Hi: s.search.Most(f, linear.Everything.Lo, s.effort()),
		Lo: s.search.Most(f.Negated(), linear.Everything.Lo, s.effort()).Negated(),
	}
	if s.differsFromZero(f.Shifted(r.Hi.Negated())) {
		r.Hi = r.Hi.Minus(linear.Signed(1))
	}
	if s.differsFromZero(f.Shifted(r.Lo.Negated())) {
		r.Lo = r.Lo.Plus(linear.Signed(1))
	}
	return r
}

// differsFromZero reports whether a test of inequality has said so.
func (s *relater) differsFromZero(f linear.Form) bool {
	return len(f.Terms()) > 0 && slices.ContainsFunc(s.relationsOf(f.Terms()[0].Var), func(e env) bool {
		r := s.relationAt(e)
		return r.differs && (r.form == f || r.form == f.Negated())
	})
}

func (s *relater) isPlainlySafe(id ir.ID) bool { return s.plainOverflow(id) == transfer.Impossible }
