package diagram

import (
	"math/bits"
	"slices"

	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// OfFault draws an operation that has a finding, and marks the bits that it loses or that fix its outcome.
// It is empty for an operation without facts.
func OfFault(f *view.Func, s view.Site) Diagram {
	if !f.IsOperation(s.Node) {
		return Diagram{}
	}
	// What is widened has lost its bits before.
	if inner, ok := f.SiteOf(s.Left); ok && s.Op == ir.Convert && inner.Op == ir.Shl && f.Width(s.Node) > f.Width(s.X) {
		return OfFault(f, inner)
	}
	if s.Op.IsComparison() {
		return ofComparison(f, s)
	}
	d := OfOperation(f.Facts, f.File, s.Index)
	switch x := f.Value(s, s.X); {
	case s.Op.IsShift():
		d.Caption = "bits that the shift can drop"
		d.Rows[0].Mark(shiftedOut(x, f.Value(s, s.Y), s.Op))
	case s.Op == ir.Convert:
		d.Caption = "bits that the new type cannot carry over"
		d.Rows[0].Mark(x.Bits().O() &^ carried(f, s))
	case s.Op.IsLogic():
		d.Caption = "bits that do not reach the result"
		for i, id := range [...]ir.ID{s.X, s.Y} {
			if !f.IsConst(id) && (i == 0 || s.Op != ir.AndNot) {
				d.Rows[i].Mark(f.Value(s, id).Bits().O() &^ f.Value(s, s.Node).Bits().O())
			}
		}
	default:
		d.Caption = "the top bit, past which the result wraps"
		d.Rows[len(d.Rows)-1].Mark(topBit(x))
	}
	if !d.hasFaults() {
		d.Caption = "the result as a whole"
		d.Rows[len(d.Rows)-1].Mark(ir.Ones(f.Width(s.Node)))
	}
	return d
}

func (d Diagram) hasFaults() bool {
	return slices.ContainsFunc(d.Rows, func(r Row) bool { return len(r.Faults) > 0 })
}

func topBit(v lattice.Value) uint64 { return 1 << (v.Width() - 1) }

func shiftedOut(x, count lattice.Value, op ir.Op) uint64 {
	_, most := count.Unsigned()
	kept := ir.Ones(x.Width()) >> most
	if op == ir.Shr {
		kept = ir.Ones(x.Width()) << most
	}
	return x.Bits().O() &^ kept
}

// carried returns the bits of a conversion's operand that keep their worth.
func carried(f *view.Func, s view.Site) uint64 {
	magnitude := func(id ir.ID) uint64 { return ir.Ones(f.Width(id)) >> ir.BoolBit(f.Sign(id) == lattice.Signed) }
	return magnitude(s.X) & magnitude(s.Node)
}

// OfMask draws a mask that changes nothing, and marks the bits that it is there to change.
func OfMask(f *view.Func, s view.Site, mask uint64) Diagram {
	d := OfOperation(f.Facts, f.File, s.Index)
	switch d.Caption = "bits that it would clear, which are 0 already"; s.Op {
	case ir.And:
		if all := ir.Ones(f.Width(s.Node)); mask == all {
			d.Caption = "bits that it keeps, which are all that there are"
		} else {
			mask ^= all
		}
	case ir.Rem:
		mask, d.Caption = ^ir.Ones(bits.Len64(mask-1)), "bits above the divisor, which hold nothing"
	case ir.Or:
		d.Caption = "bits that it would set, which are 1 already"
	}
	d.Rows[0].Mark(mask)
	d.Rows[1].Mark(mask)
	return d
}
