package check

import (
	"fmt"
	"go/ast"
	"go/types"
	"math/bits"
	"regexp"

	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/lattice"
)

// Overlap reports packed fields that collide.
var Overlap = &Check{
	Name: "overlap", Severity: Warning, Default: true,
	Summary: "packed fields that collide",
	Purpose: "Reports fields joined with `|` whose explicit masks share a bit, two bytes shifted to the same place, " +
		"and a signed field whose sign extension covers the field packed above it.",
	Silent: "Flags merged under the same mask, parts of one value, fields without an explicit mask, and `^` or `+`, which mix on purpose. " +
		"The sign of a rune, of a named type, and of what is named as a size, count, index or register.",
	Faulty: "func pack(kind, size uint16) uint16 {\n\treturn (kind&0x0f)<<4 | size&0x1f\n}",
	Fixed:  "func pack(kind, size uint16) uint16 {\n\treturn (kind&0x0f)<<5 | size&0x1f\n}",
}

// A field is one operand of a chain of |.
type field struct {
	// top is the operation that yields it, and from the value that it is cut from.
	top  site
	from ir.ID
	// shift is how far left it is moved from there, and placed how far after its mask.
	shift, placed int
	// masked is set if a constant mask bounds it.
	masked bool
	// extended is the width of the signed value whose sign it extends, or 0.
	extended int
}

func (c *context) overlap(s site) {
	if s.op != ir.Or || c.value(s, s.X).Bits().O()&c.value(s, s.Y).Bits().O() == 0 || c.followsMistake(s.Node) {
		return
	}
	for _, a := range c.fields(s.X, nil) {
		for _, b := range c.fields(s.Y, nil) {
			for _, reason := range [...]string{c.collision(s, a, b), c.smear(s, a, b), c.smear(s, b, a)} {
				if reason != "" {
					c.blame(s.Node)
					c.report(Overlap, s.Syntax, "packs fields that collide: "+reason)
					return
				}
			}
		}
	}
}

func (c *context) fields(id ir.ID, found []field) []field {
	const most = 16
	top, ok := c.definition(id)
	switch {
	case !ok || len(found) == most:
		return found
	case top.op == ir.Or && c.isShallow(id, most):
		return c.fields(top.Y, c.fields(top.X, found))
	}
	f := field{top: top}
	for s := top; ok; s, ok = c.definition(f.from) {
		if !c.peel(&f, s) {
			break
		}
	}
	if f.from == ir.None {
		return found
	}
	return append(found, f)
}

// isShallow reports whether a chain of | has at most depth links on its left.
func (c *context) isShallow(id ir.ID, depth int) bool {
	for ; c.Nodes[id].Op == ir.Or; id = c.Nodes[id].X {
		if depth--; depth < 0 {
			return false
		}
	}
	return true
}

// peel takes one shift, mask or conversion off a field.
func (c *context) peel(f *field, s site) bool {
	if s.op == ir.And && c.IsConst(s.X) {
		s.X, s.Y = s.Y, s.X
	}
	var amount uint64
	constant := false
	if s.Y != ir.None {
		amount, constant = c.Defined(s.Y).Const()
	}
	switch {
	case s.op == ir.Convert:
		widensSigned := c.Sign(s.X) == lattice.Signed && c.Width(s.X) < c.Width(s.Node)
		if widensSigned && !f.masked && f.shift == f.placed && c.isPlainInteger(s.x) {
			f.extended = c.Width(s.X)
		}
	case !constant:
		return false
	case s.op == ir.And:
		f.masked = true
	case s.op == ir.Shl && f.extended == 0:
		if f.shift += int(amount); !f.masked {
			f.placed += int(amount)
		}
	case s.op == ir.Shr && f.extended == 0:
		f.shift -= int(amount)
	default:
		return false
	}
	f.from = s.X
	return true
}

var neverNegative = regexp.MustCompile(`(?i)(size|len|length|count|index|reg)\d*\)?$`)

// isPlainInteger leaves out what is signed but hardly ever negative: runes,
// named types, and what is named as a size, a count or a register number.
func (c *context) isPlainInteger(e ast.Expr) bool {
	basic, ok := types.Unalias(c.typeOf(e)).(*types.Basic)
	return ok && basic.Name() != "rune" && !neverNegative.MatchString(c.text(e))
}

func (c *context) occupied(s site, f field) uint64 { return c.value(s, f.top.Node).Bits().O() }

func (c *context) collision(s site, a, b field) string {
	aBits, bBits := c.occupied(s, a), c.occupied(s, b)
	shared := aBits & bBits
	if shared == 0 || a.from == b.from {
		return ""
	}
	reason := fmt.Sprintf("%s and %s can both set %s", c.text(a.top.Syntax), c.text(b.top.Syntax), bitList(shared))
	// Two whole bytes are not moved to one place on purpose.
	if a.placed > 0 && a.placed == b.placed && aBits == bBits && shared == 0xff<<a.placed {
		return reason
	}
	if !a.masked || !b.masked {
		return ""
	}
	// Unmoved masks merge flags if one is inside the other or has gaps; so do single bits.
	areFlags := shared == aBits || shared == bBits || !isContiguous(aBits) || !isContiguous(bBits)
	if areFlags && a.shift == b.shift || aBits == bBits && bits.OnesCount64(shared) == 1 {
		return ""
	}
	return reason
}

func isContiguous(set uint64) bool { return (set+set&-set)&set == 0 }

func bitList(set uint64) string {
	if bits.OnesCount64(set) == 1 {
		return fmt.Sprintf("bit %d", bits.TrailingZeros64(set))
	}
	return "the bits " + hex(set)
}

// smear explains a field that is packed above all the bits of a signed one.
func (c *context) smear(s site, low, high field) string {
	if low.extended == 0 || high.placed < low.placed+low.extended || c.occupied(s, low)&c.occupied(s, high) == 0 {
		return ""
	}
	return fmt.Sprintf("a negative value in %s extends its sign over %s; convert it to uint%d first",
		c.text(low.top.Syntax), c.text(high.top.Syntax), low.extended)
}
