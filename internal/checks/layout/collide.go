package layout

import (
	"fmt"
	"go/ast"
	"go/types"
	"math/bits"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/format"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/diagram"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// inspectJoins looks for a part that lands on one whose size the code has spelled out.
func (a atlas) inspectJoins(m *format.Map) {
	reported := map[ast.Node]bool{}
	for _, join := range m.Joins {
		parts := join.Data()
		if len(parts) > longestSeries/2 {
			continue
		}
		isOwn := func(p part) bool { return p.Spelling != nil && !p.IsOptional }
		for _, upper := range parts {
			for _, lower := range parts {
				collide := upper.Spelling != lower.Spelling && upper.Kept&lower.Kept != 0
				if !collide || !isOwn(upper) || !isOwn(lower) || reported[upper.Spelling] {
					continue
				}
				if predicate := a.collision(join, upper, lower); predicate != "" {
					reported[upper.Spelling], reported[lower.Spelling] = true, true
					a.report(upper.Spelling, predicate, a.drawCollision(join, upper, lower))
				}
			}
		}
	}
}

func (a atlas) collision(join format.Join, upper, lower part) string {
	if startsInside(upper, lower) {
		return fmt.Sprintf("starts at bit %d, inside %s, which can set %s; did you mean a shift by %d?",
			upper.Shift, a.file.Quote(lower.Spelling), wording.BitList(lower.Kept), bits.Len64(lower.Kept))
	}
	if free, ok := missesLastByte(join, upper, lower); ok {
		return fmt.Sprintf("lands on a byte of %s, and leaves %s empty; did you mean a shift by %d?",
			a.file.Quote(lower.Spelling), wording.BitList(0xff<<free), free)
	}
	return ""
}

// startsInside recognises a field that is shifted into one that a mask has cut to size.
func startsInside(upper, lower part) bool {
	isField := lower.IsSized && lower.Shift >= 0 && lower.Taken()&1 != 0 && shape.IsContiguous(lower.Kept) && lower.Size() < widthOf(lower)
	isPlaced := upper.Shift > lower.Shift && upper.Taken()&1 != 0 && bits.Len64(upper.Kept) > bits.Len64(lower.Kept)
	// What is computed may be a sign that is meant to cover the top of the field.
	isData := upper.Source.Row != nil || upper.Source.Field.Role != format.NoField
	return isField && isPlaced && isData && !upper.IsSummed && !lower.IsSummed && upper.Source != lower.Source
}

// missesLastByte recognises a byte that lies beside those of a number, and would just fill its word.
func missesLastByte(join format.Join, last, lower part) (free int, ok bool) {
	parts := join.Data()
	isStray := func(p part) bool {
		return p.Source.Row == nil || p.Source.Row != last.Source.Row || p.Size() != 8 || p.Shift%8 != 0 ||
			p != last && p.Spelling != lower.Spelling
	}
	offsetOf := func(p part) int { return p.Source.Offset }
	if len(parts) < 3 || 8*len(parts) != join.Width || slices.ContainsFunc(parts, isStray) || !isPermuted(collect(parts, offsetOf), 1) {
		return 0, false
	}
	var set uint64
	for _, p := range parts {
		set |= p.Kept
	}
	return bits.TrailingZeros64(^set), true
}

func (a atlas) drawCollision(join format.Join, upper, lower part) diagram.Diagram {
	d := diagram.Diagram{Caption: "bits that both parts can set"}
	for _, p := range [...]part{upper, lower} {
		var kept uint64
		for _, each := range join.Data() {
			if each.Spelling == p.Spelling {
				kept |= each.Kept
			}
		}
		row := diagram.OfField(a.file.Quote(p.Spelling), kept, join.Width)
		row.Mark(upper.Kept & lower.Kept)
		d.Rows = append(d.Rows, row)
	}
	return d
}

// A spare is a slice that is longer than the number that is read from it or written to it.
type spare struct {
	format.Misfit
	pkg *source.Package
}

var misfitSilences = kit.Silences[spare]{{
	Name:   "padded",
	Reason: "A slice that has no number's size, or ends at a named constant, is a structure that starts with the number.",
	Covers: func(_ *kit.Pass, s spare) bool {
		_, isNamed := s.pkg.Named(s.Slice.(*ast.SliceExpr).High).(*types.Const)
		return isNamed || s.Length != 4 && s.Length != 8
	},
}}

// inspectSights reports bytes that are written for nothing, or cut out and not used.
func (a atlas) inspectSights(m *format.Map) {
	for _, o := range m.Overwrites {
		a.Add(kit.Finding{
			Node: o.At, IsIndirect: true, Related: &kit.Related{Node: o.Earlier, Text: "the bytes are first written here"},
			Message: fmt.Sprintf("%s writes over what %s has just put there; did you mean the next place?",
				a.file.Quote(o.At), a.place(o.Earlier)),
		})
	}
	for _, misfit := range m.Misfits {
		if misfit.Length > misfit.Size && !misfitSilences.Hold(a.Pass, misfit.Call, spare{misfit, a.pkg}) {
			a.report(misfit.Call, fmt.Sprintf("uses %d bytes, and %s cuts out %d; did you mean another width, or another end?",
				misfit.Size, a.file.Quote(misfit.Slice), misfit.Length), diagram.Diagram{})
		}
	}
}
