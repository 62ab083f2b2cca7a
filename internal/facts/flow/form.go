package flow

import (
	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

// A relater knows how values relate at the cursor.
//
// A sum, difference or multiple that is proved not to wrap has a form: it is
// spelled in the values that it is made from. Every other node is an atom, which
// is the variable of its own number. Relations speak of atoms.
type relater struct {
	cursor
	// formOf gives a node's index in forms, or 0 for an atom.
	formOf []int32
	forms  []linear.Form
	search linear.Search
}

// mostAtoms is the size of a node's form. It leaves room to relate two of them.
const mostAtoms = 4

func (s *relater) isAtom(id ir.ID) bool { return s.formOf == nil || s.formOf[id] == 0 }

func atom(id ir.ID) linear.Form { return linear.Of(linear.Var(id)) }

// Form returns a node that has been computed as a sum of atoms. It is invalid if the node has no facts.
func (s *relater) Form(id ir.ID) linear.Form {
	switch {
	case !s.Tracks(id):
		return linear.Invalid
	case !s.isAtom(id):
		return s.forms[s.formOf[id]]
	case s.IsConst(id):
		if r := s.rangeOfValue(id, s.defined[id]); r.Lo == r.Hi {
			return linear.Constant(r.Lo)
		}
	}
	return atom(id)
}

// expand takes a form whose variables are any nodes.
func (s *relater) expand(f linear.Form) linear.Form {
	return f.Substitute(func(v linear.Var) linear.Form { return s.Form(ir.ID(v)) })
}

// setForm makes an atom of a node whose form is invalid or too long.
func (s *relater) setForm(id ir.ID, f linear.Form) {
	switch fits := f.IsValid() && len(f.Terms()) <= mostAtoms; {
	case !fits && !s.isAtom(id):
		s.formOf[id] = 0
	case !fits:
	case !s.isAtom(id):
		s.forms[s.formOf[id]] = f
	default:
		if s.formOf == nil {
			s.formOf, s.forms = make([]int32, len(s.Nodes)), make([]linear.Form, 1, 8)
		}
		s.formOf[id], s.forms = int32(len(s.forms)), append(s.forms, f)
	}
}

// unwrapped returns what a node would be if nothing wrapped, with its operands as the variables.
func (s *relater) unwrapped(id ir.ID) linear.Form {
	n := &s.Nodes[id]
	if n.Op == ir.Len || n.Op == ir.Sequence {
		if s.Tracks(n.X) {
			return atom(n.X)
		}
		return linear.Invalid
	}
	if _, ok := s.Operation(id); !ok {
		return linear.Invalid
	}
	switch n.Op {
	case ir.Convert:
		return atom(n.X)
	case ir.Add:
		return atom(n.X).Plus(atom(n.Y))
	case ir.Sub:
		return atom(n.X).Minus(atom(n.Y))
	case ir.Neg:
		return atom(n.X).Negated()
	case ir.Not:
		limits := s.limits(id)
		return atom(n.X).Negated().Shifted(limits.Lo.Plus(limits.Hi))
	case ir.Mul:
		if k, ok := s.factor(n.Y); ok {
			return atom(n.X).Times(k)
		}
		if k, ok := s.factor(n.X); ok {
			return atom(n.Y).Times(k)
		}
	case ir.Shl:
		if k, ok := s.factor(n.Y); ok && 0 <= k && k <= largestShift {
			return atom(n.X).Times(1 << k)
		}
	}
	return linear.Invalid
}

const largestShift = 30

// factor returns the one value of a node, if it is small enough to multiply by.
func (s *relater) factor(id ir.ID) (int64, bool) {
	r := s.rangeOf(linear.Var(id))
	return int64(r.Lo.Pattern()), r.Lo == r.Hi && r.Lo.IsWithin(largestShift+1)
}

func (s *table) rangeOfValue(id ir.ID, v lattice.Value) linear.Range {
	if s.Sign(id) == lattice.Signed {
		lo, hi := v.Signed()
		return linear.Range{Lo: linear.Signed(lo), Hi: linear.Signed(hi)}
	}
	lo, hi := v.Unsigned()
	return linear.Range{Lo: linear.Unsigned(lo), Hi: linear.Unsigned(hi)}
}

func (s *relater) rangeOf(v linear.Var) linear.Range {
	return s.rangeOfValue(ir.ID(v), s.get(ir.ID(v)))
}

// limits returns what the bits of a node can hold.
func (s *table) limits(id ir.ID) linear.Range {
	if s.Sign(id) == lattice.Signed {
		half := linear.Power(s.Width(id) - 1)
		return linear.Range{Lo: half.Negated(), Hi: half.Minus(linear.Signed(1))}
	}
	return linear.Range{Hi: linear.Unsigned(ir.Ones(s.Width(id)))}
}

// valueIn returns the values of a node's type that lie in a range.
func (s *table) valueIn(id ir.ID, r linear.Range) lattice.Value {
	switch r = r.Meet(s.limits(id)); {
	case r.IsEmpty():
		return lattice.Empty(s.Width(id))
	case s.Sign(id) == lattice.Signed:
		return lattice.SignedRange(s.Width(id), int64(r.Lo.Pattern()), int64(r.Hi.Pattern()))
	}
	return lattice.UnsignedRange(s.Width(id), r.Lo.Pattern(), r.Hi.Pattern())
}

func (s *relater) span(f linear.Form) linear.Range { return f.Span(s.rangeOf) }

func (s *relater) isNonNegative(id ir.ID) bool {
	lo, _ := s.get(id).Signed()
	return s.Tracks(id) && (s.Sign(id) == lattice.Unsigned || lo >= 0 || !s.isAtom(id) && s.span(s.Form(id)).Lo.Sign() >= 0)
}

// plainOverflow takes a node's operands one at a time.
func (s *relater) plainOverflow(id ir.ID) transfer.Overflow {
	o, ok := s.Operation(id)
	if !ok {
		return transfer.Possible
	}
	return o.Overflow(s.get(s.Nodes[id].X), s.get(s.Nodes[id].Y))
}
