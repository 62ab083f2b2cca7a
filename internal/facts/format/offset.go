package format

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/sketch"
)

// leastOffsetWidth is the width from which a conversion is taken to keep an offset or a length whole.
const leastOffsetWidth = 16

// formOf returns what a number adds up to, as an offset that does not wrap.
func (r *run) formOf(x Number, t sketch.Type) linear.Form {
	const largest = 1 << 40
	switch p, isSingle := x.only(); {
	case x.sum != nil && x.sum.IsValid():
		return *x.sum
	case x.isConstant() && max(signed(x.Ones, t), -signed(x.Ones, t)) < largest:
		return fixed(int(signed(x.Ones, t)))
	case isSingle && isMultiple(p):
		return linear.Of(p.Source.id).Times(1 << p.Shift)
	}
	x.Parts = x.Data()
	return linear.Of(r.atomOf(x, sketch.Int).id)
}

// atomOf returns a source that stands for a whole number, and mostly the same one for an equal number.
func (r *run) atomOf(x Number, t sketch.Type) *Source {
	const mostRecent = 32
	for _, known := range slices.Backward(r.atoms[max(0, len(r.atoms)-mostRecent):]) {
		if known.Type == t && known.of.equals(x) {
			return known
		}
	}
	atom := r.newSource(t)
	atom.of, r.atoms = &x, append(r.atoms, atom)
	return atom
}

func isMultiple(p Part) bool {
	needed := ir.Ones(min(int(p.Source.Type.Width), leastOffsetWidth))
	return p.Shift >= 0 && p.Shift < leastOffsetWidth && !p.IsMasked && !p.isInverted && !p.IsOptional && p.Taken()&needed == needed
}

// numberOf is the inverse of formOf, for a length.
func (r *run) numberOf(f linear.Form) Number {
	if terms := f.Terms(); len(terms) == 1 && f == linear.Of(terms[0].Var) {
		s := r.sources[terms[0].Var]
		x := whole(s).converted(s.Type, sketch.Int)
		if s.of != nil && s.scale == 0 {
			x = *s.of
		}
		x.sum = &f
		return x
	}
	return r.summing(f, sketch.Int)
}

func fixed(k int) linear.Form { return linear.Constant(linear.Signed(int64(k))) }

func constantOf(f linear.Form) (int, bool) {
	return int(int32(f.Constant().Pattern())), f.IsValid() && len(f.Terms()) == 0 && f.Constant().IsWithin(27)
}
