package layout

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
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
	parts = slices.DeleteFunc(slices.Clone(parts), func(p part) bool { return c.IsConst(p.source.ID) })
	for _, p := range parts {
		if element, ok := shape.ElementOf(c.Package, p.source.Expr); ok && c.Width(p.source.ID) < c.Width(s.Node) {
			if byRow[element.Row] == nil {
				rows = append(rows, element.Row)
			}
			byRow[element.Row] = append(byRow[element.Row], reading{p, element})
		}
	}
	for _, row := range rows {
		readings := byRow[row]
		if len(readings) > 1 && !movesOn(c, readings) &&
			(inspectIndexes(c, readings) || inspectReadingShifts(c, s, readings)) {
			return true
		}
	}
	const leastUnindexed = 4
	hasSeries := slices.ContainsFunc(rows, func(row shape.Row) bool { return len(byRow[row]) > 1 })
	return !hasSeries && len(parts) >= leastUnindexed && inspectShifts(c, s, parts)
}

// movesOn reports whether the same text may name another element from one reading to the next.
func movesOn(c *kit.Pass, readings []reading) bool {
	places := collect(readings, func(r reading) int { return int(r.Syntax.Pos()) })
	first, last := token.Pos(slices.Min(places)), token.Pos(slices.Max(places))
	text, found := types.ExprString(readings[0].Syntax), false
	isPart := func(target ast.Expr) bool {
		return regexp.MustCompile(`(^|\W)` + regexp.QuoteMeta(types.ExprString(target)) + `(\W|$)`).MatchString(text)
	}
	ast.Inspect(c.Node, func(n ast.Node) bool {
		if n == nil || n.End() < first || n.Pos() > last {
			return false
		}
		if n.End() < last {
			switch n := n.(type) {
			case *ast.AssignStmt:
				found = found || slices.ContainsFunc(n.Lhs, isPart)
			case *ast.IncDecStmt:
				found = found || isPart(n.X)
			case *ast.CallExpr:
				found = found || n.Pos() > first && c.Package.Info.Types[n.Fun].IsValue() &&
					!c.Package.Info.Types[n.Fun].IsBuiltin()
			}
		}
		return !found
	})
	return found
}

// inspectIndexes looks for a wrong index where the shifts are in step.
func inspectIndexes(c *kit.Pass, readings []reading) bool {
	readings = slices.SortedStableFunc(slices.Values(readings), func(a, b reading) int { return cmp.Compare(a.shift, b.shift) })
	shifts := collect(readings, func(r reading) int { return r.shift })
	stride, width := shifts[1]-shifts[0], c.Width(readings[0].source.ID)
	if stride == 0 || !isPermuted(shifts, stride) || stride != width && (len(readings) < 3 || stride != readings[0].size()) {
		return false
	}
	// Two fields of one element are not that element twice.
	isWhole := func(r reading) bool {
		return r.kept>>max(0, r.shift)&ir.Ones(stride) == ir.Ones(stride) && r.shift >= 0
	}
	if readings[0].Syntax.Pos() > readings[len(readings)-1].Syntax.Pos() {
		slices.Reverse(readings)
	}
	var elements []shape.Element
	for _, r := range readings {
		if elements = append(elements, r.Element); !isWhole(r) && r.shift != slices.Max(shifts) {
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
	shifts, sizes := collect(parts, func(p part) int { return p.shift }), collect(parts, part.size)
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
	isCutOff := !culprit.isMasked && c.Width(culprit.source.ID) == stride
	for i, p := range parts {
		isTop := i != found.index && p.shift == slices.Max(found.applied(shifts)) && p.size() < stride
		if p.size() != stride && !isTop && (i != found.index || !isCutOff) {
			return false
		}
	}
	isShiftedOut := culprit.size() < stride && c.Width(s.Node) >= culprit.shift+stride // lostbits speaks of that
	if isShiftedOut || slipSilences.Hold(c, culprit.spelling, misplaced{s, parts, found}) {
		return false
	}
	predicate := fmt.Sprintf("is out of step: the other parts are %d bits apart; did you mean a shift by %d?",
		stride, found.want)
	c.ReportWith(culprit.spelling, predicate, drawStep(c, parts, c.Width(s.Node), culprit))
	return true
}

// inspectPair looks at two neighbouring bytes that make a whole value, with a few bits of nothing between them.
func inspectPair(c *kit.Pass, s view.Site, low, high part) bool {
	if low.shift > high.shift {
		low, high = high, low
	}
	areBytes := low.kept == 0xff && c.Width(high.source.ID) == 8 && !low.isMasked && !high.isMasked
	if !areBytes || high.shift <= 8 || high.shift >= 16 || len(partsOf(c, s)) > 2 || c.Width(s.Node) < high.shift+8 {
		return false
	}
	c.ReportWith(high.spelling, "is out of step: its neighbour has 8 bits; did you mean a shift by 8?",
		drawStep(c, []part{high, low}, c.Width(s.Node), high))
	return true
}
