package check

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"

	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/lattice"
)

// Mask reports masks that change nothing.
var Mask = &Check{
	Name: "mask", Severity: Warning, Default: true,
	Summary: "an &, &^, | or % that changes nothing",
	Purpose: "Reports a mask, a set bit or a remainder that leaves every value as it is, and offers to remove it. " +
		"Either it is clutter, or it was meant to do something that it does not.",
	Silent: "A mask on a shift count or an index, where it removes a run-time check. One directly under a narrowing conversion. " +
		"One of a series of fields being extracted or packed. A named mask with its named shift. " +
		"A mask on the result of another package's function, whose range is no promise. A named zero ORed in.",
	Faulty: "func top(word uint32) uint32 {\n\treturn word >> 24 & 0xff\n}",
	Fixed:  "func top(word uint32) uint32 {\n\treturn word >> 24\n}",
}

func (c *context) mask(s site) {
	if s.op != ir.And && s.op != ir.AndNot && s.op != ir.Or && s.op != ir.Rem {
		return
	}
	for i, sides := range s.sides() {
		kept, mask := sides[0], sides[1]
		_, isStatement := s.Syntax.(ast.Stmt)
		if i == 1 && (isStatement || s.op == ir.AndNot || s.op == ir.Rem) {
			return
		}
		if !c.changesNothing(s, kept.id, mask.id) || c.followsMistake(kept.id) || c.hasPurpose(s, kept, mask) {
			continue
		}
		c.add(Finding{
			Check: Mask, Node: s.Syntax, Fix: c.removal(s, kept, mask),
			Message: fmt.Sprintf("%s changes nothing: %s", c.text(s.Syntax), c.whyRedundant(s, kept)),
		})
		return
	}
}

func (c *context) changesNothing(s site, kept, mask ir.ID) bool {
	x, m := c.value(s, kept), c.value(s, mask)
	constant, ok := m.Const()
	// Where the value is known outright, the code is building it up or checking it.
	if _, known := x.Const(); !ok || known || !c.isFolded(mask) {
		return false
	}
	switch s.op {
	case ir.And:
		return x.Bits().O()&^constant == 0
	case ir.AndNot:
		return x.Bits().O()&constant == 0
	case ir.Or:
		return x.Bits().Z()&constant == 0
	}
	if _, most := x.Unsigned(); c.Sign(kept) == lattice.Unsigned {
		return most < constant
	}
	lo, hi := x.Signed()
	divisor, _ := m.Signed()
	return divisor > 0 && -divisor < lo && hi < divisor
}

func (c *context) whyRedundant(s site, kept operand) string {
	x := c.value(s, kept.id)
	switch {
	case x.IsTop() && s.op == ir.And:
		return fmt.Sprintf("%s has only %d bits", c.text(kept.expr), x.Width())
	case x.IsTop():
		return "the other operand is 0"
	case s.op == ir.Rem:
		return c.text(kept.expr) + " is " + inRange(x, c.Sign(kept.id))
	}
	return c.fact(s, kept)
}

func (c *context) hasPurpose(s site, kept, mask operand) bool {
	if c.isZero(s, mask.id) && !c.isLiteral(mask.expr) {
		return true // a named zero, or a zero field
	}
	return c.guardsAccess(s) || c.isNarrowed(s) || c.isPacked(s) || c.isInSeries(s, kept) ||
		c.isNamedField(kept, mask) || c.isFlagTest(s) || c.File.Test && c.isAssertion(c.parent(s.Syntax))
}

func isTransparent(op ir.Op) bool {
	return op == ir.Convert || op == ir.Add || op == ir.Sub || op == ir.Mul || op == ir.Or || op == ir.Xor || op.IsShift()
}

// guardsAccess reports whether the result becomes an index or a shift count,
// where the mask lets the compiler drop a check.
func (c *context) guardsAccess(s site) bool {
	indexing := c.usage().indexing
	return indexing[s.Node] || c.flowsTo(s.Node, 2, isTransparent, func(user site, operand ir.ID) bool {
		return user.op.IsShift() && user.Y == operand || isTransparent(user.op) && indexing[user.Node]
	})
}

