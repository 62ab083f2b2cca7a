package layout

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// A reading is a part whose source is an element of a sequence.
type reading struct {
	part
	shape.Element
}

// inspectAssembly looks at the parts that come from one row, or else at all in the order that they are written.
func inspectAssembly(c *kit.Pass, s view.Site, parts []part) bool {
	var rows []shape.Row
	byRow := map[shape.Row][]reading{}
	for _, p := range parts {
		if element, ok := shape.ElementOf(c.Package, p.Read); ok && widthOf(p) < c.Width(s.Node) {
			if byRow[element.Row] == nil {
				rows = append(rows, element.Row)
			}
			byRow[element.Row] = append(byRow[element.Row], reading{p, element})
		}
	}
	for _, row := range rows {
		readings := byRow[row]
		if len(readings) > 1 && !movesOn(s, readings) &&
			(inspectIndexes(c, readings) || inspectReadingShifts(c, s, readings)) {
			return true
		}
	}
	const leastUnindexed = 4
	hasSeries := slices.ContainsFunc(rows, func(row shape.Row) bool { return len(byRow[row]) > 1 })
	return !hasSeries && len(parts) >= leastUnindexed && inspectShifts(c, s, parts)
}

// movesOn reports whether the indexes, as they are spelled, fail to tell which elements are read.
func movesOn(s view.Site, readings []reading) bool {
	if !slices.ContainsFunc(readings, func(r reading) bool { return !view.Within(r.Syntax, s.Syntax) }) {
		return false // nothing moves within one expression
	}
	for i, a := range readings {
		for _, b := range readings[:i] {
			isApart := a.Source.Row != b.Source.Row || a.Source.Offset-b.Source.Offset != a.Offset-b.Offset
			if a.Source.Row != nil && isApart || (a.Source == b.Source) != (a.Offset == b.Offset) {
				return true
			}
		}
	}
	return false
}

// inspectIndexes looks for a wrong index where the shifts are in step.
func inspectIndexes(c *kit.Pass, readings []reading) bool {
	readings = slices.SortedStableFunc(slices.Values(readings), func(a, b reading) int { return cmp.Compare(a.Shift, b.Shift) })
	shifts := collect(readings, func(r reading) int { return r.Shift })
	stride, width := shifts[1]-shifts[0], widthOf(readings[0].part)
	if stride == 0 || !isPermuted(shifts, stride) || stride != width && (len(readings) < 3 || stride != readings[0].Size()) {
		return false
	}
	// Two fields of one element are not that element twice.
	isWhole := func(r reading) bool {
		return r.Kept>>max(0, r.Shift)&ir.Ones(stride) == ir.Ones(stride) && r.Shift >= 0
	}
	if readings[0].Syntax.Pos() > readings[len(readings)-1].Syntax.Pos() {
		slices.Reverse(readings)
	}
	var elements []shape.Element
	for _, r := range readings {
		if elements = append(elements, r.Element); !isWhole(r) && r.Shift != slices.Max(shifts) {
			return false
		}
	}
	r, ok := findRepeat(c.Package, c.Node, elements, c.File)
	if r.isAssembled = true; !ok || repeatSilences.Hold(c, r.culprit().Syntax, r) {
		return false
	}
	c.ReportWith(r.culprit().Syntax, r.predicate("read"), r.draw())
	return true
}

// inspectReadingShifts looks for a wrong shift where the indexes are in step.
func inspectReadingShifts(c *kit.Pass, s view.Site, readings []reading) bool {
	readings = slices.SortedFunc(slices.Values(readings), func(a, b reading) int { return cmp.Compare(a.Offset, b.Offset) })
	var parts []part
	for _, r := range readings {
		parts = append(parts, r.part)
	}
	if !isPermuted(collect(readings, func(r reading) int { return r.Offset }), 1) {
		return false
	}
	return inspectShifts(c, s, parts) || len(parts) == 2 && inspectPair(c, s, parts[0], parts[1])
}

func inspectShifts(c *kit.Pass, s view.Site, parts []part) bool {
	shifts, sizes := collect(parts, func(p part) int { return p.Shift }), collect(parts, part.Size)
	stride := slices.Sorted(slices.Values(sizes))[len(sizes)/2]
	const leastStride = 4 // single bits and small fields go wherever they are wanted
	if stride < leastStride || stride%8 != 0 && len(parts) < 4 || len(parts) < 3 || isPermuted(shifts, stride) {
		return false
	}
	found, ok := findShift(shifts, stride, c.Width(s.Node))
	if !ok {
		return false
	}
	culprit := parts[found.index]
	isCutOff := !culprit.IsMasked && widthOf(culprit) == stride
	for i, p := range parts {
		isTop := i != found.index && p.Shift == slices.Max(found.applied(shifts)) && p.Size() < stride
		if p.Size() != stride && !isTop && (i != found.index || !isCutOff) {
			return false
		}
	}
	isShiftedOut := culprit.Size() < stride && c.Width(s.Node) >= culprit.Shift+stride // lostbits speaks of that
	if isShiftedOut || slipSilences.Hold(c, culprit.Spelling, misplaced{s, parts, found}) {
		return false
	}
	predicate := fmt.Sprintf("is out of step: the other parts are %d bits apart; did you mean a shift by %d?",
		stride, found.want)
	c.ReportWith(culprit.Spelling, predicate, drawStep(c, parts, c.Width(s.Node), culprit))
	return true
}

// inspectPair looks at two neighbouring bytes that make a whole value, with a few bits of nothing between them.
func inspectPair(c *kit.Pass, s view.Site, low, high part) bool {
	if low.Shift > high.Shift {
		low, high = high, low
	}
	areBytes := low.Kept == 0xff && widthOf(high) == 8 && !low.IsMasked && !high.IsMasked
	areAlone := len(partsOf(c, s)) == 2 && numberAt(c, s).Ones == 0
	if !areBytes || !areAlone || high.Shift <= 8 || high.Shift >= 16 || c.Width(s.Node) < high.Shift+8 {
		return false
	}
	c.ReportWith(high.Spelling, "is out of step: its neighbour has 8 bits; did you mean a shift by 8?",
		drawStep(c, []part{high, low}, c.Width(s.Node), high))
	return true
}
