package flow

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

const (
	// mostPasses is how many times, on average, each step of a loop may be
	// evaluated before the loop is given up.
	mostPasses = 400
	// mostNarrowings bounds the passes that win back what widening gave away.
	mostNarrowings = 3
)

// A solver runs the fixpoint. It alone changes what holds at a step, and is
// dropped when it is done.
type solver struct {
	*Facts
	work   int
	growth map[ir.ID]int
	// invariants holds, by loop head, forms over its phis and older nodes that are at most 0.
	invariants map[int32][]linear.Form
	// pending marks the blocks on the worklist.
	pending, visited []bool
}

// Solve analyses f, but not its closures.
func Solve(f *ir.Func, config Config) *Facts {
	s := solver{Facts: new(Facts), pending: make([]bool, len(f.Blocks)), visited: make([]bool, len(f.Blocks))}
	s.initTable(f, config)
	s.initCursor()
	s.solve()
	return s.Facts
}

// solve takes the blocks in order, and settles each outermost loop before it
// goes on, so that later code sees only final facts.
func (s *solver) solve() {
	s.pending[0] = true
	for b := int32(0); int(b) < len(s.Blocks); b++ {
		end := s.Blocks[b].LoopEnd
		if end < 0 {
			s.evaluateBlock(b)
			continue
		}
		if s.Deep && !s.Irreducible {
			s.findInvariants(b, end)
		}
		s.ascend(b, end)
		for pass := 0; pass == 0 || pass < mostNarrowings && s.canNarrow(b, end); pass++ {
			for member := b; member <= end; member++ {
				s.evaluateBlock(member)
			}
		}
		b = end
	}
}

// ascend runs the worklist over one loop until its heads hold all that flows in.
func (s *solver) ascend(first, last int32) {
	s.phase, s.work = ascending, 0
	budget := mostPasses * int(s.Blocks[last].End-s.Blocks[first].Start+last-first+1)
	var open []int32 // the heads of the loops around the cursor
	for b := first; b <= last; b++ {
		if s.Blocks[b].LoopEnd >= 0 {
			open = append(open, b)
		}
		if s.pending[b] || s.Irreducible {
			s.evaluateBlock(b)
		}
		s.work++
		s.Degraded = s.Degraded || s.work > budget
		for len(open) > 0 && s.Blocks[open[len(open)-1]].LoopEnd == b {
			head := open[len(open)-1]
			open = open[:len(open)-1]
			if !s.isSettled(head) {
				s.pending[head], b = true, head-1
				break
			}
		}
	}
	s.phase = settled
}

// isSettled reports whether another pass over a loop would change nothing.
func (s *solver) isSettled(head int32) bool {
	last := head
	if s.Irreducible {
		last = s.Blocks[head].LoopEnd
	}
	for b := head; b <= last; b++ {
		if !s.IsLoopHead(b) || len(s.entries(b, nil)) == 0 {
			continue
		}
		// Only a link that leads back can have made an unvisited head reachable.
		if !s.visited[b] {
			return false
		}
		for _, phi := range s.Blocks[b].Phis {
			if s.Tracks(phi) && !s.inflow(phi, true).SubsetOf(s.defined[phi]) {
				return false
			}
		}
	}
	return true
}

func (s *solver) canNarrow(first, last int32) bool {
	for b := first; b <= last; b++ {
		for _, phi := range s.Blocks[b].Phis {
			if s.Tracks(phi) && s.IsLoopHead(b) && !s.defined[phi].SubsetOf(s.inflow(phi, true)) {
				return true
			}
		}
	}
	return false
}

