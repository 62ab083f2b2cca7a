package machine

import (
	"go/types"
	"slices"
	"strconv"

	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// A Stream is a reader. One from outside gives whatever bytes the run wants,
// and never ends. One that the program makes reads from a slice.
type Stream struct {
	name string
	// chunks holds what each read has taken from outside.
	chunks []chunk
	// end is the place after the last chunk.
	end *term.Term
	// rest is what is left of the slice, or nil.
	rest *slice
	// peeked is what Peek gave, which holds only until the next read.
	peeked *array
	// hasJumped is set once it is read at an offset, which does not move a reader on.
	hasJumped bool
}

type chunk struct {
	*Source
	at *term.Term
}

// Len returns how many bytes the run has read.
func (s *Stream) Len() (n int) {
	for _, c := range s.chunks {
		n = max(n, int(c.at.Int())+c.Len())
	}
	return n
}

// Bytes returns those bytes, without the zeros at the end.
func (s *Stream) Bytes() (content []byte) {
	for _, c := range s.chunks {
		if part := c.Bytes(); len(part) > 0 {
			content = append(content, make([]byte, max(0, int(c.at.Int())+len(part)-len(content)))...)
			copy(content[c.at.Int():], part)
		}
	}
	return content
}

func (m *library) newStream(name string) *Stream { return &Stream{name: name, end: m.word(0)} }

func readerOf(s *Stream) *unknown {
	traits := term.Data
	if s.rest != nil {
		traits = traitsOf(*s.rest, deepestTrait)
	}
	return &unknown{traits: traits, isNil: term.Bool(false), stream: s}
}

// streamOf returns the stream behind a reader, or nil if it is none that gives input or known bytes.
func (m *library) streamOf(reader value) *Stream {
	switch reader := reader.(type) {
	case boxed:
		return m.streamOf(reader.inner)
	case pointer:
		// A bytes.Buffer in the package's own memory holds what the package wrote.
		key := "reader " + reader.from.name
		if reader.from.traits == 0 || !isFromOutside(reader.typ) {
			return nil
		}
		if m.named[key] == nil {
			m.named[key] = &unknown{traits: reader.from.traits}
		}
		return m.streamOf(m.named[key])
	case *unknown:
		if reader.stream == nil && !reader.traits.Has(term.Opaque) {
			m.guess()
			reader.stream = m.newStream(m.somewhere(0).name)
			reader.traits |= term.Data
			m.streams = append(m.streams, reader.stream)
		}
		return reader.stream
	}
	return nil
}

func isFromOutside(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	return ok && named.Obj().Pkg() != nil && slices.Contains([]string{"bufio", "os", "net", "io"}, named.Obj().Pkg().Path())
}

// take reads n bytes.
func (m *library) take(s *Stream, n *term.Term) slice {
	m.touched = append(m.touched, 0)
	if s.peeked != nil {
		m.spoilArray(s.peeked, term.Opaque)
	}
	if s.hasJumped {
		m.Stop()
	}
	if s.rest == nil {
		return m.takeAt(s, n, s.end)
	}
	m.require(m.Apply(ir.Le, n, s.rest.length))
	taken := slice{s.rest.array, s.rest.offset, n, n}
	*s.rest = m.skip(*s.rest, n)
	return taken
}

// takeAt reads n bytes from outside, at or after the end of what has been read.
func (m *library) takeAt(s *Stream, n, at *term.Term) slice {
	taken := m.newInput(s.name+"@"+strconv.Itoa(len(s.chunks)), n)
	s.chunks, s.end = append(s.chunks, chunk{taken.array.source, at}), m.Apply(ir.Add, at, n)
	return taken
}

// readAt reads n bytes at a place, or reports false if those may have been read before.
func (m *library) readAt(s *Stream, n, offset *term.Term) (slice, bool) {
	const farthest = 1 << 16
	at := m.asInt(offset)
	if s.rest != nil || offset.Traits.Has(term.Opaque) {
		return slice{}, false
	}
	isNear := m.Apply(ir.Le, m.Convert(offset, 64, lattice.Unsigned), term.Const(64, lattice.Unsigned, farthest))
	if !m.Assume(m.Apply(ir.And, m.Apply(ir.Ge, at, s.end), isNear), 0) {
		return slice{}, false
	}
	s.hasJumped = true
	return m.takeAt(s, n, at), true
}

// fill is binary.Read into a cell. It reports whether it knows the type.
func (m *library) fill(to *cell, from *Stream, order byteOrder) bool {
	switch t := to.typ.Underlying().(type) {
	case *types.Struct:
		for i := range to.fields {
			canBeSet := t.Field(i).Exported() || t.Field(i).Name() == "_"
			if !canBeSet {
				m.Stop() // reflect panics
			}
			if !m.fill(m.field(to, i), from, order) {
				return false
			}
		}
		return true
	case *types.Array:
		if ir.IsText(t) {
			m.copy(m.asSlice(aggregate{to}, t), m.take(from, m.word(t.Len())), m.word(t.Len()))
			return true
		}
		return m.fillAll(m.asSlice(aggregate{to}, t), from, order)
	}
	t := ir.TypeOf(to.typ)
	if t.Kind == ir.Sized {
		word := m.decode(m.take(from, m.word(int64(t.Width/8))), int(t.Width), order)
		m.store(to, number{m.Convert(word, word.Width, t.Sign)})
		m.noteRead(m.calling, number{word})
	}
	return t.Kind == ir.Sized
}

// fillAll is fill for each element of a slice whose length is a constant.
func (m *library) fillAll(to slice, from *Stream, order byteOrder) bool {
	const mostElements = 16
	for i := range to.length.Int() {
		if i == mostElements || !m.fill(m.elementAt(to.array, m.pin(to.offset)+i), from, order) {
			return false
		}
	}
	return true
}
