package check

import (
	"fmt"
	"strings"

	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/internal/prover"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

// Conv reports conversions that may change a value.
var Conv = &Check{
	Name: "conv", Severity: Warning, Claim: Doubt,
	Summary: "every integer conversion not proved to keep its value",
	Purpose: "Reports each conversion between integer types that is not proved to keep its value in the build being checked, " +
		"with the range that the operand can have and the guard that would settle it. It does the job of gosec's G115.",
	Silent: "A word split into pieces that together keep all its bits (`byte(x>>8), byte(x)`), also by a loop with a fixed count, " +
		"and code under `#nosec`, `#nosec G115` or `//gosec:disable G115`.",
	Faulty: "func port(n int) uint16 {\n\treturn uint16(n)\n}",
	Fixed:  "func port(n int) uint16 {\n\tif n < 0 || n > 65535 {\n\t\treturn 0\n\t}\n\treturn uint16(n)\n}",
}

func (c *context) conv(s site) {
	if s.op != ir.Convert || !c.Nodes[s.X].Type.IsInteger() || !c.Nodes[s.Node].Type.IsInteger() {
		return
	}
	if _, tracked := c.Operation(s.Node); !tracked {
		if c.TypeArgs == nil {
			c.report(Conv, s.Syntax, "is not proved to keep its value: it has too many type arguments to try")
		}
		return
	}
	if !c.keepsValue(s) {
		c.report(Conv, s.Syntax, "can change the value: "+c.conversionDoubt(s))
	}
}

func (c *context) keepsValue(s site) bool {
	return c.Safe(s.index, prover.Thorough) || c.isPiece(s) || c.Caught(s.index)
}

func (c *context) conversionDoubt(s site) string {
	x, from := c.value(s, s.X), c.Sign(s.X)
	lo, hi := Bounds(lattice.Top(c.Width(s.Node)), c.Sign(s.Node))
	fits := func(bound uint64) bool {
		return transfer.ConvertOverflow(lattice.Const(x.Width(), bound), from, c.Width(s.Node), c.Sign(s.Node)) == transfer.Impossible
	}
	least, most := x.Unsigned()
	if smin, smax := x.Signed(); from == lattice.Signed {
		least, most = uint64(smin), uint64(smax)
	}
	isNegative := func(bound uint64) bool { return from == lattice.Signed && int64(bound) < 0 }
	name := c.text(s.x)
	var guards []string
	if !fits(least) && isNegative(least) {
		guards = append(guards, name+" >= "+lo)
	}
	if !fits(most) && !isNegative(most) {
		guards = append(guards, name+" <= "+hi)
	}
	return fmt.Sprintf("%s is %s; check %s first", name, inRange(x, from), strings.Join(guards, " && "))
}