// isNarrowed recognises byte(x & 0xff), which says that the loss is meant.
func (c *context) isNarrowed(s site) bool {
	call, ok := c.parent(s.Syntax).(*ast.CallExpr)
	if !ok {
		return false
	}
	conversion, ok := c.siteOf(call)
	return ok && conversion.op == ir.Convert && c.Tracks(conversion.Node) && c.Width(conversion.Node) < c.Width(s.Node)
}

// isPacked reports whether the result is one of several fields joined into a word.
func (c *context) isPacked(s site) bool {
	if s.op == ir.Or {
		return c.isZero(s, s.Y) && (c.Nodes[s.X].Op.IsBitwise() || isOr(c.parent(s.Syntax)))
	}
	places := func(op ir.Op) bool { return op == ir.Convert || op == ir.Shl }
	return c.flowsTo(s.Node, 3, places, func(user site, operand ir.ID) bool {
		other := &c.Nodes[c.Unconverted(c.Nodes[user.Node].Other(operand))]
		isShifted := c.Nodes[c.Unconverted(operand)].Op == ir.Shl
		return user.op == ir.Or || (user.op == ir.Add || user.op == ir.Xor) && (isShifted || other.Op == ir.Shl)
	})
}

// origin returns the value that a field is cut from.
func (c *context) origin(id ir.ID) ir.ID {
	for range 16 {
		if n := &c.Nodes[id]; n.Op != ir.Shr && n.Op != ir.Div && (n.Op != ir.Convert || !c.Tracks(n.X)) {
			break
		}
		id = c.Nodes[id].X
	}
	return id
}

// isInSeries reports whether other fields are cut from the same value, or the
// same mask is needed on a line nearby: leaving one out would break the pattern.
func (c *context) isInSeries(s site, kept operand) bool {
	const nearSteps, nearLines = 48, 3
	origin, mask := c.origin(kept.id), c.Nodes[s.Node].Other(kept.id)
	for i := max(0, s.index-nearSteps); i < min(int32(len(c.Steps)), s.index+nearSteps); i++ {
		other := c.site(i)
		isSimilar := other.op == s.op || other.op == ir.Convert && s.op == ir.And
		if other.Kind != ir.Eval || other.Syntax == nil || other.Node == s.Node || !isSimilar || !c.Reaches(i) {
			continue
		}
		if _, tracked := c.Operation(other.Node); !tracked || other.Node == kept.id || other.X == s.Node {
			continue
		}
		if other.op == ir.Convert {
			if c.Width(other.Node) < c.Width(other.X) && c.origin(other.X) == origin && c.origin(kept.id) != kept.id &&
				!c.DependsOn(kept.id, func(id ir.ID) bool { return id == other.Node }) {
				return true
			}
			continue
		}
		data := other.X
		if c.IsConst(data) {
			data = other.Y
		}
		otherMask := c.Nodes[other.Node].Other(data)
		if s.op != ir.Or && c.origin(data) == origin && (data != kept.id || origin == data && !c.changesNothing(other, data, otherMask)) {
			return true
		}
		distance := c.File.Line(other.Syntax.Pos()) - c.File.Line(s.Syntax.Pos())
		isSequel := c.DependsOn(kept.id, func(id ir.ID) bool { return id == other.Node })
		if otherMask == mask && max(distance, -distance) <= nearLines && !isSequel && !c.changesNothing(other, data, otherMask) {
			return true
		}
	}
	return false
}

// isNamedField recognises word >> kindShift & kindMask, which stays right when
// the layout changes.
func (c *context) isNamedField(kept, mask operand) bool {
	shift, ok := c.definition(c.Unconverted(kept.id))
	return ok && shift.op.IsShift() && c.mentionsName(mask.expr) && c.mentionsName(shift.y)
}

// isFlagTest recognises flags&Only != 0 where no other flag happens to exist yet.
func (c *context) isFlagTest(s site) bool {
	test, ok := c.parent(s.Syntax).(*ast.BinaryExpr)
	return ok && s.op == ir.And && slices.Contains([]token.Token{token.EQL, token.NEQ, token.GTR}, test.Op) && !c.value(s, s.X).IsTop()
}
