package layout

import (
	"fmt"
	"math/bits"
	"slices"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/view"
)

// inspectSwap looks at the bytes of one word that are put into another order, for one that does not keep to the reversal.
func inspectSwap(c *kit.Pass, s view.Site, parts []part) bool {
	const leastBytes = 4
	width := c.Width(s.Node)
	isStray := func(p part) bool {
		return p.Source != parts[0].Source || p.Size() != 8 || widthOf(p) != width
	}
	if len(parts) < leastBytes || len(parts)*8 != width || slices.ContainsFunc(parts, isStray) {
		return false
	}
	places := collect(parts, func(p part) int { return bits.TrailingZeros64(p.Kept) })
	origins := collect(parts, func(p part) int { return bits.TrailingZeros64(p.Kept) - p.Shift })
	// In a reversal each byte is as far from the top as it was from the bottom.
	var strays []int
	for i := range parts {
		if places[i]+origins[i] != width-8 {
			strays = append(strays, i)
		}
	}
	if len(strays) != 1 {
		return false
	}
	culprit := parts[strays[0]]
	predicate := fmt.Sprintf("is out of step: the other bytes are reversed, and it moves bit %d to bit %d",
		origins[strays[0]], places[strays[0]])
	c.ReportWith(culprit.Spelling, predicate, drawStep(c, parts, width, culprit))
	return true
}
