// Package flow finds what is known about each value of a function at each place.
//
// Every node has one fact that holds wherever it is defined. What a branch
// adds is kept apart, in a tree of environments that share their ancestors, so
// the cost follows the number of guards and not blocks times values.
//
// The types are layers, and each sees only those below it: a table of facts, a
// cursor in the tree, a relater, a reasoner. On top, the solver writes the
// facts and Facts reads them.
package flow

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// Facts answers questions about one solved function in one world. A node that
// is not an integer or a boolean there has a value of width 0. Questions move a
// shared cursor, so Facts is not safe for concurrent use.
type Facts struct {
	reasoner
	// Degraded is set if the loops did not settle within the budget, so that
	// nothing is known of the values that they change.
	Degraded bool
}

// Reaches reports whether the step can be run to its end.
func (s *Facts) Reaches(step int32) bool { return s.afterStep[step] != unreachable }

// Runs reports whether the step is reached, and not behind a switch that is off.
func (s *Facts) Runs(step int32) bool { return s.Reaches(step) && !s.Blocks[s.Steps[step].Block].Off }

// At returns what is known of a node after a step that is reached.
func (s *Facts) At(step int32, id ir.ID) lattice.Value {
	s.goTo(step)
	return s.get(id)
}

// AtExit returns what is known of some nodes at the end of a block, and
// whether that is reached.
func (s *Facts) AtExit(block int32, ids []ir.ID) ([]lattice.Value, bool) {
	if s.atExit[block] == unreachable {
		return nil, false
	}
	s.moveTo(s.atExit[block])
	return s.getAll(ids), true
}

// InputsIf returns what is known of the inputs at the end of a block, if a
// node is in value there, and whether that is possible.
func (s *Facts) InputsIf(block int32, id ir.ID, value lattice.Value) ([]lattice.Value, bool) {
	exit := s.atExit[block]
	if exit == unreachable {
		return nil, false
	}
	s.moveTo(exit)
	s.block, s.step = block, s.Blocks[block].End
	possible := s.assume(id, value)
	return s.getAll(s.Func.Inputs), possible
}

// MostKept returns the most that a form over the variables 0 and 1 is for the fields of a Keep step that is reached.
// It may give a looser bound than it could, if that is at least hopeless.
func (s *Facts) MostKept(step int32, f linear.Form, hopeless linear.Int) linear.Int {
	s.goTo(step)
	return s.mostInCases(s.ofPair(f, &s.Steps[step]), hopeless)
}

// SolveClosure analyses closure number i, with what is known of the variables
// that it captures. runs is false if this build never makes the closure.
func (s *Facts) SolveClosure(i int) (facts *Facts, runs bool) {
	closure, config := &s.Closures[i], s.Config
	config.Inputs = make([]lattice.Value, len(closure.Func.Inputs))
	captured := config.Inputs[len(config.Inputs)-len(closure.Captured):]
	for _, step := range closure.Steps {
		if s.Runs(step) {
			runs = true
			s.goTo(step)
			copy(captured, s.getAll(closure.Captured))
		}
	}
	return Solve(closure.Func, config), runs || closure.Untraced
}

// Before returns what is known of a node just before a step, and whether this build gets there.
func (s *Facts) Before(step int32, id ir.ID) (lattice.Value, bool) {
	block := &s.Blocks[s.Steps[step].Block]
	isTaken := func(edge ir.Edge) bool { return s.onLink[edge] != unreachable }
	switch {
	case block.Off || step > block.Start && !s.Reaches(step-1):
		return lattice.Value{}, false
	case step > block.Start:
		return s.At(step-1, id), true
	case len(block.Preds) == 1 && isTaken(block.Preds[0]):
		s.moveTo(s.onLink[block.Preds[0]])
		return s.get(id), true
	}
	return s.defined[id], len(block.Preds) == 0 || slices.ContainsFunc(block.Preds, isTaken)
}

// IsInBounds reports whether an Index or a Bound step is proved to pass, by what is known before it.
func (s *Facts) IsInBounds(step int32) bool {
	check, block := &s.Steps[step], &s.Blocks[s.Steps[step].Block]
	hasOneWayIn := step > block.Start || len(block.Preds) == 1
	if !hasOneWayIn || !s.Tracks(check.Node) || !s.Tracks(check.X) {
		return false
	}
	if _, isReached := s.Before(step, check.Node); !isReached {
		return false
	}
	index, gap := s.Form(check.Node), int64(ir.BoolBit(check.Kind == ir.Index))
	return s.isAtMostZero(index.Negated()) && s.isAtMostZero(index.Minus(s.Form(check.X)).Offset(gap))
}
