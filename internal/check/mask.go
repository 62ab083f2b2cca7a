package check

import (
	"fmt"
	"go/ast"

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
		"One of a series of fields being extracted or packed, or a guarded value being shifted into its field. A named mask with its named shift, or one computed from a named size. " +
		"A mask on the result of another package's function, whose range is no promise, on an enum, or on flags just ORed together. " +
		"A zero ORed in, the clearing half of a set-or-clear pair, the `& 1` that tests a top bit or ends branch-free code, and one in a test that more rounds of a loop would need.",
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
		if !c.isRedundant(s, kept.id, mask.id) || c.followsMistake(kept.id) || c.hasPurpose(s, kept, mask) {
			continue
		}
		c.add(Finding{
			Check: Mask, Node: s.Syntax, Fix: c.removal(s, kept, mask),
			Message: fmt.Sprintf("%s changes nothing: %s", c.text(s.Syntax), c.whyRedundant(s, kept)),
		})
		return
	}
}

func (c *context) isRedundant(s site, kept, mask ir.ID) bool {
	// Where the value is known outright, the code is building it up or checking it.
	_, known := c.value(s, kept).Const()
	return !known && c.isFolded(mask) && changesNothing(s.op, c.value(s, kept), c.value(s, mask), c.Sign(kept))
}

// changesNothing reports whether x op mask is x, for a mask with one value.
func changesNothing(op ir.Op, x, mask lattice.Value, sign lattice.Sign) bool {
	constant, ok := mask.Const()
	switch {
	case !ok:
		return false
	case op == ir.And:
		return x.Bits().O()&^constant == 0
	case op == ir.AndNot:
		return x.Bits().O()&constant == 0
	case op == ir.Or:
		return x.Bits().Z()&constant == 0
	case sign == lattice.Unsigned:
		_, most := x.Unsigned()
		return most < constant
	}
	lo, hi := x.Signed()
	divisor, _ := mask.Signed()
	return divisor > 0 && -divisor < lo && hi < divisor
}

func (c *context) whyRedundant(s site, kept operand) string {
	x := c.value(s, kept.id)
	switch {
	case x.Bits().O() == ir.Ones(x.Width()) && s.op == ir.And:
		return fmt.Sprintf("%s has only %d bits", c.text(kept.expr), x.Width())
	case s.op == ir.Or:
		set, _ := c.value(s, c.Nodes[s.Node].Other(kept.id)).Const()
		return fmt.Sprintf("%s has %s set already", c.text(kept.expr), bitList(set))
	case s.op == ir.Rem:
		return c.text(kept.expr) + " is " + inRange(x, c.Sign(kept.id))
	}
	return c.fact(s, kept)
}
