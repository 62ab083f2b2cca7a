package lower

import (
	"go/token"
	"slices"
	"sort"

	"golang.org/x/tools/go/ssa"
)

type span struct{ from, to token.Pos }

func (s *syntax) mergeSpans() {
	slices.SortFunc(s.unordered, func(a, b span) int { return int(a.from - b.from) })
	merged := s.unordered[:0]
	for _, next := range s.unordered {
		if last := len(merged) - 1; last >= 0 && next.from <= merged[last].to {
			merged[last].to = max(merged[last].to, next.to)
		} else {
			merged = append(merged, next)
		}
	}
	s.unordered = merged
}

func (s *syntax) isUnordered(pos token.Pos) bool {
	i := sort.Search(len(s.unordered), func(i int) bool { return s.unordered[i].to > pos })
	return i < len(s.unordered) && s.unordered[i].from <= pos
}

// readsLate reports whether the compiler may put a read off until after a call.
// An implicit read, of a receiver or an embedded pointer, has no position of its own.
func (s *syntax) readsLate(read *ssa.UnOp) bool {
	switch field, isField := read.X.(*ssa.FieldAddr); {
	case read.Pos().IsValid() || len(s.unordered) == 0:
		return s.isUnordered(read.Pos())
	case isField && field.Pos().IsValid():
		return s.isUnordered(field.Pos())
	}
	return slices.ContainsFunc(*read.Referrers(), func(user ssa.Instruction) bool {
		return !user.Pos().IsValid() || s.isUnordered(user.Pos())
	})
}
