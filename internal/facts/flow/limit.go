package flow

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
)

// A limit says that scale times some value is at most form, give or take a constant.
type limit struct {
	scale int64
	form  linear.Form
}

// smallBits is the size of the constant that a relation between values is worth having with.
const smallBits = 33

// appendLimits adds the nearest bounds on f, on any way here, that are made of allowed atoms.
func (s *reasoner) appendLimits(limits []limit, f linear.Form, isAllowed func(linear.Var) bool) []limit {
	const mostAtOnce, mostInAll = 4, 10
	withoutSmall := func(reached linear.Form) linear.Form {
		for _, t := range reached.Terms() {
			part := linear.Of(t.Var).Times(int64(t.Factor))
			if !isAllowed(t.Var) && !s.span(part).Hi.Less(linear.Power(smallBits)) {
				return linear.Invalid
			}
		}
		return reached.Substitute(func(v linear.Var) (kept linear.Form) {
			if isAllowed(v) {
				kept = linear.Of(v)
			}
			return kept
		}).Varying()
	}
	collect := func(f linear.Form) bool {
		s.most(f, linear.Everything.Lo)
		room := min(len(limits)+mostAtOnce, mostInAll)
		for scale, reached := range s.search.Reached() {
			l := limit{scale, withoutSmall(reached)}
			if len(l.form.Terms()) > 0 && len(limits) < room && !slices.Contains(limits, l) {
				limits = append(limits, l)
			}
		}
		return false
	}
	s.inCases(f, collect, func() bool { return len(limits) < mostInAll })
	return limits
}

// uselessBound returns the least bound on f that says nothing worth knowing, given what its variables can be anyway.
func (s *reasoner) uselessBound(f linear.Form, rangeOf func(linear.Var) linear.Range) linear.Int {
	if len(f.Terms()) == 1 {
		return f.Span(rangeOf).Hi
	}
	return linear.Min(f.Span(rangeOf).Hi, linear.Power(min(smallBits, s.WordSize-2)))
}
