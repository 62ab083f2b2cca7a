package lostbits

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
)

// An unsetUse is a mask on a variable that has not been given a value.
type unsetUse struct {
	view.Site
	variable types.Object
}

var unsetSilences = kit.Silences[unsetUse]{{
	Name:   "cleared-then-set",
	Reason: "A word that is built up with `|` may have each field cleared first, even while it is still 0.",
	Covers: func(c *kit.Pass, u unsetUse) bool {
		isSet := func(stmt *ast.AssignStmt) bool {
			return stmt.Tok == token.OR_ASSIGN || shape.IsOr(ast.Unparen(stmt.Rhs[0]))
		}
		return shape.IsOr(c.Parent(u.Syntax)) || slices.ContainsFunc(assignmentsTo(c, u.variable), isSet)
	},
}}

// masksUnset explains `page &= ^0xfff` on a page that is still 0: another variable was meant.
func masksUnset(c *kit.Pass, s view.Site) string {
	name, ok := c.Uncast(s.Left).(*ast.Ident)
	if !ok || !c.IsConst(c.Unconverted(s.X)) || c.IsZero(s, s.Y) || isCompared(c, s) {
		return ""
	}
	variable, ok := c.Package.Info.Uses[name].(*types.Var)
	if !ok || !startsUnset(c, variable) {
		return ""
	}
	isEarlier := func(stmt *ast.AssignStmt) bool { return stmt.End() <= s.Syntax.Pos() }
	if slices.ContainsFunc(assignmentsTo(c, variable), isEarlier) || unsetSilences.Hold(c, s.Syntax, unsetUse{s, variable}) {
		return ""
	}
	return fmt.Sprintf("is always 0: nothing has set %s since line %d declared it; did you mean to mask another variable?",
		name.Name, c.Line(variable.Pos()))
}

// startsUnset reports whether a variable is declared without a value.
func startsUnset(c *kit.Pass, variable *types.Var) bool {
	for n := range ast.Preorder(c.Node) {
		if spec, ok := n.(*ast.ValueSpec); ok && spec.Pos() <= variable.Pos() && variable.Pos() < spec.End() &&
			len(spec.Values) == 0 {
			return true
		}
	}
	return variable.Kind() == types.ResultVar
}

func assignmentsTo(c *kit.Pass, variable types.Object) (found []*ast.AssignStmt) {
	isTarget := func(e ast.Expr) bool { return c.Package.Named(e) == variable }
	for n := range ast.Preorder(c.Node) {
		if stmt, ok := n.(*ast.AssignStmt); ok && slices.ContainsFunc(stmt.Lhs, isTarget) {
			found = append(found, stmt)
		}
	}
	return found
}
