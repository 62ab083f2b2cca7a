package soundness

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
)

const noOverflowMark = "//bitlint:nooverflow"

// silenceClaims returns what conv and nooverflow claim by not reporting an operation.
func (p *probe) silenceClaims(reportedBy []string) []claim {
	isMarked := p.function.Doc != nil && p.function.Doc.List[0].Text == noOverflowMark
	check, kind, applies := "conv", silentConv, p.kind == conversion
	// In a marked function, nooverflow speaks for conv.
	if isMarked {
		check, kind, applies = "nooverflow", silentMarked, p.canOverflow()
	}
	if !applies || slices.Contains(reportedBy, check) || p.seen.overflows > 0 && (p.mayBeTested() || p.mayBePiece()) {
		return nil
	}
	return []claim{{kind, check + " does not report it", p.seen.overflows == 0}}
}

func (p *probe) canOverflow() bool {
	var op token.Token
	switch n := p.node.(type) {
	case *ast.BinaryExpr:
		op = n.Op
	case *ast.AssignStmt:
		op = n.Tok + token.ADD - token.ADD_ASSIGN
	default:
		return p.kind == arithmetic || p.kind == conversion
	}
	return p.kind == arithmetic && slices.Contains([]token.Token{token.ADD, token.SUB, token.MUL, token.QUO, token.SHL}, op)
}

// A textSet holds expressions by their spelling. The exemptions are judged from
// syntax alone, and so allow somewhat more than the documentation does.
type textSet map[string]bool

func (s textSet) has(e ast.Expr) bool { return s[types.ExprString(ast.Unparen(e))] }

func (s textSet) add(e ast.Expr) { s[types.ExprString(ast.Unparen(e))] = true }

func (s textSet) addParts(e ast.Expr) {
	for n := range ast.Preorder(e) {
		if part, ok := n.(ast.Expr); ok {
			s.add(part)
		}
	}
}

// spread calls visit for each assignment in a function, until the set stops growing.
func (s textSet) spread(function *ast.FuncDecl, visit func(target, value ast.Expr)) {
	for size := -1; size != len(s); {
		size = len(s)
		for n := range ast.Preorder(function) {
			if stmt, ok := n.(*ast.AssignStmt); ok {
				for i, target := range stmt.Lhs {
					visit(target, stmt.Rhs[min(i, len(stmt.Rhs)-1)])
				}
			}
		}
	}
}

// mayBeTested reports whether the result reaches a comparison, which may be an overflow test.
func (p *probe) mayBeTested() bool {
	compared := textSet{}
	for n := range ast.Preorder(p.function) {
		if e, ok := n.(*ast.BinaryExpr); ok && e.Op.Precedence() == token.EQL.Precedence() {
			compared.addParts(e)
		}
	}
	compared.spread(p.function, func(target, value ast.Expr) {
		if compared.has(target) {
			compared.addParts(value)
		}
	})
	switch n := p.node.(type) {
	case *ast.AssignStmt:
		return compared.has(n.Lhs[0])
	case *ast.IncDecStmt:
		return compared.has(n.X)
	}
	return compared.has(p.node.(ast.Expr))
}

// mayBePiece reports whether p narrows a word that the function also shifts right.
func (p *probe) mayBePiece() bool {
	if p.kind != conversion {
		return false
	}
	call := p.node.(*ast.CallExpr)
	if to, from := p.sizeOf(call), p.sizeOf(call.Args[0]); to != 0 && from != 0 && to >= from {
		return false
	}
	shifted := textSet{}
	for n := range ast.Preorder(p.function) {
		if e, ok := n.(*ast.BinaryExpr); ok && e.Op == token.SHR {
			shifted.add(p.wordOf(e.X))
		} else if stmt, ok := n.(*ast.AssignStmt); ok && stmt.Tok == token.SHR_ASSIGN {
			shifted.add(stmt.Lhs[0])
		}
	}
	shifted.spread(p.function, func(target, value ast.Expr) {
		if word := p.wordOf(value); types.ExprString(target) != "_" && (shifted.has(target) || shifted.has(word)) {
			shifted.add(target)
			shifted.add(word)
		}
	})
	return shifted.has(p.wordOf(call))
}

// sizeOf returns 0 for a type parameter.
func (p *probe) sizeOf(e ast.Expr) int64 {
	if basic, ok := p.pkg.TypesInfo.TypeOf(e).Underlying().(*types.Basic); ok {
		return p.pkg.TypesSizes.Sizeof(basic)
	}
	return 0
}

// wordOf looks through the conversions, shifts and masks that cut a piece from a word.
func (p *probe) wordOf(e ast.Expr) ast.Expr {
	switch e := ast.Unparen(e).(type) {
	case *ast.CallExpr:
		if p.pkg.TypesInfo.Types[e.Fun].IsType() {
			return p.wordOf(e.Args[0])
		}
	case *ast.BinaryExpr:
		if e.Op == token.AND && p.pkg.TypesInfo.Types[e.X].Value != nil {
			return p.wordOf(e.Y)
		}
		if e.Op == token.SHR || e.Op == token.AND {
			return p.wordOf(e.X)
		}
	}
	return e
}
