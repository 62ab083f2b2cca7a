package check

import (
	"math/bits"

	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/lattice"
)

// A piece is what one operation keeps of a word.
type piece struct {
	step int32
	bits uint64
}

// isPiece reports whether a narrowing conversion is one of several pieces of a
// word that together keep every bit that the word can have.
func (c *context) isPiece(s site) bool {
	if c.Width(s.Node) >= c.Width(s.X) {
		return false
	}
	if c.isCutInLoop(s) {
		return true
	}
	for word := s.X; ; word = c.Nodes[word].X {
		needed := c.significantBits(s, word)
		var kept uint64
		isAmong := false
		for _, p := range c.pieces(s, word, 4) {
			// One that holds it all is no piece: it is the word, perhaps with another sign.
			if p.bits&needed != needed {
				kept, isAmong = kept|p.bits, isAmong || p.step == s.index
			}
		}
		if isAmong && kept&needed == needed {
			return true
		}
		n := &c.Nodes[word]
		if _, ok := c.Operation(word); !ok || n.Op != ir.Convert && (n.Op != ir.Shr && n.Op != ir.And || !c.IsConst(n.Y)) {
			return false
		}
	}
}

// isCutInLoop recognises byte(x >> (8*i)) in a loop that is sure to take every piece.
func (c *context) isCutInLoop(s site) bool {
	shift := &c.Nodes[s.X]
	if _, tracked := c.Operation(s.X); !tracked || shift.Op != ir.Shr {
		return false
	}
	var kept uint64
	for _, count := range c.EveryRound(s.index, shift.Y, shift.X) {
		kept |= ir.Ones(c.Width(s.Node)) << count
	}
	needed := c.significantBits(s, shift.X)
	return needed > ir.Ones(c.Width(s.Node)) && kept&needed == needed
}

// significantBits returns the bits that it takes to restore a value.
func (c *context) significantBits(s site, id ir.ID) uint64 {
	v := c.value(s, id)
	if lo, hi := v.Signed(); c.Sign(id) == lattice.Signed && lo < 0 {
		return ir.Ones(bits.Len64(uint64(max(^lo, hi)))+1) & v.Bits().O()
	}
	return v.Bits().O()
}

// pieces returns the pieces that are cut from a word whenever s runs.
func (c *context) pieces(s site, word ir.ID, depth int) (found []piece) {
	for _, user := range c.consumers(word, s.index) {
		if _, tracked := c.Operation(user.Node); !tracked || user.X != word || !c.Dominates(user.Block, s.Block) {
			continue
		}
		shift, mask := uint64(0), ^uint64(0)
		switch constant, ok := c.Defined(user.Y).Const(); {
		case user.op == ir.Convert && c.Width(user.Node) < c.Width(word):
			found = append(found, piece{user.index, ir.Ones(c.Width(user.Node))})
			continue
		case user.op == ir.Shr && ok:
			// The rest may be kept whole, as in `out = append(out, byte(x)); x >>= 8`.
			if shift = constant; c.usage().handedOn[user.Node] {
				found = append(found, piece{user.index, mask << shift})
			}
		case user.op == ir.And && ok:
			mask = constant
		case user.op != ir.Convert:
			continue
		}
		if depth > 0 {
			for _, p := range c.pieces(s, user.Node, depth-1) {
				found = append(found, piece{p.step, p.bits << shift & mask})
			}
		}
	}
	return found
}
