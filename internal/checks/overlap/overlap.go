// Package overlap reports packed fields that collide.
package overlap

import (
	"cmp"
	_ "embed"
	"fmt"
	"slices"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/diagram"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

//go:embed overlap.md
var page string

// Check is the overlap check.
var Check = &kit.Check{
	Page: kit.ReadPage(page), Severity: kit.Warning, Default: true,
	Rules: slices.Concat(collisionSilences.Rules(), smearSilences.Rules()), Arithmetic: inspect,
	Profile: kit.Profile{Title: "OverlappingFields", Precision: kit.High, Tags: []string{"correctness"}},
}

func inspect(c *kit.Pass, s view.Site) {
	if s.Op != ir.Or && s.Op != ir.Add || c.Value(s, s.X).Bits().O()&c.Value(s, s.Y).Bits().O() == 0 ||
		c.FollowsMistake(s.Node) {
		return
	}
	for _, a := range fields(c, s.Op, s.X, nil) {
		for _, b := range fields(c, s.Op, s.Y, nil) {
			reason := collision(c, s, a, b)
			if s.Op == ir.Or {
				reason = cmp.Or(reason, smear(c, s, a, b), smear(c, s, b, a))
			}
			if reason != "" {
				c.Blame(s.Node)
				c.ReportWith(s.Syntax, "packs fields that collide: "+reason, draw(c, s, a, b))
				return
			}
		}
	}
}

func draw(c *kit.Pass, s view.Site, a, b field) diagram.Diagram {
	d := diagram.Diagram{Caption: "bits that both fields can set"}
	for _, f := range [...]field{a, b} {
		row := diagram.OfValue(c.Text(f.top.Syntax), c.Value(s, f.top.Node), c.Sign(f.top.Node))
		row.Mark(occupied(c, s, a) & occupied(c, s, b))
		d.Rows = append(d.Rows, row)
	}
	return d
}

func occupied(c *kit.Pass, s view.Site, f field) uint64 { return c.Value(s, f.top.Node).Bits().O() }

// A clash is two fields with the bits that each can set.
type clash struct {
	a, b         field
	aBits, bBits uint64
}

// isOneByteTwice reports whether two whole bytes are moved to one place, which is never meant.
func (k clash) isOneByteTwice() bool {
	return k.a.placed > 0 && k.a.placed == k.b.placed && k.aBits == k.bBits && k.aBits == 0xff<<k.a.placed
}

// staysInLowByte tells a scaled count that is added to a byte from a field above that byte.
func (k clash) staysInLowByte() bool { return k.aBits|k.bBits == 0xff }

// spansNeighbours recognises a number that is cut from two neighbouring bytes, one of them masked.
// The other may be left unmasked where its top bit is known to be clear, as in a 7-bit group.
func (k clash) spansNeighbours(c *kit.Pass) bool {
	low := k.a
	if k.b.shift < low.shift {
		low = k.b
	}
	isPacked := (k.aBits&k.bBits)&1 == 0 // two numbers that both start at bit 0 are summed
	isOnlyTopBit := !low.masked && low.shift >= 0 && k.aBits&k.bBits == 0x80<<low.shift
	return (k.a.masked || k.b.masked) && k.a.shift != k.b.shift && isPacked && !isOnlyTopBit && areNeighbours(c, k.a, k.b)
}

func areNeighbours(c *kit.Pass, a, b field) bool {
	first, isFirst := shape.ElementOf(c.Package, a.source)
	second, isSecond := shape.ElementOf(c.Package, b.source)
	distance := first.Offset - second.Offset
	return isFirst && isSecond && first.Row == second.Row && distance*distance == 1 && c.Width(a.from) == 8
}

func collision(c *kit.Pass, s view.Site, a, b field) string {
	k := clash{a, b, occupied(c, s, a), occupied(c, s, b)}
	shared := k.aBits & k.bBits
	if shared == 0 || a.from == b.from {
		return ""
	}
	isSpelledOut := s.Op == ir.Or && a.masked && b.masked || k.spansNeighbours(c) && (s.Op == ir.Or || !k.staysInLowByte())
	isPlain := k.isOneByteTwice() && (s.Op == ir.Or || areNeighbours(c, a, b))
	if !isPlain && (!isSpelledOut || collisionSilences.Hold(c, s.Syntax, k)) {
		return ""
	}
	return fmt.Sprintf("%s and %s can both set %s", c.Text(a.top.Syntax), c.Text(b.top.Syntax), wording.BitList(shared))
}

// smear explains a field that is packed above all the bits of a signed one.
func smear(c *kit.Pass, s view.Site, low, high field) string {
	isAbove := low.extended != 0 && high.placed >= low.placed+low.extended
	if !isAbove || occupied(c, s, low)&occupied(c, s, high) == 0 || smearSilences.Hold(c, s.Syntax, low) {
		return ""
	}
	return fmt.Sprintf("the sign extension of a negative value in %s covers %s; convert it to uint%d first",
		c.Text(low.top.Syntax), c.Text(high.top.Syntax), low.extended)
}
