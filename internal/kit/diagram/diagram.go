// Package diagram lays integers out bit by bit, as a calculation on paper.
// The terminal, the editor and the page all draw this one model.
package diagram

import (
	"fmt"
	"math/big"
	"strings"

	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/lattice"
)

// A Diagram is plain data: rows whose bits line up at bit 0.
type Diagram struct {
	Rows []Row
	// Caption says what the bits at fault have in common.
	Caption string
	// Formats holds maps, for a finding that is about those.
	Formats []Format
}

// A Row is one value.
type Row struct {
	// Operator joins it to the row above. That of a result is Equals.
	Operator, Label string
	// Bits holds 0, 1 or ? for each bit, from the top. It is empty for a truth, a count, or code that never runs.
	Bits string
	// Faults lists the numbers of the bits at fault.
	Faults []int
	// Extent gives the range in words, and Notes say where it comes from.
	Extent string
	Notes  []string
}

// Equals is the operator of a result.
const Equals = "="

// OfValue returns the row for what is known of an integer or a boolean.
func OfValue(label string, v lattice.Value, sign lattice.Sign) Row {
	row := Row{Label: label, Extent: extent(v, sign)}
	if v.Width() > 1 && !v.IsEmpty() {
		row.Bits = v.Bits().String()
	}
	return row
}

// OfNumber returns the row for one number in two's complement.
func OfNumber(label string, n *big.Int, width int) Row {
	pattern := new(big.Int).Mod(n, new(big.Int).Lsh(big.NewInt(1), uint(width)))
	return Row{Label: label, Bits: fmt.Sprintf("%0*b", width, pattern), Extent: n.String()}
}

// OfField returns the row for data that lies on some bits of a word.
func OfField(label string, field uint64, width int) Row {
	return Row{Label: label, Bits: strings.ReplaceAll(fmt.Sprintf("%0*b", width, field), "1", "?")}
}

// Mark sets the bits at fault.
func (r *Row) Mark(faults uint64) { r.MarkAbove(0, new(big.Int).SetUint64(faults)) }

// MarkAbove is Mark for a row of any width, with faults counted from some bit.
func (r *Row) MarkAbove(low int, faults *big.Int) {
	r.Faults = nil
	for number := low; number < len(r.Bits); number++ {
		if faults.Bit(number-low) == 1 {
			r.Faults = append(r.Faults, number)
		}
	}
}

// Width is that of the widest row.
func (d Diagram) Width() (width int) {
	for _, r := range d.Rows {
		width = max(width, len(r.Bits))
	}
	return width
}

// SkipsZero reports whether 0 lies inside a value's range and is no member.
func SkipsZero(v lattice.Value, sign lattice.Sign) bool {
	lo, hi := v.Signed()
	return sign == lattice.Signed && lo < 0 && hi > 0 && !v.Contains(0)
}

func extent(v lattice.Value, sign lattice.Sign) string {
	switch lo, hi := wording.Bounds(v, sign); {
	case v.IsEmpty():
		return "unreachable"
	case v.Width() == 1 && lo != hi:
		return "true or false"
	case v.Width() == 1:
		return fmt.Sprintf("always %t", lo == "1")
	case lo == hi:
		return lo
	case wording.HasOddStride(v, sign):
		return fmt.Sprintf("[%s, %s], %s", lo, hi, wording.Multiple(v, sign))
	case SkipsZero(v, sign):
		return fmt.Sprintf("[%s, %s], not 0", lo, hi)
	default:
		return fmt.Sprintf("[%s, %s]", lo, hi)
	}
}
