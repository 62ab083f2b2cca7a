package lostbits

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"slices"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

var zeroSilences = kit.Silences[view.Site]{{
	Name:   "zero-field",
	Reason: "Beside other fields, or after its place is cleared, a shifted 0 shows the value of a field.",
	Covers: isFieldOfLayout,
}}

// shiftedZero explains `p |= 0 << n`, which is meant to clear a bit.
func shiftedZero(c *kit.Pass, s view.Site) string {
	isApplied := false
	switch parent := c.Parent(s.Syntax).(type) {
	case *ast.BinaryExpr, *ast.UnaryExpr:
		isApplied = true
	case *ast.AssignStmt:
		_, isApplied = c.SiteOf(parent)
	}
	if !isApplied || zeroSilences.Hold(c, s.Syntax, s) {
		return ""
	}
	return fmt.Sprintf("is always 0, so it picks out no bit; to clear one, use &^ (1 << %s)", c.Text(s.Right))
}

// appliesShiftedZero recognises `p |= 0 << 3` or `p &^= 0 << 3` on a bit that may be set.
func appliesShiftedZero(c *kit.Pass, s view.Site) bool {
	if _, ok := s.Syntax.(*ast.AssignStmt); !ok || !s.Op.IsLogic() || !c.Package.IsConstant(s.Right) {
		return false
	}
	bit := c.Uncast(s.Right)
	if not, ok := bit.(*ast.UnaryExpr); ok && s.Op == ir.And && not.Op == token.XOR {
		bit = c.Uncast(not.X)
	} else if s.Op == ir.And {
		return false
	}
	shift, ok := bit.(*ast.BinaryExpr)
	if !ok || shift.Op != token.SHL || !c.IsLiteral(shift.X) || constant.Sign(c.Package.Info.Types[shift.X].Value) != 0 {
		return false
	}
	count, _ := source.Pattern(c.Package.Info.Types[shift.Y].Value)
	return c.Value(s, s.X).Bits().O()>>count&1 != 0 && !zeroSilences.Hold(c, s.Syntax, s)
}

// isFieldOfLayout takes a shifted zero, or the statement that applies a constant one.
func isFieldOfLayout(c *kit.Pass, s view.Site) bool {
	if s.Op != ir.Shl {
		return slices.ContainsFunc(c.Steps, func(other ir.Step) bool {
			stmt, ok := other.Syntax.(*ast.AssignStmt)
			return ok && stmt != s.Syntax && stmt.Tok == token.OR_ASSIGN && c.Text(stmt.Lhs[0]) == c.Text(s.Left)
		})
	}
	user, ok := c.SiteOf(c.Parent(s.Syntax))
	if !ok {
		return false
	}
	x, y := c.Nodes[user.X].Op, c.Nodes[user.Y].Op
	switch user.Syntax.(type) {
	case *ast.BinaryExpr: // p&^(1<<n) | 0<<n
		return x.IsLogic() || x.IsShift() && y.IsShift() || shape.IsOr(c.Parent(user.Syntax))
	case *ast.AssignStmt: // p |= 0<<n after p &^= 3<<n
		return user.Op == ir.Or && (x == ir.AndNot || x == ir.And)
	}
	return false
}
