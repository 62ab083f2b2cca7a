package flow

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/prover"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// Caught reports whether an overflow at a reached step has no effect: a test
// follows, and the result is otherwise used only where the test has ruled it out.
func (s *Facts) Caught(step int32) bool {
	const farthest = 4096 // steps after the operation
	id := s.Steps[step].Node
	if _, ok := s.Operation(id); !ok || len(s.Steps)-int(step) > farthest || len(s.Users(id)) == 0 {
		return false
	}
	// suspects holds the values that an overflow may have made wrong.
	suspects := []ir.ID{id}
	isSuspect := func(id ir.ID) bool { return slices.Contains(suspects, id) }
	tested := false
	for i := s.definer[id] + 1; int(i) < len(s.Steps); i++ {
		use := &s.Steps[i]
		operands := []ir.ID{use.X, use.Y, s.Nodes[use.Node].Z}
		if use.Kind != ir.Eval {
			operands = []ir.ID{use.Node}
		}
		if use.Kind == ir.Show || !s.Reaches(i) || !slices.ContainsFunc(operands, isSuspect) {
			continue
		}
		if s.goTo(i); s.safeHere(id, prover.Thorough) {
			continue
		}
		op := s.Nodes[use.Node].Op
		if use.Kind != ir.Eval || !op.IsPure() {
			return false
		}
		if op.IsComparison() && s.testsOverflowOf(i, id) {
			tested = true
		} else if suspects = append(suspects, use.Node); len(suspects) > mostOperations {
			return false
		}
	}
	return tested && !s.leaksAtBranches(id, suspects)
}

func (s *Facts) testsOverflowOf(step int32, id ir.ID) bool {
	if s.Nodes[id].Op == ir.Convert {
		// int64(int32(x)) != x
		return s.firesOnlyOnOverflow(s.Steps[step].Node, id)
	}
	test, ok := s.OverflowTest(step)
	return ok && test.Node == id || s.Nodes[id].Op == ir.Shl && s.firesOnlyOnOverflow(s.Steps[step].Node, id)
}

// leaksAtBranches reports whether a suspect steers a branch, or flows into a
// phi, where the node may have overflowed.
func (s *Facts) leaksAtBranches(id ir.ID, suspects []ir.ID) bool {
	unsafeIn := func(e env, block int32) bool {
		if e == unreachable {
			return false
		}
		s.moveTo(e)
		s.block, s.step = block, s.Blocks[block].End
		return !s.safeHere(id, prover.Thorough)
	}
	for b := range int32(len(s.Blocks)) {
		block := &s.Blocks[b]
		if slices.Contains(suspects, block.Cond) && unsafeIn(s.atExit[b], b) {
			return true
		}
		for _, phi := range block.Phis {
			for slot, edge := range block.Preds {
				if slices.Contains(suspects, s.Nodes[phi].Edges[slot]) && unsafeIn(s.onLink[edge], s.Links[edge].From) {
					return true
				}
			}
		}
	}
	return false
}
