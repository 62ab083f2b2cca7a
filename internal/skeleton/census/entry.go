package census

import (
	"go/types"
	"slices"
)

// IsEntry reports whether a function is meant to be called from outside the code that is seen.
func (c *Census) IsEntry(fn *types.Func) bool {
	if !fn.Exported() || fn.Pkg().Name() == "main" {
		return !c.HasCallers(fn) && (fn.Exported() || !c.Escapes(fn))
	}
	receiver := fn.Signature().Recv()
	if receiver == nil {
		return true
	}
	owner := types.Unalias(receiver.Type())
	if pointer, ok := owner.(*types.Pointer); ok {
		owner = types.Unalias(pointer.Elem())
	}
	// A method of a hidden type is reached through an interface, after whatever made the value.
	named, ok := owner.(*types.Named)
	return !ok || named.Obj().Exported()
}

// HasCallers reports whether a function is called by another, outside tests.
func (c *Census) HasCallers(fn *types.Func) bool {
	return slices.ContainsFunc(c.Callers(fn), func(call Call) bool { return call.Unit.Func != fn && !call.Unit.File.Test })
}
