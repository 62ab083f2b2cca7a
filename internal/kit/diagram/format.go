package diagram

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/bitlint/bitlint/internal/facts/format"
)

// A Format is the map of some bytes or of a word, as a specification draws it. It is plain data.
type Format struct {
	Title string `json:"title"`
	// Function and Of name the function and its bytes, which it reads unless IsWritten is set.
	Function  string `json:"function"`
	Of        string `json:"of,omitempty"`
	IsWritten bool   `json:"written"`
	// Width is that of a word, and 0 for bytes.
	Width int `json:"width,omitempty"`
	// IsFloating is set if offsets count from a place that varies.
	IsFloating bool `json:"floating,omitempty"`
	// Cells cover the bytes from the first that is known, and each byte or word from its top bit.
	Cells []Cell `json:"cells"`
}

// A Cell is a run of bits that hold one thing.
type Cell struct {
	// Start counts bits in the order of the drawing. Size is 0 for bytes that go on as far as their length says.
	Start int `json:"start"`
	Size  int `json:"size"`
	// Holds is "field", "zero", "one", "untouched" or "unknown".
	Holds string `json:"holds"`
	// Low is the bit of the Field that the last bit of the cell is. IsPart is set if the field has more cells, or Low is not 0.
	Field  string `json:"field,omitempty"`
	Low    int    `json:"low,omitempty"`
	IsPart bool   `json:"part,omitempty"`
	// IsOptional is set if it is there on some paths only, and IsFault if a finding is about it.
	IsOptional bool `json:"optional,omitempty"`
	IsFault    bool `json:"-"`
	// IsRun is set for bytes that are taken as they are.
	IsRun bool `json:"run,omitempty"`
}

var contentNames = map[format.Content]string{
	format.Unknown: "unknown", format.Untouched: "untouched", format.Zero: "zero", format.One: "one", format.OfField: "field",
}

// OfMap draws each layout of a function that is more than one run of bytes. What only its helpers read gives way to its own.
func OfMap(m *format.Map) (formats []Format) {
	const most = 8
	isOwn := func(l *format.Layout) bool {
		return slices.ContainsFunc(l.Uses, func(u *format.Use) bool { return !u.IsDelegated })
	}
	hasOwn := slices.ContainsFunc(m.Layouts, isOwn)
	for _, l := range m.Layouts {
		isTrivial := len(l.Uses) == 1 && len(l.Uses[0].Links) == 0
		if !isTrivial && (isOwn(l) || !hasOwn) && len(formats) < most {
			formats = append(formats, OfLayout(format.Side{Map: m, Layout: l}))
		}
	}
	return formats
}

// OfLayout draws one side of a format, with some fields at fault.
func OfLayout(side format.Side, faults ...format.Field) Format {
	f := Format{Function: side.Function(), Of: side.Name, IsWritten: side.IsWritten, Width: side.Width, IsFloating: side.IsFloating}
	f.Title = f.title()
	byStart := f.fieldCells(side.Layout, faults)
	starts := slices.Sorted(maps.Keys(byStart))
	next, last := min(0, starts[0]&^7), starts[len(starts)-1]|7
	if f.Width > 0 {
		last = f.Width - 1
	} else if f.IsFloating {
		next = starts[0] &^ 7
	}
	for next <= last {
		cell, isField := byStart[next]
		if !isField {
			cell = f.filler(side.Layout, next, starts)
		}
		f.add(cell)
		if next += cell.Size; cell.Size == 0 {
			break
		}
	}
	for i, cell := range f.Cells {
		isSibling := func(other Cell) bool { return other.Field == cell.Field && other.Start != cell.Start }
		f.Cells[i].IsPart = cell.Field != "" && !cell.IsRun && (cell.Low > 0 || slices.ContainsFunc(f.Cells, isSibling))
	}
	return f
}

func (f *Format) title() string {
	verb, of := "reads", f.Of
	if f.IsWritten {
		verb = "writes"
	}
	switch {
	case of == "" && f.Width > 0:
		of = "a word"
	case of == "":
		of = "bytes"
	}
	if f.IsFloating {
		of += ", from an offset that varies"
	}
	return fmt.Sprintf("%s %s %s", f.Function, verb, of)
}

// startOf turns a place into a position in the drawing, and back.
func (f *Format) startOf(place int) int {
	if f.Width > 0 {
		return f.Width - 1 - place
	}
	return place ^ 7
}

