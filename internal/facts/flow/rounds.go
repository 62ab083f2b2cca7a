package flow

import "github.com/bitlint/bitlint/internal/skeleton/ir"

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
