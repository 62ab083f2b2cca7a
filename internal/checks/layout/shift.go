package layout

import (
	"fmt"
	"math/bits"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// A loss is a shift that drops some of the bits that a mask has just selected.
type loss struct {
	mask            view.Site
	selected, count uint64
	isRight         bool
}

// maskBefore returns the mask of contiguous bits that gives the operand of a constant shift.
func maskBefore(c *kit.Pass, s view.Site) (l loss, ok bool) {
	mask, ok := c.SiteOf(c.Uncast(s.Left))
	if !ok {
		// A variable that only lacks its low bits is an aligned address.
		mask, ok = c.Definition(s.X)
		ok = ok && c.Defined(s.X).Bits().O()>>(c.Width(s.X)-1) == 0
	}
	if !ok || mask.Op != ir.And || !c.IsConst(s.Y) || !c.IsConst(mask.Y) || c.IsConst(mask.X) {
		return l, false
	}
	l = loss{mask, c.Nodes[mask.Y].Aux, c.Nodes[s.Y].Aux, s.Op == ir.Shr}
	return l, shape.IsContiguous(l.selected) || s.Op == ir.Shl && isStriped(l.selected, c.Width(s.Node))
}

// isStriped recognises the masks that swap halves throughout a word, such as 0x0f0f0f0f.
func isStriped(mask uint64, width int) bool {
	stripe := bits.TrailingZeros64(^mask)
	return stripe > 0 && mask^mask<<stripe == ir.Ones(width)
}

func inspectLeftShift(c *kit.Pass, s view.Site) {
	l, ok := maskBefore(c, s)
	room := ir.Ones(c.Width(s.Node)) >> l.count
	lost := l.selected &^ room & c.Value(s, s.X).Bits().O()
	if !ok || lost == 0 || l.selected&room == 0 || l.selected>>c.Width(s.Node) != 0 || lossSilences.Hold(c, s.Syntax, l) {
		return
	}
	repair := fmt.Sprintf("did you mean a wider type, or a shift by at most %d?", c.Width(s.Node)-bits.Len64(l.selected))
	c.Report(s.Syntax, fmt.Sprintf("drops bits that the mask has just selected: %s has no room for %s; %s",
		wording.ResultType(c.Func, s), wording.BitList(lost), repair))
}

func inspectShift(c *kit.Pass, s view.Site) {
	l, ok := maskBefore(c, s)
	selected, count := l.selected, l.count
	start := uint64(bits.TrailingZeros64(selected))
	// A mask from bit 0 bounds a number, which the shift then divides.
	isField := ok && start > 0
	if !isField || count <= start || selected>>count == 0 || lossSilences.Hold(c, s.Syntax, l) {
		return
	}
	c.Report(s.Syntax, fmt.Sprintf("drops %s, which the mask has just selected; did you mean a shift by %d?",
		wording.BitList(selected&ir.Ones(int(count))), start))
}
