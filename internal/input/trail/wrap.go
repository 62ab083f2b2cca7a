package trail

import (
	"slices"

	"github.com/bitlint/bitlint/internal/input/formula"
	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// describeWrap reports false if the wrap has not done the harm, or if the code has looked out for it.
func (s *solution) describeWrap(f *Fault) bool {
	wrapped, value := s.term(s.culprit), s.term(s.d.value)
	if wrapped.X == nil {
		return false
	}
	excess := value.Big().Cmp(s.meant(value))
	f.Wrap = &Wrap{
		At: s.culprit.Site, X: wrapped.X.String(), Result: wrapped.String(), Meant: s.meant(wrapped).String(),
		Width: wrapped.Width, OperandWidth: wrapped.XWidth, IsShort: excess < 0, IsGathered: s.isGathered(s.culprit),
	}
	if wrapped.Y != nil {
		f.Wrap.Y = wrapped.Y.String()
	}
	if fooled := s.fooledTest(); fooled != nil {
		f.Passed = fooled.at
	}
	isTested, isCompared := s.looksAtWrap()
	switch f.Effect {
	case Panics, NeverEnds:
		return true
	case Allocates:
		return excess > 0 || f.Passed != nil
	case WrongBytes, WrongRounds:
		return excess != 0 && !isTested
	case PassesCheck:
		return f.Passed != nil && !isTested && !isCompared
	case TurnsNegative:
		return wrapped.Big().Sign() < 0 && !isTested && !isCompared
	}
	return !isTested && !isCompared
}

// isWrapsDoing reports whether a check that fails would have passed with the true result, or not have been reached.
func (s *solution) isWrapsDoing(f *Fault) bool {
	meant := s.meant(s.term(s.d.value))
	switch {
	case s.d.failure == wraps, f.Passed != nil:
		return true
	case s.d.failure == isNegative:
		return meant.Sign() >= 0
	case s.d.failure == isZero:
		return meant.Sign() != 0
	case s.d.failure == exceeds && meant.Sign() >= 0:
		return meant.Cmp(s.meant(s.term(s.d.limit))) < int(ir.BoolBit(s.d.check != ir.IndexCheck))
	}
	return meant.Cmp(s.term(s.d.value).Big()) < 0
}

// sides returns the side of a comparison that is made from the culprit, or nil, and then the other.
func (s *solution) sides(r rule) (mine, other *expr) {
	if r.at == nil || !isComparison(r.holds) {
		return nil, nil
	}
	for _, pair := range [...][2]*expr{{r.holds.X, r.holds.Y}, {r.holds.Y, r.holds.X}} {
		if s.term(pair[0]).Contains(func(part *term.Term) bool { return part == s.term(s.culprit) }) {
			return pair[0], pair[1]
		}
	}
	return nil, nil
}

// fooledTest returns an upper limit that the true value would not have passed, or nil.
func (s *solution) fooledTest() *rule {
	for i, r := range s.rules {
		mine, other := s.sides(r)
		if mine == nil || !isWritten(r.at) || r.endsLoop && other.Kind == formula.Const {
			continue
		}
		hasLength := func(e *expr) bool { return slices.ContainsFunc(s.leavesOf(e), isLength) }
		isTooLarge := !hasLength(mine) && s.term(mine).Big().Cmp(s.term(other).Big()) > 0
		order := s.meant(s.term(r.holds.X)).Cmp(s.meant(s.term(r.holds.Y)))
		truth, _ := ir.Operation{Op: r.holds.Op, Width: 1, XWidth: 8, XSign: lattice.Signed}.Eval(uint64(uint8(order)), 0, 0)
		if isLimit := hasLength(r.holds) || s.d.check == ir.SizeCheck || r.at == s.d.at; truth == 0 && isLimit && !isTooLarge {
			return &s.rules[i]
		}
	}
	return nil
}

// looksAtWrap reports whether the code looks at the result for signs of a wrap, and whether it compares it with anything but a length.
func (s *solution) looksAtWrap() (isTested, isCompared bool) {
	data := s.leavesOf(s.culprit)
	isData := func(leaf *expr) bool { return !isLength(leaf) && slices.Contains(data, leaf) }
	for _, r := range s.rules {
		mine, other := s.sides(r)
		if mine == nil {
			continue
		}
		isSignTest := other.Is(0) && r.holds.Op.IsOrder() && mine.Type.Sign == lattice.Signed && !r.endsLoop
		sharesData := slices.ContainsFunc(s.leavesOf(other), isData)
		isTested = isTested || isSignTest || sharesData
		isCompared = isCompared || r.at != s.d.at && !r.endsLoop && !slices.ContainsFunc(r.leaves, isLength)
	}
	return isTested, isCompared
}
