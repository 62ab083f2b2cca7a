package linear

import "iter"

// A Constraint says that its form is at most 0. Source is for the caller to tell where it came from.
type Constraint struct {
	Form
	Source int32
}

// A Variable is what is known of one integer alone. It is Residue more than a multiple of Modulus, which is at least 1.
type Variable struct {
	Range
	Modulus, Residue uint64
}

// Knowledge is what a search asks, once for each variable that it meets.
type Knowledge interface {
	Variable(Var) Variable
	// AppendConstraints adds those that mention a variable, the most useful first.
	AppendConstraints(list []Constraint, v Var) []Constraint
}

// A Search bounds a form from above. It cancels one variable at a time with a
// constraint, so each form that it reaches is a bound on the goal, and the ranges
// turn that into a number. On differences this is a search for a shortest path.
// It can miss a bound, and cannot give a wrong one.
type Search struct {
	knowledge   Knowledge
	variables   []variable
	constraints []Constraint
	bounds      []bound
	// digests holds one of the terms of each bound.
	digests []uint32
	best    int
}

type variable struct {
	name Var
	Variable
	// Its constraints are those from start to end, once they are asked for.
	start, end int
	asked      bool
}

// A bound says scale * goal <= form.
type bound struct {
	form  Form
	scale int64
	// It comes from bound number parent, by the constraint from source.
	parent, source int32
	depth          int8
	expanded       bool
}

// Reset starts anew, with other knowledge.
func (s *Search) Reset(knowledge Knowledge) {
	s.knowledge, s.variables, s.constraints, s.bounds = knowledge, s.variables[:0], s.constraints[:0], s.bounds[:0]
}

// Most returns a number that the goal cannot exceed. It stops once that is at most
// enough, or when it has followed the constraints from effort forms.
func (s *Search) Most(goal Form, enough Int, effort int) Int {
	s.bounds, s.digests, s.best = s.bounds[:0], s.digests[:0], 0
	if goal = s.withoutConstants(goal); goal.invalid {
		return Everything.Hi
	}
	s.add(&bound{form: goal, scale: 1, parent: -1})
	most := s.valueOf(&s.bounds[0])
	const boundsPerEffort = 4
	for limit := boundsPerEffort * effort; effort > 0 && enough.Less(most) && len(s.bounds) < limit; effort-- {
		from, known := s.mostPromising(), len(s.bounds)
		if from < 0 {
			break
		}
		s.expand(from)
		for i := known; i < len(s.bounds); i++ {
			if value := s.valueOf(&s.bounds[i]); value.Less(most) {
				most, s.best = value, i
			}
		}
	}
	return most.Minus(Signed(s.excess(&goal, most)))
}

// Sources yields the constraints behind the last answer, the last one used first.
func (s *Search) Sources() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i := s.best; i > 0 && yield(s.bounds[i].source); {
			i = int(s.bounds[i].parent)
		}
	}
}

// Reached yields what the last search came by, nearest first: scale * goal <= form.
func (s *Search) Reached() iter.Seq2[int64, Form] {
	return func(yield func(int64, Form) bool) {
		for i := 0; i < len(s.bounds) && yield(s.bounds[i].scale, s.bounds[i].form); {
			i++
		}
	}
}

func (s *Search) variable(v Var) *variable {
	for i := range s.variables {
		if s.variables[i].name == v {
			return &s.variables[i]
		}
	}
	s.variables = append(s.variables, variable{name: v, Variable: s.knowledge.Variable(v)})
	return &s.variables[len(s.variables)-1]
}

func (s *Search) valueOf(b *bound) Int {
	sum := b.form.constant
	for _, t := range b.form.Terms() {
		if r := s.variable(t.Var); t.Factor > 0 {
			sum = sum.Plus(r.Hi.Times(int64(t.Factor)))
		} else {
			sum = sum.Plus(r.Lo.Times(int64(t.Factor)))
		}
	}
	most, _ := sum.Divide(b.scale)
	return most
}

