// Package census finds, in the syntax of a whole package, who calls each
// function, what is assigned to each variable, which of them escape, and what a
// call may write.
//
// It reads no test file, so that a test changes nothing that is said of the other files,
// unless it may set an error variable to nil.
package census

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"sync"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// A Census answers for one package. Each part is taken when it is first needed.
// It is not safe for concurrent use.
type Census struct {
	pkg     *source.Package
	flows   func() *flows
	escapes func() *escapes
	outside Outside
	writes  map[*types.Func]*Writes
	pairs   func() map[*types.Var][]ir.Pair
	cells   map[*types.Func][]Cell
	// neverNil is false while it is worked out.
	neverNil       map[types.Object]bool
	changedByTests func() map[*types.Var]bool
}

// Outside knows what has no body or declaration in the package.
type Outside interface {
	Effect(fn *types.Func) Effect
	// IsNeverNil reports whether a variable always holds an error, or a function always returns one.
	IsNeverNil(obj types.Object) bool
}

// New returns the census of a package.
func New(pkg *source.Package, outside Outside) *Census {
	c := &Census{
		pkg: pkg, outside: outside,
		writes: map[*types.Func]*Writes{}, cells: map[*types.Func][]Cell{}, neverNil: map[types.Object]bool{},
	}
	c.flows, c.escapes, c.pairs = sync.OnceValue(c.findFlows), sync.OnceValue(c.findEscapes), sync.OnceValue(c.findPairs)
	c.changedByTests = sync.OnceValue(c.findChangedByTests)
	return c
}

// Callers returns the calls that name a function of this package, in source order.
func (c *Census) Callers(fn *types.Func) []Call { return c.flows().callers[fn] }

// Dispatchers returns the calls that may reach a function of this package without naming it.
func (c *Census) Dispatchers(fn *types.Func) []Call {
	return slices.DeleteFunc(slices.Clone(c.flows().indirect), func(call Call) bool {
		method := Callee(c.pkg, call.Expr)
		isOtherMethod := method != nil && method.Name() != fn.Name()
		return isOtherMethod || !types.Identical(c.pkg.Info.TypeOf(call.Expr.Fun).Underlying(), fn.Signature())
	})
}

// Escapes reports whether a function can run other than by its name, or a variable's address is taken.
// Code that was left out may take that of any variable that it names.
func (c *Census) Escapes(obj types.Object) bool {
	if fn, ok := obj.(*types.Func); ok {
		return c.escapes().hasFunction(fn)
	}
	return c.escapes().objects[obj] || c.pkg.IsNamedInGap(obj)
}

// Sources returns what is assigned to a variable, field, parameter or result, in source order.
func (c *Census) Sources(v *types.Var) []Source { return c.flows().sources[v] }

// Owner returns the function of which a variable is a parameter or the receiver, or nil.
func (c *Census) Owner(v *types.Var) *types.Func { return c.flows().owners[v] }

// IsClosed reports whether all that a variable ever holds, zero aside, is among
// its Sources. It must be a field, a package's variable or a parameter.
func (c *Census) IsClosed(v *types.Var) bool {
	if v.Pkg() != c.pkg.Types {
		return false
	}
	if v.IsField() || v.Kind() == types.PackageVar {
		isHidden := !v.Exported() && !v.Embedded() && c.isOwn(v) && !linkerMaySet(v)
		return isHidden && c.pkg.SeesAllUses(v) && !c.escapes().hasVariable(v)
	}
	fn := c.Owner(v)
	return fn != nil && c.IsOnlyCalled(fn)
}

// linkerMaySet reports whether -ldflags=-X can give a variable its first value.
func linkerMaySet(v *types.Var) bool {
	return v.Kind() == types.PackageVar && types.Identical(v.Type(), types.Typ[types.String])
}

// IsOnlyCalled reports whether a function has Callers, and no other way to run.
func (c *Census) IsOnlyCalled(fn *types.Func) bool {
	return !fn.Exported() && c.pkg.SeesAllUses(fn) && len(c.Callers(fn)) > 0 && !c.escapes().hasFunction(fn)
}

// isOwn reports whether the user declared an object outside the tests. C writes what cgo declares.
func (c *Census) isOwn(obj types.Object) bool {
	file := c.pkg.FileAt(obj.Pos())
	return file != nil && !file.Test && (!file.Cgo || !file.Generated)
}

// Callee returns the declared function or method that a call names, or nil.
func Callee(pkg *source.Package, call *ast.CallExpr) *types.Func {
	fun := ast.Unparen(call.Fun)
	switch instance := fun.(type) {
	case *ast.IndexExpr:
		fun = instance.X
	case *ast.IndexListExpr:
		fun = instance.X
	}
	if fn, ok := pkg.Named(fun).(*types.Func); ok {
		return fn.Origin()
	}
	return nil
}

// Variable returns the variable or field that holds what e reads or writes,
// through indexing, slicing and pointers, or nil.
func Variable(pkg *source.Package, e ast.Expr) *types.Var {
	for {
		switch part := e.(type) {
		case *ast.ParenExpr:
			e = part.X
		case *ast.IndexExpr:
			e = part.X
		case *ast.SliceExpr:
			e = part.X
		case *ast.StarExpr:
			e = part.X
		case *ast.UnaryExpr:
			if e = part.X; part.Op != token.AND {
				return nil
			}
		default:
			return named(pkg, e)
		}
	}
}

// Targets returns what a statement assigns to. An entry may be nil.
func Targets(stmt ast.Node) []ast.Expr {
	switch stmt := stmt.(type) {
	case *ast.AssignStmt:
		return stmt.Lhs
	case *ast.IncDecStmt:
		return []ast.Expr{stmt.X}
	case *ast.RangeStmt:
		return []ast.Expr{stmt.Key, stmt.Value}
	}
	return nil
}

// named returns the variable or field that e names or declares, or nil.
func named(pkg *source.Package, e ast.Expr) *types.Var {
	obj := pkg.Named(e)
	if name, ok := e.(*ast.Ident); ok && obj == nil {
		obj = pkg.Info.Defs[name]
	}
	if v, ok := obj.(*types.Var); ok {
		return v.Origin()
	}
	return nil
}
