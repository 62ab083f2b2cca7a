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

// HasCallers reports whether a function is called by another outside tests, or may be by code that was left out.
func (c *Census) HasCallers(fn *types.Func) bool {
	isOther := func(call Call) bool { return call.Unit.Func != fn && !call.Unit.File.Test }
	return slices.ContainsFunc(c.Callers(fn), isOther) || c.pkg.IsNamedInGap(fn)
}

// IsReachedFromGap reports whether code that was left out may call a function, directly or not.
func (c *Census) IsReachedFromGap(fn *types.Func) bool {
	above, seen := []*types.Func{fn}, map[*types.Func]bool{fn: true}
	for ; len(above) > 0; above = above[1:] {
		if c.pkg.IsNamedInGap(above[0]) {
			return true
		}
		calls := c.Callers(above[0])
		if c.Escapes(above[0]) {
			calls = slices.Concat(calls, c.Dispatchers(above[0]))
		}
		for _, call := range calls {
			if caller := call.Unit.Func; caller != nil && !seen[caller] {
				seen[caller], above = true, append(above, caller)
			}
		}
	}
	return false
}
