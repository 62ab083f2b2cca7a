package bounds

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/input/trail"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// A risk is a run-time check that the facts do not show to pass.
type risk struct {
	kind    ir.Check
	at      ast.Node
	operand view.Operand
	// next is the bound of the same slice that this one may not pass, or nil.
	next ast.Expr
	// canExceed and alwaysExceeds are about the length of an array or a table.
	canExceed, alwaysExceeds, canBeNegative bool
}

// explains reports whether a fault at the risk's place is about its operand, and the facts allow it.
func (r risk) explains(f *trail.Fault) bool {
	return (f.Check == ir.OrderCheck) == (r.next != nil) && (r.canBeNegative || !strings.HasPrefix(f.Value, "-"))
}

func riskAt(c *kit.Pass, index int32) (r risk, ok bool) {
	step := &c.Steps[index]
	if r, ok = checkOf(c, index); !ok || r.operand.Expr == nil || !c.Tracks(r.operand.ID) || c.IsConst(r.operand.ID) && r.next == nil {
		return r, false
	}
	value, reached := c.Before(index, r.operand.ID)
	if !reached || value.IsEmpty() {
		return r, false
	}
	if r.kind == ir.DivisorCheck {
		return r, value.Contains(0)
	}
	least, most := value.Unsigned()
	signed, signedMost := value.Signed()
	isSigned := c.Sign(r.operand.ID) == lattice.Signed
	if isSigned && signedMost >= 0 {
		most = uint64(signedMost)
	}
	if (step.Kind == ir.Index || step.Kind == ir.Bound) && c.IsConst(step.X) && isFixed(c, r.at) {
		end := c.Nodes[step.X].Aux + ir.BoolBit(step.Kind == ir.Bound)
		r.canExceed, r.alwaysExceeds = most >= end, least >= end
	} else if step.Kind == ir.Index {
		r.canExceed = isFixed(c, r.at)
	}
	r.canBeNegative = isSigned && signed < 0
	return r, true
}

// checkOf returns the run-time check that a step makes, if the user wrote it.
func checkOf(c *kit.Pass, index int32) (risk, bool) {
	step := &c.Steps[index]
	switch syntax := step.Syntax.(type) {
	case *ast.IndexExpr:
		return risk{kind: ir.IndexCheck, at: syntax,
			operand: view.Operand{ID: step.Node, Expr: syntax.Index}}, step.Kind == ir.Index
	case *ast.SliceExpr:
		bound := nth(c, index, syntax.Max, syntax.High, syntax.Low)
		r := risk{kind: ir.BoundCheck, at: syntax, operand: view.Operand{ID: step.Node, Expr: bound}}
		switch bound {
		case syntax.Low:
			r.next = syntax.High
		case syntax.High:
			r.next = syntax.Max
		}
		return r, step.Kind == ir.Bound
	case *ast.CallExpr:
		if step.Kind == ir.Size {
			size := nth(c, index, syntax.Args[1:]...)
			return risk{kind: ir.SizeCheck, at: syntax, operand: view.Operand{ID: step.Node, Expr: size}}, true
		}
	case *ast.BinaryExpr, *ast.AssignStmt:
		s := c.Site(index)
		if s.Op == ir.Div || s.Op == ir.Rem {
			return risk{kind: ir.DivisorCheck, at: syntax, operand: s.Second()}, step.Kind == ir.Eval
		}
		return risk{kind: ir.CountCheck, at: syntax, operand: s.Second()}, step.Kind == ir.Eval && s.Op.IsShift()
	}
	return risk{}, false
}

// nth returns the operand that a step checks. One piece of syntax has a step for each that is not nil.
func nth(c *kit.Pass, index int32, operands ...ast.Expr) ast.Expr {
	operands = slices.DeleteFunc(slices.Clone(operands), func(e ast.Expr) bool { return e == nil })
	for i := index; i > 0 && c.Steps[i-1].Syntax == c.Steps[index].Syntax && len(operands) > 1; i-- {
		operands = operands[1:]
	}
	if len(operands) == 0 {
		return nil
	}
	return operands[0]
}

// sequenceOf takes an index or a slice expression.
func sequenceOf(access ast.Node) ast.Expr {
	if index, ok := access.(*ast.IndexExpr); ok {
		return index.X
	}
	return access.(*ast.SliceExpr).X
}

// isFixed reports whether what is indexed or sliced is an array, a constant or perhaps a table.
func isFixed(c *kit.Pass, access ast.Node) bool {
	sequence := sequenceOf(access)
	switch c.TypeOf(sequence).Underlying().(type) {
	case *types.Array, *types.Pointer:
		return true
	}
	v, ok := c.Package.Named(sequence).(*types.Var)
	return ok && v.Kind() == types.PackageVar || c.Package.IsConstant(sequence)
}
