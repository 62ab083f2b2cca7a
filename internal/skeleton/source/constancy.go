package source

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// Constancy says what holds of a constant expression in other builds.
type Constancy uint8

// The kinds of Constancy.
const (
	Fixed     Constancy = iota // the same value
	NonZero                    // some positive value
	WordLimit                  // the largest or smallest int or uint, whatever its size
	Varying                    // anything
)

// ConstancyOf classifies a constant expression in file f.
func (p *Package) ConstancyOf(e ast.Expr, f *File) Constancy {
	e = ast.Unparen(e)
	if _, ok := e.(*ast.BasicLit); ok {
		return Fixed
	}
	if constancy, ok := p.openFlags(e); ok {
		return constancy
	}
	if p.isWordLimit(e) {
		return WordLimit
	}
	if p.exprScope(e).variesIn(f) {
		return Varying
	}
	return Fixed
}

func (p *Package) isWordLimit(e ast.Expr) bool {
	if not, ok := e.(*ast.UnaryExpr); ok && not.Op == token.XOR {
		t := p.Info.TypeOf(not.X)
		zero, converts := p.Conversion(not.X)
		literal, ok := zero.(*ast.BasicLit)
		return converts && ok && literal.Value == "0" && (t == types.Typ[types.Uint] || t == types.Typ[types.Uintptr])
	}
	obj, ok := p.Named(e).(*types.Const)
	return ok && obj.Pkg() != nil && obj.Pkg().Path() == "math" &&
		slices.Contains([]string{"MaxInt", "MinInt", "MaxUint"}, obj.Name())
}

// openFlags classifies os.O_* flags ORed together. O_RDONLY is zero on every
// port, and the others, O_SYNC aside, are zero on none.
func (p *Package) openFlags(e ast.Expr) (Constancy, bool) {
	if or, ok := ast.Unparen(e).(*ast.BinaryExpr); ok && or.Op == token.OR {
		y, ok := p.openFlags(or.Y)
		if !ok {
			return Varying, false
		}
		x, ok := p.openFlags(or.X)
		if x == NonZero || y == NonZero {
			return NonZero, ok
		}
		return max(x, y), ok
	}
	obj, ok := p.Named(e).(*types.Const)
	if !ok || obj.Pkg() == nil || obj.Pkg().Path() != "os" || !strings.HasPrefix(obj.Name(), "O_") {
		return Varying, false
	}
	switch obj.Name() {
	case "O_RDONLY":
		return Fixed, true
	case "O_SYNC":
		return Varying, true
	}
	return NonZero, true
}

// HasOpenType reports whether a constant expression can have another type in
// another build of f. A conversion or a built-in function settles it.
func (p *Package) HasOpenType(e ast.Expr, f *File) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.BinaryExpr:
		isShift := e.Op == token.SHL || e.Op == token.SHR
		return p.HasOpenType(e.X, f) || !isShift && p.HasOpenType(e.Y, f)
	case *ast.UnaryExpr:
		return p.HasOpenType(e.X, f)
	case *ast.CallExpr:
		builtin, ok := p.Named(e.Fun).(*types.Builtin)
		choosesArgument := ok && (builtin.Name() == "min" || builtin.Name() == "max")
		return choosesArgument && slices.ContainsFunc(e.Args, func(arg ast.Expr) bool { return p.HasOpenType(arg, f) })
	}
	return p.ConstancyOf(e, f) == Varying
}
