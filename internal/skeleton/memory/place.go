package memory

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// A Place is an address, split into a pointer or slice and the way from there.
type Place struct {
	root ssa.Value
	// rootID is None if the root is not lowered yet.
	rootID ir.ID
	// path holds field numbers and constant indices, or anyIndex.
	path []int64
	// owner is the struct type of which the place is a field, or nil.
	owner   types.Type
	content types.Type
	// variable is the field or the package's variable that the place is, or nil.
	variable *types.Var
	// private is set if only this function's own stores can write there.
	private bool
	// closed is set if nothing has the address of the variable.
	closed bool
}

// Anywhere is where a getter may look for its answer.
var Anywhere = new(Place)

const anyIndex = -1

// Values is what the model needs to know of the values lowered so far.
type Values interface {
	// NodeOf returns None for a value that is not lowered yet.
	NodeOf(v ssa.Value) ir.ID
	// FixedIndex returns the value of a constant that is the same in every build.
	FixedIndex(c *ssa.Const) (int64, bool)
	// IsClosed reports whether a field or a variable is written only by its name, or with all its struct.
	IsClosed(v *types.Var) bool
}

// VariableAt returns the field or the package's variable that an address names, or nil.
func VariableAt(address ssa.Value) *types.Var {
	switch address := address.(type) {
	case *ssa.FieldAddr:
		return FieldOf(ir.Pointee(address.X.Type()), address.Field)
	case *ssa.Global:
		v, _ := address.Object().(*types.Var)
		return v
	}
	return nil
}

// FieldOf returns a field of a struct type as it is declared, or nil for a type parameter.
func FieldOf(t types.Type, index int) *types.Var {
	if fields, ok := t.Underlying().(*types.Struct); ok {
		return fields.Field(index).Origin()
	}
	return nil
}

// PlaceOf splits an address.
func (m *Model) PlaceOf(address ssa.Value) *Place {
	p := &Place{content: ir.Pointee(address.Type()), variable: VariableAt(address)}
	if field, ok := address.(*ssa.FieldAddr); ok {
		p.owner = ir.Pointee(field.X.Type()).Underlying()
	}
	for p.root == nil {
		switch v := address.(type) {
		case *ssa.FieldAddr:
			p.path, address = append(p.path, int64(v.Field)), v.X
		case *ssa.IndexAddr:
			p.path, address = append(p.path, m.indexOf(v.Index)), v.X
		default:
			p.root, p.rootID = v, m.values.NodeOf(v)
		}
	}
	slices.Reverse(p.path)
	if alloc, ok := p.root.(*ssa.Alloc); ok {
		p.private = !m.accessOf(alloc).escapes
	}
	p.closed = p.variable != nil && m.values.IsClosed(p.variable)
	return p
}

// PlaceOfField returns a field of the struct at a place.
func (m *Model) PlaceOfField(whole *Place, index int) *Place {
	fields := whole.content.Underlying().(*types.Struct)
	p := *whole
	p.path, p.owner = append(slices.Clip(p.path), int64(index)), fields
	p.content, p.variable = fields.Field(index).Type(), fields.Field(index).Origin()
	p.closed = m.values.IsClosed(p.variable)
	return &p
}

// Content returns the type of what a place holds.
func (p *Place) Content() types.Type { return p.content }

func (m *Model) indexOf(index ssa.Value) int64 {
	if c, ok := index.(*ssa.Const); ok {
		if fixed, ok := m.values.FixedIndex(c); ok {
			return fixed
		}
	}
	return anyIndex
}

// IsPrivate reports whether only the function's own stores can write there.
func (p *Place) IsPrivate() bool { return p.private }

// IsForged reports whether the pointer was made with unsafe. Behind it may be
// a device register, which changes by itself.
func (p *Place) IsForged() bool {
	_, converted := p.root.(*ssa.Convert)
	return converted
}

// MayBeCopy reports whether the place is in a value that is an array for one
// type argument and a reference for another. go/ssa takes it for the latter.
func (p *Place) MayBeCopy() bool { return MayBeArray(p.root.Type()) }

// MayBeArray reports whether t is a type parameter that can be an array.
func MayBeArray(t types.Type) bool {
	param, ok := types.Unalias(t).(*types.TypeParam)
	return ok && allowsArray(param.Constraint())
}

func allowsArray(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Interface:
		return slices.ContainsFunc(slices.Collect(t.EmbeddedTypes()), allowsArray)
	case *types.Union:
		return slices.ContainsFunc(slices.Collect(t.Terms()), func(term *types.Term) bool { return allowsArray(term.Type()) })
	case *types.Array:
		return true
	}
	return false
}
