package machine

import (
	"go/types"
	"strconv"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/lower"
	"github.com/bitlint/bitlint/lattice"
)

// A value is what a variable of the running program holds.
type value interface{ isValue() }

type (
	// A number is an integer or a boolean.
	number struct{ *term.Term }
	// A pointer is not nil.
	pointer struct{ *cell }
	// A slice is a slice or a string. Its terms have the type int.
	slice struct {
		array                    *array
		offset, length, capacity *term.Term
	}
	// An aggregate is a struct or an array, as a copy that nothing changes.
	aggregate struct{ *cell }
	// A boxed is an interface value that is not nil.
	boxed struct {
		typ   types.Type
		inner value
	}
	closure struct {
		code     *lower.Runnable
		fn       *ssa.Function
		captured []value
	}
	tuple []value
	// null is a nil pointer, interface, map, channel or function.
	null struct{}
	// An unknown is any value that is not modelled.
	unknown struct {
		traits term.Traits
		isNil  *term.Term
		// stream is set once it is read from.
		stream *Stream
	}
)

func (number) isValue()    {}
func (pointer) isValue()   {}
func (slice) isValue()     {}
func (aggregate) isValue() {}
func (boxed) isValue()     {}
func (closure) isValue()   {}
func (tuple) isValue()     {}
func (null) isValue()      {}
func (*unknown) isValue()  {}

// An origin says what a place holds before anything is stored there.
// The zero origin stands for the zero value.
type origin struct {
	traits term.Traits
	// name is the same in every run.
	name string
	// variable is the field, parameter or variable that the place is, or nil.
	variable *types.Var
}

func (o origin) part(name string, field *types.Var) origin {
	if o.traits == 0 {
		return o
	}
	return origin{o.traits, o.name + name, field}
}

// somewhere returns an origin that no other value has.
func (m *heap) somewhere(traits term.Traits) origin {
	m.unknowns++
	return origin{traits: traits, name: "?" + strconv.Itoa(m.unknowns)}
}

// unknownFrom returns a value that code which is not run makes from values with the given traits.
func (m *heap) unknownFrom(t types.Type, traits term.Traits) value {
	if traits.Has(term.Data | term.Length | term.Opaque) {
		return m.initial(t, m.somewhere(term.Opaque))
	}
	return m.initial(t, m.somewhere(term.State))
}

// initial returns the value of type t that an origin stands for.
func (m *heap) initial(t types.Type, from origin) value {
	if from.traits == 0 {
		return m.zero(t)
	}
	v, ok := m.named[from.name]
	if !ok {
		v = m.invent(t, from)
		m.named[from.name] = v
	}
	return v
}

func (m *heap) zero(t types.Type) value {
	switch typ := ir.TypeOf(t); {
	case typ.Tracked():
		return number{term.Const(typ.WidthIn(m.WordSize), typ.Sign, 0)}
	case isSequence(t):
		none := m.newArray(elementOf(t), origin{})
		_, none.isNil = t.Underlying().(*types.Slice)
		return m.sliceOf(none, m.word(0))
	case isAggregate(t):
		return aggregate{m.newCell(t, origin{})}
	}
	if _, isBasic := t.Underlying().(*types.Basic); isBasic {
		return m.unknownFrom(t, 0)
	}
	return null{}
}

func (m *heap) invent(t types.Type, from origin) value {
	inner := from.part("*", nil)
	switch typ := ir.TypeOf(t); {
	case typ.Tracked():
		return number{m.inventNumber(typ, from)}
	case isSequence(t):
		length := m.Variable("len "+from.name, lattice.UnsignedRange(m.WordSize, 0, longestInput), lattice.Signed,
			from.traits)
		return m.sliceOf(m.newArray(elementOf(t), inner), length)
	case isAggregate(t):
		return aggregate{m.newCell(t, from)}
	}
	switch t := t.Underlying().(type) {
	case *types.Pointer:
		return pointer{m.newCell(t.Elem(), inner)}
	case *types.Tuple:
		var parts tuple
		for i := range t.Len() {
			parts = append(parts, m.initial(t.At(i).Type(), from.part("#"+strconv.Itoa(i), nil)))
		}
		return parts
	}
	// Left alone, an error is nil and all else is not.
	isUnusual := m.Variable("nil "+from.name, lattice.Top(1), lattice.Unsigned, from.traits)
	if isError(t) {
		return &unknown{traits: from.traits, isNil: m.Not(isUnusual)}
	}
	return &unknown{traits: from.traits, isNil: isUnusual}
}

func isSequence(t types.Type) bool {
	basic, isBasic := t.Underlying().(*types.Basic)
	_, isSlice := t.Underlying().(*types.Slice)
	return isSlice || isBasic && basic.Info()&types.IsString != 0
}

func isAggregate(t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Struct, *types.Array:
		return true
	}
	return false
}

// elementOf takes a slice, a string or an array.
func elementOf(t types.Type) types.Type {
	if container, ok := t.Underlying().(interface{ Elem() types.Type }); ok {
		return container.Elem()
	}
	return types.Typ[types.Byte]
}

// traitsOf returns what a value, and what it points to, is made from.
func traitsOf(v value, depth int) (traits term.Traits) {
	if depth == 0 {
		return 0
	}
	switch v := v.(type) {
	case number:
		return v.Traits
	case *unknown:
		return v.traits
	case boxed:
		return traitsOf(v.inner, depth)
	case pointer:
		return v.traits(depth)
	case aggregate:
		return v.traits(depth)
	case slice:
		return v.length.Traits | v.array.traits(depth)
	case closure:
		return traitsOf(tuple(v.captured), depth)
	case tuple:
		for _, part := range v {
			traits |= traitsOf(part, depth)
		}
	}
	return traits
}
