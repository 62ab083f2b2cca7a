package linear

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func (a Int) big() *big.Int {
	z, _ := new(big.Int).SetString(a.String(), 10)
	return z
}

func TestIntAgreesWithBig(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	random := func() Int {
		return Signed(int64(r.Uint64()) >> r.IntN(64)).Plus(Power(r.IntN(constantBits)).Times(r.Int64N(3) - 1))
	}
	for range 5000 {
		a, b, k := random(), random(), r.Int64N(2*LargestFactor)>>r.IntN(32)-LargestFactor>>r.IntN(32)
		divisor := max(k, -k, 1)
		quotient, remainder := a.Divide(divisor)
		wantQuotient, wantRemainder := new(big.Int).DivMod(a.big(), big.NewInt(divisor), new(big.Int))
		for name, pair := range map[string][2]*big.Int{
			"sum":        {a.Plus(b).big(), new(big.Int).Add(a.big(), b.big())},
			"difference": {a.Minus(b).big(), new(big.Int).Sub(a.big(), b.big())},
			"product":    {a.Times(k).big(), new(big.Int).Mul(a.big(), big.NewInt(k))},
			"quotient":   {quotient.big(), wantQuotient},
			"remainder":  {big.NewInt(remainder), wantRemainder},
			"order":      {big.NewInt(int64(a.Compare(b))), big.NewInt(int64(a.big().Cmp(b.big())))},
		} {
			if pair[0].Cmp(pair[1]) != 0 || a.Less(b) != (a.Compare(b) < 0) {
				t.Fatalf("%s of %v, %v and %d is %v, want %v", name, a, b, k, pair[0], pair[1])
			}
		}
	}
	if got := Unsigned(1 << 63).Times(-2).String(); got != "-18446744073709551616" {
		t.Errorf("-2^64 is spelled %s", got)
	}
}

const variableCount = 4

type point [variableCount]int64

func (p point) value(f Form) int64 {
	sum := int64(f.Constant().Pattern())
	for _, t := range f.Terms() {
		sum += int64(t.Factor) * p[t.Var]
	}
	return sum
}

// A system is Knowledge that is small enough to list its solutions.
type system struct {
	variables   [variableCount]Variable
	constraints []Constraint
}

func (s *system) Variable(v Var) Variable { return s.variables[v] }

func (s *system) AppendConstraints(list []Constraint, v Var) []Constraint {
	for _, c := range s.constraints {
		if c.Factor(v) != 0 {
			list = append(list, c)
		}
	}
	return list
}

func (s *system) solutions() []point {
	points := []point{{}}
	for i, v := range s.variables {
		var longer []point
		for _, p := range points {
			for p[i] = int64(v.Lo.Pattern()); p[i] <= int64(v.Hi.Pattern()); p[i]++ {
				if (p[i]-int64(v.Residue))%int64(v.Modulus) == 0 {
					longer = append(longer, p)
				}
			}
		}
		points = longer
	}
	return slices.DeleteFunc(points, func(p point) bool {
		return slices.ContainsFunc(s.constraints, func(c Constraint) bool { return p.value(c.Form) > 0 })
	})
}

func randomForm(r *rand.Rand) Form {
	f := Constant(Signed(r.Int64N(9) - 6))
	for range 1 + r.IntN(3) {
		f = f.Plus(Of(Var(r.IntN(variableCount))).Times(r.Int64N(7) - 3))
	}
	return f
}

func randomDifference(r *rand.Rand) Form {
	return Of(Var(r.IntN(variableCount))).Minus(Of(Var(r.IntN(variableCount)))).Offset(r.Int64N(5) - 3)
}

func randomSystem(r *rand.Rand, form func(*rand.Rand) Form, largestModulus uint64) *system {
	s := new(system)
	for i := range s.variables {
		lo, modulus := r.Int64N(8)-5, 1+r.Uint64N(largestModulus)
		s.variables[i] = Variable{Range{Signed(lo), Signed(lo + r.Int64N(7))}, modulus, r.Uint64N(modulus)}
	}
	for i := range r.Int32N(6) {
		s.constraints = append(s.constraints, Constraint{form(r), i})
	}
	return s
}

func TestFormsAgreeWithTheirValues(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 2000 {
		f, g, k := randomForm(r), randomForm(r), r.Int64N(9)-4
		p := point{r.Int64N(9) - 4, r.Int64N(9) - 4, r.Int64N(9) - 4, r.Int64N(9) - 4}
		replaced := f.Substitute(func(v Var) Form { return g.Offset(int64(v)) })
		x, y := p.value(f), p.value(g)
		got := [...]int64{p.value(f.Plus(g)), p.value(f.Minus(g)), p.value(f.Times(k)), p.value(replaced)}
		if want := [...]int64{x + y, x - y, k * x, point{y, y + 1, y + 2, y + 3}.value(f)}; got != want {
			t.Fatalf("%v and %v at %v give %v, want %v", f, g, p, got, want)
		}
	}
}

