package term

import (
	"cmp"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// These bound one search. It only has to be right when it succeeds.
const (
	mostGuesses = 40
	mostPasses  = 4
	mostTerms   = 600
)

// A search looks for inputs that meet some assumptions. It narrows the set of
// values of each term, forward and backward, and guesses where that ends.
type search struct {
	*Path
	// terms has operands before their users; open lists the variables that may change, lengths last.
	terms, open []*Term
	goals       []*Term
	guesses     int
	values      []uint64
}

// solve changes the inputs to meet the last assumption, and those that it shares variables with.
func (p *Path) solve(frozen Traits) bool {
	s := search{Path: p, goals: p.related(frozen)}
	p.stamp++
	for _, goal := range s.goals {
		s.collect(goal, frozen)
	}
	if len(s.terms) > mostTerms || len(s.open) == 0 {
		return false
	}
	slices.SortStableFunc(s.open, func(a, b *Term) int { return cmp.Compare(a.Traits&Length, b.Traits&Length) })
	s.values, s.guesses = make([]uint64, len(s.terms)), mostGuesses+len(s.open)
	if !s.guess(s.start(frozen)) {
		return false
	}
	for _, v := range s.open {
		v.Value, p.model[v.key] = s.values[v.slot], s.values[v.slot]
	}
	for _, t := range p.terms {
		if t.X != nil {
			t.Value = t.evaluate(t.X.Value, valueOf(t.Y))
		}
	}
	p.Spend(len(p.terms) / 8)
	return true
}

// related returns the last assumption, and all that a change of its variables can touch.
func (p *Path) related(frozen Traits) (goals []*Term) {
	for i := range p.assumptions {
		if a := &p.assumptions[i]; a.variables == nil {
			p.stamp++
			a.variables = p.appendVariables(nil, a.holds)
		}
	}
	p.stamp++
	isTouched := func(v *Term) bool { return v.stamp == p.stamp }
	taken := make([]bool, len(p.assumptions))
	for grew := true; grew; {
		grew = false
		for i, a := range slices.Backward(p.assumptions) {
			if taken[i] || len(goals) > 0 && !slices.ContainsFunc(a.variables, isTouched) {
				continue
			}
			taken[i], grew, goals = true, true, append(goals, a.holds)
			for _, v := range a.variables {
				if !v.Traits.Has(frozen) {
					v.stamp = p.stamp
				}
			}
		}
	}
	return goals
}

func (p *Path) appendVariables(found []*Term, t *Term) []*Term {
	if t == nil || t.stamp == p.stamp {
		return found
	}
	if t.stamp = p.stamp; t.Op == ir.Unknown {
		return append(found, t)
	}
	return p.appendVariables(p.appendVariables(found, t.X), t.Y)
}

func (s *search) collect(t *Term, frozen Traits) {
	if t == nil || t.stamp == s.stamp {
		return
	}
	t.stamp = s.stamp
	s.collect(t.X, frozen)
	s.collect(t.Y, frozen)
	t.slot, s.terms = int32(len(s.terms)), append(s.terms, t)
	if t.Op == ir.Unknown && !t.Traits.Has(frozen) {
		s.open = append(s.open, t)
	}
}

func (s *search) start(frozen Traits) sets {
	possible := make(sets, len(s.terms))
	for i, t := range s.terms {
		switch {
		case t.X != nil:
			possible[i] = lattice.Top(t.Width)
		case t.IsConst() || t.Traits.Has(frozen):
			possible[i] = lattice.Const(t.Width, t.Value)
		default:
			possible[i] = t.allowed
		}
	}
	for _, goal := range s.goals {
		possible[goal.slot] = lattice.Const(1, 1)
	}
	return possible
}

// guess reports whether it found values within the sets that meet every goal.
func (s *search) guess(possible sets) bool {
	if s.guesses--; s.guesses < 0 || !s.narrow(possible) {
		return false
	}
	if s.tryFavourites(possible) {
		return true
	}
	at := slices.IndexFunc(s.open, func(v *Term) bool {
		_, fixed := possible[v.slot].Const()
		return !fixed
	})
	if at < 0 {
		return false
	}
	v := s.open[at]
	for _, part := range s.parts(v, possible[v.slot]) {
		if part.IsEmpty() {
			continue
		}
		next := slices.Clone(possible)
		if next[v.slot] = part; s.guess(next) {
			return true
		}
	}
	return false
}

// favourite returns the value that a variable would best have: the one that it
// has, or else an extreme. A length is as short as it can be.
func (s *search) favourite(v *Term, possible lattice.Value) uint64 {
	lo, hi := possible.Unsigned()
	_, most := possible.Signed()
	isNegative := v.Sign == lattice.Signed && most < 0
	switch {
	case v.Traits == Length:
		return lo
	case possible.Contains(v.Value):
		return v.Value
	case s.PrefersHigh && v.Traits.Has(Data), isNegative:
		return hi
	}
	return lo
}

// parts splits a variable's values into guesses: its favourite, its extremes, and two halves of the rest.
func (s *search) parts(v *Term, possible lattice.Value) (parts []lattice.Value) {
	lo, hi := possible.Unsigned()
	least, most := possible.Signed()
	for _, x := range [...]uint64{s.favourite(v, possible), lo, hi, uint64(most), uint64(least)} {
		if single := lattice.Const(v.Width, x); !slices.Contains(parts, single) {
			parts = append(parts, single)
		}
	}
	middle := lo + (hi-lo)/2
	return append(parts,
		possible.Meet(lattice.UnsignedRange(v.Width, lo+1, middle)), possible.Meet(lattice.UnsignedRange(v.Width,
			middle+1, hi-1)))
}

// tryFavourites runs the terms, and so is the only judge of success.
func (s *search) tryFavourites(possible sets) bool {
	for i, t := range s.terms {
		switch {
		case t.Y != nil:
			s.values[i] = t.evaluate(s.values[t.X.slot], s.values[t.Y.slot])
		case t.X != nil:
			s.values[i] = t.evaluate(s.values[t.X.slot], 0)
		default:
			s.values[i] = s.favourite(t, possible[i])
		}
	}
	return !slices.ContainsFunc(s.goals, func(goal *Term) bool { return s.values[goal.slot] == 0 })
}
