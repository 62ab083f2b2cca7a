package flow

import (
	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/lattice"
)

// mostRounds lets a counter visit each bit of a word, and then end.
const mostRounds = 65

// A counter is a loop's phi that starts at a constant, so that it can be run.
type counter struct {
	// trial holds the counter's value in x.
	trial
	next  ir.ID
	latch int32
}

func (s *Facts) counterAt(phi ir.ID) (counter, bool) {
	n := &s.Nodes[phi]
	if len(n.Edges) != 2 || s.Irreducible || !s.IsLoopHead(n.Block) || !s.Tracks(phi) || !s.IsConst(n.Edges[0]) {
		return counter{}, false
	}
	first, ok := s.defined[n.Edges[0]].Const()
	latch := s.Links[s.Blocks[n.Block].Preds[1]].From
	return counter{trial{Facts: s, inputs: [2]ir.ID{phi}, x: first}, n.Edges[1], latch}, ok && s.Width(n.Edges[0]) == s.Width(phi)
}

// value returns a node's value in this round, if the counter alone decides it.
func (c *counter) value(id ir.ID) (uint64, bool) { return c.eval(id, guardSize/2) }

func (c *counter) advance() (ok bool) {
	c.x, ok = c.value(c.next)
	return ok
}

// walkedBits bounds a phi whose constant is shifted left until it is gone. No
// set of bits and ranges is closed under that shift: 0x80 and 0x40 bring in 0x7f.
func (s *Facts) walkedBits(phi ir.ID) lattice.Value {
	width, edges := s.Width(phi), s.Nodes[phi].Edges
	if op := s.Nodes[edges[len(edges)-1]].Op; op != ir.Shl && op != ir.Mul {
		return lattice.Top(width)
	}
	c, ok := s.counterAt(phi)
	seen := lattice.Empty(width)
	for round := 0; ok && round < mostRounds; round++ {
		last := c.x
		seen = seen.Join(lattice.Const(width, last))
		if ok = c.advance(); ok && c.x == last {
			return seen
		}
	}
	return lattice.Top(width)
}

// EveryRound returns the values that a node takes at a step, if that runs in
// each round of a short loop with a fixed count, during which steady keeps its value.
func (s *Facts) EveryRound(step int32, id, steady ir.ID) (values []uint64) {
	phi := ir.None
	s.DependsOn(id, func(id ir.ID) bool {
		phi = id
		return s.Nodes[id].Op == ir.Phi
	})
	c, ok := s.counterAt(phi)
	head, block := s.Nodes[phi].Block, s.Steps[step].Block
	if !ok || s.Nodes[steady].Block >= head || !s.Dominates(head, block) || !s.Dominates(block, c.latch) {
		return nil
	}
	exit, ok := s.onlyExit(head)
	test := s.Links[exit].From
	if !ok || !s.Dominates(test, c.latch) || s.Blocks[test].Cond == ir.None {
		return nil
	}
	for range mostRounds {
		outcome, decided := c.value(s.Blocks[test].Cond)
		leaves := (outcome == 1) == (s.Blocks[test].Succs[0] == exit)
		if !leaves || s.Dominates(block, test) {
			value, known := c.value(id)
			values, decided = append(values, value), decided && known
		}
		switch {
		case !decided || !leaves && !c.advance():
			return nil
		case leaves:
			return values
		}
	}
	return nil
}

// onlyExit returns the link that leaves a small loop, if there is just one.
func (s *Facts) onlyExit(head int32) (exit ir.Edge, ok bool) {
	const mostBlocks = 64
	end, exits := s.Blocks[head].LoopEnd, 0
	if end-head >= mostBlocks {
		return 0, false
	}
	for b := head; b <= end; b++ {
		for _, edge := range s.Blocks[b].Succs {
			if to := s.Links[edge].To; to < head || to > end {
				exit, exits = edge, exits+1
			}
		}
	}
	return exit, exits == 1
}
