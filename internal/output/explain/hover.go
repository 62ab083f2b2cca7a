package explain

import (
	"cmp"
	"go/ast"
	"go/token"
	"strings"
)

// A Hover is what is known of the expression between two positions, as lines of text.
type Hover struct {
	Start, End token.Position
	Text       string
}

// Hover describes the innermost integer or boolean expression at a line and a column of bytes, both from 1.
// On the name of a function it draws the map.
func (e *File) Hover(line, column int) (hover Hover, ok bool) {
	compare := func(p token.Position) int { return cmp.Or(p.Line-line, p.Column-column) }
	if name, formats := e.mapOn(line); name != nil && compare(e.position(name.Pos())) <= 0 && compare(e.position(name.End())) > 0 {
		return Hover{e.position(name.Pos()), e.position(name.End()), describeFormats(formats)}, true
	}
	for _, unit := range e.unitsOn(line, line) {
		items, _ := e.solve(unit) // the findings say so if a function cannot be solved
		byExpr := map[ast.Expr]item{}
		for _, it := range items {
			if it.start.Line <= line && line <= it.end.Line {
				byExpr[it.expr] = it
			}
		}
		var found *item
		ast.Inspect(unit.Node, func(n ast.Node) bool {
			if n == nil || compare(e.position(n.Pos())) > 0 || compare(e.position(n.End())) <= 0 {
				return false
			}
			if _, isBody := n.(*ast.BlockStmt); isBody {
				found = nil // the call around a function literal says nothing of its body
			}
			if target := e.updatedAt(n, compare); target != nil {
				n = target
			}
			if expr, isExpr := n.(ast.Expr); isExpr && byExpr[expr].expr != nil {
				found = new(byExpr[expr])
			}
			return true
		})
		if found != nil {
			return Hover{found.start, found.end, e.describe(*found)}, true
		}
	}
	return Hover{}, false
}

// updatedAt returns the target of x += y or x++, if a place is on the operator.
func (e *File) updatedAt(n ast.Node, compare func(token.Position) int) (target ast.Expr) {
	var at token.Pos
	var operator token.Token
	switch n := n.(type) {
	case *ast.AssignStmt:
		target, at, operator = n.Lhs[0], n.TokPos, n.Tok
	case *ast.IncDecStmt:
		target, at, operator = n.X, n.TokPos, n.Tok
	}
	if target == nil || compare(e.position(at)) > 0 || compare(e.position(at+token.Pos(len(operator.String())))) <= 0 {
		return nil
	}
	return target
}

// SolveNext prepares one more function for Hover, and reports whether there was one.
func (e *File) SolveNext() bool {
	for ; e.prepared < len(e.units); e.prepared++ {
		if _, isSolved := e.solved[e.units[e.prepared]]; !isSolved {
			_, _ = e.solve(e.units[e.prepared])
			return true
		}
	}
	return false
}

func (e *File) describe(it item) string {
	if text, ok := e.described[it.expr]; ok {
		return text
	}
	p := &page{}
	p.diagram(e.diagramOf(it))
	e.described[it.expr] = strings.TrimSuffix(p.String(), "\n")
	return e.described[it.expr]
}
