package layout

import (
	"fmt"
	"go/ast"
	"math/bits"
	"slices"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// inspectHole compares the fields that go into a word with the hole that is cleared for them.
func inspectHole(c *kit.Pass, s view.Site, parts []part) bool {
	at := slices.IndexFunc(parts, func(p part) bool { return clearsHole(c, s, p) })
	if at < 0 {
		return false
	}
	word := parts[at]
	hole, held := ^word.kept&ir.Ones(c.Width(s.Node)), word.kept&c.Value(s, word.source.ID).Bits().O()
	if s.Op == ir.Add && hole&1 != 0 {
		return false // an offset is added to an aligned base
	}
	for i, field := range parts {
		reach := "can set " + wording.BitList(field.kept)
		if !field.isMasked && len(parts) == 2 {
			reach = fmt.Sprintf("starts at bit %d", field.shift)
			field.kept, field.isMasked = spanOfUnmasked(field, hole)
		}
		isField := i != at && field.isMasked && !c.IsConst(field.source.ID) && field.source.ID != word.source.ID
		set := field.kept & moved(c.Value(s, field.source.ID).Bits().O(), field.shift)
		if !isField || set&held == 0 || !shape.IsContiguous(field.kept) || field.kept&^hole == word.kept {
			continue
		}
		distance := bits.TrailingZeros64(hole) - bits.TrailingZeros64(field.kept)
		isSameSize := field.size() == bits.OnesCount64(hole) && shape.IsContiguous(hole)
		isBeside := isSameSize && len(parts) == 2 && max(distance, -distance) <= max(4, field.size())
		if set&hole == 0 && !isBeside {
			continue
		}
		hint := fmt.Sprintf("did you mean to clear %s?", wording.Hex(hole|field.kept))
		if isSameSize {
			hint = fmt.Sprintf("did you mean to clear %s, or to put it at bit %d?", wording.Hex(field.kept),
				bits.TrailingZeros64(hole))
		}
		predicate := fmt.Sprintf("does not fit the hole cleared for it: it %s, and the hole is %s; %s",
			reach, wording.BitList(hole), hint)
		c.ReportWith(field.spelling, predicate,
			drawParts(c, []part{word, field}, c.Width(s.Node), field, ^hole, "bits outside the hole"))
		return true
	}
	return false
}

// spanOfUnmasked returns the bits of a shifted field that lies partly in a hole, if it is taken to be of the hole's size.
// One that starts inside the hole may be a smaller field.
func spanOfUnmasked(field part, hole uint64) (span uint64, isAstride bool) {
	size := bits.OnesCount64(hole)
	if field.shift <= 0 || !shape.IsContiguous(hole) {
		return field.kept, false
	}
	span = field.kept & (ir.Ones(size) << field.shift)
	startsBelow := field.shift < bits.TrailingZeros64(hole)
	return span, span&hole != 0 && startsBelow
}

// clearsHole tells a word with a hole from a field that is cut out: it stays in place, and keeps bits on both
// sides of the hole, or is spelled with a complement.
func clearsHole(c *kit.Pass, s view.Site, p part) bool {
	width := c.Width(s.Node)
	hole := ^p.kept & ir.Ones(width)
	if !p.isMasked || p.shift != 0 || hole == 0 || c.IsConst(p.source.ID) || c.Width(p.source.ID) != width {
		return false
	}
	return slices.ContainsFunc(c.Consumers(p.source.ID, s.Index), func(mask view.Site) bool {
		if mask.Op != ir.And && mask.Op != ir.AndNot || !c.IsConst(mask.Y) {
			return false
		}
		cleared := c.Nodes[mask.Y].Aux
		if mask.Op == ir.And {
			cleared ^= ir.Ones(width)
		}
		complement, _ := c.Uncast(mask.Right).(*ast.UnaryExpr)
		isEnclosed := shape.IsContiguous(hole) && !shape.IsContiguous(p.kept)
		return cleared&hole != 0 && cleared&^hole == 0 && (mask.Op == ir.AndNot || complement != nil || isEnclosed)
	})
}
