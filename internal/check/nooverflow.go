package check

import (
	"go/ast"
	"go/types"

	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/internal/prover"
)

// NoOverflow makes proof a gate for the functions that ask for it.
var NoOverflow = &Check{
	Name: "nooverflow", Severity: Error, Default: true, Claim: Doubt,
	Summary: "arithmetic or a conversion not proved safe, in a function marked //bitlint:nooverflow",
	Purpose: "In a function marked `//bitlint:nooverflow`, and its closures, reports each `+`, `-`, `*`, `<<`, negation, division " +
		"and conversion that is not proved safe in the build being checked, with operands that overflow where it finds some. " +
		"A marked function that could not be analysed is reported too.",
	Silent: "Functions without the mark. An operation that an overflow test follows, if its result is used only where the test has passed. " +
		"A word split into pieces. Division by zero, which panics and does not wrap.",
	Faulty: "//bitlint:nooverflow\nfunc left(total, used uint64) uint64 {\n\treturn total - used\n}",
	Fixed:  "//bitlint:nooverflow\nfunc left(total, used uint64) uint64 {\n\tif used > total {\n\t\treturn 0\n\t}\n\treturn total - used\n}",
}

func (c *context) noOverflow(s site) {
	if !s.op.CanOverflow() || !c.Nodes[s.Node].Type.IsInteger() || !c.Tracks(s.Node) && c.TypeArgs != nil {
		return
	}
	if _, tracked := c.Operation(s.Node); !tracked {
		if !c.isAddress(s.x) {
			c.report(NoOverflow, s.Syntax, "is not proved safe: nothing is known of "+c.text(s.x))
		}
		return
	}
	if s.op == ir.Convert && c.isPiece(s) || c.Safe(s.index, prover.Thorough) || c.Caught(s.index) {
		return
	}
	predicate := "is not proved to fit " + c.typeName(s)
	example := Counterexample(c.Facts, c.File, s.index)
	switch {
	case example != "" && s.op == ir.Convert:
		predicate += ": " + example + "; " + c.conversionDoubt(s)
	case example != "":
		predicate += ": " + example
	default:
		predicate += ": " + c.text(s.x) + " is " + inRange(c.value(s, s.X), c.Sign(s.X))
	}
	c.report(NoOverflow, s.Syntax, predicate)
}

func (c *context) isAddress(e ast.Expr) bool {
	return types.Identical(c.typeOf(e).Underlying(), types.Typ[types.UnsafePointer])
}