// fieldCells returns a cell for each bit of a field, and for each run. Of two that read one bit, the one at fault or the first shows.
func (f *Format) fieldCells(l *format.Layout, faults []format.Field) map[int]Cell {
	cells := map[int]Cell{}
	for _, u := range l.Uses {
		cell := Cell{Size: 1, Holds: "field", Field: u.Path, IsOptional: u.IsOptional, IsFault: slices.Contains(faults, u.Field)}
		put := func(c Cell) {
			if old, isTaken := cells[c.Start]; !isTaken || c.IsFault && !old.IsFault || old.IsRun && !c.IsRun {
				cells[c.Start] = c
			}
		}
		if len(u.Links) == 0 {
			cell.Start, cell.Size, cell.IsRun = 8*u.Start, 8*u.Size, true
			put(cell)
		}
		for _, link := range u.Links {
			cell.Start, cell.Low = f.startOf(link.Place), link.Bit
			if content, owner, _ := l.At(link.Place); l.IsWritten && (content != format.OfField || owner != u.Field) && len(cells) > 0 {
				continue
			}
			put(cell)
		}
	}
	return cells
}

// filler returns what lies where no field does. A long gap is one cell.
func (f *Format) filler(l *format.Layout, start int, fields []int) Cell {
	const longGap = 128
	cell := Cell{Start: start, Size: 1, Holds: contentNames[format.Unknown]}
	if at, _ := slices.BinarySearch(fields, start); at < len(fields) && fields[at]-start > longGap {
		cell.Size = fields[at]&^7 - start
	} else if content, _, _ := l.At(f.startOf(start)); l.IsWritten && content != format.OfField {
		cell.Holds = contentNames[content]
	}
	return cell
}

func (f *Format) add(cell Cell) {
	if n := len(f.Cells); n > 0 {
		last := &f.Cells[n-1]
		continues := cell.Field == "" || last.Low == cell.Low+1 && !cell.IsRun && !last.IsRun
		if last.Holds == cell.Holds && last.Field == cell.Field && continues {
			last.Size, last.Low = last.Size+cell.Size, cell.Low
			return
		}
	}
	f.Cells = append(f.Cells, cell)
}

// Label names what a cell holds.
func (c Cell) Label() string {
	switch {
	case c.Field == "":
		return map[string]string{"unknown": "?", "untouched": "-", "zero": "0", "one": "1"}[c.Holds]
	case c.Size == 0:
		return c.Field + " ..."
	case c.IsPart && c.Size == 1:
		return c.Field + ":" + strconv.Itoa(c.Low)
	case c.IsPart:
		return fmt.Sprintf("%s:%d-%d", c.Field, c.Low+c.Size-1, c.Low)
	}
	return c.Field
}

// LineBits is how many bits a line of the drawing holds.
const LineBits = 32

// A Line is the cells that start at one offset, cut to fit. A cell that fills many lines keeps only the first and the last.
type Line struct {
	// Offset counts bytes, or for a word is the number of the first bit.
	Offset int
	Boxes  []Box
}

// A Box is the part of a cell that lies on a line.
type Box struct {
	Size    int
	Label   string
	IsFault bool
}

// Lines breaks a format into lines.
func (f Format) Lines() (lines []Line) {
	origin := f.Cells[0].Start
	for _, cell := range f.Cells {
		start := cell.Start - origin
		end := start + cell.Size
		if cell.Size == 0 {
			end = start + LineBits - start%LineBits
		}
		for start < end {
			if start%LineBits == 0 {
				lines = append(lines, Line{Offset: f.offsetOf(start + origin)})
			}
			line, size := &lines[len(lines)-1], min(end-start, LineBits-start%LineBits)
			line.Boxes = append(line.Boxes, Box{size, cell.Label(), cell.IsFault})
			if start += size; size == LineBits {
				start = max(start, (end-1)&^(LineBits-1))
			}
		}
	}
	return lines
}

func (f Format) offsetOf(start int) int {
	if f.Width > 0 {
		return f.startOf(start)
	}
	return start >> 3
}

// Ruler numbers the bits of the first line.
func (f Format) Ruler() (numbers []int) {
	for _, box := range f.Lines()[0].Boxes {
		for range box.Size {
			place := f.startOf(len(numbers))
			if f.Width == 0 {
				place %= 8
			}
			numbers = append(numbers, place)
		}
	}
	return numbers
}

// Key explains the marks that a format has.
func (f Format) Key() string {
	var notes, optional []string
	note := func(text string, applies func(Cell) bool) {
		if slices.ContainsFunc(f.Cells, applies) {
			notes = append(notes, text)
		}
	}
	note("* is at fault", func(c Cell) bool { return c.IsFault })
	note("? is unknown", func(c Cell) bool { return c.Holds == contentNames[format.Unknown] })
	note("- is left as it was", func(c Cell) bool { return c.Holds == contentNames[format.Untouched] })
	for _, c := range f.Cells {
		if c.IsOptional && !slices.Contains(optional, c.Field) {
			optional = append(optional, c.Field)
		}
	}
	note("on some paths only: "+strings.Join(optional, ", "), func(c Cell) bool { return c.IsOptional })
	return strings.Join(notes, "; ")
}
