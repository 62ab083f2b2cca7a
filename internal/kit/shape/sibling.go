package shape

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// HasSibling reports whether another operation of the same declaration, closures
// included, matches. In a long one it looks only at those nearby.
func HasSibling(f *view.Func, s view.Site, matches func(*view.Func, view.Site) bool) bool {
	const nearSteps, nearClosures = 256, 16
	at := slices.Index(f.Family, f)
	for _, g := range f.Family[max(0, at-nearClosures):min(len(f.Family), at+nearClosures)] {
		var centre int32
		if g == f {
			centre = s.Index
		}
		for i := max(0, centre-nearSteps); i < min(int32(len(g.Steps)), centre+nearSteps); i++ {
			other := g.Site(i)
			isWritten := other.Kind == ir.Eval && other.Syntax != nil && other.Syntax != s.Syntax
			if isWritten && g.Reaches(i) && g.IsOperation(other.Node) && matches(g, other) {
				return true
			}
		}
	}
	return false
}

// Word returns the expression that a field is cut from by conversions and right shifts.
func Word(f *view.Func, e ast.Expr) ast.Expr {
	e = f.Uncast(e)
	if shift, ok := e.(*ast.BinaryExpr); ok && shift.Op == token.SHR {
		return Word(f, shift.X)
	}
	return e
}

// AreAlike reports whether two expressions are the same but for their constants.
func AreAlike(f *view.Func, a, b ast.Expr) bool {
	a, b = f.Uncast(a), f.Uncast(b)
	if f.Package.IsConstant(a) || f.Package.IsConstant(b) {
		return f.Package.IsConstant(a) == f.Package.IsConstant(b)
	}
	switch a := a.(type) {
	case *ast.BinaryExpr:
		b, ok := b.(*ast.BinaryExpr)
		return ok && a.Op == b.Op && AreAlike(f, a.X, b.X) && AreAlike(f, a.Y, b.Y)
	case *ast.IndexExpr:
		b, ok := b.(*ast.IndexExpr)
		return ok && AreAlike(f, a.X, b.X) && AreAlike(f, a.Index, b.Index)
	}
	return f.Text(a) == f.Text(b)
}
