package check

import (
	"fmt"

	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/internal/prover"
)

// SafeAdd lists the additions that cannot overflow.
var SafeAdd = &Check{
	Name: "safeadd", Severity: Note, Claim: Proof,
	Summary: "every addition proved overflow-free, with its range",
	Purpose: "Lists each `+`, `+=` and `++` that is proved not to overflow in the build being checked. " +
		"It is good news, for an audit: the additions that it does not list are the ones to read.",
	Silent: "Additions that are not proved safe, sums of constants, and the hidden counter of a `range` loop.",
	Faulty: "func nibbles(x, y uint8) uint8 {\n\treturn x&0x0f + y&0x0f\n}",
	Fixed:  "func bytes(x, y uint8) uint8 {\n\treturn x + y\n}",
}

func (c *context) safeAdd(s site) {
	if s.op != ir.Add || !c.Safe(s.index, prover.Quick) {
		return
	}
	if c.CountOnly {
		c.add(Finding{Check: SafeAdd, Node: s.Syntax})
		return
	}
	predicate := "cannot overflow " + c.typeName(s)
	// The range for one type argument says nothing of the others.
	if c.TypeArgs == nil {
		predicate += fmt.Sprintf(": the sum is %s", inRange(c.value(s, s.Node), c.Sign(s.Node)))
	} else {
		predicate += " for any type argument"
	}
	c.report(SafeAdd, s.Syntax, predicate)
}
