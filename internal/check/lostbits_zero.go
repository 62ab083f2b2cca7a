package check

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"slices"

	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/internal/source"
)

// shiftedZero explains `p |= 0 << n`, which is meant to clear a bit.
func (c *context) shiftedZero(s site) string {
	switch parent := c.parent(s.Syntax).(type) {
	case *ast.BinaryExpr:
		// p&^(1<<n) | 0<<n clears the bit, and then shows its new value.
		other, ok := c.siteOf(parent)
		if ok && (c.Nodes[other.X].Op.IsLogic() || c.Nodes[other.X].Op.IsShift() && c.Nodes[other.Y].Op.IsShift() || isOr(c.parent(parent))) {
			return ""
		}
	case *ast.AssignStmt:
		// So does `p |= 0<<n` after `p &^= 3<<n`.
		other, computes := c.siteOf(parent)
		if !computes || other.op == ir.Or && (c.Nodes[other.X].Op == ir.AndNot || c.Nodes[other.X].Op == ir.And) {
			return ""
		}
	case *ast.UnaryExpr:
	default:
		return ""
	}
	return fmt.Sprintf("is always 0, so it picks out no bit; to clear one, use &^ (1 << %s)", c.text(s.y))
}

// appliesShiftedZero recognises a lone `p |= 0 << 3` or `p &^= 0 << 3` on a bit
// that may be set. Beside other fields of p it would be part of a layout.
func (c *context) appliesShiftedZero(s site) bool {
	if _, ok := s.Syntax.(*ast.AssignStmt); !ok || !s.op.IsLogic() || !c.pkg.IsConstant(s.y) {
		return false
	}
	bit := c.unconverted(s.y)
	if not, ok := bit.(*ast.UnaryExpr); ok && s.op == ir.And && not.Op == token.XOR {
		bit = c.unconverted(not.X)
	} else if s.op == ir.And {
		return false
	}
	shift, ok := bit.(*ast.BinaryExpr)
	if !ok || shift.Op != token.SHL || !c.isLiteral(shift.X) || constant.Sign(c.pkg.Info.Types[shift.X].Value) != 0 {
		return false
	}
	count, _ := source.Pattern(c.pkg.Info.Types[shift.Y].Value)
	return c.value(s, s.X).Bits().O()>>count&1 != 0 && !slices.ContainsFunc(c.Steps, func(other ir.Step) bool {
		stmt, ok := other.Syntax.(*ast.AssignStmt)
		return ok && stmt != s.Syntax && stmt.Tok == token.OR_ASSIGN && c.text(stmt.Lhs[0]) == c.text(s.x)
	})
}

func isOr(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.BinaryExpr:
		return n.Op == token.OR
	case *ast.AssignStmt:
		return n.Tok == token.OR_ASSIGN
	}
	return false
}
