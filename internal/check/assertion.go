package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"
)

// isAssertion reports whether a condition only checks that the code is right:
// it leads to a panic or a test failure, or goes to a helper that asserts it.
func (c *context) isAssertion(n ast.Node) bool {
	switch parent := c.parent(c.condition(n)).(type) {
	case *ast.IfStmt:
		block, _ := parent.Else.(*ast.BlockStmt)
		return c.fails(parent.Body.List) || block != nil && c.fails(block.List)
	case *ast.CaseClause:
		return c.fails(parent.Body)
	case *ast.CallExpr:
		return c.File.Test || c.isFailure(parent)
	}
	return false
}

func (c *context) fails(body []ast.Stmt) bool {
	for _, stmt := range body {
		if e, ok := stmt.(*ast.ExprStmt); ok {
			if call, ok := e.X.(*ast.CallExpr); ok && c.isFailure(call) {
				return true
			}
		}
	}
	return false
}

func (c *context) isFailure(call *ast.CallExpr) bool {
	callee := c.pkg.Named(call.Fun)
	if callee == nil {
		return false
	}
	if fn, ok := callee.(*types.Func); ok && (c.Summaries.NoReturn(fn.Origin(), c.File) || fn.Pkg() != nil && fn.Pkg().Path() == "testing") {
		return true
	}
	name := strings.ToLower(callee.Name())
	return strings.HasPrefix(name, "panic") || strings.HasPrefix(name, "assert") || strings.HasPrefix(name, "fatal")
}

// rejects reports whether a condition leads to returning an error.
func (c *context) rejects(n ast.Node) bool {
	branch, ok := c.parent(c.condition(n)).(*ast.IfStmt)
	if !ok || len(branch.Body.List) == 0 {
		return false
	}
	ret, ok := branch.Body.List[len(branch.Body.List)-1].(*ast.ReturnStmt)
	if !ok || len(ret.Results) == 0 {
		return false
	}
	failure := types.Universe.Lookup("error").Type().Underlying().(*types.Interface)
	return types.Implements(c.typeOf(ret.Results[len(ret.Results)-1]), failure)
}

// alwaysFails reports whether the outcome of a part of a condition leads to the failing arm.
func (c *context) alwaysFails(part ast.Node, outcome bool) bool {
	whole := c.condition(part)
	for n := part; n != whole; {
		n = c.parent(n)
		switch e, ok := n.(*ast.BinaryExpr); {
		case !ok:
			outcome = !outcome
		case (e.Op == token.LOR) != outcome:
			return false // the other parts decide
		}
	}
	branch, ok := c.parent(whole).(*ast.IfStmt)
	return ok && outcome == (c.fails(branch.Body.List) || c.rejects(part))
}