func TestWhatPassesTheLimitsIsInvalid(t *testing.T) {
	long := Form{}
	for v := range Var(mostTerms + 1) {
		long = long.Plus(Of(v))
	}
	for name, f := range map[string]Form{
		"too many terms": long, "a large factor": Of(0).Times(1 << 16).Times(1 << 16),
		"a large constant": Constant(Power(80)).Times(1 << 20), "made from an invalid form": Invalid.Times(0).Offset(1),
	} {
		if f.IsValid() {
			t.Errorf("%s is valid", name)
		}
	}
}

func TestSpanAndRoomHoldEverySolution(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 6))
	for range 500 {
		s, f := randomSystem(r, randomForm, 1), randomForm(r)
		s.constraints = nil
		span := f.Span(func(v Var) Range { return s.variables[v].Range })
		seen := Range{Everything.Hi, Everything.Lo}
		for _, p := range s.solutions() {
			value := Signed(p.value(f))
			seen = Range{Min(seen.Lo, value), Max(seen.Hi, value)}
			for _, term := range f.Terms() {
				x := Signed(p[term.Var])
				if room := term.Room(s.variables[term.Var].Range, span.Lo); value.Sign() <= 0 && !room.Covers(Range{x, x}) {
					t.Fatalf("%v <= 0 at %v, outside %v", f, p, room)
				}
			}
		}
		if span != seen {
			t.Fatalf("%v spans %v, want %v", f, span, seen)
		}
	}
}

func TestNoSolutionExceedsABound(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 8))
	var search Search
	solvable, best := 0, 0
	for range 4000 {
		s, goal := randomSystem(r, randomForm, 1+r.Uint64N(3)), randomForm(r)
		search.Reset(s)
		most, solutions := search.Most(goal, Everything.Lo, 24), s.solutions()
		for _, p := range solutions {
			if most.Less(Signed(p.value(goal))) {
				t.Fatalf("%v exceeds %v at %v in %v", goal, most, p, s)
			}
			for scale, form := range search.Reached() {
				if scale*p.value(goal) > p.value(form) {
					t.Fatalf("%d times %v exceeds %v at %v in %v", scale, goal, form, p, s)
				}
			}
		}
		solvable += min(len(solutions), 1)
		if slices.ContainsFunc(solutions, func(p point) bool { return Signed(p.value(goal)) == most }) {
			best++
		}
	}
	if solvable < 1000 || best*100 < solvable*85 {
		t.Errorf("%d of %d bounds are the best there is, want 85%%", best, solvable)
	}
}

func TestDifferencesGetTheBestBound(t *testing.T) {
	r := rand.New(rand.NewPCG(9, 10))
	var search Search
	for range 2000 {
		s, goal := randomSystem(r, randomDifference, 1), randomDifference(r)
		for i := range s.variables {
			s.variables[i].Hi = s.variables[i].Hi.Plus(Signed(1)) // a constant would be taken out, with its constraints
		}
		search.Reset(s)
		most, solutions := search.Most(goal, Everything.Lo, 24), s.solutions()
		if len(solutions) > 0 && !slices.ContainsFunc(solutions, func(p point) bool { return Signed(p.value(goal)) == most }) {
			t.Fatalf("%v never reaches %v in %v", goal, most, s)
		}
	}
}

func TestSourcesNameTheProof(t *testing.T) {
	const off, n, length, other = 0, 1, 2, 3
	s := &system{constraints: []Constraint{
		{Of(other).Minus(Of(length)), 10}, {Of(off).Minus(Of(length)).Offset(1), 11}, {Of(n).Minus(Of(off)), 12},
	}}
	for i := range s.variables {
		s.variables[i] = Variable{Range{Hi: Power(40)}, 4, 0}
	}
	var search Search
	search.Reset(s)
	most := search.Most(Of(n).Minus(Of(length)), Everything.Lo, 24)
	if sources := slices.Sorted(search.Sources()); most != Signed(-4) || !slices.Equal(sources, []int32{11, 12}) {
		t.Errorf("n - length is at most %v by %v, want -4 by [11 12]", most, sources)
	}
}

func TestInequality(t *testing.T) {
	x, y := Of(0), Of(1)
	for want, f := range map[string]Form{
		"x <= y": x.Minus(y), "x < y": x.Minus(y).Offset(1), "4*x + 2 <= y": x.Times(4).Minus(y).Offset(2),
		"x <= y + 1": x.Minus(y).Offset(-1), "x + y <= -3": x.Plus(y).Offset(3), "0 <= x": x.Negated(), "-1 <= x": x.Negated().Offset(-1),
	} {
		if got := f.Inequality(func(v Var) string { return "xy"[v : v+1] }); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
