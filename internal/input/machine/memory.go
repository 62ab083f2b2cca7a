package machine

import (
	"go/types"
	"maps"
	"slices"
	"strconv"

	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// deepestTrait is how many pointers are followed to see whether a value holds input.
const deepestTrait = 4

// A cell is a variable, a field or an element. Its content and its parts are made on first use.
type cell struct {
	typ  types.Type
	from origin
	// One of these holds the content, by the kind of type.
	content value
	fields  []*cell
	array   *array
	born    int
	// within is set for an element at an index that is not known: a store to it spoils that array.
	within *array
}

// An array is the memory behind an array, a slice or a string.
type array struct {
	element types.Type
	from    origin
	cells   map[int64]*cell
	// fill, if set, gives the content of an element that has no cell yet, or nil.
	fill func(index int64) value
	// source is set if the elements from sourceFrom up to sourceTo come from the same places of that input.
	source               *Source
	sourceFrom, sourceTo int64
	// table holds the elements of a table that is all constants, and isFixed is set if its length is one too.
	table   []uint64
	isFixed bool
	// isNil is set for the array behind a nil slice.
	isNil bool
	// copied holds the traits of what fill gives.
	copied term.Traits
	born   int
}

func (m *heap) newCell(t types.Type, from origin) *cell {
	m.clock++
	c := &cell{typ: t, from: from, born: m.clock}
	switch t := t.Underlying().(type) {
	case *types.Struct:
		c.fields = make([]*cell, t.NumFields())
	case *types.Array:
		c.array = m.newArray(t.Elem(), from)
	}
	return c
}

func (m *heap) newArray(element types.Type, from origin) *array {
	m.clock++
	return &array{element: element, from: from, born: m.clock}
}

func (m *heap) sliceOf(a *array, length *term.Term) slice {
	return slice{a, m.word(0), length, length}
}

func (m *heap) field(of *cell, index int) *cell {
	if of.fields[index] == nil {
		field := of.typ.Underlying().(*types.Struct).Field(index)
		c := m.newCell(field.Type(), of.from.part("."+field.Name(), field.Origin()))
		c.born, c.within, of.fields[index] = of.born, of.within, c
	}
	return of.fields[index]
}

// elementAt returns the cell at a known index.
func (m *heap) elementAt(of *array, index int64) *cell {
	c := of.cells[index]
	if c != nil {
		return c
	}
	from := of.from
	if from.traits != 0 {
		from = from.part("["+strconv.FormatInt(index, 10)+"]", nil)
	}
	c = m.newCell(of.element, from)
	if c.born = of.born; of.fill != nil {
		if content := of.fill(index); content != nil {
			m.set(c, content)
		}
	}
	if of.cells == nil {
		of.cells = map[int64]*cell{}
	}
	of.cells[index] = c
	return c
}

// element returns the cell at an index that is in range. Input stays free to
// choose among the elements of a table, or of memory that is not known.
func (m *heap) element(of *array, index *term.Term) *cell {
	isChosenByInput := index.Traits.Has(term.Data) && !of.traits(2).Has(term.Data)
	if !isChosenByInput && !index.Traits.Has(term.Opaque) {
		return m.elementAt(of, m.pin(index))
	}
	c := m.newCell(of.element, m.somewhere(term.Opaque))
	if t := ir.TypeOf(of.element); of.table != nil && !index.Traits.Has(term.Opaque) {
		c.content = number{m.Lookup(of.table, index, t.WidthIn(m.WordSize), t.Sign)}
	}
	c.within = of
	return c
}

func (m *heap) load(from *cell) value {
	if isAggregate(from.typ) {
		return aggregate{from.clone()}
	}
	if from.content == nil {
		from.content = m.initial(from.typ, from.from)
	}
	return from.content
}

func (m *heap) store(to *cell, v value) {
	m.touched = append(m.touched, to.born)
	if to.within != nil {
		m.spoilArray(to.within, term.Opaque)
	}
	m.set(to, v)
}

// set keeps the cells of fields and elements, since pointers to them stay valid.
func (m *heap) set(to *cell, v value) {
	from, ok := v.(aggregate)
	if !ok || len(from.fields) != len(to.fields) || (from.array == nil) != (to.array == nil) {
		if to.content = v; isAggregate(to.typ) {
			m.spoil(to, term.Opaque)
		}
		return
	}
	to.from = from.from
	for i := range to.fields {
		if to.fields[i] != nil || from.fields[i] != nil {
			m.set(m.field(to, i), m.load(m.field(from.cell, i)))
		}
	}
	if to.array != nil {
		held, born := to.array.cells, to.array.born
		*to.array = *from.array.clone()
		to.array.born = born
		for _, index := range slices.Sorted(maps.Keys(held)) {
			m.set(held[index], m.load(m.elementAt(to.array, index)))
			to.array.cells[index] = held[index]
		}
	}
}

func (c *cell) clone() *cell {
	if c == nil {
		return nil
	}
	twin := *c
	twin.fields = slices.Clone(c.fields)
	for i, field := range c.fields {
		twin.fields[i] = field.clone()
	}
	if c.array != nil {
		twin.array = c.array.clone()
	}
	return &twin
}

func (a *array) clone() *array {
	twin := *a
	twin.cells = make(map[int64]*cell, len(a.cells))
	for index, c := range a.cells {
		twin.cells[index] = c.clone()
	}
	return &twin
}

// spoil forgets what a cell holds.
func (m *heap) spoil(c *cell, traits term.Traits) {
	c.from, c.content = m.somewhere(traits), nil
	for _, field := range c.fields {
		if field != nil {
			m.spoil(field, traits)
		}
	}
	if c.array != nil {
		m.spoilArray(c.array, traits)
	}
}

func (m *heap) spoilArray(a *array, traits term.Traits) {
	*a = array{element: a.element, from: m.somewhere(traits), born: a.born, isFixed: a.isFixed}
}

func (c *cell) traits(depth int) term.Traits {
	if c == nil {
		return 0
	}
	traits := c.from.traits&term.Opaque | traitsOf(c.content, depth-1)
	for _, field := range c.fields {
		traits |= field.traits(depth)
	}
	if c.array != nil {
		traits |= c.array.traits(depth)
	}
	return traits
}

func (a *array) traits(depth int) term.Traits {
	if a.copied.Has(term.Data) {
		return a.copied
	}
	traits := a.copied | a.from.traits&term.Opaque
	for _, c := range a.cells {
		traits |= c.traits(depth)
	}
	return traits
}
