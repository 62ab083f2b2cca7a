package bounds

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/input/machine"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// A risk is a run-time check that the facts do not show to pass.
type risk struct {
	kind    machine.CheckKind
	at      ast.Node
	operand view.Operand
	// canExceed and alwaysExceeds are about the length of an array or a table.
	canExceed, alwaysExceeds, canBeZero bool
}

func riskAt(c *kit.Pass, index int32) (r risk, ok bool) {
	step := &c.Steps[index]
	if r, ok = checkOf(c, index); !ok || r.operand.Expr == nil || !c.Tracks(r.operand.ID) || c.IsConst(r.operand.ID) {
		return r, false
	}
	value, reached := c.Before(index, r.operand.ID)
	if !reached || value.IsEmpty() {
		return r, false
	}
	if r.kind == machine.Divisor {
		r.canBeZero = value.Contains(0)
		return r, r.canBeZero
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
	return r, r.canExceed || isSigned && signed < 0
}

// checkOf returns the run-time check that a step makes, if the user wrote it.
func checkOf(c *kit.Pass, index int32) (risk, bool) {
	step := &c.Steps[index]
	switch syntax := step.Syntax.(type) {
	case *ast.IndexExpr:
		return risk{kind: machine.Index, at: syntax,
			operand: view.Operand{ID: step.Node, Expr: syntax.Index}}, step.Kind == ir.Index
	case *ast.SliceExpr:
		bound := nth(c, index, syntax.Max, syntax.High, syntax.Low)
		return risk{kind: machine.Bound, at: syntax, operand: view.Operand{ID: step.Node, Expr: bound}}, step.Kind == ir.Bound
	case *ast.CallExpr:
		if step.Kind == ir.Size {
			size := nth(c, index, syntax.Args[1:]...)
			return risk{kind: machine.Size, at: syntax, operand: view.Operand{ID: step.Node, Expr: size}}, true
		}
	case *ast.BinaryExpr, *ast.AssignStmt:
		s := c.Site(index)
		if s.Op == ir.Div || s.Op == ir.Rem {
			return risk{kind: machine.Divisor, at: syntax, operand: s.Second()}, step.Kind == ir.Eval
		}
		return risk{kind: machine.Count, at: syntax, operand: s.Second()}, step.Kind == ir.Eval && s.Op.IsShift()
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

// isFixed reports whether what is indexed or sliced is an array, a constant or perhaps a table.
func isFixed(c *kit.Pass, access ast.Node) bool {
	var sequence ast.Expr
	switch access := access.(type) {
	case *ast.IndexExpr:
		sequence = access.X
	case *ast.SliceExpr:
		sequence = access.X
	}
	switch c.TypeOf(sequence).Underlying().(type) {
	case *types.Array, *types.Pointer:
		return true
	}
	v, ok := c.Package.Named(sequence).(*types.Var)
	return ok && v.Kind() == types.PackageVar || c.Package.IsConstant(sequence)
}

// traced returns what must be input for the risk to count. For a divisor that may be the thing that it measures.
func (r risk) traced(c *kit.Pass) ast.Expr {
	if call, ok := c.Uncast(r.operand.Expr).(*ast.CallExpr); ok && r.kind == machine.Divisor {
		if c.Package.Named(call.Fun) == types.Universe.Lookup("len") {
			return call.Args[0]
		}
	}
	return r.operand.Expr
}
