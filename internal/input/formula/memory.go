package formula

import (
	"go/types"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// mostWrites is how many stores to its elements an array remembers.
const mostWrites = 48

func (b *Builder) path(kind Kind, t ir.Type, x *Expr) *Expr {
	return b.make(key{Kind: kind, Type: t, X: x})
}

// typed returns a part of a value as one of type t, which is untracked for all but numbers.
func (b *Builder) typed(part *Expr, t ir.Type) *Expr {
	if !t.Tracked() || part.Plain().Type == t {
		return part
	}
	if part.IsPath() && !part.Type.Tracked() && part.Kind != Param {
		k := part.key
		k.Type = t
		e := b.make(k)
		if e.Site == nil {
			e.Notes = part.Notes
		}
		return e
	}
	return b.As(part, t)
}

// Field returns field number index of a struct. field may be nil.
func (b *Builder) Field(whole *Expr, index uint64, field *types.Var, t ir.Type) *Expr {
	for whole.Kind == WithField && whole.Number != index {
		whole = whole.X
	}
	switch {
	case whole.Kind == WithField:
		return b.typed(whole.Z, t)
	case whole.Kind == Const:
		return b.typed(whole, t)
	case whole.Kind == Picked:
		return b.Pick(b.Field(whole.X, index, field, t), whole.Y)
	case !whole.IsPath():
		return b.Lost(t, whole)
	}
	e := b.make(key{Kind: Field, Type: t, Number: index, X: whole})
	if e.Variable == nil {
		e.Variable = field
	}
	return e
}

// Element returns an element of an array, at an index of type int.
func (b *Builder) Element(array, index *Expr, t ir.Type) *Expr {
	switch array.Kind {
	case Const:
		return b.typed(array, t)
	case Picked:
		return b.Pick(b.Element(array.X, index, t), array.Y)
	case Shifted:
		return b.Element(array.X, b.Apply(ir.Add, array.Y, index), t)
	case Table:
		return b.lookUp(array, index, t)
	case WithElement:
		if apart := b.distance(index, array.Y); apart == (linear.Range{}) {
			return b.typed(array.Z, t)
		} else if !apart.Covers(linear.Range{}) {
			return b.Element(array.X, index, t)
		}
	case Filled:
		into := b.Apply(ir.Sub, index, array.Y)
		// Code seldom looks beyond what it has had filled, so only a known length says that it does.
		if apart := b.distance(index, array.Y); apart.Hi.Sign() < 0 || b.distance(into, array.Z.Z).Lo.Sign() >= 0 {
			return b.Element(array.X, index, t)
		} else if apart.Lo.Sign() >= 0 || array.Y.Is(0) {
			return b.Element(array.Z.X, b.Apply(ir.Add, array.Z.Y, into), t)
		}
	default:
		if array.IsPath() {
			return b.make(key{Kind: Element, Type: t, X: array, Y: index})
		}
	}
	return b.Lost(t, array, index)
}

// Constants returns an array whose elements are known. Equal numbers mean equal elements.
func (b *Builder) Constants(number uint64, elements []uint64) *Expr {
	e := b.make(key{Kind: Table, Number: number})
	e.Elements = elements
	return e
}

func (b *Builder) lookUp(table, index *Expr, t ir.Type) *Expr {
	switch {
	case !t.Tracked():
		return b.Lost(t, index)
	case index.Kind != Const:
		return b.make(key{Kind: Lookup, Type: t, X: table, Y: index})
	case index.Number < uint64(len(table.Elements)):
		return b.Constant(t, table.Elements[index.Number])
	}
	return b.Lost(t)
}

// WithField returns a struct with one field replaced. field may be nil.
func (b *Builder) WithField(whole *Expr, index uint64, field *types.Var, value *Expr) *Expr {
	e := b.make(key{Kind: WithField, Number: index, X: b.withoutField(whole, index), Z: value})
	if e.Variable == nil {
		e.Variable = field
	}
	return e
}

func (b *Builder) withoutField(whole *Expr, index uint64) *Expr {
	switch {
	case whole.Kind != WithField:
		return whole
	case whole.Number == index:
		return whole.X
	}
	rest := b.withoutField(whole.X, index)
	if rest == whole.X {
		return whole
	}
	e := b.make(key{Kind: WithField, Number: whole.Number, X: rest, Z: whole.Z})
	e.Variable = whole.Variable
	return e
}

// WithElement returns an array with one element replaced.
func (b *Builder) WithElement(array, index, value *Expr) *Expr {
	return b.make(key{Kind: WithElement, X: b.shortened(array), Y: index, Z: value})
}

func (b *Builder) shortened(array *Expr) *Expr {
	writes := 0
	for older := array; older.Kind == WithElement || older.Kind == Filled || older.Kind == Shifted; older = older.X {
		if writes++; writes > mostWrites {
			return b.Lost(ir.Type{}, array)
		}
	}
	return array
}

// Shift returns an array less its first elements, or with a negative count, with more in front.
func (b *Builder) Shift(array, count *Expr) *Expr {
	if array.Kind == Shifted {
		array, count = array.X, b.Apply(ir.Add, array.Y, count)
	}
	if array.Kind == Const || b.distance(count, b.Word(0)) == (linear.Range{}) {
		return array
	}
	return b.make(key{Kind: Shifted, X: array, Y: count})
}

// Cut returns a stretch of an array.
func (b *Builder) Cut(array, from, count *Expr) *Expr {
	// A store through a window leaves what lies before it at negative places.
	startsBefore := from.Span.Hi.Sign() < 0
	switch array = array.Plain(); {
	case array.Kind == Shifted:
		return b.Cut(array.X, b.Apply(ir.Add, array.Y, from), count)
	case array.Kind == Filled && array.Y.Is(0) && !startsBefore && b.distance(b.Apply(ir.Add, from, count), array.Z.Z).Hi.Sign() <= 0:
		return b.Cut(array.Z.X, b.Apply(ir.Add, array.Z.Y, from), count)
	}
	return b.make(key{Kind: Stretch, X: array, Y: from, Z: count})
}

// Fill returns an array with a stretch copied to some place.
func (b *Builder) Fill(array, at, stretch *Expr) *Expr {
	return b.make(key{Kind: Filled, X: b.shortened(array), Y: at, Z: stretch})
}

// FieldAddress returns that of field number index. field may be nil.
func (b *Builder) FieldAddress(address *Expr, index uint64, field *types.Var) *Expr {
	e := b.make(key{Kind: FieldAddress, Number: index, X: address.Plain()})
	if e.Variable == nil {
		e.Variable = field
	}
	return e
}

// ElementAddress returns that of an element of the array at an address.
func (b *Builder) ElementAddress(address, index *Expr) *Expr {
	if address = address.Plain(); address.Kind == Window {
		address, index = address.X, b.Apply(ir.Add, address.Y, index)
	}
	return b.make(key{Kind: ElementAddress, X: address, Y: index})
}

// Window returns the address of an array less its first elements.
func (b *Builder) Window(address, count *Expr) *Expr {
	if address = address.Plain(); address.Kind == Window {
		address, count = address.X, b.Apply(ir.Add, address.Y, count)
	}
	if count.Is(0) {
		return address
	}
	return b.make(key{Kind: Window, X: address, Y: count})
}

// Slice returns a slice or a string.
func (b *Builder) Slice(address, length, capacity *Expr) *Expr {
	return b.make(key{Kind: Slice, X: address, Y: length, Z: capacity})
}

// Base returns the address of the elements of a slice or a string.
func (b *Builder) Base(slice *Expr) *Expr { return b.ofSlice(slice, Base, ir.Type{}) }

// Length returns that of a slice or a string.
func (b *Builder) Length(slice *Expr) *Expr { return b.ofSlice(slice, Length, Int) }

// Capacity returns that of a slice.
func (b *Builder) Capacity(slice *Expr) *Expr { return b.ofSlice(slice, Capacity, Int) }

func (b *Builder) ofSlice(slice *Expr, part Kind, t ir.Type) *Expr {
	switch plain := slice.Plain(); {
	case plain.Kind == Slice:
		return [...]*Expr{plain.X, plain.Y, plain.Z}[part-Base]
	case plain.Kind == Const:
		return b.Constant(t, 0)
	case plain.IsPath():
		return b.path(part, t, plain)
	}
	return b.Lost(t, slice)
}

// Unboxed returns what an interface holds.
func (b *Builder) Unboxed(e *Expr) *Expr {
	switch e = e.Plain(); {
	case e.Kind == Boxed:
		return e.X
	case e.IsPath():
		return b.path(Unboxed, ir.Type{}, e)
	}
	return b.Lost(ir.Type{}, e)
}

// IsNil returns whether a pointer, an interface, a slice or a function is nil.
func (b *Builder) IsNil(e *Expr) *Expr {
	// An error that only some branch makes may be that branch's refusal.
	if e.Kind == Picked && e.X.Kind == Unknown && e.X.IsMade {
		return b.Root(Unknown, Bool, e.X.Number, e.Y, nil)
	}
	switch e = e.Plain(); {
	case e.Kind == Slice && e.X.Owner().Kind == Base:
		return b.IsNil(e.X.Owner().X)
	case e.Kind == Slice:
		return b.Truth(e.X.Kind == Const)
	case e.IsPath() && e.Kind != Object && e.Kind != Global:
		return b.path(IsNil, Bool, e)
	}
	return b.Truth(e.Kind == Const)
}

// Owner returns the address of the whole that an address points into.
func (e *Expr) Owner() *Expr {
	for e = e.Plain(); e.Kind == FieldAddress || e.Kind == ElementAddress || e.Kind == Window; {
		e = e.X
	}
	return e
}

// A Memory holds what has been stored, latest first. The nil Memory is that of the function's entry.
type Memory struct {
	Owner, Value *Expr
	Older        *Memory
}

// Unwrapped returns the pointer or the reader behind interfaces and buffers. A reader of text stays boxed.
func (e *Expr) Unwrapped() *Expr {
	for e = e.Plain(); e.Kind == Boxed && e.X.Kind != Stretch; {
		e = e.X.Plain()
	}
	return e
}

// Load returns what an address holds.
func (b *Builder) Load(m *Memory, address *Expr, t ir.Type) *Expr {
	switch address = address.Unwrapped(); address.Kind {
	case FieldAddress:
		return b.Field(b.Load(m, address.X, ir.Type{}), address.Number, address.Variable, t)
	case ElementAddress:
		return b.Element(b.Load(m, address.X, ir.Type{}), address.Y, t)
	case Window:
		return b.Shift(b.Load(m, address.X, ir.Type{}), address.Y)
	case Table, Const:
		return b.typed(address, t)
	}
	for ; m != nil; m = m.Older {
		if m.Owner == address {
			return b.typed(m.Value, t)
		}
	}
	switch {
	case address.Kind == Object:
		return b.typed(b.Zero(), t)
	case address.IsPath():
		return b.path(Content, t, address)
	}
	return b.Lost(t, address)
}

// Store returns the memory in which an address holds a value.
func (b *Builder) Store(m *Memory, address, value *Expr) *Memory {
	switch address = address.Unwrapped(); address.Kind {
	case FieldAddress:
		return b.Store(m, address.X, b.WithField(b.Load(m, address.X, ir.Type{}), address.Number, address.Variable, value))
	case ElementAddress:
		return b.Store(m, address.X, b.WithElement(b.Load(m, address.X, ir.Type{}), address.Y, value))
	case Window:
		return b.Store(m, address.X, b.Shift(value, b.Apply(ir.Sub, b.Word(0), address.Y)))
	case Slice: // a decoder has filled what turns out to be a slice
		return b.Store(m, address.X, value)
	case Table, Const:
		return m
	}
	if m != nil && m.Owner == address {
		m = m.Older
	}
	return &Memory{address, value, m}
}

// Contents returns the stretch that a slice or a string holds.
func (b *Builder) Contents(m *Memory, slice *Expr) *Expr {
	return b.Cut(b.Load(m, b.Base(slice), ir.Type{}), b.Word(0), b.Length(slice))
}
