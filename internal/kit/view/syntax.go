package view

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// Parent returns the nearest node around n that is not a parenthesis.
func (u *Unit) Parent(n ast.Node) ast.Node {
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

// IsLogical reports whether n is an && or an ||.
func IsLogical(n ast.Node) bool {
	e, ok := n.(*ast.BinaryExpr)
	return ok && (e.Op == token.LAND || e.Op == token.LOR)
}

// Condition returns the whole condition that n is a part of.
func (u *Unit) Condition(n ast.Node) ast.Node {
	for {
		parent := u.Parent(n)
		if not, ok := parent.(*ast.UnaryExpr); !IsLogical(parent) && (!ok || not.Op != token.NOT) {
			return n
		}
		n = parent
	}
}

// WholeExpression returns the largest run of operators, short of && and ||, around n.
func (u *Unit) WholeExpression(n ast.Node) ast.Node {
	parent, ok := u.Parent(n).(*ast.BinaryExpr)
	if !ok || IsLogical(parent) {
		return n
	}
	// Each term of a long sum would climb all of it.
	if u.wholes[parent] == nil {
		u.wholes[parent] = u.WholeExpression(parent)
	}
	return u.wholes[parent]
}

// Parts returns the comparisons and other leaves of a condition, in order.
func Parts(n ast.Node, leaves []ast.Node) []ast.Node {
	switch e := n.(type) {
	case *ast.ParenExpr:
		return Parts(e.X, leaves)
	case *ast.UnaryExpr:
		if e.Op == token.NOT {
			return Parts(e.X, leaves)
		}
	case *ast.BinaryExpr:
		if IsLogical(e) {
			return Parts(e.Y, Parts(e.X, leaves))
		}
	}
	return append(leaves, n)
}

// Uncast strips parentheses and conversions.
func (u *Unit) Uncast(e ast.Expr) ast.Expr {
	for {
		e = ast.Unparen(e)
		inner, ok := u.Package.Conversion(e)
		if !ok {
			return e
		}
		e = inner
	}
}

// IsLiteral reports whether e is a number as such, perhaps converted.
func (u *Unit) IsLiteral(e ast.Expr) bool {
	_, ok := u.Uncast(e).(*ast.BasicLit)
	return ok
}

// NamedConstant returns the constant that e names, perhaps converted, or nil.
func (u *Unit) NamedConstant(e ast.Expr) *types.Const {
	constant, _ := u.Package.Named(u.Uncast(e)).(*types.Const)
	return constant
}

// MentionsName reports whether a constant expression uses a named constant.
func (u *Unit) MentionsName(e ast.Expr) (found bool) {
	ast.Inspect(e, func(n ast.Node) bool {
		if id, ok := n.(*ast.Ident); ok && !found {
			_, found = u.Package.Info.Uses[id].(*types.Const)
		}
		return !found
	})
	return found
}

// Statements returns the list that holds stmt, or nil if it stands alone.
func (u *Unit) Statements(stmt ast.Node) []ast.Stmt {
	switch parent := u.Parent(stmt).(type) {
	case *ast.BlockStmt:
		return parent.List
	case *ast.CaseClause:
		return parent.Body
	case *ast.CommClause:
		return parent.Body
	}
	return nil
}

// Within reports whether a node lies inside another, which may be nil.
func Within(inner, outer ast.Node) bool {
	return outer != nil && outer.Pos() <= inner.Pos() && inner.End() <= outer.End()
}

// TypeOf returns the type of an expression.
func (u *Unit) TypeOf(e ast.Expr) types.Type { return u.Package.Info.TypeOf(e) }

// Text quotes code for a message.
func (u *Unit) Text(n ast.Node) string { return u.File.Quote(n) }

// Line returns the line of a position, as a message gives it.
func (u *Unit) Line(pos token.Pos) int { return u.Package.Fset.Position(pos).Line }
