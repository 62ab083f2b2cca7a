package edit

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/kit/view"
)

// readsMemory reports whether a later call of the statement could change the value
// of e. Whether the compiler reads it first depends on the operators around it.
func readsMemory(f *view.Func, e ast.Expr) bool {
	switch e := f.Uncast(e).(type) {
	case *ast.BinaryExpr:
		return readsMemory(f, e.X) || readsMemory(f, e.Y)
	case *ast.Ident:
		variable, ok := f.Package.Info.Uses[e].(*types.Var)
		return ok && (variable.Kind() == types.PackageVar || isShared(f, variable))
	default:
		return !f.Package.IsConstant(e)
	}
}

// isShared reports whether a local variable is used in any way that could hand on its address.
func isShared(f *view.Func, variable *types.Var) (shared bool) {
	ast.PreorderStack(f.Node, nil, func(n ast.Node, stack []ast.Node) bool {
		if name, ok := n.(*ast.Ident); ok && f.Package.Info.Uses[name] == variable {
			unary, isUnary := f.Parent(name).(*ast.UnaryExpr)
			_, callsMethod := f.Parent(name).(*ast.SelectorExpr)
			isCaptured := slices.ContainsFunc(stack, func(outer ast.Node) bool {
				_, isClosure := outer.(*ast.FuncLit)
				return isClosure && variable.Pos() < outer.Pos()
			})
			shared = shared || isUnary && unary.Op == token.AND || callsMethod || isCaptured
		}
		return !shared
	})
	return shared
}
