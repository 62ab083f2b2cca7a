package lint

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/internal/source"
)

// worthAnalysing reports whether a unit has any operation that a check looks
// at. Most have none, and so need no SSA.
func worthAnalysing(pkg *source.Package, unit *source.Unit, conversions bool) (worth bool) {
	isInteger := func(e ast.Expr) bool {
		t := pkg.Info.TypeOf(e)
		_, generic := types.Unalias(t).(*types.TypeParam)
		return generic || ir.TypeOf(t).IsInteger()
	}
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
			if conversions {
				operand, ok := pkg.Conversion(n)
				worth = ok && isInteger(n) && isInteger(operand) && !pkg.IsConstant(n)
			}
		}
		return true
	})
	return worth
}
