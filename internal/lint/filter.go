package lint

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/checks/bounds"
	"github.com/bitlint/bitlint/internal/checks/conv"
	"github.com/bitlint/bitlint/internal/checks/overflow"
	"github.com/bitlint/bitlint/internal/checks/wordsize"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// isWorthAnalysing reports whether a unit has any operation that a check looks
// at. Most have none, and so need no SSA.
func (r *linter) isWorthAnalysing(unit *source.Unit) (worth bool) {
	pkg, conversions := r.summaries.Source, r.Checks[conv.Check]
	seeksWitnesses := r.Checks[bounds.Check] || r.Checks[overflow.Check] || r.Checks[wordsize.Check]
	isInput := func(list ...ast.Expr) bool {
		return seeksWitnesses && !unit.File.Test && slices.ContainsFunc(list, func(e ast.Expr) bool {
			return e != nil && !pkg.IsConstant(e) && r.summaries.Input.Of(unit, e) != nil
		})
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
				worth = conversions || bytesCut > 1 || r.Checks[wordsize.Check] && isInput(operand)
			} else if name, ok := n.Fun.(*ast.Ident); ok && name.Name == "make" && len(n.Args) > 1 {
				worth = isInput(n.Args[1:]...)
			}
		case *ast.IndexExpr:
			worth = isInteger(n.Index) && isInput(n.Index)
		case *ast.SliceExpr:
			worth = isInput(n.Low, n.High)
		}
		return true
	})
	return worth
}
