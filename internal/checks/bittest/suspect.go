package bittest

import (
	"fmt"
	"go/ast"
	"go/token"
	"math/bits"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/diagram"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

var suspectSilences = kit.Silences[view.Site]{{
	Name:   "assertion-in-test",
	Reason: "A test may assert something of bit 0 alone.",
	Covers: func(c *kit.Pass, s view.Site) bool { return c.File.Test && shape.IsAssertion(c.Func, s.Syntax) },
}}

// suspectTest reports two tests that are not fixed, and cannot mean what they say.
func suspectTest(c *kit.Pass, s view.Site) {
	written, ok := s.Syntax.(*ast.BinaryExpr)
	asksIfSet := s.Op == ir.Eq || s.Op == ir.Ne || s.Op == ir.Gt && c.IsConst(s.Y)
	if !ok || !asksIfSet || !c.IsOperation(s.Node) || !c.Nodes[s.X].Type.IsInteger() || c.IsFixed(s, s.Node) {
		return
	}
	tested, other, op, ok := shape.AgainstConstant(c.Func, s)
	inner, direct := shape.BitOperation(c.Func, tested)
	if !ok || !direct || !c.IsLiteral(other.Expr) {
		return
	}
	and, unbracketed := inner.Left.(*ast.BinaryExpr)
	shiftsLowestBit := inner.Op == ir.Shl && unbracketed && and.Op == token.AND && isLiteralOne(and.Y)
	masksMovingBit := inner.Op == ir.And && (isMovingBit(c, s, inner.X) || isMovingBit(c, s, inner.Y))
	var predicate string
	switch wanted, _ := c.Value(s, other.ID).Const(); {
	case wanted == 0 && shiftsLowestBit && !c.IsZero(s, inner.Y):
		predicate = "tests only bit 0: " + misreadShift(c, inner, and, written.Op)
	case wanted == 1 && masksMovingBit && !op.IsOrder():
		meant := map[ir.Op]string{ir.Eq: "!= 0", ir.Ne: "== 0"}[op]
		predicate = fmt.Sprintf("works only for bit 0: for any other, %s is never 1; did you mean %s?",
			c.Text(tested.Expr), meant)
	}
	if predicate != "" && !suspectSilences.Hold(c, s.Syntax, s) {
		d := diagram.OfFault(c.Func, s)
		d.MarkAll(1, "bit 0, the only one for which the test works")
		c.ReportWith(s.Syntax, predicate, d)
	}
}

func isLiteralOne(e ast.Expr) bool {
	literal, ok := e.(*ast.BasicLit)
	return ok && literal.Value == "1"
}

// isMovingBit recognises 1<<n or 0x80>>n for an n that varies, and a bit that a loop shifts along.
func isMovingBit(c *kit.Pass, s view.Site, id ir.ID) bool {
	id = c.Unconverted(id)
	n := &c.Nodes[id]
	isBit := func(id ir.ID) bool { return c.IsConst(id) && bits.OnesCount64(c.Nodes[id].Aux) == 1 }
	if _, fixed := c.Value(s, id).Const(); fixed || !c.Tracks(id) {
		return false
	}
	if len(n.Edges) == 2 {
		next := &c.Nodes[n.Edges[1]]
		return isBit(n.Edges[0]) && (next.Op == ir.Shl || next.Op == ir.Shr) && next.X == id
	}
	return (n.Op == ir.Shl || n.Op == ir.Shr) && isBit(n.X) && !c.IsConst(n.Y)
}

// realShift explains x & 1<<5, which is (x & 1) << 5.
func realShift(c *kit.Pass, shift view.Site, and *ast.BinaryExpr) string {
	return fmt.Sprintf("it means (%s)<<%s", c.Text(and), c.Text(shift.Right))
}

// misreadShift adds the test that was meant.
func misreadShift(c *kit.Pass, shift view.Site, and *ast.BinaryExpr, test token.Token) string {
	return fmt.Sprintf("%s; did you mean %s&(%s<<%s) %s 0?", realShift(c, shift, and), c.Text(and.X), c.Text(and.Y),
		c.Text(shift.Right), test)
}
