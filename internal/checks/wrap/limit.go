package wrap

import (
	"fmt"
	"go/ast"
	"go/token"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

// A limitTest is a comparison that the type of a value settles.
type limitTest struct {
	view.Site
	variable view.Operand
	// narrow is the value before any widening.
	narrow ir.ID
	// belowZero is set if it asks whether an unsigned value is negative, and
	// isDifference if that is a difference which can wrap.
	belowZero, isDifference bool
}

var limitSilences = kit.Silences[limitTest]{{
	Name:   "half-of-range-test",
	Reason: "`i < 0 || i >= n` is how a range test is written, whatever the type.",
	Covers: func(c *kit.Pass, t limitTest) bool {
		isNeededClamp := t.isDifference && clamps(c, t.Site, t.variable)
		return t.belowZero && !isNeededClamp && shape.IsHalfOfRangeTest(c.Func, t.Site, t.variable.ID)
	},
}, {
	Name:   "top-of-type",
	Reason: "`c >= 0x80 && c <= 0xff` picks out the top of a type, and validates nothing.",
	Covers: classifies,
}, {
	Name:   "tested-otherwise",
	Reason: "A working overflow test stands beside it.",
	Covers: func(c *kit.Pass, t limitTest) bool { return shape.IsTestedOtherwise(c.Func, t.Site, t.narrow) },
}}

var signSilences = kit.Silences[limitTest]{{
	Name:   "leaves-by-break",
	Reason: "A loop that counts down to 0 and is not endless leaves by a break.",
	Covers: func(c *kit.Pass, t limitTest) bool {
		_, isLoop := c.Parent(t.Syntax).(*ast.ForStmt)
		return isLoop && c.Nodes[t.narrow].Op == ir.Phi
	},
}, {
	Name:   "asserts-sign",
	Reason: "An assertion that a value is not negative stays right if its type changes.",
	Covers: func(c *kit.Pass, t limitTest) bool { return shape.IsAssertion(c.Func, t.Syntax) },
}}

// defeatedLimit explains a comparison that the type of a value settles.
func defeatedLimit(c *kit.Pass, s view.Site, variable, limit view.Operand, op ir.Op) string {
	narrow := beforeWidening(c, variable.ID)
	reach := transfer.Convert(lattice.Top(c.Width(narrow)), c.Sign(narrow), c.Width(variable.ID))
	bound := c.Value(s, limit.ID)
	compare := ir.Operation{Op: op, XSign: c.Sign(variable.ID)}
	if _, settled := compare.Apply(reach, bound, lattice.Value{}).Const(); !settled {
		return ""
	}
	cause, wraps := wrapping(c, narrow, s)
	belowZero := c.IsZero(s, limit.ID) && c.Sign(narrow) == lattice.Unsigned
	t := limitTest{s, variable, narrow, belowZero, wraps && cause.Op == ir.Sub}

	// A limit far beyond the type, on a variable, has nothing to do with how it was computed.
	_, direct := c.SiteOf(c.Uncast(variable.Expr))
	atEdge := !transfer.Add(bound, lattice.SignedRange(bound.Width(), -1, 1)).Meet(reach).IsEmpty()
	isLate := wraps && (atEdge || direct && cause.Op != ir.Convert)
	testsUnsigned := belowZero && narrow == variable.ID && c.IsLiteral(limit.Expr) && !shape.SpellsBits(c.Func, variable)
	switch {
	case !isLate && !testsUnsigned || limitSilences.Hold(c, s.Syntax, t):
	case isLate && wantsWrap(c, t, cause):
		return fmt.Sprintf("%s wraps around in %s by itself, so the test can go", c.Text(cause.Syntax),
			wording.ResultType(c.Func, cause))
	case isLate:
		c.Blame(narrow)
		return whatWrapped(c, cause, belowZero, wording.NamedNumber(c.Func, limit))
	case !signSilences.Hold(c, s.Syntax, t):
		return fmt.Sprintf("%s has the unsigned type %s", c.Text(variable.Expr), wording.TypeName(c.Func, variable.Expr))
	}
	return ""
}

// beforeWidening looks through widening, which does not bring back what has wrapped.
func beforeWidening(c *kit.Pass, id ir.ID) ir.ID {
	for n := &c.Nodes[id]; n.Op == ir.Convert && c.Tracks(n.X) && c.Width(n.X) < c.Width(id); n = &c.Nodes[id] {
		id = n.X
	}
	return id
}

// wantsWrap recognises `if pc > 0xffff { pc &= 0xffff }`, whose body does what the type has done already.
func wantsWrap(c *kit.Pass, t limitTest, cause view.Site) bool {
	stmt, ok := onlyAssignment(c, t.Site, t.variable)
	if !ok {
		return false
	}
	op, operand := stmt.Tok, stmt.Rhs[0]
	if e, ok := c.Uncast(operand).(*ast.BinaryExpr); ok && op == token.ASSIGN && !c.Package.IsConstant(e) {
		op, operand = e.Op+token.ADD_ASSIGN-token.ADD, e.Y
	}
	largest := ir.Ones(c.Width(t.narrow))
	value, isNumber := c.Package.Number(operand)
	switch {
	case !isNumber:
		return false
	case op == token.ASSIGN: // a counter starts again at the other end
		isStep := c.IsConst(cause.Y) && c.Nodes[cause.Y].Aux == 1
		return isStep && (cause.Op == ir.Add && value == 0 || cause.Op == ir.Sub && value == largest)
	}
	reduces := op == token.AND_ASSIGN || op == token.REM_ASSIGN || op == token.SUB_ASSIGN || op == token.ADD_ASSIGN
	return reduces && (value == largest || value == largest+1)
}

// onlyAssignment returns the body of `if test { variable = ... }`.
func onlyAssignment(c *kit.Pass, test view.Site, variable view.Operand) (*ast.AssignStmt, bool) {
	branch, ok := c.Parent(test.Syntax).(*ast.IfStmt)
	if !ok || len(branch.Body.List) != 1 {
		return nil, false
	}
	stmt, ok := branch.Body.List[0].(*ast.AssignStmt)
	return stmt, ok && c.Text(stmt.Lhs[0]) == c.Text(variable.Expr)
}

// clamps recognises `if d < 0 { d = 0 }`. A test for the top does not stand in for that one.
func clamps(c *kit.Pass, s view.Site, variable view.Operand) bool {
	_, ok := onlyAssignment(c, s, variable)
	return ok
}

// classifies leaves out a validation, which starts near zero or returns an error.
func classifies(c *kit.Pass, t limitTest) bool {
	return !shape.Rejects(c.Func, t.Syntax) && shape.HasWorkingNeighbour(c.Func, t.Site, func(other view.Site) bool {
		tested, limit, _, ok := shape.AgainstConstant(c.Func, other)
		least, _ := c.Value(other, limit.ID).Signed()
		boundsSame := ok && other.Op.IsOrder() && tested.ID == t.variable.ID
		return boundsSame && (least > 1 || least < -1) && !clamps(c, t.Site, tested)
	})
}
