package explain

import (
	"fmt"
	"go/ast"
	"strconv"
	"strings"

	"github.com/bitlint/bitlint/internal/kit/diagram"
	"github.com/bitlint/bitlint/internal/output/report"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// mapOn returns the name and the map of the function that is named on a line, if it has a map.
func (e *File) mapOn(line int) (name *ast.Ident, formats []diagram.Format) {
	for _, unit := range e.unitsOn(line, line) {
		if decl, ok := unit.Node.(*ast.FuncDecl); ok && e.position(decl.Name.Pos()).Line == line {
			if formats = e.mapOf(unit); len(formats) > 0 {
				return decl.Name, formats
			}
		}
	}
	return nil, nil
}

func (p *Package) mapOf(unit *source.Unit) []diagram.Format { return diagram.OfMap(p.formats.Of(unit)) }

func describeFormats(formats []diagram.Format) string {
	p := &page{}
	p.formats(formats)
	return strings.Trim(p.String(), "\n")
}

func (p *page) formats(formats []diagram.Format) {
	for _, f := range formats {
		p.WriteString("\n")
		p.paragraph(2, report.Plain, f.Title+":")
		p.format(f)
	}
}

// offsetWidth is the room before a map, and bitWidth that of each bit with its border.
const offsetWidth, bitWidth = 9, 2

// format draws a map in lines of 32 bits. A name that does not fit its box gets a letter, and a legend below.
func (p *page) format(f diagram.Format) {
	var ruler strings.Builder
	for _, number := range f.Ruler() {
		fmt.Fprintf(&ruler, " %d", number%10)
	}
	unit := "byte"
	if f.Width > 0 {
		unit = "bit"
	}
	fmt.Fprintln(p, p.style.Paint(report.Faint, fmt.Sprintf("%*s %s", offsetWidth-1, unit, ruler.String())))
	var key legend
	above := 0
	for _, line := range f.Lines() {
		size, text := 0, "|"
		for _, box := range line.Boxes {
			size, text = size+box.Size, text+p.box(box, &key)+"|"
		}
		p.border(max(size, above))
		fmt.Fprintf(p, "%*d %s\n", offsetWidth-1, line.Offset, text)
		above = size
	}
	p.border(above)
	p.paragraph(offsetWidth, report.Plain, strings.Join(key, "; "))
	p.paragraph(offsetWidth, report.Faint, f.Key())
}

func (p *page) border(size int) {
	fmt.Fprintf(p, "%*s+%s\n", offsetWidth, "", strings.Repeat("-+", size))
}

func (p *page) box(box diagram.Box, key *legend) string {
	room, label := bitWidth*box.Size-1, report.Printable(box.Label)
	if box.IsFault {
		label = "*" + label
	}
	if report.Cells(label) > room {
		label = key.letterFor(label, room)
	}
	spare := room - report.Cells(label)
	if box.IsFault {
		label = p.style.Paint(report.Yellow, label)
	}
	return strings.Repeat(" ", spare/2) + label + strings.Repeat(" ", spare-spare/2)
}

// A legend lists the labels that have no room.
type legend []string

func (l *legend) letterFor(label string, room int) string {
	const letters = "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"
	letter := "#"
	if n := len(*l); n < len(letters) {
		letter = letters[n : n+1]
	} else if number := strconv.Itoa(n); len(number) <= room {
		letter = number
	}
	*l = append(*l, letter+" = "+label)
	return letter
}
