package flow

import (
	"github.com/bitlint/bitlint/internal/skeleton/ir"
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

func (s *cursor) counterAt(phi ir.ID) (counter, bool) {
	n := &s.Nodes[phi]
	if len(n.Edges) != 2 || s.Irreducible || !s.IsLoopHead(n.Block) || !s.Tracks(phi) || !s.IsConst(n.Edges[0]) {
		return counter{}, false
	}
	first, ok := s.defined[n.Edges[0]].Const()
	latch := s.Links[s.Blocks[n.Block].Preds[1]].From
	return counter{trial{cursor: s, inputs: [2]ir.ID{phi}, x: first}, n.Edges[1], latch}, ok &&
		s.Width(n.Edges[0]) == s.Width(phi)
}

// value returns a node's value in this round, if the counter alone decides it.
func (c *counter) value(id ir.ID) (uint64, bool) { return c.eval(id, guardSize/2) }

func (c *counter) advance() (ok bool) {
	c.x, ok = c.value(c.next)
	return ok
}

// walkedBits bounds a phi whose constant is shifted left until it is gone. No
// set of bits and ranges is closed under that shift: 0x80 and 0x40 bring in 0x7f.
func (s *cursor) walkedBits(phi ir.ID) lattice.Value {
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
