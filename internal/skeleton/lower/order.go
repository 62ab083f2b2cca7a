package lower

import (
	"go/token"
	"slices"
	"sort"

	"golang.org/x/tools/go/ssa"
)

type span struct{ from, to token.Pos }

// mergeSpans sorts spans in place, and joins those that meet.
func mergeSpans(spans []span) []span {
	slices.SortFunc(spans, func(a, b span) int { return int(a.from - b.from) })
	merged := spans[:0]
	for _, next := range spans {
		if last := len(merged) - 1; last >= 0 && next.from <= merged[last].to {
			merged[last].to = max(merged[last].to, next.to)
		} else {
			merged = append(merged, next)
		}
	}
	return merged
}

func covers(merged []span, pos token.Pos) bool {
	i := sort.Search(len(merged), func(i int) bool { return merged[i].to > pos })
	return i < len(merged) && merged[i].from <= pos
}

// A hazard says what a call can make of the operands before it, which the compiler may evaluate after it.
type hazard uint8

const (
	harmless hazard = iota
	// outrunsChecks runs though a bounds check before it is going to fail.
	outrunsChecks
	// changesReads may also write what they read.
	changesReads
)

func (s *syntax) noteUnordered(operands span, h hazard) {
	if s.unordered = append(s.unordered, operands); h == changesReads {
		s.lateReads = append(s.lateReads, operands)
	}
}

func (s *syntax) isUnordered(pos token.Pos) bool { return covers(s.unordered, pos) }

// checksLate reports whether the compiler may put off the bounds check at pos. A call between its brackets comes first anyway.
func (s *syntax) checksLate(pos token.Pos) bool {
	last := pos
	if operation := s.unary[pos]; operation != nil {
		last = operation.End() - 1
	}
	return covers(s.lateReads, pos) || s.isUnordered(last)
}

// readsLate reports whether the compiler may put a read off until after a call.
// An implicit read, of a receiver or an embedded pointer, has no position of its own.
func (s *syntax) readsLate(read *ssa.UnOp) bool {
	switch field, isField := read.X.(*ssa.FieldAddr); {
	case read.Pos().IsValid() || len(s.lateReads) == 0:
		return covers(s.lateReads, read.Pos())
	case isField && field.Pos().IsValid():
		return covers(s.lateReads, field.Pos())
	}
	return slices.ContainsFunc(*read.Referrers(), func(user ssa.Instruction) bool {
		return !user.Pos().IsValid() || covers(s.lateReads, user.Pos())
	})
}
