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
	hole, held := ^word.Kept&ir.Ones(c.Width(s.Node)), settable(c, word)
	if s.Op == ir.Add && hole&1 != 0 {
		return false // an offset is added to an aligned base
	}
	for i, field := range parts {
		reach := "can set " + wording.BitList(field.Kept)
		if !field.IsMasked && len(parts) == 2 {
			reach = fmt.Sprintf("starts at bit %d", field.Shift)
			field.Kept, field.IsMasked = spanOfUnmasked(field, hole)
		}
		isField := i != at && field.IsMasked && field.Source != word.Source
		set := settable(c, field)
		if !isField || set&held == 0 || !shape.IsContiguous(field.Kept) || field.Kept&^hole == word.Kept {
			continue
		}
		distance := bits.TrailingZeros64(hole) - bits.TrailingZeros64(field.Kept)
		isSameSize := field.Size() == bits.OnesCount64(hole) && shape.IsContiguous(hole)
		isNear := max(distance, -distance) <= max(4, field.Size())
		isBeside := isSameSize && isNear && len(parts) == 2 && (field.Size() > 1 || field.Shift != 0)
		if set&hole == 0 && !isBeside {
			continue
		}
		hint := fmt.Sprintf("did you mean to clear %s?", wording.Hex(hole|field.Kept))
		if isSameSize {
			hint = fmt.Sprintf("did you mean to clear %s, or to put it at bit %d?", wording.Hex(field.Kept),
				bits.TrailingZeros64(hole))
		}
		predicate := fmt.Sprintf("does not fit the hole cleared for it: it %s, and the hole is %s; %s",
			reach, wording.BitList(hole), hint)
		c.ReportWith(field.Spelling, predicate,
			drawParts(c, []part{word, field}, c.Width(s.Node), field, ^hole, "bits outside the hole"))
		return true
	}
	return false
}

// spanOfUnmasked returns the bits of a shifted field that lies partly in a hole, if it is taken to be of the hole's size.
// One that starts inside the hole may be a smaller field.
func spanOfUnmasked(field part, hole uint64) (span uint64, isAstride bool) {
	size := bits.OnesCount64(hole)
	if field.Shift <= 0 || !shape.IsContiguous(hole) {
		return field.Kept, false
	}
	span = field.Kept & (ir.Ones(size) << field.Shift)
	startsBelow := field.Shift < bits.TrailingZeros64(hole)
	return span, span&hole != 0 && startsBelow
}

// clearsHole tells a word with a hole from a field that is cut out: it stays in place, and keeps bits on both
// sides of the hole, or is spelled with a complement.
func clearsHole(c *kit.Pass, s view.Site, p part) bool {
	width := c.Width(s.Node)
	hole := ^p.Kept & ir.Ones(width)
	_, word, isRead := readAt(c, p)
	if !p.IsMasked || p.Shift != 0 || hole == 0 || !isRead || c.Width(word) != width {
		return false
	}
	return slices.ContainsFunc(c.Consumers(word, s.Index), func(mask view.Site) bool {
		if mask.Op != ir.And && mask.Op != ir.AndNot || !c.IsConst(mask.Y) {
			return false
		}
		cleared := c.Nodes[mask.Y].Aux
		if mask.Op == ir.And {
			cleared ^= ir.Ones(width)
		}
		complement, _ := c.Uncast(mask.Right).(*ast.UnaryExpr)
		isEnclosed := shape.IsContiguous(hole) && !shape.IsContiguous(p.Kept)
		return cleared&hole != 0 && cleared&^hole == 0 && (mask.Op == ir.AndNot || complement != nil || isEnclosed)
	})
}
