package explain

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

// An item is an integer or boolean expression with what is known of it.
type item struct {
	expr       ast.Expr
	start, end token.Position
	// value is empty if the expression is never evaluated.
	value lattice.Value
	sign  lattice.Sign
	// at has no Facts for a condition that is known only by its parts.
	at point
}

// collect lists the expressions under root in source order, outermost first.
func (e *File) collect(root ast.Node) (items []item) {
	var dead ast.Node // the statement being visited, if nothing leads to it
	afterJump := map[ast.Node]bool{}
	ast.PreorderStack(root, nil, func(n ast.Node, stack []ast.Node) bool {
		e.noteStatement(n, afterJump)
		if dead != nil && n.Pos() >= dead.End() {
			dead = nil
		}
		if dead == nil && afterJump[n] {
			dead = n
		}
		expr, ok := n.(ast.Expr)
		if !ok {
			return true
		}
		selector, isSelected := stack[len(stack)-1].(*ast.SelectorExpr)
		if e.pkg.IsConstant(expr) || e.pkg.Info.Types[expr].IsType() || isSelected && selector.Sel == n {
			return false
		}
		typ := ir.TypeOf(e.pkg.Info.TypeOf(expr))
		if _, parenthesised := n.(*ast.ParenExpr); parenthesised || !typ.Tracked() {
			return true
		}
		it := item{expr: expr, sign: typ.Sign, value: lattice.Empty(typ.WidthIn(e.pkg.WordSize))}
		if value, at, known := e.valueOf(expr); known && value.Width() == it.value.Width() {
			it.value, it.at = value, at
		} else if dead == nil && !e.stranded[expr] {
			return true // an address is taken, or a name declared
		}
		it.start, it.end = e.position(expr.Pos()), e.position(expr.End())
		items = append(items, it)
		return true
	})
	return items
}

// noteStatement records assignments, and the statements that follow a jump.
func (e *File) noteStatement(n ast.Node, afterJump map[ast.Node]bool) {
	targets := census.Targets(n)
	var list []ast.Stmt
	switch n := n.(type) {
	case *ast.ValueSpec:
		for _, name := range n.Names {
			targets = append(targets, name)
		}
	case *ast.BlockStmt:
		list = n.List
	case *ast.CaseClause:
		list = n.Body
	}
	for _, target := range targets {
		if selector, ok := target.(*ast.SelectorExpr); ok {
			e.assignments[selector.Sel] = n
		} else if target != nil {
			e.assignments[target] = n
		}
	}
	jumped := false
	for _, stmt := range list {
		_, labelled := stmt.(*ast.LabeledStmt)
		if jumped = jumped && !labelled; jumped {
			afterJump[stmt] = true
		}
		jumped = jumped || e.jumps(stmt)
	}
}

func (e *File) jumps(stmt ast.Stmt) bool {
	switch stmt := stmt.(type) {
	case *ast.ReturnStmt, *ast.BranchStmt:
		return true
	case *ast.ExprStmt:
		call, ok := stmt.X.(*ast.CallExpr)
		return ok && e.pkg.Named(call.Fun) == types.Universe.Lookup("panic")
	}
	return false
}

func (e *File) valueOf(expr ast.Expr) (value lattice.Value, at point, known bool) {
	expr = ast.Unparen(expr)
	at, known = e.shown[expr]
	if selector, ok := expr.(*ast.SelectorExpr); ok && !known {
		at, known = e.shown[selector.Sel]
	}
	if !known {
		value, known = e.fromParts(expr)
		return value, point{}, known
	}
	id := at.Steps[at.step].Node
	switch {
	case !at.Tracks(id):
		return value, at, false
	case !at.runs:
		return lattice.Empty(at.Width(id)), at, true
	}
	return at.At(at.step, id), at, true
}

// fromParts decides a condition that became branches, and so has no value of its own.
func (e *File) fromParts(expr ast.Expr) (lattice.Value, bool) {
	part := func(expr ast.Expr) lattice.Value {
		if value, _, known := e.valueOf(expr); known {
			return value
		}
		if e.stranded[ast.Unparen(expr)] {
			return lattice.Empty(1)
		}
		return lattice.Top(1)
	}
	switch expr := expr.(type) {
	case *ast.UnaryExpr:
		if expr.Op == token.NOT {
			return transfer.Not(part(expr.X)), true
		}
	case *ast.BinaryExpr:
		if expr.Op == token.LAND || expr.Op == token.LOR {
			// The right side is known only where the left has not settled the matter.
			settles := lattice.Const(1, 0)
			if expr.Op == token.LOR {
				settles = lattice.Const(1, 1)
			}
			left := part(expr.X)
			if left.SubsetOf(settles) {
				return left, true
			}
			return left.Meet(settles).Join(part(expr.Y)), true
		}
	}
	return lattice.Value{}, false
}
