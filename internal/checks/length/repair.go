package length

import (
	"cmp"
	"fmt"
	"go/ast"
	"slices"
	"strconv"
	"strings"

	"github.com/bitlint/bitlint/internal/input/trail"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// repair gives the test that would be right.
func repair(c *kit.Pass, f *trail.Fault) string {
	if f.IsConstant && f.Needed > 0 && isAtFixedPlace(c, f) {
		return fmt.Sprintf("check for a length of %d first", f.Needed)
	}
	isNegative := strings.HasPrefix(f.Value, "-")
	check := func(x ast.Expr, relation string) string {
		return fmt.Sprintf("check that %s %s first", c.Text(x), relation)
	}
	switch access := f.At.Node.(type) {
	case *ast.IndexExpr:
		if isNegative {
			return check(access.Index, ">= 0")
		}
		return check(access.Index, "< len("+c.Text(access.X)+")")
	case *ast.SliceExpr:
		bound := cmp.Or(access.Max, access.High, access.Low)
		switch {
		case f.Check == ir.OrderCheck && isNegative:
			return check(cmp.Or(access.Low, access.High), ">= 0")
		case f.Check == ir.OrderCheck && access.Low != nil:
			return check(access.Low, "<= "+c.Text(access.High))
		case isNegative:
			return check(bound, ">= 0")
		}
		return check(bound, "<= len("+c.Text(access.X)+")")
	case *ast.CallExpr:
		if last, err := strconv.Atoi(f.Value); err == nil && f.Place == f.At && f.Check == ir.IndexCheck && len(access.Args) > 0 {
			return fmt.Sprintf("check that len(%s) >= %d first", c.Text(access.Args[0]), last+1)
		}
	}
	return "check the length of what is passed first"
}

// isAtFixedPlace reports whether one least length mends an access: its place is constant, in input that has not been cut.
func isAtFixedPlace(c *kit.Pass, f *trail.Fault) bool {
	for n := range ast.Preorder(f.At.Node) {
		var places []ast.Expr
		switch n := n.(type) {
		case *ast.IndexExpr:
			places = []ast.Expr{n.Index}
		case *ast.SliceExpr:
			places = []ast.Expr{n.Low, n.High}
		}
		if slices.ContainsFunc(places, func(e ast.Expr) bool { return e != nil && !c.Package.IsConstant(e) }) {
			return false
		}
	}
	_, isCall := f.At.Node.(*ast.CallExpr)
	return isCall || f.Limit == strconv.FormatInt(f.Length, 10)
}
