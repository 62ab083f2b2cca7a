package ir

import (
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/lattice"
)

// A Kind says what decides the width of a type.
type Kind uint8

// The kinds of type.
const (
	Untracked Kind = iota
	// The next three are no numbers, and are known by one measure.
	Length    // a slice or a string, by its length
	Failure   // an error, by whether it is not nil
	Reflected // a reflect.Value, by its kind
	Bool
	Sized
	Word    // int, uint or uintptr
	Generic // type parameter number Type.Param
)

// A Type is what matters about a Go type here.
type Type struct {
	Kind Kind
	// Width counts bits. For a Length it is a number of bytes that each element takes at least.
	Width uint8
	Sign  lattice.Sign
	Param uint8
}

// Tracked reports whether the type is an integer or a boolean type.
func (t Type) Tracked() bool { return t.Kind >= Bool }

// HasFacts reports whether values of the type are tracked or measured.
func (t Type) HasFacts() bool { return t.Kind != Untracked }

// IsInteger reports whether the type is, or can be, an integer type.
func (t Type) IsInteger() bool { return t.Kind > Bool }

// WidthIn returns the width of a type that is not generic, or 0 if it is untracked.
func (t Type) WidthIn(wordSize int) int {
	if t.Kind == Word || t.Kind == Length {
		return wordSize
	}
	return int(t.Width)
}

var basicTypes = [types.UntypedNil + 1]Type{
	types.Bool: {Kind: Bool, Width: 1}, types.UntypedBool: {Kind: Bool, Width: 1},
	types.Int: {Kind: Word, Sign: lattice.Signed}, types.UntypedInt: {Kind: Word, Sign: lattice.Signed},
	types.Uint: {Kind: Word}, types.Uintptr: {Kind: Word},
	types.Int8: signed(8), types.Int16: signed(16), types.Int32: signed(32), types.Int64: signed(64),
	types.Uint8: unsigned(8), types.Uint16: unsigned(16), types.Uint32: unsigned(32), types.Uint64: unsigned(64),
	types.UntypedRune: signed(32),
}

func signed(width uint8) Type   { return Type{Kind: Sized, Width: width, Sign: lattice.Signed} }
func unsigned(width uint8) Type { return Type{Kind: Sized, Width: width} }

// TypeOf returns the Type of a Go type. A type parameter is Untracked.
func TypeOf(t types.Type) Type {
	if t == nil {
		return Type{}
	}
	if basic, ok := t.Underlying().(*types.Basic); ok {
		return basicTypes[basic.Kind()]
	}
	return Type{}
}

// Choices returns the Types that a type parameter with this constraint can
// have. It may list too many, never too few. It is nil if nothing bounds them.
func Choices(constraint types.Type) []Type { return choicesOf(constraint, TypeOf) }

func choicesOf(constraint types.Type, typeOf func(types.Type) Type) []Type {
	switch t := constraint.Underlying().(type) {
	case *types.Interface:
		var common []Type
		for embedded := range t.EmbeddedTypes() {
			switch choices := choicesOf(embedded, typeOf); {
			case common == nil:
				common = choices
			case choices != nil:
				common = slices.DeleteFunc(common, func(c Type) bool { return !slices.Contains(choices, c) })
			}
		}
		return common
	case *types.Union:
		var all []Type
		for term := range t.Terms() {
			choices := choicesOf(term.Type(), typeOf)
			if choices == nil {
				return nil
			}
			for _, choice := range choices {
				if !slices.Contains(all, choice) {
					all = append(all, choice)
				}
			}
		}
		return all
	}
	return []Type{typeOf(constraint)}
}

// Pointee returns what a pointer type points to, or the invalid type.
func Pointee(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return types.Typ[types.Invalid]
}
