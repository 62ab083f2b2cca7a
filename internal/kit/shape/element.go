package shape

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// An Element is a place in a slice, an array or a string: Sequence[Base+Offset].
type Element struct {
	Row
	Offset int
	Syntax *ast.IndexExpr
}

// A Row is the elements whose indexes differ by constants. Base is empty if they are constants.
type Row struct{ Sequence, Base string }

// ElementOf reads e as an element.
func ElementOf(pkg *source.Package, e ast.Expr) (Element, bool) {
	access, ok := ast.Unparen(e).(*ast.IndexExpr)
	if !ok || !pkg.Info.Types[access.X].IsValue() || hasEffect(pkg, access) {
		return Element{}, false
	}
	if _, isMap := pkg.Info.TypeOf(access.X).Underlying().(*types.Map); isMap {
		return Element{}, false
	}
	element := Element{Row: Row{Sequence: types.ExprString(access.X)}, Syntax: access}
	element.add(pkg, access.Index, 1)
	element.Base = strings.ReplaceAll(element.Base, " ", "") // as gofmt spells an index
	return element, true
}

func (e *Element) add(pkg *source.Package, summand ast.Expr, sign int) {
	sum, _ := ast.Unparen(summand).(*ast.BinaryExpr)
	switch number, isConstant := pkg.Number(summand); {
	case isConstant:
		e.Offset += sign * int(number)
	case sum != nil && sum.Op == token.ADD:
		e.add(pkg, sum.X, sign)
		e.add(pkg, sum.Y, sign)
	case sum != nil && sum.Op == token.SUB:
		e.add(pkg, sum.X, sign)
		e.add(pkg, sum.Y, -sign)
	case sign < 0:
		e.Base += "-" + types.ExprString(summand)
	default:
		e.Base = strings.TrimPrefix(e.Base+"+"+types.ExprString(summand), "+")
	}
}

func hasEffect(pkg *source.Package, e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		if call, ok := n.(*ast.CallExpr); ok && !pkg.Info.Types[call.Fun].IsType() && !pkg.Info.Types[call.Fun].IsBuiltin() {
			return true
		}
	}
	return false
}

// At spells the element of a row at an offset.
func (r Row) At(offset int) string {
	switch {
	case r.Base == "":
		return fmt.Sprintf("%s[%d]", r.Sequence, offset)
	case offset == 0:
		return fmt.Sprintf("%s[%s]", r.Sequence, r.Base)
	}
	return fmt.Sprintf("%s[%s%+d]", r.Sequence, r.Base, offset)
}

// IsMentioned reports whether some code names an element of a row, or slices the row from there.
func (r Row) IsMentioned(pkg *source.Package, code ast.Node, offset int) bool {
	var hint ast.Node // the right side of _ = b[3], which only spares bounds checks
	for n := range ast.Preorder(code) {
		if assignment, ok := n.(*ast.AssignStmt); ok && types.ExprString(assignment.Lhs[0]) == "_" {
			hint = assignment.Rhs[0]
		}
		e, _ := n.(ast.Expr)
		if slice, ok := n.(*ast.SliceExpr); ok && slice.Low != nil {
			e = &ast.IndexExpr{X: slice.X, Index: slice.Low}
		}
		if element, ok := ElementOf(pkg, e); ok && n != hint && element.Row == r && element.Offset == offset {
			return true
		}
	}
	return false
}
