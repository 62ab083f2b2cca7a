package census

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// mostWritten bounds a function's list of writes. Past it, it may write anything.
const mostWritten = 64

// effects says what a call may write.
type effects struct {
	// anything is also set if it may let another goroutine's writes show.
	anything bool
	// indirect is set for a store of a single value through a pointer, or to an element.
	indirect bool
	// variables lists the fields and the package's variables that it assigns.
	variables []*types.Var
}

var anything = &effects{anything: true}

// WritesNothing reports whether a call of fn leaves all the memory that its caller can reach as it is.
func (c *Census) WritesNothing(fn *types.Func) bool {
	e := c.effectsOf(fn)
	return !e.anything && !e.indirect && len(e.variables) == 0
}

// Keeps reports whether a call of fn leaves a field or a package's variable as it is.
// For a field, owner is its struct.
func (c *Census) Keeps(fn *types.Func, v *types.Var, owner *types.Struct) bool {
	e := c.effectsOf(fn)
	if e.anything || slices.Contains(e.variables, v) || isAggregate(v.Type()) {
		return false
	}
	if c.IsClosed(v) {
		return true
	}
	// Any store but to a sibling, or to a closed variable, may be to v under another name.
	return !e.indirect && !slices.ContainsFunc(e.variables, func(written *types.Var) bool {
		isSibling := owner != nil && slices.Contains(slices.Collect(owner.Fields()), written)
		return !isSibling && !c.IsClosed(written)
	})
}

func (c *Census) effectsOf(fn *types.Func) *effects {
	if e := c.effects[fn]; e != nil {
		return e
	}
	c.effects[fn] = anything // so is every function that reaches a cycle
	if unit := c.pkg.Unit(fn); unit != nil {
		e := new(effects)
		ast.Inspect(unit.Node.(*ast.FuncDecl).Body, func(n ast.Node) bool {
			c.noteEffects(e, n)
			return !e.anything
		})
		c.effects[fn] = e
	} else if IsPure(fn) {
		c.effects[fn] = new(effects)
	}
	return c.effects[fn]
}

func (c *Census) noteEffects(e *effects, n ast.Node) {
	switch n := n.(type) {
	case *ast.AssignStmt:
		for _, target := range n.Lhs {
			c.noteStore(e, target)
		}
	case *ast.IncDecStmt:
		c.noteStore(e, n.X)
	case *ast.RangeStmt:
		c.noteStore(e, n.Key)
		c.noteStore(e, n.Value)
		switch c.pkg.Info.TypeOf(n.X).Underlying().(type) {
		case *types.Chan, *types.Signature, *types.Interface:
			e.anything = true
		}
	case *ast.CallExpr:
		c.noteCall(e, n)
	case *ast.UnaryExpr:
		e.anything = e.anything || n.Op == token.ARROW
	case *ast.GoStmt, *ast.SendStmt, *ast.SelectStmt:
		e.anything = true
	}
}

func (c *Census) noteStore(e *effects, target ast.Expr) {
	v := named(c.pkg, target)
	_, isName := ast.Unparen(target).(*ast.Ident)
	switch {
	case target == nil || isName && (v == nil || v.Kind() != types.PackageVar):
	case isAggregate(c.pkg.Info.TypeOf(target)):
		e.anything = true
	case v == nil:
		e.indirect = true
	default:
		e.write(v)
	}
}

func (e *effects) write(v *types.Var) {
	if !slices.Contains(e.variables, v) {
		e.variables = append(e.variables, v)
	}
	e.anything = e.anything || len(e.variables) > mostWritten
}

func (c *Census) noteCall(e *effects, call *ast.CallExpr) {
	if c.pkg.Info.Types[call.Fun].IsType() {
		return
	}
	if builtin, ok := c.pkg.Named(call.Fun).(*types.Builtin); ok {
		switch builtin.Name() {
		case "append", "copy", "clear":
			slice, ok := c.pkg.Info.TypeOf(call.Args[0]).Underlying().(*types.Slice)
			e.indirect, e.anything = true, e.anything || !ok || isAggregate(slice.Elem())
		case "close":
			e.anything = true
		}
		return
	}
	callee := anything
	if fn := Callee(c.pkg, call); fn != nil {
		callee = c.effectsOf(fn)
	}
	e.anything, e.indirect = e.anything || callee.anything, e.indirect || callee.indirect
	for _, v := range callee.variables {
		e.write(v)
	}
}

// isAggregate reports whether a value of type t may hold fields.
func isAggregate(t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Struct, *types.Array:
		return true
	}
	_, generic := types.Unalias(t).(*types.TypeParam)
	return generic
}

// IsPure reports whether fn is a library function that neither writes memory nor synchronises.
func IsPure(fn *types.Func) bool {
	if fn.Pkg() == nil {
		return false
	}
	switch name := fn.Name(); fn.Pkg().Path() {
	case "math", "math/bits":
		return true
	case "unicode/utf8":
		return name != "EncodeRune" && name != "AppendRune"
	case "encoding/binary":
		recv := fn.Signature().Recv()
		return strings.HasPrefix(name, "Uint") && recv != nil && !types.IsInterface(recv.Type())
	}
	return false
}
