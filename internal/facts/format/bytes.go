package format

import (
	"cmp"
	"go/ast"
	"maps"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/sketch"
)

// A span is a slice of bytes, a string or an array of bytes.
type span struct {
	*buffer
	start, length linear.Form
}

// A buffer is the memory behind spans. Two are taken not to overlap, and so are two rows of one.
type buffer struct {
	*origin
	name string
	rows map[linear.Form]*row
	// renewal holds a span of the buffer that stands for this one, once unknown code may have filled it again.
	renewal *cell
	// isShared is set if unknown code may write to it, and isScratch once what is written to it has been copied on.
	isShared, isScratch bool
	// around is set once a struct is made around it.
	around *surroundings
}

type surroundings struct {
	home Field
	tags []Tag
}

type row struct {
	Row
	buffer  *buffer
	base    linear.Form
	serial  int
	bytes   map[int]*Source
	wasRead bool
}

// A spot is where a byte lies.
type spot struct {
	row    *row
	offset int
}

// A written is a byte that the function has stored, or the start of a run that it has copied.
type written struct {
	Number
	run *span
	at  ast.Node
}

func (r *run) newBuffer(o *origin) *buffer {
	b := &buffer{origin: o, name: o.path, rows: map[linear.Form]*row{}}
	b.renewal = r.newCell(span{buffer: b})
	return b
}

func (r *run) made(length linear.Form) span {
	return span{buffer: r.newBuffer(&origin{isZero: true}), length: length}
}

// span reads a value as one.
func (r *run) span(v value) span {
	switch v := r.realise(v, sketch.Type{Kind: sketch.Bytes}).(type) {
	case span:
		return v
	case null:
		return r.made(fixed(0))
	}
	return r.span(&origin{})
}

func (s span) from(offset linear.Form) span {
	return span{s.buffer, s.start.Plus(offset), s.length.Minus(offset)}
}

func (s span) end() span { return s.from(s.length) }

func (r *run) current(b *buffer) *buffer { return r.span(r.content(r.state, b.renewal)).buffer }

// first returns where the first byte of a span lies.
func (r *run) first(s span) spot { return r.spotIn(r.current(s.buffer), s.start) }

func (r *run) spotIn(b *buffer, place linear.Form) spot {
	offset, ok := constantOf(linear.Constant(place.Constant()))
	base := place.Varying()
	if !ok || !base.IsValid() {
		offset, base = 0, r.anyOffset()
	}
	if b.rows[base] == nil {
		r.cells++
		b.rows[base] = &row{Row{Home: b.field, IsFloating: len(base.Terms()) > 0}, b, base, r.cells, map[int]*Source{}, false}
		r.rows[&b.rows[base].Row] = b.rows[base]
	}
	return spot{b.rows[base], offset}
}

func (at spot) plus(distance int) spot { return spot{at.row, at.offset + distance} }

func (r *run) read(at spot) Number {
	r.lastWrite, at.row.wasRead = write{}, true
	if w, ok := r.state.bytes[at]; ok && w.run == nil {
		return w.Number
	}
	return r.unwritten(r.copiedFrom(at))
}

// copiedFrom returns where the byte at a spot has come from, if a run covers it.
func (r *run) copiedFrom(at spot) spot {
	if !r.hasRuns[at.row] {
		return at
	}
	r.work += len(r.state.bytes) / 8
	runs := sortedSpots(r.state.bytes, func(start spot) bool {
		return start.row == at.row && start.offset <= at.offset && r.state.bytes[start].run != nil
	})
	if len(runs) == 0 {
		return at
	}
	start := runs[len(runs)-1]
	run, distance := r.state.bytes[start].run, at.offset-start.offset
	if length, isConstant := constantOf(run.length); isConstant && distance >= length {
		return at
	}
	return r.spotIn(run.buffer, run.start).plus(distance)
}

func (r *run) unwritten(at spot) Number {
	if b := at.row.buffer; b.isZero && !b.isShared {
		return Number{}
	}
	if at.row.bytes[at.offset] == nil {
		s := r.newSource(sketch.Byte)
		s.Row, s.Offset, at.row.bytes[at.offset] = &at.row.Row, at.offset, s
		if b := at.row.buffer; b.field.Role == Member && !at.row.IsFloating {
			element := b.at(elementAt(at.offset))
			s.Field, s.path = element.field, element.path
		}
	}
	return whole(at.row.bytes[at.offset])
}

// readNumber joins some bytes at the start of a span.
func (r *run) readNumber(s span, size int, isBigEndian bool) (n Number) {
	at := r.first(s)
	for i := range size {
		n = n.joined(r.plain(r.read(at.plus(i)), sketch.Byte).shifted(8*rank(i, size, isBigEndian), sketch.Int))
	}
	return n
}

func rank(index, size int, isBigEndian bool) int {
	if isBigEndian {
		return size - 1 - index
	}
	return index
}

