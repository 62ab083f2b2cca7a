package check

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/bitlint/bitlint/internal/ir"
)

// parent returns the nearest node around n that is not a parenthesis.
func (u *Unit) parent(n ast.Node) ast.Node {
	if u.parents == nil {
		u.parents, u.wholes = map[ast.Node]ast.Node{}, map[ast.Node]ast.Node{}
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
	parent, ok := u.parent(n).(*ast.BinaryExpr)
	if !ok || isLogical(parent) {
		return n
	}
	// Each term of a long sum would climb all of it.
	if u.wholes[parent] == nil {
		u.wholes[parent] = u.wholeExpression(parent)
	}
	return u.wholes[parent]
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
