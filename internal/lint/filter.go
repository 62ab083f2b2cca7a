package lint

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/bitlint/bitlint/internal/checks/bounds"
	"github.com/bitlint/bitlint/internal/checks/conv"
	"github.com/bitlint/bitlint/internal/checks/length"
	"github.com/bitlint/bitlint/internal/checks/overflow"
	"github.com/bitlint/bitlint/internal/checks/wordsize"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// isWorthAnalysing reports whether a unit has any operation that a check looks
// at. Most have none, and so need no SSA.
func (r *linter) isWorthAnalysing(unit *source.Unit) (worth bool) {
	pkg, conversions := r.summaries.Source, r.Checks[conv.Check]
	if r.hasFaults(unit) {
		return true
	}
	isInteger := func(e ast.Expr) bool {
		t := pkg.Info.TypeOf(e)
		_, generic := types.Unalias(t).(*types.TypeParam)
		return generic || ir.TypeOf(t).IsInteger()
	}
	bytesCut := 0
	ast.Inspect(unit.Node, func(n ast.Node) bool {
		if worth {
			return false
		}
		switch n := n.(type) {
		case *ast.BinaryExpr:
			if n.Op != token.LAND && n.Op != token.LOR {
				if pkg.IsConstant(n) {
					return false
				}
				worth = isInteger(n.X)
			}
		case *ast.AssignStmt:
			worth = n.Tok != token.ASSIGN && n.Tok != token.DEFINE && isInteger(n.Lhs[0])
		case *ast.IncDecStmt:
			worth = isInteger(n.X)
		case *ast.SwitchStmt:
			worth = n.Tag != nil && isInteger(n.Tag)
		case *ast.CallExpr:
			if operand, ok := pkg.Conversion(n); ok && isInteger(n) && isInteger(operand) && !pkg.IsConstant(n) {
				if ir.TypeOf(pkg.Info.TypeOf(n)).Width == 8 {
					bytesCut++ // two may be the same one
				}
				worth = conversions || bytesCut > 1
			}
		}
		return true
	})
	return worth
}

// hasFaults reports whether a check that follows input has something to say of a unit.
func (r *linter) hasFaults(unit *source.Unit) bool {
	trails := r.searcher.Trails
	seeksWitnesses := r.Checks[bounds.Check] || r.Checks[overflow.Check] || r.Checks[length.Check]
	hasNarrowFaults := r.Checks[wordsize.Check] && !unit.File.Test && len(trails.Narrow().Faults(unit)) > 0
	return hasNarrowFaults || seeksWitnesses && !unit.File.Test && len(trails.Faults(unit)) > 0
}
