package layout

import (
	"cmp"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// A slip is the one member of a series that is off the line which the others are on.
type slip struct {
	index, want int
	// twin is the member that has the same value, or -1.
	twin int
}

// findSlips returns each way to make values go up or down by a stride with a change to one of them.
// The later member comes first, since a copy follows its original.
func findSlips(values []int, stride int) (slips []slip) {
	if len(values) > longestSeries {
		return nil
	}
	for _, step := range [...]int{stride, -stride} {
		for index := len(values) - 1; index >= 0 && len(values) > 1; index-- {
			anchor := int(ir.BoolBit(index == 0))
			onLine := func(i int) int { return values[anchor] + (i-anchor)*step }
			s, strays := slip{index, onLine(index), -1}, 0
			for i, value := range values {
				if i != index && value != onLine(i) {
					strays++
				} else if i != index && value == values[index] {
					s.twin = i
				}
			}
			if strays == 0 && s.want == values[index] {
				return nil
			}
			if strays == 0 {
				slips = append(slips, s)
			}
		}
	}
	slices.SortStableFunc(slips, func(a, b slip) int { return cmp.Compare(b.index, a.index) })
	return slips
}

// applied returns the values with the slip put right.
func (s slip) applied(values []int) []int {
	return slices.Concat(values[:s.index], []int{s.want}, values[s.index+1:])
}

// isInside reports whether the value that is missing lies between the others.
func (s slip) isInside(values []int) bool {
	return slices.Min(values) < s.want && s.want < slices.Max(values)
}

// findShift returns the slip among the shifts of a series, if its repair keeps within a word.
// Three members show a stride only if they then start at bit 0, and two only if they are the same.
func findShift(shifts []int, stride, width int) (slip, bool) {
	for _, s := range findSlips(shifts, stride) {
		fits := s.want >= 0 && s.want < width
		isShown := len(shifts) > 3 || slices.Min(s.applied(shifts)) == 0 && (len(shifts) == 3 || s.twin >= 0)
		if fits && isShown {
			return s, true
		}
	}
	return slip{}, false
}

// isPermuted reports whether values have a stride in some order.
func isPermuted(values []int, stride int) bool {
	sorted := slices.Sorted(slices.Values(values))
	for i, value := range sorted {
		if value != sorted[0]+i*stride {
			return false
		}
	}
	return true
}

func collect[Member any](members []Member, property func(Member) int) (values []int) {
	for _, member := range members {
		values = append(values, property(member))
	}
	return values
}
