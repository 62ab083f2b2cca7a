package source

import (
	"go/ast"
	"go/constant"
	"go/token"
)

// IsSwitchedOff reports whether a constant condition keeps this build from the
// last node of path.
func (p *Package) IsSwitchedOff(path []ast.Node) bool {
	for i, n := range path[:len(path)-1] {
		switch n := n.(type) {
		case *ast.IfStmt:
			inBody, inElse := path[i+1] == ast.Node(n.Body), path[i+1] == n.Else
			if inElse && p.isAlways(n.Cond, true) || inBody && p.isAlways(n.Cond, false) {
				return true
			}
		case *ast.CaseClause:
			// A clause of a switch on constants is on or off; one that is on is rare enough to pass over.
			choice, ok := path[i-2].(*ast.SwitchStmt)
			if ok && (choice.Tag != nil && p.IsConstant(choice.Tag) ||
				choice.Tag == nil && len(n.List) == 1 && p.isAlways(n.List[0], false)) {
				return true
			}
		}
	}
	return false
}

// isAlways reports whether its constant parts give a condition the outcome.
func (p *Package) isAlways(cond ast.Expr, outcome bool) bool {
	if value := p.Info.Types[cond].Value; value != nil {
		return value.Kind() == constant.Bool && constant.BoolVal(value) == outcome
	}
	e, ok := ast.Unparen(cond).(*ast.BinaryExpr)
	onePartDecides := ok && (e.Op == token.LOR && outcome || e.Op == token.LAND && !outcome)
	return onePartDecides && (p.isAlways(e.X, outcome) || p.isAlways(e.Y, outcome))
}
