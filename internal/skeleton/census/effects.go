package census

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// An Effect sums up a function for other packages. Each promises more than the one before.
type Effect uint8

// The effects.
const (
	Anything Effect = iota
	// Fills writes single values: through pointers, to elements, and to fields that it names.
	Fills
	// Reads neither writes memory nor synchronises.
	Reads
	// Answers also returns the same numbers until memory changes.
	Answers
	// Computes is a function of the standard library that Answers in every build.
	Computes
)

// mostWritten bounds a function's list of writes. Past it, it may write anything.
const mostWritten = 64

// Writes says what a call may write.
type Writes struct {
	// anything is also set if it may let another goroutine's writes show.
	anything bool
	// indirect is set for a store of a single value through a pointer, or to an element.
	indirect bool
	// variables lists the fields and the package's variables that it assigns.
	variables []*types.Var
	// varies is set if the results may differ while memory does not.
	varies bool
}

// Effect leaves out which variables are written.
func (w *Writes) Effect() Effect {
	switch {
	case w.anything:
		return Anything
	case w.indirect || len(w.variables) > 0:
		return Fills
	case w.varies:
		return Reads
	}
	return Answers
}

// Keeps reports whether a field or a package's variable is left as it is. For a field, owner is its struct.
func (w *Writes) Keeps(v *types.Var, owner *types.Struct, isClosed func(*types.Var) bool) bool {
	if w.anything || slices.Contains(w.variables, v) || ir.IsAggregate(v.Type()) {
		return false
	}
	if isClosed(v) {
		return true
	}
	// Any store but to a sibling, or to a closed variable, may be to v under another name.
	return !w.indirect && !slices.ContainsFunc(w.variables, func(written *types.Var) bool {
		isSibling := owner != nil && slices.Contains(slices.Collect(owner.Fields()), written)
		return !isSibling && !isClosed(written)
	})
}

var writesAnything = &Writes{anything: true}

// WritesOf returns what a function of this package may write.
func (c *Census) WritesOf(fn *types.Func) *Writes {
	if w := c.writes[fn]; w != nil {
		return w
	}
	c.writes[fn] = writesAnything // so is every function that reaches a cycle
	if unit := c.pkg.Unit(fn); unit != nil {
		w := new(Writes)
		ast.Inspect(unit.Node.(*ast.FuncDecl).Body, func(n ast.Node) bool {
			c.noteEffects(w, n)
			return !w.anything
		})
		c.writes[fn] = w
	}
	return c.writes[fn]
}

// WritesOfCall returns what a call may write once its arguments are evaluated.
func (c *Census) WritesOfCall(call *ast.CallExpr) *Writes {
	if c.pkg.Info.Types[call.Fun].IsType() {
		// An address changes when the stack moves, and behind it may be a device register.
		return &Writes{varies: mayBeUnsafePointer(c.pkg.Info.TypeOf(call)) || mayBeUnsafePointer(c.pkg.Info.TypeOf(call.Args[0]))}
	}
	if builtin, ok := c.pkg.Named(call.Fun).(*types.Builtin); ok {
		return c.writesOfBuiltin(builtin, call)
	}
	switch fn := Callee(c.pkg, call); {
	case fn == nil:
		return writesAnything
	case c.pkg.Unit(fn) != nil:
		return c.WritesOf(fn)
	case c.outside.Effect(fn) == Anything || c.handsOverCode(call):
		return writesAnything
	default:
		return &Writes{indirect: c.outside.Effect(fn) == Fills, varies: c.outside.Effect(fn) < Answers}
	}
}

func mayBeUnsafePointer(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Interface:
		return slices.ContainsFunc(slices.Collect(t.EmbeddedTypes()), mayBeUnsafePointer)
	case *types.Union:
		return slices.ContainsFunc(slices.Collect(t.Terms()), func(term *types.Term) bool { return mayBeUnsafePointer(term.Type()) })
	}
	return isUnsafePointer(t)
}

func (c *Census) writesOfBuiltin(builtin *types.Builtin, call *ast.CallExpr) *Writes {
	switch builtin.Name() {
	case "append", "copy", "clear":
		slice, ok := c.pkg.Info.TypeOf(call.Args[0]).Underlying().(*types.Slice)
		return &Writes{indirect: true, anything: !ok || ir.IsAggregate(slice.Elem())}
	case "delete":
		return &Writes{indirect: true}
	case "close":
		return writesAnything
	case "len", "cap":
		switch c.pkg.Info.TypeOf(call.Args[0]).Underlying().(type) {
		case *types.Chan, *types.Interface:
			return &Writes{varies: true}
		}
	}
	return &Writes{varies: builtin.Name() == "recover" || builtin.Pkg() == types.Unsafe}
}

// handsOverCode reports whether a callee gets a function, or methods, that it could call.
func (c *Census) handsOverCode(call *ast.CallExpr) bool {
	signature, ok := c.pkg.Info.TypeOf(call.Fun).Underlying().(*types.Signature)
	if !ok {
		return true
	}
	params := signature.Params()
	for i, arg := range call.Args {
		wanted, given := params.At(min(i, params.Len()-1)).Type(), c.pkg.Info.TypeOf(arg)
		if list, isList := wanted.(*types.Slice); isList && signature.Variadic() && i >= params.Len()-1 {
			wanted = list.Elem()
		}
		_, isSeveral := given.(*types.Tuple)
		_, isFunction := wanted.Underlying().(*types.Signature)
		if isSeveral || isFunction || types.IsInterface(wanted) && !isPlainData(given) {
			return true
		}
	}
	return false
}

// isPlainData reports whether t is a basic type without methods, or a slice of such.
func isPlainData(t types.Type) bool {
	if named, ok := types.Unalias(t).(*types.Named); ok && named.NumMethods() > 0 {
		return false
	}
	if slice, ok := types.Unalias(t).(*types.Slice); ok {
		return isPlainData(slice.Elem())
	}
	_, isBasic := t.Underlying().(*types.Basic)
	return isBasic
}

func (c *Census) noteEffects(w *Writes, n ast.Node) {
	for _, target := range Targets(n) {
		c.noteStore(w, target)
	}
	switch n := n.(type) {
	case *ast.RangeStmt:
		switch c.pkg.Info.TypeOf(n.X).Underlying().(type) {
		case *types.Chan, *types.Signature, *types.Interface:
			w.anything = true
		case *types.Map:
			w.varies = true
		}
	case *ast.CallExpr:
		w.add(c.WritesOfCall(n))
	case *ast.UnaryExpr:
		w.anything = w.anything || n.Op == token.ARROW
	case *ast.GoStmt, *ast.SendStmt, *ast.SelectStmt:
		w.anything = true
	}
}

func (c *Census) noteStore(w *Writes, target ast.Expr) {
	v := named(c.pkg, target)
	_, isName := ast.Unparen(target).(*ast.Ident)
	switch {
	case target == nil || isName && (v == nil || v.Kind() != types.PackageVar):
	case ir.IsAggregate(c.pkg.Info.TypeOf(target)):
		w.anything = true
	case v == nil:
		w.indirect = true
	default:
		w.write(v)
	}
}

func (w *Writes) add(other *Writes) {
	w.anything, w.indirect, w.varies = w.anything || other.anything, w.indirect || other.indirect, w.varies || other.varies
	for _, v := range other.variables {
		w.write(v)
	}
}

func (w *Writes) write(v *types.Var) {
	if !slices.Contains(w.variables, v) {
		w.variables = append(w.variables, v)
	}
	w.anything = w.anything || len(w.variables) > mostWritten
}
