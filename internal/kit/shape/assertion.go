package shape

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/bitlint/bitlint/internal/kit/view"
)

// IsAssertion reports whether a condition only checks that the code is right:
// it leads to a panic or a test failure, or goes to a helper that asserts it.
func IsAssertion(f *view.Func, n ast.Node) bool {
	switch parent := f.Parent(f.Condition(n)).(type) {
	case *ast.IfStmt:
		block, _ := parent.Else.(*ast.BlockStmt)
		return fails(f, parent.Body.List) || block != nil && fails(f, block.List)
	case *ast.CaseClause:
		return fails(f, parent.Body)
	case *ast.CallExpr:
		return f.File.Test || isFailure(f, parent)
	}
	return false
}

func fails(f *view.Func, body []ast.Stmt) bool {
	for _, stmt := range body {
		if e, ok := stmt.(*ast.ExprStmt); ok {
			if call, ok := e.X.(*ast.CallExpr); ok && isFailure(f, call) {
				return true
			}
		}
	}
	return false
}

func isFailure(f *view.Func, call *ast.CallExpr) bool {
	callee := f.Package.Named(call.Fun)
	if callee == nil {
		return false
	}
	if fn, ok := callee.(*types.Func); ok {
		isOfTesting := fn.Pkg() != nil && fn.Pkg().Path() == "testing"
		if isOfTesting || f.Summaries.NoReturn(fn.Origin(), f.File) {
			return true
		}
	}
	name := strings.ToLower(callee.Name())
	return strings.HasPrefix(name, "panic") || strings.HasPrefix(name, "assert") || strings.HasPrefix(name, "fatal")
}

// Rejects reports whether a condition leads to returning an error.
func Rejects(f *view.Func, n ast.Node) bool {
	branch, ok := f.Parent(f.Condition(n)).(*ast.IfStmt)
	if !ok || len(branch.Body.List) == 0 {
		return false
	}
	ret, ok := branch.Body.List[len(branch.Body.List)-1].(*ast.ReturnStmt)
	if !ok || len(ret.Results) == 0 {
		return false
	}
	failure := types.Universe.Lookup("error").Type().Underlying().(*types.Interface)
	return types.Implements(f.TypeOf(ret.Results[len(ret.Results)-1]), failure)
}

// AlwaysFails reports whether the outcome of a part of a condition leads to the failing arm.
func AlwaysFails(f *view.Func, part ast.Node, outcome bool) bool {
	whole := f.Condition(part)
	for n := part; n != whole; {
		n = f.Parent(n)
		switch e, ok := n.(*ast.BinaryExpr); {
		case !ok:
			outcome = !outcome
		case (e.Op == token.LOR) != outcome:
			return false // the other parts decide
		}
	}
	branch, ok := f.Parent(whole).(*ast.IfStmt)
	return ok && outcome == (fails(f, branch.Body.List) || Rejects(f, part))
}
