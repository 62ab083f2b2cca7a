package check

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/bitlint/bitlint/internal/ir"
)

// parent returns the nearest node around n that is not a parenthesis.
func (u *Unit) parent(n ast.Node) ast.Node {
	if u.parents == nil {
		u.parents = map[ast.Node]ast.Node{}
		ast.PreorderStack(u.Node, nil, func(n ast.Node, stack []ast.Node) bool {
			for i := len(stack) - 1; i >= 0; i-- {
				if _, skip := stack[i].(*ast.ParenExpr); !skip {
					u.parents[n] = stack[i]
					break
				}
			}
			return true
		})
	}
	if arm, ok := n.(*ir.Case); ok {
		n = arm.Expr
	}
	return u.parents[n]
}

func isLogical(n ast.Node) bool {
	e, ok := n.(*ast.BinaryExpr)
	return ok && (e.Op == token.LAND || e.Op == token.LOR)
}

// condition returns the whole condition that n is a part of.
func (u *Unit) condition(n ast.Node) ast.Node {
	for {
		parent := u.parent(n)
		if not, ok := parent.(*ast.UnaryExpr); !isLogical(parent) && (!ok || not.Op != token.NOT) {
			return n
		}
		n = parent
	}
}

// wholeExpression returns the largest run of operators, short of && and ||, around n.
func (u *Unit) wholeExpression(n ast.Node) ast.Node {
	for {
		parent, ok := u.parent(n).(*ast.BinaryExpr)
		if !ok || isLogical(parent) {
			return n
		}
		n = parent
	}
}

// parts returns the comparisons and other leaves of a condition, in order.
func parts(n ast.Node, leaves []ast.Node) []ast.Node {
	switch e := n.(type) {
	case *ast.ParenExpr:
		return parts(e.X, leaves)
	case *ast.UnaryExpr:
		if e.Op == token.NOT {
			return parts(e.X, leaves)
		}
	case *ast.BinaryExpr:
		if isLogical(e) {
			return parts(e.Y, parts(e.X, leaves))
		}
	}
	return append(leaves, n)
}

// unconverted strips parentheses and conversions.
func (c *context) unconverted(e ast.Expr) ast.Expr {
	for {
		e = ast.Unparen(e)
		inner, ok := c.pkg.Conversion(e)
		if !ok {
			return e
		}
		e = inner
	}
}

func (c *context) isLiteral(e ast.Expr) bool {
	_, ok := c.unconverted(e).(*ast.BasicLit)
	return ok
}

func (c *context) namedConstant(e ast.Expr) *types.Const {
	constant, _ := c.pkg.Named(c.unconverted(e)).(*types.Const)
	return constant
}

// mentionsName reports whether a constant expression uses a named constant.
func (c *context) mentionsName(e ast.Expr) (found bool) {
	ast.Inspect(e, func(n ast.Node) bool {
		if id, ok := n.(*ast.Ident); ok && !found {
			_, found = c.pkg.Info.Uses[id].(*types.Const)
		}
		return !found
	})
	return found
}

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

// rejects reports whether a condition leads straight to returning an error.
func (c *context) rejects(n ast.Node) bool {
	branch, ok := c.parent(c.condition(n)).(*ast.IfStmt)
	if !ok || len(branch.Body.List) != 1 {
		return false
	}
	ret, ok := branch.Body.List[0].(*ast.ReturnStmt)
	return ok && len(ret.Results) > 0 && types.Identical(c.typeOf(ret.Results[len(ret.Results)-1]), types.Universe.Lookup("error").Type())
}

// statements returns the list that holds stmt, or nil if it stands alone.
func (u *Unit) statements(stmt ast.Node) []ast.Stmt {
	switch parent := u.parent(stmt).(type) {
	case *ast.BlockStmt:
		return parent.List
	case *ast.CaseClause:
		return parent.Body
	case *ast.CommClause:
		return parent.Body
	}
	return nil
}