// mostPromising prefers short forms that are near the goal.
func (s *Search) mostPromising() int {
	const deepest = 12
	best, lowest := -1, int8(deepest+mostTerms)
	for i := range s.bounds {
		b := &s.bounds[i]
		if cost := b.depth + b.form.size; !b.expanded && b.form.size > 0 && b.depth < deepest && cost < lowest {
			best, lowest = i, cost
		}
	}
	return best
}

func (s *Search) expand(index int) {
	s.bounds[index].expanded = true
	from := s.bounds[index]
	for _, t := range from.form.Terms() {
		for start, end := s.constraintsOf(t.Var); start < end; start++ {
			c := &s.constraints[start]
			mine, theirs := int64(t.Factor), c.Factor(t.Var)
			if theirs == 0 || (mine < 0) != (theirs < 0) {
				continue
			}
			common := gcd(mine, theirs)
			mine, theirs = max(mine, -mine)/common, max(theirs, -theirs)/common
			next := bound{
				form: combine(theirs, &from.form, -mine, &c.Form), scale: from.scale * theirs,
				parent: int32(index), source: c.Source, depth: from.depth + 1,
			}
			if next.form.IsValid() && isFactor(next.scale) {
				next.scale /= next.form.shrink(next.scale)
				s.add(&next)
			}
		}
	}
}

// add keeps a bound unless one with the same terms is as good.
func (s *Search) add(next *bound) {
	var digest uint32
	for _, t := range next.form.Terms() {
		digest = (digest*31+uint32(t.Var))*31 + uint32(t.Factor)
	}
	for i, other := range s.digests {
		if old := &s.bounds[i]; other == digest && old.scale == next.scale && old.form.IsParallel(&next.form) {
			if !next.form.constant.Less(old.form.constant) {
				return
			}
			old.expanded = true
		}
	}
	s.bounds, s.digests = append(s.bounds, *next), append(s.digests, digest)
}

func (s *Search) constraintsOf(name Var) (start, end int) {
	if v := s.variable(name); v.asked {
		return v.start, v.end
	}
	start = len(s.constraints)
	s.constraints = s.knowledge.AppendConstraints(s.constraints, name)
	for i := start; i < len(s.constraints); i++ {
		s.constraints[i].Form = s.tighten(s.constraints[i].Form)
	}
	v := s.variable(name)
	v.start, v.end, v.asked = start, len(s.constraints), true
	return v.start, v.end
}

// tighten returns the strongest way to say f <= 0: if both are multiples of 4, i < n is i + 4 <= n.
func (s *Search) tighten(f Form) Form {
	f = s.withoutConstants(f)
	f = f.Offset(s.excess(&f, Int{}))
	f.shrink(0) // the constant is now a multiple of what the factors share
	return f
}

func (s *Search) withoutConstants(f Form) Form {
	for _, t := range f.Terms() {
		if r := s.variable(t.Var); r.Lo == r.Hi {
			return f.Substitute(func(v Var) Form {
				if r := s.variable(v); r.Lo == r.Hi {
					return Constant(r.Lo)
				}
				return Of(v)
			})
		}
	}
	return f
}

// excess returns how far limit is above the nearest number that the congruences let f be.
func (s *Search) excess(f *Form, limit Int) int64 {
	modulus, residue := s.Congruence(*f)
	_, excess := limit.Minus(Signed(residue)).Divide(modulus)
	return excess
}

// Congruence returns a modulus, at least 1, and what f is more than a multiple of it.
func (s *Search) Congruence(f Form) (modulus, residue int64) {
	const largestModulus = 1 << 24
	member := f.constant
	for _, t := range f.Terms() {
		v := s.variable(t.Var)
		step := int64(v.Modulus)
		if v.Modulus > largestModulus {
			step = gcd(largestModulus, int64(v.Modulus%largestModulus))
		}
		if modulus = gcd(modulus, step*int64(t.Factor)); modulus == 1 {
			return 1, 0
		}
		member = member.Plus(Unsigned(v.Residue).Times(int64(t.Factor)))
	}
	modulus = max(modulus, 1)
	_, residue = member.Divide(modulus)
	return modulus, residue
}
