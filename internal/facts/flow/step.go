package flow

import (
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

// evaluateStep reports whether the step can be run to its end.
func (s *solver) evaluateStep(step *ir.Step) bool {
	switch step.Kind {
	case ir.Eval:
		return !s.Tracks(step.Node) || s.evaluateNode(step.Node)
	case ir.Invoke:
		return s.invoke(&s.Calls[step.Aux])
	case ir.Index, ir.Bound:
		return s.Portable || step.Unordered || s.passBoundsCheck(step)
	}
	return true
}

func (s *solver) evaluateNode(id ir.ID) bool {
	value, first := s.compute(id), s.definer[id] == s.step
	if !first {
		value = value.Meet(s.get(id))
	}
	if !s.ascending {
		plain := value
		value = s.sharpen(id, value)
		s.noteProof(id, value != plain)
	}
	switch {
	case first:
		s.defined[id] = value
	case value != s.get(id) && !value.IsEmpty():
		s.push(id, value)
	}
	return !value.IsEmpty()
}

func (s *solver) invoke(call *ir.Call) bool {
	results := s.Callees.Results(s.instantiate(call), s.getAll(call.Args), s.World)
	for i, id := range call.Results {
		if !s.Tracks(id) {
			continue
		}
		s.defined[id] = lattice.Top(s.Width(id))
		if i < len(results) && s.fits(id, results[i]) && s.trusts(id) {
			if s.defined[id] = results[i]; results[i].IsEmpty() {
				return false
			}
		}
	}
	return true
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
