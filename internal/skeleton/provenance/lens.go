package provenance

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
	"github.com/bitlint/bitlint/lattice"
)

// A lens picks the input that can have some property. A positive one is a number of bits.
type lens int

const negative lens = -1

// CanFill reports whether input can bring e up to the given number of bits.
func (t *Tracer) CanFill(e ast.Expr, width int) bool { return t.through(lens(width)).Of(nil, e) != nil }

// CanNegate reports whether input can make e negative.
func (t *Tracer) CanNegate(e ast.Expr) bool { return t.through(negative).Of(nil, e) != nil }

func (t *Tracer) through(l lens) *Tracer {
	if t.lenses[l] == nil {
		if t.lenses == nil {
			t.lenses = map[lens]*Tracer{}
		}
		narrow := New(t.pkg, t.census, t.imports)
		narrow.lens, narrow.base, t.lenses[l] = l, t, narrow
	}
	return t.lenses[l]
}

// looksThrough reports whether the property must come from a part of e. It does
// not if e cannot have it, or if e brings it about for any input.
func (t *Tracer) looksThrough(found *links, e ast.Expr, result int) bool {
	typ := t.pkg.Info.TypeOf(e)
	if update, ok := e.(*ast.BinaryExpr); ok && typ == nil {
		typ = t.pkg.Info.TypeOf(update.X)
	}
	if several, ok := typ.(*types.Tuple); ok && result < several.Len() {
		typ = several.At(result).Type()
	}
	number := ir.TypeOf(typ)
	switch {
	case !number.IsInteger():
		return true
	case t.lens == negative && number.Sign == lattice.Unsigned, number.WidthIn(64) < int(t.lens):
		return false
	case t.bringsAbout(e, number):
		if trail := t.base.Of(nil, e); trail != nil {
			found.read = &trail[0]
		}
		return false
	}
	cut, ok := e.(*ast.BinaryExpr)
	return !ok || !slices.Contains([]token.Token{token.AND, token.SHR}, cut.Op) || t.lens == negative && cut.Op == token.SHR
}

func (t *Tracer) bringsAbout(e ast.Expr, typ ir.Type) bool {
	switch e := e.(type) {
	case *ast.BinaryExpr:
		count, isConstant := t.pkg.Number(e.Y)
		top := int(t.lens)
		if t.lens == negative {
			top = typ.WidthIn(64)
		}
		reachesTop := e.Op == token.SHL && (!isConstant || int(count)+8 >= top)
		keepsGrowing := (e.Op == token.MUL || e.Op == token.SHL) && t.accumulates(e)
		return reachesTop || keepsGrowing || e.Op == token.SUB && t.lens == negative
	case *ast.UnaryExpr:
		return t.lens == negative && (e.Op == token.SUB || e.Op == token.XOR)
	case *ast.CallExpr:
		operand, ok := t.pkg.Conversion(e)
		if !ok || t.lens != negative {
			return false
		}
		from := ir.TypeOf(t.pkg.Info.TypeOf(operand))
		return from.WidthIn(64) >= typ.WidthIn(64) && from != typ && t.base.CanFill(operand, typ.WidthIn(64))
	}
	return false
}

// accumulates recognises n*10 in n = n*10 + digit.
func (t *Tracer) accumulates(product *ast.BinaryExpr) bool {
	v, ok := t.pkg.Named(product.X).(*types.Var)
	if !ok && product.Op == token.MUL {
		v, ok = t.pkg.Named(product.Y).(*types.Var)
	}
	return ok && slices.ContainsFunc(t.census.Sources(v), func(s census.Source) bool {
		return s.Value != nil && s.Value.Pos() <= product.Pos() && product.End() <= s.Value.End()
	})
}

// DigitStep returns the n*10 of a function that returns a number which it gathers from decimal digits, or nil.
func (t *Tracer) DigitStep(unit *source.Unit) ast.Node {
	if unit == nil || unit.Func == nil || unit.Func.Signature().Results().Len() == 0 {
		return nil
	}
	isTen := func(e ast.Expr) bool {
		factor, ok := t.pkg.Number(e)
		return ok && factor == 10
	}
	for n := range ast.Preorder(unit.Node) {
		if product, ok := n.(*ast.BinaryExpr); ok && product.Op == token.MUL && (isTen(product.X) || isTen(product.Y)) &&
			t.accumulates(product) {
			return product
		}
	}
	return nil
}
