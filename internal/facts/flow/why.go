package flow

import (
	"cmp"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/prover"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// Causes returns why a node is narrower after a step than where it is
// defined, oldest first.
func (s *Facts) Causes(step int32, id ir.ID) []Cause {
	s.goTo(step)
	var causes []Cause
	for r := s.latest[id]; r != 0; r = s.refinements[r].shadowed {
		causes = append(causes, s.refinements[r].cause)
	}
	slices.Reverse(causes)
	return slices.Compact(causes)
}

// IsProved reports whether what is known of a node took the prover.
func (s *Facts) IsProved(id ir.ID) bool { return s.sharpened[id] }

// A Guard is a test that the user wrote, with its outcome on the way to some place.
type Guard struct {
	Step    int32
	Outcome bool
}

// Guards returns the tests on the way to a step that tell something of a node,
// or of what it is made from, nearest first.
func (s *Facts) Guards(step int32, id ir.ID) (guards []Guard) {
	s.goTo(step)
	add := func(cause Cause) {
		if cause.Kind != ByBranch {
			return
		}
		from := s.Links[cause.Index].From
		if test, ok := s.Test(from); ok {
			guards = append(guards, Guard{test, s.Blocks[from].Succs[0] == ir.Edge(cause.Index)})
		}
	}
	s.DependsOn(id, func(part ir.ID) bool {
		for r := s.latest[part]; r != 0; r = s.refinements[r].shadowed {
			add(s.refinements[r].cause)
		}
		// An order, or an inequality, is known without narrowing either side.
		for _, e := range s.guards[max(0, len(s.guards)-mostGuards):] {
			r := &s.refinements[e]
			if !s.IsConst(part) && s.DependsOn(r.node, func(other ir.ID) bool { return other == part }) {
				add(r.cause)
			}
		}
		return false
	})
	slices.SortFunc(guards, func(a, b Guard) int { return cmp.Compare(b.Step, a.Step) })
	return slices.Compact(guards)
}

// Unguarded returns what is known of a node that a step has reached, if no guard is heeded.
func (s *Facts) Unguarded(step int32, id ir.ID) lattice.Value {
	s.goTo(step)
	if _, ok := s.Operation(id); !ok {
		return s.defined[id]
	}
	root := s.extract(id, mostOperations)
	known := func(term int) (v lattice.Value) {
		if term != prover.Absent {
			v = s.graph[term].Known
		}
		return v
	}
	for i := range s.graph {
		t := &s.graph[i]
		if t.Known, t.Assumed = s.defined[s.nodes[i]], false; t.Op.IsPure() {
			t.Known = t.Apply(known(t.X), known(t.Y), known(t.Z))
		}
	}
	if !s.canProve() || !s.isProvable(id) || !s.DependsOn(id, s.IsProved) {
		return s.graph[root].Known
	}
	value, _ := s.Prover.Value(s.graph, root, s.Effort)
	return value
}
