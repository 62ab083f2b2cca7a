package layout

import (
	"math/big"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/diagram"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// drawParts shows where each part lands in a word, and marks the culprit's bits among faults.
func drawParts(c *kit.Pass, parts []part, width int, culprit part, faults uint64, caption string) diagram.Diagram {
	d := diagram.Diagram{Caption: caption}
	for _, p := range parts {
		row := diagram.OfField(c.Text(p.Spelling), p.Kept&ir.Ones(width), width)
		if p.Spelling == culprit.Spelling {
			row.Mark(p.Kept & faults)
		}
		d.Rows = append(d.Rows, row)
	}
	return d
}

func drawStep(c *kit.Pass, parts []part, width int, culprit part) diagram.Diagram {
	return drawParts(c, parts, width, culprit, culprit.Kept, "the part that is out of step")
}

// drawCuts shows which bits of a word each byte is cut from.
func drawCuts(c *kit.Pass, run []cut, culprit cut) diagram.Diagram {
	taken := func(k cut) part {
		k.Kept <<= -k.Shift
		return k.part
	}
	var parts []part
	for _, k := range run {
		parts = append(parts, taken(k))
	}
	return drawStep(c, parts, widthOf(culprit.part), taken(culprit))
}

// draw shows the elements near the culprit as bytes of a word, the first at the top.
func (r repeat) draw() diagram.Diagram {
	const neighbours = 3
	first := max(0, r.index-neighbours)
	near := r.elements[first:min(len(r.elements), r.index+neighbours+1)]
	offsets := append(collect(near, func(e shape.Element) int { return e.Offset }), r.want)
	lowest, highest := slices.Min(offsets), slices.Max(offsets)
	const longest = 2*neighbours + 2
	lowest, highest = max(lowest, r.want-longest), min(highest, r.want+longest)
	d := diagram.Diagram{Caption: "the element that is out of step, drawn as a byte of its sequence"}
	for i, e := range near {
		at := min(max(e.Offset, lowest), highest)
		row := diagram.Row{Label: r.file.Quote(e.Syntax)}
		row.Bits = strings.Repeat("0", 8*(at-lowest)) + "????????" + strings.Repeat("0", 8*(highest-at))
		if first+i == r.index {
			row.MarkAbove(8*(highest-at), big.NewInt(0xff))
		}
		d.Rows = append(d.Rows, row)
	}
	return d
}
