package flow

import (
	"sort"
	"unicode"

	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/internal/source"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

// evaluateStep reports whether the step can be run to its end.
func (s *Facts) evaluateStep(step *ir.Step) bool {
	switch step.Kind {
	case ir.Eval:
		return !s.Tracks(step.Node) || s.evaluateNode(step.Node)
	case ir.Invoke:
		return s.invoke(&s.Calls[step.Aux])
	case ir.Index, ir.Bound:
		return s.Portable || step.Unordered || s.passBoundsCheck(step)
	}
	return true
}

func (s *Facts) evaluateNode(id ir.ID) bool {
	value, first := s.compute(id), s.definer[id] == s.step
	if !first {
		value = value.Meet(s.get(id))
	}
	if !s.ascending {
		value = s.sharpen(id, value)
	}
	switch {
	case first:
		s.defined[id] = value
	case value != s.get(id) && !value.IsEmpty():
		s.push(id, value)
	}
	return !value.IsEmpty()
}

// compute derives the value of a tracked node from its operands.
func (s *Facts) compute(id ir.ID) lattice.Value {
	n, width := &s.Nodes[id], s.Width(id)
	if o, ok := s.Operation(id); ok {
		return s.relate(id, o.Apply(s.get(n.X), s.get(n.Y), s.get(n.Z)))
	}
	switch n.Op {
	case ir.Len:
		return transfer.Length(width).Meet(s.getAs(n.Y, id))
	case ir.Cap:
		return transfer.Length(width)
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

type tableKey struct {
	table *source.Table
	index lattice.Value
}

// lookUp joins the elements that the index can reach.
func (s *Facts) lookUp(table *source.Table, indexNode ir.ID, width int) lattice.Value {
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

func (s *Facts) invoke(call *ir.Call) bool {
	results := s.Callees.Results(call, s.getAll(call.Args), s.World)
	for i, id := range call.Results {
		if !s.Tracks(id) {
			continue
		}
		s.defined[id] = lattice.Top(s.Width(id))
		if i < len(results) && s.fits(id, results[i]) && s.trusts(id) {
			if s.defined[id] = results[i]; results[i].IsEmpty() {
				return false
			}
		}
	}
	return true
}

// trusts reports whether a result comes from a function that is the same in
// every build that the world stands for.
func (s *Facts) trusts(result ir.ID) bool { return !s.Portable || !s.Nodes[result].TypeVaries }

// passBoundsCheck learns what an index or a slice bound must be, not to panic.
func (s *Facts) passBoundsCheck(step *ir.Step) bool {
	if !s.Tracks(step.Node) {
		return true
	}
	length, gap := transfer.Length(s.WordSize), uint64(0)
	if s.Tracks(step.X) {
		length = s.get(step.X)
	}
	if step.Kind == ir.Index {
		gap = 1
	}
	_, longest := length.Unsigned()
	least, most := s.get(step.Node).Unsigned()
	if longest < gap {
		return false
	}
	limit := min(longest-gap, ir.Ones(s.Width(step.Node))>>s.Sign(step.Node))
	if most > limit && !s.assume(step.Node, lattice.UnsignedRange(s.Width(step.Node), 0, limit)) {
		return false
	}
	if shortest, _ := length.Unsigned(); s.Tracks(step.X) && shortest < least+gap {
		return s.assume(step.X, lattice.UnsignedRange(length.Width(), least+gap, longest))
	}
	return true
}
