package ir

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/source"
)

// A place is an address, split into a pointer or slice and the way from there.
type place struct {
	root ssa.Value
	// rootID is None if the root is not lowered yet.
	rootID ID
	// path holds field numbers and constant indices, or anyIndex.
	path []int64
	// owner is the struct type of which the place is a field, or nil.
	owner   types.Type
	content types.Type
	// private is set if only this function's own stores can write there.
	private bool
}

const anyIndex = -1

func (l *lowerer) placeOf(address ssa.Value) *place {
	p := &place{content: pointee(address.Type())}
	if field, ok := address.(*ssa.FieldAddr); ok {
		p.owner = pointee(field.X.Type()).Underlying()
	}
	for p.root == nil {
		switch v := address.(type) {
		case *ssa.FieldAddr:
			p.path, address = append(p.path, int64(v.Field)), v.X
		case *ssa.IndexAddr:
			index := int64(anyIndex)
			if c, ok := v.Index.(*ssa.Const); ok {
				if n := l.Nodes[l.value(c)]; n.Op == Const && n.Constancy == source.Fixed {
					index = int64(n.Aux)
				}
			}
			p.path, address = append(p.path, index), v.X
		default:
			p.root, p.rootID = v, l.ids[v]
		}
	}
	slices.Reverse(p.path)
	if alloc, ok := p.root.(*ssa.Alloc); ok {
		p.private = !l.accessOf(alloc).escapes
	}
	return p
}

// mayOverlap reports whether two places can share a byte. Different integer
// types prove nothing: unsafe code may soundly view a word as bytes.
func (l *lowerer) mayOverlap(a, b *place) bool {
	if a.root == b.root || a.rootID != None && a.rootID == b.rootID {
		for i := range min(len(a.path), len(b.path)) {
			if a.path[i] != b.path[i] && a.path[i] != anyIndex && b.path[i] != anyIndex {
				return false
			}
		}
		return true
	}
	if a.private || b.private || areDistinctObjects(a.root, b.root) || areDistinctObjects(b.root, a.root) {
		return false
	}
	if _, isStruct := a.owner.(*types.Struct); isStruct && a.owner == b.owner {
		return a.path[len(a.path)-1] == b.path[len(b.path)-1]
	}
	// No rule of unsafe lets a number and a pointer share memory, but for the slice headers of reflect.
	areApart := TypeOf(a.content).Tracked() && isReference(b.content) || TypeOf(b.content).Tracked() && isReference(a.content)
	return !areApart || l.Package.UsesUnsafe
}

// areDistinctObjects reports whether a is an object of its own that b, a
// different root, cannot point into.
func areDistinctObjects(a, b ssa.Value) bool {
	switch a.(type) {
	case *ssa.Alloc, *ssa.MakeSlice:
		switch b.(type) {
		case *ssa.Alloc, *ssa.MakeSlice, *ssa.Global, *ssa.Parameter, *ssa.FreeVar:
			return true
		}
	case *ssa.Global:
		_, ok := b.(*ssa.Global)
		return ok
	}
	return false
}

func isReference(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Pointer, *types.Slice, *types.Map, *types.Chan, *types.Signature:
		return true
	case *types.Basic:
		return t.Info()&types.IsString != 0
	}
	return false
}

// access sums up how a local variable is used.
type access struct {
	// escapes is set if its address is handed on, or a closure writes it.
	escapes bool
	stores  int
	// storedAtBirth is set if a store fills it in the block that creates it.
	storedAtBirth bool
}

func (a access) assignedOnce() bool { return !a.escapes && a.stores == 1 && a.storedAtBirth }

func (l *lowerer) accessOf(alloc *ssa.Alloc) access {
	a, ok := l.accesses[alloc]
	if !ok {
		a.follow(alloc, alloc)
		l.accesses[alloc] = a
	}
	return a
}

func (a *access) follow(alloc *ssa.Alloc, address ssa.Value) {
	for _, instr := range *address.Referrers() {
		switch instr := instr.(type) {
		case *ssa.DebugRef:
		case *ssa.UnOp:
			a.escapes = a.escapes || instr.Op != token.MUL
		case *ssa.Store:
			a.stores++
			a.storedAtBirth = instr.Addr == alloc && instr.Block() == alloc.Block()
			a.escapes = a.escapes || instr.Val == address || instr.Parent() != alloc.Parent()
		case *ssa.FieldAddr:
			a.follow(alloc, instr)
		case *ssa.IndexAddr:
			a.follow(alloc, instr)
		case *ssa.MakeClosure:
			closure := instr.Fn.(*ssa.Function)
			a.escapes = a.escapes || closure.Parent() == nil // a method value
			if !a.escapes {
				a.follow(alloc, closure.FreeVars[slices.Index(instr.Bindings, address)])
			}
		default:
			a.escapes = true
		}
	}
}
