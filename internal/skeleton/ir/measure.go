package ir

import (
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/lattice"
)

// AnyLength is the Type of a sequence whose elements may take no memory, and Bytes that of a string.
var (
	AnyLength = Type{Kind: Length, Sign: lattice.Signed}
	Bytes     = Type{Kind: Length, Sign: lattice.Signed, Width: 1}
)

// AddressBits says how large the address space of a 64-bit build is at most.
const AddressBits = 56

// Longest returns the largest length that a value of a Length type can have.
func (t Type) Longest(wordSize int) uint64 {
	largest := Ones(wordSize) >> 1
	if t.Width == 0 {
		return largest
	}
	return min(largest, 1<<min(wordSize, AddressBits)/uint64(t.Width))
}

var errorType = types.Universe.Lookup("error").Type()

// MeasureOf is TypeOf that also gives the types which are known by a measure.
func MeasureOf(t types.Type) Type {
	switch t := types.Unalias(t).(type) {
	case nil:
		return Type{}
	case *types.TypeParam:
		if choices := choicesOf(t.Constraint(), MeasureOf); len(choices) == 1 && choices[0].Kind == Length {
			return choices[0]
		}
		return Type{}
	case *types.Named:
		if t == errorType {
			return Type{Kind: Failure, Width: 1}
		}
		if name := t.Obj(); name.Name() == "Value" && name.Pkg().Path() == "reflect" {
			return Type{Kind: Reflected, Width: 8}
		}
	}
	switch t := t.Underlying().(type) {
	case *types.Slice:
		return Type{Kind: Length, Sign: lattice.Signed, Width: leastSize(t.Elem())}
	case *types.Basic:
		if t.Info()&types.IsString != 0 {
			return Bytes
		}
	}
	return TypeOf(t)
}

// leastSize is exact for the sized integers, and else tells only whether a value takes memory.
func leastSize(t types.Type) uint8 {
	if _, isGeneric := types.Unalias(t).(*types.TypeParam); isGeneric {
		return 0
	}
	takesMemory := true
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return uint8(max(TypeOf(t).WidthIn(32)/8, 1))
	case *types.Array:
		takesMemory = t.Len() > 0 && leastSize(t.Elem()) > 0
	case *types.Struct:
		takesMemory = slices.ContainsFunc(slices.Collect(t.Fields()), func(field *types.Var) bool { return leastSize(field.Type()) > 0 })
	}
	return uint8(BoolBit(takesMemory))
}

// IsAggregate reports whether a value of type t may hold fields.
func IsAggregate(t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Struct, *types.Array:
		return true
	}
	_, generic := types.Unalias(t).(*types.TypeParam)
	return generic
}

// IsText reports whether t is a string, or a slice or an array of bytes, or a pointer to such an array.
func IsText(t types.Type) bool {
	if t == nil {
		return false
	}
	isByte := func(element types.Type) bool { return TypeOf(element) == unsigned(8) }
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return t.Info()&types.IsString != 0
	case *types.Slice:
		return isByte(t.Elem())
	case *types.Array:
		return isByte(t.Elem())
	case *types.Pointer:
		array, ok := t.Elem().Underlying().(*types.Array)
		return ok && isByte(array.Elem())
	}
	return false
}
