package check

import (
	"fmt"
	"go/ast"
	"go/token"
	"math/bits"

	"github.com/bitlint/bitlint/internal/ir"
)

// suspectTest reports two tests that are not fixed, and cannot mean what they say.
func (c *context) suspectTest(s site) {
	if _, written := s.Syntax.(*ast.BinaryExpr); !written || s.op.IsOrder() && (s.op != ir.Gt || !c.IsConst(s.Y)) || !c.Nodes[s.X].Type.IsInteger() {
		return
	}
	tested, other, op, ok := c.againstConstant(s)
	inner, direct := c.bitOperation(tested)
	if !ok || !direct || !c.isLiteral(other.expr) || c.File.Test && c.isAssertion(s.Syntax) {
		return
	}
	and, unbracketed := inner.x.(*ast.BinaryExpr)
	switch wanted, _ := c.value(s, other.id).Const(); {
	case wanted == 0 && inner.op == ir.Shl && unbracketed && and.Op == token.AND && isLiteralOne(and.Y) && !c.isZero(s, inner.Y):
		c.report(BitTest, s.Syntax, "tests only bit 0: "+c.misreadShift(inner, and, s.Syntax.(*ast.BinaryExpr).Op))
	case wanted == 1 && !op.IsOrder() && inner.op == ir.And && (c.isMovingBit(s, inner.X) || c.isMovingBit(s, inner.Y)):
		meant := map[ir.Op]string{ir.Eq: "!= 0", ir.Ne: "== 0"}[op]
		c.report(BitTest, s.Syntax, fmt.Sprintf("works only for bit 0: for any other, %s is never 1; did you mean %s?", c.text(tested.expr), meant))
	}
}

func isLiteralOne(e ast.Expr) bool {
	literal, ok := e.(*ast.BasicLit)
	return ok && literal.Value == "1"
}

// isMovingBit recognises 1<<n or 0x80>>n for an n that varies, and a bit that a loop shifts along.
func (c *context) isMovingBit(s site, id ir.ID) bool {
	id = c.Unconverted(id)
	n := &c.Nodes[id]
	isBit := func(id ir.ID) bool { return c.IsConst(id) && bits.OnesCount64(c.Nodes[id].Aux) == 1 }
	if _, fixed := c.value(s, id).Const(); fixed || !c.Tracks(id) {
		return false
	}
	if len(n.Edges) == 2 {
		next := &c.Nodes[n.Edges[1]]
		return isBit(n.Edges[0]) && (next.Op == ir.Shl || next.Op == ir.Shr) && next.X == id
	}
	return (n.Op == ir.Shl || n.Op == ir.Shr) && isBit(n.X) && !c.IsConst(n.Y)
}

// realShift explains x & 1<<5, which is (x & 1) << 5.
func (c *context) realShift(shift site, and *ast.BinaryExpr) string {
	return fmt.Sprintf("it means (%s)<<%s", c.text(and), c.text(shift.y))
}

// misreadShift adds the test that was meant.
func (c *context) misreadShift(shift site, and *ast.BinaryExpr, test token.Token) string {
	return fmt.Sprintf("%s; did you mean %s&(%s<<%s) %s 0?", c.realShift(shift, and), c.text(and.X), c.text(and.Y), c.text(shift.y), test)
}
