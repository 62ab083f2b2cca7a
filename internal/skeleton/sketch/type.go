package sketch

import (
	"go/types"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// A Kind says what is followed of a type's values.
type Kind uint8

// The kinds.
const (
	Other Kind = iota
	Integer
	Bool
	Error     // by whether it is nil
	Bytes     // a slice of them
	String    // bytes that nothing changes
	ByteArray // of Length
	Struct
	Array   // of Length other elements
	List    // a slice of other elements
	Pointer // or an interface, which may hold one
)

// A Type is what a sketch keeps of one. An int has 64 bits.
type Type struct {
	Kind     Kind
	Width    uint8
	IsSigned bool
	// IsWord is set for int, uint and uintptr.
	IsWord bool
	Length int32
}

// IsNumber reports whether a type's values are followed bit by bit.
func (t Type) IsNumber() bool { return t.Width > 0 }

// IsText reports whether a type's values are runs of bytes.
func (t Type) IsText() bool { return t.Kind == Bytes || t.Kind == String || t.Kind == ByteArray }

// The types that the language and the library fix.
var (
	Int   = Type{Kind: Integer, Width: 64, IsSigned: true, IsWord: true}
	Byte  = Type{Kind: Integer, Width: 8}
	Truth = Type{Kind: Bool, Width: 1}
)

var errorType = types.Universe.Lookup("error").Type()

// TypeOf reduces a type, which may be nil.
func TypeOf(t types.Type) Type {
	const longestArray = 1 << 30
	if _, isGeneric := types.Unalias(t).(*types.TypeParam); t == nil || isGeneric {
		return Type{}
	}
	switch under := t.Underlying().(type) {
	case *types.Basic:
		return basicType(under)
	case *types.Slice:
		if typeOfElement(under.Elem()) == Byte {
			return Type{Kind: Bytes}
		}
		return Type{Kind: List}
	case *types.Array:
		if under.Len() < 0 || under.Len() > longestArray {
			return Type{}
		}
		if typeOfElement(under.Elem()) == Byte {
			return Type{Kind: ByteArray, Length: int32(under.Len())}
		}
		return Type{Kind: Array, Length: int32(under.Len())}
	case *types.Struct:
		return Type{Kind: Struct}
	case *types.Interface:
		if t == errorType {
			return Type{Kind: Error, Width: 1}
		}
		return Type{Kind: Pointer}
	case *types.Pointer:
		return Type{Kind: Pointer}
	}
	return Type{}
}

// typeOfElement is TypeOf for numbers and strings alone, so a type that holds itself ends it.
func typeOfElement(t types.Type) Type {
	if basic, ok := t.Underlying().(*types.Basic); ok {
		return basicType(basic)
	}
	return Type{}
}

func basicType(t *types.Basic) Type {
	switch info := t.Info(); {
	case info&types.IsBoolean != 0:
		return Truth
	case info&types.IsString != 0:
		return Type{Kind: String}
	case info&types.IsInteger == 0:
		return Type{}
	}
	integer := ir.TypeOf(types.Default(t))
	return Type{
		Kind: Integer, Width: uint8(integer.WidthIn(64)), IsSigned: integer.Sign == lattice.Signed, IsWord: integer.Kind == ir.Word,
	}
}

// NameOf returns the name of a type or of what it points to, with its package's path. It is empty for one with no name.
func NameOf(t types.Type) string {
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	named, ok := types.Unalias(t).(*types.Named)
	if !ok || named.Obj().Pkg() == nil {
		return ""
	}
	return named.Obj().Pkg().Path() + "." + named.Obj().Name()
}
