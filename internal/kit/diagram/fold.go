package diagram

import "slices"

const (
	groupSize = 4
	// A word of widestUnfolded bits is drawn whole, and so is a run shorter than shortestFold.
	widestUnfolded, shortestFold = 16, 12
)

// A Column is a group of four bits, or a folded run: one in which no row changes.
type Column struct {
	High, Low int
	IsFolded  bool
}

// Size is the number of bits that it stands for.
func (c Column) Size() int { return c.High - c.Low + 1 }

// A Bit is what a row has at one place.
type Bit struct {
	// Symbol is 0, 1 or ?, or a space above a narrow row's top bit.
	Symbol  byte
	IsFault bool
}

// Bit returns the bit with a number.
func (r Row) Bit(number int) Bit {
	if number >= len(r.Bits) {
		return Bit{Symbol: ' '}
	}
	return Bit{r.Bits[len(r.Bits)-1-number], slices.Contains(r.Faults, number)}
}

// In returns a row's bits in a column from the top, or the one that a folded run repeats.
func (r Row) In(c Column) (bits []Bit) {
	if c.IsFolded {
		return []Bit{r.Bit(c.Low)}
	}
	for number := c.High; number >= c.Low; number-- {
		bits = append(bits, r.Bit(number))
	}
	return bits
}

// Columns cuts the bits up from the top, in the same way for every row.
func (d Diagram) Columns() (columns []Column) {
	width := d.Width()
	for top := (width + groupSize - 1) / groupSize * groupSize; top > 0; {
		run := d.runBelow(top) / groupSize * groupSize
		column := Column{High: top - 1, Low: top - groupSize}
		if width > widestUnfolded && run >= shortestFold {
			column.Low, column.IsFolded = top-run, true
		}
		columns, top = append(columns, column), column.Low
	}
	return columns
}

// runBelow counts the bits under top in which every row stays the same.
func (d Diagram) runBelow(top int) (run int) {
	changes := func(r Row) bool { return r.Bit(top-1-run) != r.Bit(top-1) }
	for run < top && !slices.ContainsFunc(d.Rows, changes) {
		run++
	}
	return run
}
