package explain

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/bitlint/bitlint/internal/kit/diagram"
	"github.com/bitlint/bitlint/internal/output/report"
)

const (
	pageWidth = 80
	// widestBand leaves room for a label beside the bits. A wider word is drawn in bands.
	widestBand    = 49
	shortestLabel = pageWidth - margin - gap - widestBand
	// margin holds the operator of a row, and gap parts its label, bits and extent.
	margin, gap = 5, 2
	noteIndent  = margin + gap
)

// A page is text that fits a terminal.
type page struct {
	strings.Builder
	style report.Style
}

func (p *page) heading(title string) {
	for _, line := range wrap(title, pageWidth, pageWidth) {
		fmt.Fprintln(p, p.style.Paint(report.Bold, line))
	}
}

// paragraph indents its later lines a little more than the first.
func (p *page) paragraph(indent int, color report.Color, text string) {
	for i, line := range wrap(text, pageWidth-indent, pageWidth-indent-gap) {
		fmt.Fprintf(p, "%*s%s\n", indent+min(i, 1)*gap, "", p.style.Paint(color, line))
	}
}

// diagram puts the extents and the notes beside the last band.
func (p *page) diagram(d diagram.Diagram) {
	bands := bandsOf(d.Columns())
	labelWidth := labelWidthOf(d.Rows, bands[len(bands)-1])
	for i, band := range bands {
		if len(bands) > 1 {
			p.paragraph(margin, report.Faint, fmt.Sprintf("bits %d to %d", band[0].High, band[len(band)-1].Low))
		}
		rows := slices.Clone(d.Rows)
		if i < len(bands)-1 {
			rows = slices.DeleteFunc(rows, func(r diagram.Row) bool { return len(r.Bits) <= band[len(band)-1].Low })
			for j := range rows {
				rows[j].Extent, rows[j].Notes = "", nil
			}
		}
		p.band(rows, band, labelWidth)
	}
}

// labelWidthOf lets the labels give way to the extents, but only so far.
func labelWidthOf(rows []diagram.Row, band []diagram.Column) int {
	labelWidth, bitsWidth, beside := 0, widthOf(band), 0
	for _, r := range rows {
		labelWidth = max(labelWidth, report.Cells(report.Printable(r.Label)))
		if r.Bits != "" {
			beside = max(beside, bitsWidth+gap+len(r.Extent))
		}
		beside = max(beside, len(r.Extent))
	}
	return min(labelWidth, max(shortestLabel, pageWidth-margin-gap-beside))
}

func (p *page) band(rows []diagram.Row, band []diagram.Column, labelWidth int) {
	bitsWidth := widthOf(band)
	for _, r := range rows {
		if r.Operator == diagram.Equals {
			fmt.Fprintf(p, "%*s%s\n", margin, "", strings.Repeat("-", labelWidth+gap+bitsWidth))
		}
		label, used := abridge(report.Printable(r.Label), labelWidth), margin+labelWidth
		line := fmt.Sprintf("  %2s %s%*s", r.Operator, label, labelWidth-report.Cells(label), "")
		if r.Bits != "" {
			line, used = line+"  "+p.bits(r, band), used+gap+bitsWidth
		}
		if used+gap+len(r.Extent) <= pageWidth {
			line, r.Extent = line+"  "+r.Extent, ""
		}
		fmt.Fprintln(p, strings.TrimRight(line, " "))
		p.paragraph(noteIndent, report.Plain, r.Extent)
		for _, note := range r.Notes {
			p.paragraph(noteIndent, report.Faint, note)
		}
	}
}

var bitColors = map[byte]report.Color{'0': report.Cyan, '1': report.Green, '?': report.Yellow}

// bits spells a folded run as 0*28.
func (p *page) bits(r diagram.Row, columns []diagram.Column) string {
	groups := make([]string, len(columns))
	for i, column := range columns {
		for _, bit := range r.In(column) {
			text := string(bit.Symbol)
			if column.IsFolded {
				text += "*" + strconv.Itoa(column.Size())
			}
			if bit.Symbol == ' ' {
				text = strings.Repeat(" ", len(text))
			}
			groups[i] += p.style.Paint(bitColors[bit.Symbol], text)
		}
	}
	return strings.Join(groups, " ")
}

// widthOf counts on a folded run being as wide as a group: it has 12 to 64 bits.
func widthOf(columns []diagram.Column) int { return max(0, len(columns)*len("0000 ")-1) }

// bandsOf returns at least one band.
func bandsOf(columns []diagram.Column) [][]diagram.Column {
	if widthOf(columns) <= widestBand {
		return [][]diagram.Column{columns}
	}
	half := len(columns) / 2
	return [][]diagram.Column{columns[:half], columns[half:]}
}

// wrap breaks users' text at spaces, or else anywhere, into a first line and later ones of some widths.
func wrap(text string, first, later int) (lines []string) {
	text = strings.ReplaceAll(report.Printable(text), "\t", " ")
	for width := first; text != ""; width = later {
		line := fitting(text, width)
		if space := strings.LastIndexByte(text[:min(len(text), len(line)+1)], ' '); line != text && space > 0 {
			line = text[:space]
		}
		lines, text = append(lines, strings.TrimRight(line, " ")), strings.TrimLeft(text[len(line):], " ")
	}
	return lines
}

// fitting returns the longest start of a text that takes at most width cells.
func fitting(text string, width int) string {
	for i, r := range text {
		if width -= report.Cells(string(r)); width < 0 {
			return text[:i]
		}
	}
	return text
}

// abridge leaves out the middle of a text that is too wide.
func abridge(text string, width int) string {
	if text = strings.ReplaceAll(text, "\t", " "); report.Cells(text) <= width {
		return text
	}
	start, end := fitting(text, width/2)+"…", []rune(text)
	for report.Cells(start)+report.Cells(string(end)) > width {
		end = end[1:]
	}
	return start + string(end)
}
