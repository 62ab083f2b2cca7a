package flow

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

// evaluateStep reports whether the step can be run to its end.
func (s *solver) evaluateStep(step *ir.Step) bool {
	switch step.Kind {
	case ir.Eval:
		return !s.Tracks(step.Node) || s.evaluateNode(step.Node) && s.passAllocation(step)
	case ir.Invoke:
		return s.invoke(step.Aux)
	case ir.Index, ir.Bound:
		return s.Portable || step.Unordered || s.passBoundsCheck(step) && s.stateBound(step)
	case ir.Expect:
		return s.Keeps == nil || !slices.ContainsFunc(s.Keeps(s.Pairs[step.Aux]), func(f linear.Form) bool {
			return !s.state(s.ofPair(f, step))
		})
	}
	return true
}

func (s *solver) evaluateNode(id ir.ID) bool {
	if s.Deep {
		s.refreshOperands(id)
	}
	value, first := s.compute(id), s.definer[id] == s.step
	if !first {
		value = value.Meet(s.get(id))
	}
	value, exact := s.relate(id, value)
	if s.phase == settled {
		plain := value
		value = s.sharpen(id, value)
		s.noteProof(id, value != plain)
	}
	switch {
	case first:
		s.defined[id] = value
		s.setForm(id, exact)
	case value != s.get(id) && !value.IsEmpty():
		s.push(id, value)
	}
	return !value.IsEmpty() && (!exact.IsValid() || !s.isAtom(id) || s.stateEqual(atom(id), exact))
}

// refreshOperands brings the range of a sum up to date with the relations, for an operation that can use only that.
func (s *solver) refreshOperands(id ir.ID) {
	n := &s.Nodes[id]
	if exact := s.unwrapped(id); exact.IsValid() || n.Op.IsComparison() {
		return
	}
	for _, operand := range [...]ir.ID{n.X, n.Y} {
		if f := s.Form(operand); len(f.Terms()) > 1 && s.isRelated(&f) && s.Nodes[operand].Block != s.block {
			if value := s.get(operand).Meet(s.valueIn(operand, s.bounds(f))); value != s.get(operand) && !value.IsEmpty() {
				s.push(operand, value)
			}
		}
	}
}

// passAllocation learns that the length of a new slice was one that a slice can have.
func (s *solver) passAllocation(step *ir.Step) bool {
	n := &s.Nodes[step.Node]
	return n.Op != ir.Sequence || !s.Deep || step.Unordered || s.assume(n.X, s.get(step.Node))
}

// stateBound learns that an index is below the length, or that a slice bound is at most the next.
func (s *solver) stateBound(step *ir.Step) bool {
	gap := int64(ir.BoolBit(step.Kind == ir.Index))
	return !s.Deep || s.state(s.Form(step.Node).Minus(s.Form(step.X)).Offset(gap))
}

// ofPair puts the fields of an Expect or a Keep step into a form over the variables 0 and 1.
func (s *relater) ofPair(f linear.Form, step *ir.Step) linear.Form {
	return f.Substitute(func(v linear.Var) linear.Form { return s.Form([...]ir.ID{step.X, step.Y}[v]) })
}

// passBoundsCheck learns what an index or a slice bound must be, not to panic.
func (s *solver) passBoundsCheck(step *ir.Step) bool {
	if !s.Tracks(step.Node) {
		return true
	}
	length, gap := transfer.Length(s.WordSize), uint64(0)
	if s.Tracks(step.X) {
		length = s.get(step.X)
	}
	if step.Kind == ir.Index {
		gap = 1
	}
	_, longest := length.Unsigned()
	least, most := s.get(step.Node).Unsigned()
	if longest < gap {
		return false
	}
	limit := min(longest-gap, ir.Ones(s.Width(step.Node))>>s.Sign(step.Node))
	if most > limit && !s.assume(step.Node, lattice.UnsignedRange(s.Width(step.Node), 0, limit)) {
		return false
	}
	if shortest, _ := length.Unsigned(); s.Tracks(step.X) && shortest < least+gap {
		return s.assume(step.X, lattice.UnsignedRange(length.Width(), least+gap, longest))
	}
	return true
}
