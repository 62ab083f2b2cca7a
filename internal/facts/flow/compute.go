package flow

import (
	"math"
	"sort"
	"unicode"

	"github.com/bitlint/bitlint/internal/facts/contract"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

// A reasoner derives facts at the cursor: forward from operands, backward
// from an assumption, and with the prover.
type reasoner struct {
	relater
	splitter
	proofs
	tables map[tableKey]lattice.Value
	// narrowing counts the calls of narrowAtoms under way.
	narrowing int
	// contracts holds that of each call, in a Deep world.
	contracts []contract.Contract
}

// compute derives the value of a tracked node from its operands.
func (s *reasoner) compute(id ir.ID) lattice.Value {
	n, width := &s.Nodes[id], s.Width(id)
	if o, ok := s.Operation(id); ok {
		return o.Apply(s.get(n.X), s.get(n.Y), s.get(n.Z))
	}
	switch n.Op {
	case ir.Len:
		return transfer.Length(width).Meet(s.getAs(n.X, id))
	case ir.Sequence:
		return s.top(id).Meet(s.getAs(n.X, id))
	case ir.Cap, ir.Runes, ir.Text:
		return s.derivedLength(id)
	case ir.Offset:
		offset, _ := transfer.LessBackward(truth(true), transfer.Length(width), s.getAs(n.X, id), lattice.Signed)
		return offset
	case ir.Rune:
		return lattice.UnsignedRange(width, 0, unicode.MaxRune)
	case ir.Lookup:
		if !s.Portable || n.Constancy == source.Fixed {
			return s.lookUp(s.Tables[n.Aux], n.X, width)
		}
	}
	return lattice.Top(width)
}

// derivedLength bounds a length or a capacity by another length.
func (s *reasoner) derivedLength(id ir.ID) lattice.Value {
	n := &s.Nodes[id]
	if !s.Tracks(n.X) {
		return transfer.Length(s.Width(id)).Meet(s.top(id))
	}
	least, most := s.get(n.X).Unsigned()
	switch n.Op {
	case ir.Cap:
		_, most = s.top(n.X).Unsigned()
	case ir.Runes:
		least = (least + longestRune - 1) / longestRune
	case ir.Text:
		most = min(most, math.MaxUint64/longestRune) * longestRune
	}
	return lattice.UnsignedRange(s.Width(id), least, min(most, ir.Ones(s.Width(id)))).Meet(s.top(id))
}

type tableKey struct {
	table *source.Table
	index lattice.Value
}

// lookUp joins the elements that the index can reach.
func (s *reasoner) lookUp(table *source.Table, indexNode ir.ID, width int) lattice.Value {
	// Past this many elements, an index is taken to reach them all.
	const mostScanned = 1024
	if table.Length == 0 {
		return lattice.Top(width)
	}
	all := lattice.UnsignedRange(64, 0, table.Length-1)
	index := all
	if s.Tracks(indexNode) {
		index = all.Meet(transfer.Convert(s.get(indexNode), s.Sign(indexNode), 64))
	}
	if lo, hi := index.Unsigned(); index.IsEmpty() || hi-lo >= mostScanned {
		index = all
	}
	value, ok := s.tables[tableKey{table, index}]
	if ok {
		return value
	}
	value = lattice.Empty(width)
	lo, hi := index.Unsigned()
	next := lo // the first index that is not accounted for
	addZeros := func(end uint64) {
		if next < end && !index.Meet(lattice.UnsignedRange(64, next, end-1)).IsEmpty() {
			value = value.Join(lattice.Const(width, 0))
		}
	}
	first := sort.Search(len(table.Entries), func(i int) bool { return table.Entries[i].Index >= lo })
	for _, entry := range table.Entries[first:] {
		if entry.Index > hi {
			break
		}
		addZeros(entry.Index)
		if next = entry.Index + 1; index.Contains(entry.Index) {
			value = value.Join(lattice.Const(width, entry.Value))
		}
	}
	addZeros(hi + 1)
	if s.tables == nil {
		s.tables = map[tableKey]lattice.Value{}
	}
	s.tables[tableKey{table, index}] = value
	return value
}
