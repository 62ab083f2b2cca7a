package diagram

import (
	"go/ast"
	"math/bits"
	"slices"

	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// ofComparison draws a test under the mask that it is of. Where no bit decides it, none is marked.
func ofComparison(f *view.Func, s view.Site) Diagram {
	d := OfOperation(f.Facts, f.File, s.Index)
	faults, caption := deciding(f.Value(s, s.X), f.Value(s, s.Y), s.Op, f.Sign(s.X))
	mask, isMasked := f.Definition(s.X)
	if isMasked = isMasked && mask.Op.IsLogic() && mask.Y != ir.None; isMasked {
		above := OfOperation(f.Facts, f.File, mask.Index).Rows
		d.Rows[0].Operator = Equals
		d.Rows = slices.Concat(above[:2], d.Rows)
	}
	isConstant := func(id ir.ID, e ast.Expr) bool { return f.IsFixed(s, id) || f.Package.IsConstant(e) }
	if isMasked && faults == 0 && (isConstant(mask.X, mask.Left) || isConstant(mask.Y, mask.Right)) {
		constant := mask.Y
		if !isConstant(mask.Y, mask.Right) {
			constant = mask.X
		}
		if faults, caption = f.Value(s, constant).Bits().O(), "bits of the mask"; faults == 0 {
			d.Caption = "the mask, which has no bit"
			d.Rows[slices.Index([]ir.ID{mask.X, mask.Y}, constant)].Mark(ir.Ones(f.Width(constant)))
		}
	}
	if faults != 0 {
		d.MarkAll(faults, caption)
	}
	return d
}

// MarkAll marks the same bits in every row.
func (d *Diagram) MarkAll(faults uint64, caption string) {
	d.Caption = caption
	for i := range d.Rows {
		d.Rows[i].Mark(faults)
	}
}

func deciding(x, y lattice.Value, op ir.Op, sign lattice.Sign) (faults uint64, caption string) {
	known := func(v lattice.Value) uint64 { return v.Bits().Z() ^ v.Bits().O() }
	shared := known(x) & known(y)
	differing := shared & (x.Bits().O() ^ y.Bits().O())
	highestOpen := bits.Len64(ir.Ones(x.Width()) &^ shared)
	isZero := func(v lattice.Value) bool { return v.Bits().O() == 0 }
	switch {
	case !op.IsOrder():
		return differing, "bits in which the two sides always differ"
	case bits.Len64(differing) > highestOpen:
		return 1 << (bits.Len64(differing) - 1), "the highest bit in which the two sides differ"
	case isZero(x) == isZero(y):
		return 0, ""
	case sign == lattice.Unsigned:
		return topBit(x), "the top bit, which is no sign in this type"
	}
	return topBit(x) & shared, "the sign bit, which is never set"
}
