package flow

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// The invariants of a loop are found before its ranges, in the way of Houdini (Flanagan and Leino, 2001).
// They are guessed from passes in which nothing wraps. Then all are assumed, and those that do not
// come round again are dropped, until none falls. Loops within each other share their passes.

const (
	mostGuessingPasses = 3
	mostTestingPasses  = 6
)

// findInvariants leaves the loops from first to last as if they had not been looked at, but for their invariants.
func (s *solver) findInvariants(first, last int32) {
	var heads []int32
	for b := first; b <= last; b++ {
		if s.IsLoopHead(b) && len(s.counted(b)) > 0 {
			heads = append(heads, b)
		}
	}
	if len(heads) == 0 {
		return
	}
	if s.invariants == nil {
		s.invariants = map[int32][]linear.Form{}
	}
	// What an inner loop keeps shows how the outer one moves, and that shows where the inner one starts.
	for range min(2*len(heads)-1, mostGuessingPasses) {
		s.pass(first, last, guessing)
		for _, head := range heads {
			s.invariants[head] = s.guess(head)
		}
	}
	for passes, fell := 0, true; fell; passes++ {
		s.pass(first, last, testing)
		fell = false
		for _, head := range heads {
			assumed := len(s.invariants[head])
			s.invariants[head] = slices.DeleteFunc(s.invariants[head], func(f linear.Form) bool {
				return passes == mostTestingPasses || !s.holdsOnEveryLink(head, f)
			})
			fell = fell || len(s.invariants[head]) < assumed
		}
	}
	s.forget(first, last)
}

func (s *solver) pass(first, last int32, during phase) {
	s.phase = during
	for b := first; b <= last; b++ {
		s.evaluateBlock(b)
	}
}

func (s *solver) forget(first, last int32) {
	for b := first; b <= last; b++ {
		for _, edge := range s.Blocks[b].Succs {
			s.onLink[edge] = unreachable
		}
		for _, phi := range s.Blocks[b].Phis {
			if s.Tracks(phi) {
				s.defined[phi] = lattice.Empty(s.Width(phi))
			}
		}
		s.pending[b], s.visited[b] = b == first, false
	}
}

// counted returns the first few phis of a block that are numbers or lengths.
func (s *solver) counted(block int32) (phis []ir.ID) {
	const most = 12
	for _, phi := range s.Blocks[block].Phis {
		if s.Width(phi) > 1 && s.Nodes[phi].Type.Kind != ir.Reflected && len(phis) < most {
			phis = append(phis, phi)
		}
	}
	return phis
}

// holdsOnEveryLink takes a form over the phis of a head and older nodes.
func (s *solver) holdsOnEveryLink(head int32, f linear.Form) bool {
	for slot, edge := range s.Blocks[head].Preds {
		if s.onLink[edge] != unreachable {
			if s.goToLink(edge, s.onLink[edge]); !s.proves(s.onSlot(f, head, slot)) {
				return false
			}
		}
	}
	return true
}

func (s *solver) assumeInvariants(head int32) bool {
	s.cause = Cause{ByLoop, head}
	return !slices.ContainsFunc(s.invariants[head], func(f linear.Form) bool { return !s.state(s.expand(f)) })
}
