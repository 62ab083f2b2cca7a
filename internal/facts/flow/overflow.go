package flow

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/prover"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/transfer"
)

// PlainOverflow says whether the operation of a reached step overflows, from
// the ranges of its operands and the order between them.
func (s *Facts) PlainOverflow(step int32) transfer.Overflow {
	s.goTo(step)
	return s.overflow(s.Steps[step].Node)
}

// Safe reports whether the operation of a reached step is proved not to overflow.
func (s *Facts) Safe(step int32, effort prover.Effort) bool {
	s.goTo(step)
	return s.safeHere(s.Steps[step].Node, effort)
}

// safeHere reports whether what is known at this place rules out an overflow of the node.
func (s *Facts) safeHere(id ir.ID, effort prover.Effort) bool {
	if _, ok := s.Operation(id); !ok {
		return false
	}
	safe := func() bool {
		if verdict := s.overflow(id); verdict != transfer.Possible {
			return verdict == transfer.Impossible
		}
		if !s.canProve() || !s.isProvable(id) {
			return false
		}
		root := s.extract(id, mostOperations)
		if s.addGuards(); !s.repeats && !s.graph[root].Assumed {
			return false
		}
		proved, witness := s.Prover.Safe(s.graph, root, effort)
		s.account(proved || witness != nil)
		return proved
	}
	return safe() || s.inEveryCase(id, safe)
}

// Counterexample returns operands that the facts at a reached step allow and for
// which its operation overflows, in the order of the step's syntax, or nil.
func (s *Facts) Counterexample(step int32) *prover.Witness {
	s.goTo(step)
	id := s.Steps[step].Node
	if _, ok := s.Operation(id); !ok {
		return nil
	}
	root := s.extract(id, mostOperations)
	s.addGuards()
	witness := s.graph.Witness(root)
	if witness == nil && s.canProve() && s.isProvable(id) {
		_, witness = s.Prover.Safe(s.graph, root, prover.Thorough)
	}
	// The prover knows no congruences, and may pick what one rules out.
	isAllowed := func(operand ir.ID, value uint64) bool { return operand == ir.None || s.get(operand).Contains(value) }
	if witness != nil && (!isAllowed(s.Nodes[id].X, witness.X) || !isAllowed(s.Nodes[id].Y, witness.Y)) {
		return nil
	}
	if witness != nil && s.Steps[step].X != s.Nodes[id].X {
		witness.X, witness.Y = witness.Y, witness.X
	}
	return witness
}

// These bound the search for cases.
const (
	mostCases      = 16
	mostDominators = 12
)

// inEveryCase reports whether holds is true however the branches just above
// were taken. After `if b > 0 && a > max-b { return }` no single environment
// knows enough, and each of the two ways on does.
func (s *Facts) inEveryCase(id ir.ID, holds func() bool) bool {
	cases := [][]ir.Edge{nil}
	block := s.block
	for range mostDominators {
		dominator := s.Blocks[block].Dominator
		if dominator < 0 || s.Irreducible {
			break
		}
		if len(s.Blocks[block].Preds) > 1 && !s.IsLoopHead(block) {
			ways, ok := s.ways(dominator, block, mostCases)
			isTested := func(way []ir.Edge) bool { return s.tests(way, id) }
			if ok && len(ways)*len(cases) <= mostCases && slices.ContainsFunc(ways, isTested) {
				cases = crossed(ways, cases)
			}
		}
		block = dominator
	}
	if len(cases) == 1 {
		return false
	}
	here := s.current
	defer s.moveTo(here)
	for _, links := range cases {
		if s.moveTo(here); s.assumeLinks(links) && !holds() {
			return false
		}
	}
	return true
}

func crossed(firsts, seconds [][]ir.Edge) (all [][]ir.Edge) {
	for _, first := range firsts {
		for _, second := range seconds {
			all = append(all, slices.Concat(first, second))
		}
	}
	return all
}

// ways returns the paths that can lead from a dominator to a block, if they
// are few, short and free of loops.
func (s *Facts) ways(dominator, block int32, depth int) (ways [][]ir.Edge, ok bool) {
	if block == dominator {
		return [][]ir.Edge{nil}, true
	}
	if depth == 0 || s.IsLoopHead(block) {
		return nil, false
	}
	for _, edge := range s.Blocks[block].Preds {
		if s.onLink[edge] == unreachable {
			continue
		}
		before, ok := s.ways(dominator, s.Links[edge].From, depth-1)
		if ways = append(ways, crossed(before, [][]ir.Edge{{edge}})...); !ok || len(ways) > mostCases {
			return nil, false
		}
	}
	return ways, true
}

// tests reports whether a branch on the way looks at the node or its operands.
func (s *Facts) tests(way []ir.Edge, id ir.ID) bool {
	n := &s.Nodes[id]
	for _, edge := range way {
		cond := s.Blocks[s.Links[edge].From].Cond
		for _, wanted := range [...]ir.ID{n.X, n.Y} {
			if wanted != ir.None && !s.IsConst(wanted) && s.DependsOn(cond, func(id ir.ID) bool { return id == s.plain(wanted) }) {
				return true
			}
		}
	}
	return false
}

// assumeLinks learns the conditions of the links, and reports whether that is possible.
func (s *Facts) assumeLinks(links []ir.Edge) bool {
	for _, edge := range links {
		from := &s.Blocks[s.Links[edge].From]
		if from.Cond != ir.None && !s.assume(from.Cond, truth(from.Succs[0] == edge)) {
			return false
		}
	}
	return true
}
