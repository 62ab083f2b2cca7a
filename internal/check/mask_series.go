package check

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/bitlint/bitlint/internal/ir"
)

// isInSeries reports whether other fields are cut from the same value, or the
// same mask is used close by: leaving one out would break the pattern.
func (c *context) isInSeries(s site, kept operand) bool {
	const nearSteps = 256
	for i := max(0, s.index-nearSteps); i < min(int32(len(c.Steps)), s.index+nearSteps); i++ {
		other := c.site(i)
		if other.Kind != ir.Eval || other.Syntax == nil || other.Node == s.Node || !c.Reaches(i) {
			continue
		}
		_, tracked := c.Operation(other.Node)
		if !tracked || other.X == s.Node || c.DependsOn(kept.id, func(id ir.ID) bool { return id == other.Node }) {
			continue
		}
		if s.op != ir.Or && c.cutsSameWord(other, kept) || other.op == s.op && c.repeatsMask(other, s, kept) {
			return true
		}
	}
	return false
}

// cutsSameWord reports whether other takes another field from where kept comes from.
func (c *context) cutsSameWord(other site, kept operand) bool {
	data := operand{other.X, other.x}
	switch other.op {
	case ir.And, ir.Rem:
		if c.IsConst(other.X) {
			data = operand{other.Y, other.y}
		}
		mask := c.value(other, c.Nodes[other.Node].Other(data.id))
		if data.id == kept.id && changesNothing(other.op, c.value(other, data.id), mask, c.Sign(data.id)) {
			return false
		}
	case ir.Shr, ir.Div, ir.Convert:
		if other.op == ir.Convert && c.Width(other.Node) >= c.Width(other.X) {
			return false
		}
	default:
		return false
	}
	// A guard such as n>>8 != 0 is why the mask is redundant, and is no field.
	if data.id == kept.id && c.isSpelledInComparison(other) {
		return false
	}
	// A store may lie between two reads of p[0], so the text counts too.
	mine, theirs := c.word(kept.expr), c.word(data.expr)
	_, isVariable := mine.(*ast.Ident)
	return c.origin(data.id) == c.origin(kept.id) || !isVariable && c.isAccess(mine) && c.text(mine) == c.text(theirs)
}

func (c *context) isSpelledInComparison(s site) bool {
	parent, ok := c.parent(s.Syntax).(*ast.BinaryExpr)
	return ok && ir.BinaryOp(parent.Op).IsComparison()
}

// origin returns the value that a field is cut from.
func (c *context) origin(id ir.ID) ir.ID {
	const mostShifts = 16
	for range mostShifts {
		if n := &c.Nodes[id]; n.Op != ir.Shr && n.Op != ir.Div && (n.Op != ir.Convert || !c.Tracks(n.X)) {
			break
		}
		id = c.Nodes[id].X
	}
	return id
}

// word is origin for syntax.
func (c *context) word(e ast.Expr) ast.Expr {
	e = c.unconverted(e)
	if shift, ok := e.(*ast.BinaryExpr); ok && shift.Op == token.SHR {
		return c.word(shift.X)
	}
	return e
}

// repeatsMask reports whether other applies the mask of s for the same target on
// another path, or to some effect on a line nearby or in the same words.
func (c *context) repeatsMask(other, s site, kept operand) bool {
	const nearLines = 3
	mask := c.Nodes[s.Node].Other(kept.id)
	if other.X != mask && other.Y != mask {
		return false
	}
	mine, isAssigned := c.parent(c.wholeExpression(s.Syntax)).(*ast.AssignStmt)
	theirs, alsoAssigned := c.parent(c.wholeExpression(other.Syntax)).(*ast.AssignStmt)
	if isAssigned && alsoAssigned && other.Block != s.Block && c.text(mine.Lhs[0]) == c.text(theirs.Lhs[0]) && other.X != s.X {
		return true
	}
	data := c.Nodes[other.Node].Other(mask)
	if changesNothing(s.op, c.value(other, data), c.value(other, mask), c.Sign(data)) {
		return false
	}
	distance := c.File.Line(other.Syntax.Pos()) - c.File.Line(s.Syntax.Pos())
	_, isVariable := kept.expr.(*ast.Ident)
	areAlike := c.Blocks[other.Block].Dominator == c.Blocks[s.Block].Dominator // one block, or two arms of a branch
	return areAlike && max(distance, -distance) <= nearLines || !isVariable && c.text(other.Syntax) == c.text(s.Syntax)
}

// isOneOfAccessors recognises a series that is spread over one-line methods.
func (c *context) isOneOfAccessors(kept operand) bool {
	decls := c.File.Syntax.Decls
	own, ok := accessor(c.Node)
	if !ok {
		return false
	}
	at, _ := slices.BinarySearchFunc(decls, c.Node.Pos(), func(d ast.Decl, pos token.Pos) int { return int(d.Pos() - pos) })
	for _, decl := range decls[max(at-1, 0):min(at+2, len(decls))] {
		if result, ok := accessor(decl); ok && result != own {
			if test, ok := ast.Unparen(result).(*ast.BinaryExpr); ok && ir.BinaryOp(test.Op).IsComparison() {
				result = test.X
			}
			if and, ok := c.unconverted(result).(*ast.BinaryExpr); ok && and.Op == token.AND && c.text(c.word(and.X)) == c.text(c.word(kept.expr)) {
				return true
			}
		}
	}
	return false
}

// accessor returns the result of a method that only returns it.
func accessor(n ast.Node) (ast.Expr, bool) {
	method, ok := n.(*ast.FuncDecl)
	if !ok || method.Recv == nil || method.Body == nil || len(method.Body.List) != 1 {
		return nil, false
	}
	only, ok := method.Body.List[0].(*ast.ReturnStmt)
	if !ok || len(only.Results) != 1 {
		return nil, false
	}
	return only.Results[0], true
}
