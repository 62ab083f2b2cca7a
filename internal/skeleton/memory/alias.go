package memory

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// mayOverlap reports whether a store to a can change b. Different integer
// types prove nothing: unsafe code may soundly view a word as bytes.
func (m *Model) mayOverlap(a, b *Place) bool {
	if b == Anywhere {
		return !a.private
	}
	if a.root == b.root || a.rootID != ir.None && a.rootID == b.rootID {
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
	if (a.closed || b.closed) && a.isSingle() && b.isSingle() {
		return a.variable == b.variable
	}
	// No rule of unsafe lets a number and a pointer share memory, but for the slice headers of reflect.
	isNumber := func(t types.Type) bool { return ir.TypeOf(t).Tracked() }
	areApart := isNumber(a.content) && isReference(b.content) || isNumber(b.content) && isReference(a.content)
	return !areApart || m.usesUnsafe
}

// isSingle reports whether the place holds no fields. Behind a type parameter that is not known.
func (p *Place) isSingle() bool {
	return !ir.IsAggregate(p.content) && p.content != types.Typ[types.Invalid]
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