func (r *run) writeNumber(s span, n Number, size int, isBigEndian bool, at ast.Node) {
	start := r.first(s)
	n = r.plain(n, sketch.Int)
	for i := range size {
		if old := r.state.bytes[start.plus(i)]; old.run != nil && old.run.length != fixed(1) {
			if _, isTaken := r.state.bytes[start.plus(i+1)]; !isTaken {
				r.state.bytes[start.plus(i+1)] = written{run: new(old.run.from(fixed(1))), at: old.at}
			}
		}
		r.state.bytes[start.plus(i)] = written{Number: n.shifted(-8*rank(i, size, isBigEndian), sketch.Byte), at: at}
	}
}

// copyBytes copies as much as from holds.
func (r *run) copyBytes(to, from span, at ast.Node) {
	const mostBytes = 8
	r.lastWrite = write{}
	target, source := r.first(to), r.first(from)
	length, isConstant := constantOf(from.length)
	contents := r.contentsOf(from)
	if len(contents) > 0 && from.isZero && from.buffer != to.buffer {
		source.row.buffer.isScratch = true
	}
	switch isField := from.field.Role == Member || to.field.Role == Member; {
	case len(contents) == 0 && (isField || !isConstant || length > mostBytes):
		for _, covered := range r.contentsOf(span{to.buffer, to.start, from.length}) {
			if covered.row == target.row && isConstant {
				delete(r.state.bytes, covered)
			}
		}
		r.state.bytes[target], r.hasRuns[target.row] = written{run: &span{source.row.buffer, from.start, from.length}, at: at}, true
		if to.field.Role == Member {
			r.collectRun(from, to.origin, r.given(from, sketch.Type{}, at, true))
		}
	case isConstant && length <= mostBytes && !r.hasRuns[source.row]:
		for i := range length {
			r.state.bytes[target.plus(i)] = written{Number: r.read(source.plus(i)), at: cmp.Or(r.state.bytes[source.plus(i)].at, at)}
		}
	default:
		target.row.buffer.isShared = target.row.buffer.isShared || !from.isZero || source.row.buffer.isShared
		for _, place := range contents {
			moved, w := r.first(to.from(place.row.base.Offset(int64(place.offset)).Minus(from.start))), r.state.bytes[place]
			if r.state.bytes[moved] = w; w.run != nil {
				r.hasRuns[moved.row] = true
			}
		}
	}
}

// contentsOf lists the written spots that may lie in a span, in order.
func (r *run) contentsOf(s span) []spot {
	b := r.current(s.buffer)
	r.work += len(r.state.bytes) / 8
	return sortedSpots(r.state.bytes, func(at spot) bool {
		if at.row.buffer != b {
			return false
		}
		offset := at.row.base.Offset(int64(at.offset)).Minus(s.start)
		before, knowsStart := constantOf(offset)
		room, knowsEnd := constantOf(s.length.Minus(offset))
		_, startsAtConstant := constantOf(s.start)
		return (knowsStart && before >= 0 || !knowsStart && startsAtConstant) && (!knowsEnd || room > 0)
	})
}

func sortedSpots(bytes map[spot]written, isWanted func(spot) bool) (spots []spot) {
	for at := range maps.Keys(bytes) {
		if isWanted(at) {
			spots = append(spots, at)
		}
	}
	slices.SortFunc(spots, func(a, b spot) int { return cmp.Or(a.row.serial-b.row.serial, a.offset-b.offset) })
	return spots
}

// handBytes gives a span to unknown code. That fills the rest of what is being written, or uses or fills all of it.
func (r *run) handBytes(s span) {
	b := r.current(s.buffer)
	contents := r.contentsOf(span{buffer: s.buffer, length: r.anyOffset()})
	if isRest := s.start != fixed(0) && len(contents) > 0; isRest || b.isGiven && len(contents) == 0 && !r.hasRead(s) {
		b.isShared = true
		return
	}
	r.collectWritings(r.contentsOf(s))
	r.renew(s)
}

// hasRead reports whether a byte from the start of a span on has been read, so that a second read may give another.
func (r *run) hasRead(s span) bool {
	start := r.first(s)
	for offset := range start.row.bytes {
		if offset >= start.offset {
			return true
		}
	}
	return false
}

// edit forgets what a span holds.
func (r *run) edit(s span) {
	const mostBytes = 64
	if length, isConstant := constantOf(s.length); isConstant && length <= mostBytes {
		for i := range length {
			r.writeNumber(s.from(fixed(i)), r.opaque(sketch.Byte), 1, false, r.frame.call)
		}
	} else {
		r.renew(s)
	}
}

// renew lets a new buffer stand for that of a span.
func (r *run) renew(s span) {
	b := r.current(s.buffer)
	for _, at := range r.contentsOf(span{buffer: s.buffer, length: r.anyOffset()}) {
		delete(r.state.bytes, at)
	}
	next := r.newBuffer(b.again())
	next.name, next.isShared = b.name, true
	r.state.cells[s.renewal] = span{buffer: next}
}

func (r *run) cloned(s span, at ast.Node) span {
	clone := r.made(s.length)
	r.copyBytes(clone, s, at)
	return clone
}
