package check

import (
	"fmt"
	"math/bits"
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
	Silent: "A word split into pieces that together keep all its bits (`byte(x>>8), byte(x)`), " +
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

// isPiece reports whether a narrowing conversion is one of several pieces of a
// word that together keep every bit that the word can have.
func (c *context) isPiece(s site) bool {
	if c.Width(s.Node) >= c.Width(s.X) {
		return false
	}
	for word := s.X; ; word = c.Nodes[word].X {
		if needed := c.significantBits(s, word); c.keptBits(s, word, 4)&needed == needed {
			return true
		}
		n := &c.Nodes[word]
		if _, ok := c.Operation(word); !ok || n.Op != ir.Convert && (n.Op != ir.Shr && n.Op != ir.And || !c.IsConst(n.Y)) {
			return false
		}
	}
}

// significantBits returns the bits that it takes to restore a value.
func (c *context) significantBits(s site, id ir.ID) uint64 {
	v := c.value(s, id)
	if lo, hi := v.Signed(); c.Sign(id) == lattice.Signed && lo < 0 {
		return ir.Ones(bits.Len64(uint64(max(^lo, hi)))+1) & v.Bits().O()
	}
	return v.Bits().O()
}

// keptBits returns the bits of id that survive in pieces cut from it whenever s runs.
func (c *context) keptBits(s site, id ir.ID, depth int) (kept uint64) {
	for _, user := range c.consumers(id, s.index) {
		if _, tracked := c.Operation(user.Node); !tracked || user.X != id || !c.Dominates(user.Block, s.Block) {
			continue
		}
		var constant uint64
		if user.Y != ir.None {
			var ok bool
			if constant, ok = c.Defined(user.Y).Const(); !ok {
				continue
			}
		}
		onward := func() uint64 {
			if user.op == ir.Shr && c.isKeptWhole(user.Node) {
				return ^uint64(0)
			}
			if depth == 0 {
				return 0
			}
			return c.keptBits(s, user.Node, depth-1)
		}
		switch {
		case user.op == ir.Convert && c.Width(user.Node) < c.Width(id):
			kept |= ir.Ones(c.Width(user.Node))
		case user.op == ir.Convert:
			kept |= onward()
		case user.op == ir.Shr:
			kept |= onward() << constant
		case user.op == ir.And:
			kept |= onward() & constant
		}
	}
	return kept
}

// isKeptWhole reports whether a value is stored, returned or carried round a
// loop, as the rest is in `out = append(out, byte(x)); x >>= 8`.
func (c *context) isKeptWhole(id ir.ID) bool { return c.usage().handedOn[id] }
