package provenance

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
	"github.com/bitlint/bitlint/lattice"
)

// Results says, a bit for each, which results of a function are input.
type Results struct {
	Input uint64
	// Raw marks the integers among them that are put together from bytes and
	// never tested, so that each can be any value that its bits allow.
	Raw uint64
}

// ResultsOf describes a function of this package for its importers.
func (t *Tracer) ResultsOf(unit *source.Unit) (r Results) {
	for i, result := range slices.Collect(unit.Func.Signature().Results().Variables()) {
		isInteger := ir.TypeOf(result.Type()).IsInteger()
		if !isInteger && !IsText(result.Type()) || t.OfVariable(result) == nil {
			continue
		}
		r.Input |= 1 << i
		if isInteger && t.isRawResult(unit.Func, i, deepestRaw) {
			r.Raw |= 1 << i
		}
	}
	return r
}

// deepestRaw is how many variables and helpers a raw value may pass.
const deepestRaw = 4

func (t *Tracer) isRawResult(fn *types.Func, index, depth int) bool {
	unit := t.pkg.Unit(fn)
	if unit == nil {
		isDecoder := fn.Pkg() != nil && fn.Pkg().Path() == "encoding/binary" && strings.HasPrefix(fn.Name(), "Uint")
		return index == 0 && (isDecoder || isReader(fn) && fn.Name() == "ReadByte") || t.imports(fn).Raw>>index&1 != 0
	}
	// An accessor shows what the maker of its receiver may have checked; a reader moves on.
	isAccessor := fn.Signature().Recv() != nil && !takesText(fn) && t.census.WritesOf(fn).Effect() >= census.Reads
	return !isAccessor && !testsInput(t, unit) && t.isRawVariable(fn.Signature().Results().At(index), depth)
}

// testsInput reports whether a unit compares a number that is input.
func testsInput(t *Tracer, unit *source.Unit) bool {
	isInputNumber := func(e ast.Expr) bool {
		return e != nil && ir.TypeOf(t.pkg.Info.TypeOf(e)).IsInteger() && t.Of(unit, e) != nil
	}
	for n := range ast.Preorder(unit.Node) {
		switch n := n.(type) {
		case *ast.BinaryExpr:
			if n.Op.Precedence() == token.EQL.Precedence() && (isInputNumber(n.X) || isInputNumber(n.Y)) {
				return true
			}
		case *ast.SwitchStmt:
			if isInputNumber(n.Tag) {
				return true
			}
		}
	}
	return false
}

// isRawVariable allows for the zero that goes with an error.
func (t *Tracer) isRawVariable(v *types.Var, depth int) bool {
	raw := 0
	for _, s := range t.census.Sources(v) {
		switch {
		case s.Value == nil || depth == 0:
			return false
		case t.pkg.IsConstant(s.Value):
			if value, _ := t.pkg.Number(s.Value); value != 0 {
				return false
			}
		case s.Lent:
			callee := census.Callee(t.pkg, s.Value.(*ast.CallExpr))
			if raw++; callee == nil || !isReader(callee) {
				return false
			}
		default:
			if raw++; !t.isRaw(s.Value, s.Result, depth-1) {
				return false
			}
		}
	}
	return raw == 1
}

// isRaw accepts only what keeps every bit free: no sign extension, sum or product.
func (t *Tracer) isRaw(e ast.Expr, result, depth int) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		v, ok := t.pkg.Info.Uses[e].(*types.Var)
		return ok && (v.Kind() == types.LocalVar || v.Kind() == types.ResultVar) && t.isRawVariable(v, depth)
	case *ast.IndexExpr:
		return IsText(t.pkg.Info.TypeOf(e.X)) && !t.pkg.IsConstant(e.X)
	case *ast.BinaryExpr:
		isPlaced := e.Op == token.SHL && t.pkg.IsConstant(e.Y)
		return (isPlaced || e.Op == token.OR && t.isRaw(e.Y, 0, depth)) && t.isRaw(e.X, 0, depth)
	case *ast.CallExpr:
		if operand, ok := t.pkg.Conversion(e); ok {
			return ir.TypeOf(t.pkg.Info.TypeOf(operand)).Sign == lattice.Unsigned && t.isRaw(operand, 0, depth)
		}
		callee := census.Callee(t.pkg, e)
		return callee != nil && depth > 0 && t.isRawResult(callee, result, depth-1)
	}
	return false
}
