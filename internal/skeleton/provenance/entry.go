package provenance

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// IsEntrance reports whether a parameter takes bytes or text from outside the
// package. A receiver does not: it holds what its maker has let in.
func (t *Tracer) IsEntrance(v *types.Var) bool {
	if v.Kind() != types.ParamVar || !IsText(v.Type()) {
		return false
	}
	fn := t.census.Owner(v)
	return fn != nil && t.IsEntry(fn)
}

// IsEntry reports whether a function is meant to be called from outside the code that is seen.
// One that is only used as a value counts if the package calls it, and always with input that it has not looked at.
func (t *Tracer) IsEntry(fn *types.Func) bool {
	isFromOutside := func(call census.Call) bool { return call.Unit.Func != fn }
	if slices.ContainsFunc(t.census.Callers(fn), isFromOutside) {
		return canBeNamedOutside(fn)
	}
	if fn.Exported() || !t.census.Escapes(fn) {
		return true
	}
	isEntry, ok := t.handlers[fn]
	if !ok {
		t.handlers[fn] = false // a handler may dispatch too
		dispatchers := t.census.Dispatchers(fn)
		isEntry = len(dispatchers) > 0 && !slices.ContainsFunc(dispatchers, t.isGuarded)
		t.handlers[fn] = isEntry
	}
	return isEntry
}

func canBeNamedOutside(fn *types.Func) bool {
	if receiver := fn.Signature().Recv(); receiver != nil {
		owner := types.Unalias(receiver.Type())
		if pointer, ok := owner.(*types.Pointer); ok {
			owner = types.Unalias(pointer.Elem())
		}
		if named, ok := owner.(*types.Named); ok && !named.Obj().Exported() {
			return false
		}
	}
	return fn.Exported() && fn.Pkg().Name() != "main"
}

// isGuarded reports whether a call can pass anything but bytes that have just come in. Looking at
// their length, or picking the handler by one of them, does not count.
func (t *Tracer) isGuarded(call census.Call) bool {
	return slices.ContainsFunc(call.Expr.Args, func(arg ast.Expr) bool {
		v := census.Variable(t.pkg, arg)
		return IsText(t.pkg.Info.TypeOf(arg)) && (v == nil || !t.IsEntrance(v) || t.isLookedAt(v, call))
	})
}

func (t *Tracer) isLookedAt(v *types.Var, call census.Call) (found bool) {
	ast.Inspect(call.Unit.Node, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.Ident:
			found = found || t.pkg.Info.Uses[n] == v
		case *ast.CallExpr:
			return n != call.Expr && t.pkg.Named(n.Fun) != types.Universe.Lookup("len")
		case *ast.IndexExpr:
			return IsText(t.pkg.Info.TypeOf(n.X)) || ir.TypeOf(t.pkg.Info.TypeOf(n)).Tracked()
		}
		return true
	})
	return found
}

// ReadsOwnBytes reports whether some caller gives a parameter a reader that the package has made from bytes.
func (t *Tracer) ReadsOwnBytes(v *types.Var) bool {
	const deepest = 6
	var isMade func(v *types.Var, depth int) bool
	isMade = func(v *types.Var, depth int) bool {
		return v != nil && depth > 0 && slices.ContainsFunc(t.census.Sources(v), func(s census.Source) bool {
			if call, ok := s.Value.(*ast.CallExpr); ok && !s.Lent {
				fn := census.Callee(t.pkg, call)
				return fn != nil && fn.Pkg() != nil && (fn.Pkg().Path() == "bytes" || fn.Pkg().Path() == "strings")
			}
			return !s.Lent && s.Value != nil && isMade(census.Variable(t.pkg, s.Value), depth-1)
		})
	}
	return isMade(v, deepest)
}