// entries returns the environments in which a block can start. Going round a
// loop only adds refinements, so a head needs just those from outside.
func (s *solver) entries(block int32, room []env) []env {
	b := &s.Blocks[block]
	if block == 0 {
		return append(room, unrefined)
	}
	anyWay := s.Irreducible && s.IsLoopHead(block)
	for _, edge := range b.Preds {
		if s.onLink[edge] != unreachable && (anyWay || !s.Links[edge].IsBack()) {
			room = append(room, s.onLink[edge])
		}
	}
	if anyWay && len(room) > 0 {
		if room = room[:0]; s.atExit[b.Dominator] != unreachable {
			room = append(room, s.atExit[b.Dominator])
		}
	}
	return room
}

// inflow joins a phi's values on the links that can be taken.
func (s *solver) inflow(phi ir.ID, withBackLinks bool) lattice.Value {
	value, incoming := lattice.Empty(s.Width(phi)), s.incoming[phi]
	for slot, edge := range s.Blocks[s.Nodes[phi].Block].Preds {
		if s.onLink[edge] != unreachable && (withBackLinks || !s.Links[edge].IsBack()) {
			value = value.Join(incoming[slot])
		}
	}
	if s.Nodes[phi].Type.Kind == ir.Length {
		return value.Meet(s.top(phi))
	}
	if bound := s.walkedBits(phi); !bound.IsTop() {
		return value.Meet(bound)
	}
	return value
}

func (s *solver) evaluateBlock(block int32) {
	b := &s.Blocks[block]
	s.pending[block], s.block, s.step = false, block, b.Start
	s.work += int(b.End - b.Start)
	var room [4]env
	entries := s.entries(block, room[:0])
	live := len(entries) > 0
	if s.visited[block] = live; live {
		s.cause = Cause{ByMerge, block}
		s.join(entries)
		live = s.evaluatePhis(block) && s.assumeInvariants(block)
	}
	here := func() env {
		if live {
			return s.current
		}
		return unreachable
	}
	for ; s.step < b.End; s.step++ {
		s.cause = Cause{ByStep, s.step}
		live = live && s.evaluateStep(&s.Steps[s.step])
		s.afterStep[s.step] = here()
	}
	s.atExit[block] = here()
	for i, edge := range b.Succs {
		s.followLink(edge, b.Cond, i == 0)
	}
}

func (s *solver) evaluatePhis(block int32) (live bool) {
	isHead := s.IsLoopHead(block)
	for _, phi := range s.Blocks[block].Phis {
		switch {
		case !s.Tracks(phi):
			continue
		case !isHead:
			s.defined[phi] = s.inflow(phi, true)
		case s.phase == ascending:
			s.defined[phi] = s.widen(phi).Meet(s.top(phi))
		case s.phase != settled:
			s.defined[phi] = s.top(phi)
		default:
			s.defined[phi] = s.defined[phi].Meet(s.inflow(phi, true))
		}
		if s.defined[phi].IsEmpty() {
			return false
		}
	}
	return true
}

func (s *solver) followLink(edge ir.Edge, cond ir.ID, outcome bool) {
	// The link keeps its old environment until the new one is complete, since
	// learning may ask what holds on every link into a loop, this one included.
	link, after := s.Links[edge], unreachable
	if exit := s.atExit[link.From]; exit != unreachable {
		s.moveTo(exit)
		s.cause = Cause{ByBranch, int32(edge)}
		if cond == ir.None || !outcome && s.isEndless(link.From) || s.assume(cond, truth(outcome)) {
			after = s.current
			for _, phi := range s.Blocks[link.To].Phis {
				if s.Tracks(phi) {
					s.incoming[phi][link.Slot] = s.getAs(s.Nodes[phi].Edges[link.Slot], phi)
				}
			}
		}
	}
	if !link.IsBack() && (after != unreachable || s.onLink[edge] != unreachable) {
		s.pending[link.To] = true
	}
	s.onLink[edge] = after
}

func (s *solver) isEndless(block int32) bool {
	if len(s.Endless) == 0 {
		return false
	}
	test, ok := s.Test(block)
	return ok && slices.Contains(s.Endless, s.Steps[test].Syntax)
}
