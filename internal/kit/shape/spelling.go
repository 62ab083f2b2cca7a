// Package shape recognises what several checks ask about: what the text alone
// says, the parts of a condition, an assertion, where a value goes.
package shape

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// deepestSpelling is how many operators of an expression's text are read.
const deepestSpelling = 8

// Spelled returns what the text of an expression says about its value, with
// nothing known of its variables. A fault that shows in the text is a slip of
// the pen; one that needs more may be caution.
func Spelled(f *view.Func, o view.Operand) lattice.Value { return spelled(f, o, deepestSpelling) }

// SpelledResult is Spelled for the result of an operation.
func SpelledResult(f *view.Func, s view.Site) lattice.Value {
	return spelledResult(f, s, deepestSpelling)
}

func spelled(f *view.Func, o view.Operand, depth int) lattice.Value {
	if !f.Tracks(o.ID) {
		return lattice.Value{}
	}
	if o.Expr == nil || f.Package.IsConstant(o.Expr) {
		return f.Defined(o.ID)
	}
	if s, ok := f.SiteOf(o.Expr); ok && depth > 0 && s.Node == o.ID && f.IsOperation(s.Node) {
		return spelledResult(f, s, depth-1)
	}
	return lattice.Top(f.Width(o.ID))
}

func spelledResult(f *view.Func, s view.Site, depth int) lattice.Value {
	o, _ := f.Operation(s.Node)
	return o.Apply(spelled(f, s.First(), depth), spelled(f, s.Second(), depth), lattice.Value{})
}

// IsFixedAsSpelled reports whether the text alone gives an operation one value.
func IsFixedAsSpelled(f *view.Func, s view.Site) bool {
	_, fixed := SpelledResult(f, s).Const()
	return fixed
}

// BitOperation returns the operation that an operand spells, under any conversions.
func BitOperation(f *view.Func, o view.Operand) (view.Site, bool) {
	inner, ok := f.SiteOf(f.Uncast(o.Expr))
	_, tracked := f.Operation(f.Unconverted(o.ID))
	return inner, ok && tracked && (inner.Op.IsBitwise() || inner.Op == ir.Rem)
}

// SpellsBits reports whether an operand is written as a mask, a shift or a remainder.
func SpellsBits(f *view.Func, o view.Operand) bool {
	_, ok := BitOperation(f, o)
	return ok
}

// IsNarrowed recognises byte(x & 0xff), which says that the loss is meant.
func IsNarrowed(f *view.Func, s view.Site) bool {
	call, ok := f.Parent(s.Syntax).(*ast.CallExpr)
	if !ok {
		return false
	}
	conversion, ok := f.SiteOf(call)
	return ok && conversion.Op == ir.Convert && f.Tracks(conversion.Node) && f.Width(conversion.Node) < f.Width(s.Node)
}

// IsOr reports whether n is an | or an |=.
func IsOr(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.BinaryExpr:
		return n.Op == token.OR
	case *ast.AssignStmt:
		return n.Tok == token.OR_ASSIGN
	}
	return false
}

// IsInert reports whether evaluating e has no effect and cannot panic.
func IsInert(f *view.Func, e ast.Expr) bool {
	_, isVariable := f.Uncast(e).(*ast.Ident)
	return isVariable || f.Package.IsConstant(e)
}

// IsAccess reports whether e only names a place, without calls. An element of
// a map is left out, since assigning to it creates it.
func IsAccess(f *view.Func, e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.SelectorExpr:
		return IsAccess(f, e.X)
	case *ast.StarExpr:
		return IsAccess(f, e.X)
	case *ast.IndexExpr:
		_, isMap := f.TypeOf(e.X).Underlying().(*types.Map)
		return !isMap && IsAccess(f, e.X) && IsInert(f, e.Index)
	}
	return IsInert(f, e)
}
