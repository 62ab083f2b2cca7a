package shape

import (
	"math/bits"

	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// A piece is what one operation keeps of a word.
type piece struct {
	step int32
	bits uint64
}

// IsPiece reports whether a narrowing conversion is one of several pieces of a
// word that together keep every bit that the word can have.
func IsPiece(f *view.Func, s view.Site) bool {
	if f.Width(s.Node) >= f.Width(s.X) {
		return false
	}
	if isCutInLoop(f, s) {
		return true
	}
	for word := s.X; ; word = f.Nodes[word].X {
		needed := significantBits(f, s, word)
		var kept uint64
		isAmong := false
		for _, p := range pieces(f, s, word, 4) {
			// One that holds it all is no piece: it is the word, perhaps with another sign.
			if p.bits&needed != needed {
				kept, isAmong = kept|p.bits, isAmong || p.step == s.Index
			}
		}
		if isAmong && kept&needed == needed {
			return true
		}
		n := &f.Nodes[word]
		isCut := n.Op == ir.Convert || (n.Op == ir.Shr || n.Op == ir.And) && f.IsConst(n.Y)
		if !isCut || !f.IsOperation(word) {
			return false
		}
	}
}

// isCutInLoop recognises byte(x >> (8*i)) in a loop that is sure to take every piece.
func isCutInLoop(f *view.Func, s view.Site) bool {
	shift := &f.Nodes[s.X]
	if _, tracked := f.Operation(s.X); !tracked || shift.Op != ir.Shr {
		return false
	}
	var kept uint64
	for _, count := range f.EveryRound(s.Index, shift.Y, shift.X) {
		kept |= ir.Ones(f.Width(s.Node)) << count
	}
	needed := significantBits(f, s, shift.X)
	return needed > ir.Ones(f.Width(s.Node)) && kept&needed == needed
}

// significantBits returns the bits that it takes to restore a value.
func significantBits(f *view.Func, s view.Site, id ir.ID) uint64 {
	v := f.Value(s, id)
	if lo, hi := v.Signed(); f.Sign(id) == lattice.Signed && lo < 0 {
		return ir.Ones(bits.Len64(uint64(max(^lo, hi)))+1) & v.Bits().O()
	}
	return v.Bits().O()
}

// pieces returns the pieces that are cut from a word whenever s runs.
func pieces(f *view.Func, s view.Site, word ir.ID, depth int) (found []piece) {
	for _, user := range f.Consumers(word, s.Index) {
		if !f.IsOperation(user.Node) || user.X != word || !f.Dominates(user.Block, s.Block) {
			continue
		}
		shift, mask := uint64(0), ^uint64(0)
		switch constant, ok := f.Defined(user.Y).Const(); {
		case user.Op == ir.Convert && f.Width(user.Node) < f.Width(word):
			found = append(found, piece{user.Index, ir.Ones(f.Width(user.Node))})
			continue
		case user.Op == ir.Shr && ok:
			// The rest may be kept whole, as in `out = append(out, byte(x)); x >>= 8`.
			if shift = constant; f.IsHandedOn(user.Node) {
				found = append(found, piece{user.Index, mask << shift})
			}
		case user.Op == ir.And && ok:
			mask = constant
		case user.Op != ir.Convert:
			continue
		}
		if depth > 0 {
			for _, p := range pieces(f, s, user.Node, depth-1) {
				found = append(found, piece{p.step, p.bits << shift & mask})
			}
		}
	}
	return found
}
