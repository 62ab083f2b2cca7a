// Package linear reasons about sums of multiples of integers, such as off + 4*n - len.
// These are mathematical integers, which never wrap. It knows nothing of programs.
package linear

import (
	"fmt"
	"strings"
)

// A Var names an integer.
type Var int32

// A Term is a multiple of a variable.
type Term struct {
	Var    Var
	Factor int32
}

// These limits keep every calculation within an Int.
const (
	mostTerms = 7
	// LargestFactor is the most that a variable is multiplied by.
	LargestFactor = 1<<31 - 1
	constantBits  = 90
)

// A Form is a constant plus a few terms. The zero Form is 0. What would pass
// the limits is Invalid, as is all that is made from that.
type Form struct {
	terms    [mostTerms]Term // by rising Var
	size     int8
	invalid  bool
	constant Int
}

// Invalid stands for a number of which nothing can be said.
var Invalid = Form{invalid: true}

// Of returns the form that is just v.
func Of(v Var) Form { return Form{terms: [mostTerms]Term{{v, 1}}, size: 1} }

// Constant returns the form that is just c.
func Constant(c Int) Form { return Form{}.Shifted(c) }

// IsValid reports whether f is a number.
func (f *Form) IsValid() bool { return !f.invalid }

// Terms returns the terms, by rising variable.
func (f *Form) Terms() []Term { return f.terms[:f.size] }

// Constant returns the constant part.
func (f *Form) Constant() Int { return f.constant }

// Factor returns how many times f holds v.
func (f *Form) Factor(v Var) int64 {
	for _, t := range f.Terms() {
		if t.Var == v {
			return int64(t.Factor)
		}
	}
	return 0
}

// IsParallel reports whether two forms differ only by a constant.
func (f *Form) IsParallel(g *Form) bool {
	return f.size == g.size && f.terms == g.terms && !f.invalid && !g.invalid
}

// Shifted returns f + c.
func (f Form) Shifted(c Int) Form {
	if f.constant = f.constant.Plus(c); f.invalid || !f.constant.IsWithin(constantBits) {
		return Invalid
	}
	return f
}

// Offset returns f + c, for a small c.
func (f Form) Offset(c int64) Form { return f.Shifted(Signed(c)) }

// Varying returns f without its constant.
func (f Form) Varying() Form {
	f.constant = Int{}
	return f
}

// Plus returns f + g.
func (f Form) Plus(g Form) Form { return combine(1, &f, 1, &g) }

// Minus returns f - g.
func (f Form) Minus(g Form) Form { return combine(1, &f, -1, &g) }

// Negated returns -f.
func (f Form) Negated() Form { return f.Times(-1) }

// Times returns k * f.
func (f Form) Times(k int64) Form { return combine(k, &f, 0, &Form{}) }

// Substitute returns f with each variable replaced.
func (f Form) Substitute(value func(Var) Form) Form {
	result := Form{invalid: f.invalid, constant: f.constant}
	for _, t := range f.Terms() {
		replacement := value(t.Var)
		result = combine(1, &result, int64(t.Factor), &replacement)
	}
	return result
}

func isFactor(k int64) bool { return -LargestFactor <= k && k <= LargestFactor }

// combine returns a*f + b*g.
func combine(a int64, f *Form, b int64, g *Form) (sum Form) {
	if f.invalid || g.invalid || !isFactor(a) || !isFactor(b) {
		return Invalid
	}
	for left, right := f.Terms(), g.Terms(); len(left)+len(right) > 0; {
		var v Var
		var factor int64
		takesLeft := len(right) == 0 || len(left) > 0 && left[0].Var <= right[0].Var
		takesRight := len(left) == 0 || len(right) > 0 && right[0].Var <= left[0].Var
		if takesLeft {
			v, factor, left = left[0].Var, a*int64(left[0].Factor), left[1:]
		}
		if takesRight {
			v, factor, right = right[0].Var, factor+b*int64(right[0].Factor), right[1:]
		}
		if factor == 0 {
			continue
		}
		if sum.size == mostTerms || !isFactor(factor) {
			return Invalid
		}
		sum.terms[sum.size] = Term{v, int32(factor)}
		sum.size++
	}
	if sum.constant = f.constant.Times(a).Plus(g.constant.Times(b)); !sum.constant.IsWithin(constantBits) {
		return Invalid
	}
	return sum
}

// Span returns what f can be if each variable is free within its range.
func (f *Form) Span(rangeOf func(Var) Range) Range {
	if f.invalid {
		return Everything
	}
	span := Range{f.constant, f.constant}
	for _, t := range f.Terms() {
		r := rangeOf(t.Var)
		if t.Factor < 0 {
			r.Lo, r.Hi = r.Hi, r.Lo
		}
		span = Range{span.Lo.Plus(r.Lo.Times(int64(t.Factor))), span.Hi.Plus(r.Hi.Times(int64(t.Factor)))}
	}
	return span
}

// Room returns what a variable of f can be if f <= 0, given the least that f can be within the ranges.
func (t Term) Room(own Range, least Int) Range {
	if t.Factor > 0 {
		slack, _ := least.Negated().Divide(int64(t.Factor))
		return Range{own.Lo, Min(own.Hi, own.Lo.Plus(slack))}
	}
	slack, _ := least.Negated().Divide(-int64(t.Factor))
	return Range{Max(own.Lo, own.Hi.Minus(slack)), own.Hi}
}

// Inequality spells f <= 0 with no negative factor, as in "off + 4 <= len(b)".
func (f Form) Inequality(name func(Var) string) string {
	var left, right []string
	for _, t := range f.Terms() {
		side, factor := &left, t.Factor
		if factor < 0 {
			side, factor = &right, -factor
		}
		if factor == 1 {
			*side = append(*side, name(t.Var))
		} else {
			*side = append(*side, fmt.Sprintf("%d*%s", factor, name(t.Var)))
		}
	}
	relation := " <= "
	switch {
	case len(left) == 0:
		left = append(left, f.constant.String())
	case len(right) == 0 || f.constant.Sign() < 0:
		right = append(right, f.constant.Negated().String())
	case f.constant == Signed(1):
		relation = " < "
	case f.constant.Sign() > 0:
		left = append(left, f.constant.String())
	}
	if len(right) == 0 {
		right = append(right, "0")
	}
	return strings.Join(left, " + ") + relation + strings.Join(right, " + ")
}

func gcd(a, b int64) int64 {
	for b != 0 {
		a, b = b, a%b
	}
	return max(a, -a)
}

// shrink divides f by the largest number that divides common and every factor, and returns that number.
// The constant is rounded down.
func (f *Form) shrink(common int64) int64 {
	for _, t := range f.Terms() {
		if common = gcd(common, int64(t.Factor)); common == 1 {
			return 1
		}
	}
	if common == 0 {
		return 1
	}
	for i := range f.Terms() {
		f.terms[i].Factor /= int32(common)
	}
	f.constant, _ = f.constant.Divide(common)
	return common
}
