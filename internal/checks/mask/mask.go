// Package mask reports masks that change nothing.
package mask

import (
	_ "embed"
	"fmt"
	"go/ast"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/diagram"
	"github.com/bitlint/bitlint/internal/kit/edit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

//go:embed mask.md
var page string

// Check is the mask check.
var Check = &kit.Check{
	Page: kit.ReadPage(page), Severity: kit.Warning, Default: true, Isolated: true,
	Rules: silences.Rules(), Arithmetic: inspect,
	Profile: kit.Profile{Title: "RedundantMask", Precision: kit.VeryHigh, Tags: []string{"maintainability"}},
}

// A needless is an operation that leaves its kept operand as it is.
type needless struct {
	view.Site
	kept, mask view.Operand
}

func inspect(c *kit.Pass, s view.Site) {
	if s.Op != ir.And && s.Op != ir.AndNot && s.Op != ir.Or && s.Op != ir.Rem {
		return
	}
	for i, sides := range s.Sides() {
		kept, mask := sides[0], sides[1]
		_, isStatement := s.Syntax.(ast.Stmt)
		if i == 1 && (isStatement || s.Op == ir.AndNot || s.Op == ir.Rem) {
			return
		}
		if !isRedundant(c, s, kept.ID, mask.ID) || c.FollowsMistake(kept.ID) {
			continue
		}
		if !silences.Hold(c, s.Syntax, needless{s, kept, mask}) {
			constant, _ := c.Value(s, mask.ID).Const()
			f := c.FindingWith(s.Syntax, "changes nothing: "+whyRedundant(c, s, kept, mask), diagram.OfMask(c.Func, s, constant))
			f.Fix = edit.Removal(c.Func, s, kept, mask)
			c.Add(f)
		}
		return
	}
}

func isRedundant(c *kit.Pass, s view.Site, kept, mask ir.ID) bool {
	// Where the value is known outright, the code is building it up or checking it.
	_, known := c.Value(s, kept).Const()
	return !known && shape.IsFolded(c.Func, mask) && changesNothing(s.Op, c.Value(s, kept), c.Value(s, mask), c.Sign(kept))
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

func whyRedundant(c *kit.Pass, s view.Site, kept, mask view.Operand) string {
	x, constant := c.Value(s, kept.ID), c.Value(s, mask.ID)
	var reason string
	switch {
	case x.Bits().O() == ir.Ones(x.Width()) && s.Op == ir.And:
		reason = fmt.Sprintf("%s has only %d bits", c.Text(kept.Expr), x.Width()) + wording.Named(c.Func, mask)
	case s.Op == ir.Or:
		set, _ := constant.Const()
		reason = fmt.Sprintf("%s has %s set already", c.Text(kept.Expr), wording.BitList(set))
	case s.Op == ir.Rem:
		reason = c.Text(kept.Expr) + " is " + wording.InRange(x, c.Sign(kept.ID)) + wording.NamedNumber(c.Func, mask)
	default:
		reason = wording.Fact(c.Func, s, kept) + wording.Named(c.Func, mask)
	}
	if !changesNothing(s.Op, c.Unguarded(s.Index, kept.ID), constant, c.Sign(kept.ID)) {
		reason += wording.Because(c.Func, s, kept.ID)
	}
	return reason
}
