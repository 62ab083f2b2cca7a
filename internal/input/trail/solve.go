package trail

import (
	"cmp"
	"slices"

	"github.com/bitlint/bitlint/internal/input/formula"
	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

const (
	// mostSolving bounds the terms that one search looks at.
	mostSolving = 12_000
	// hugeState stands for a large value of the program's own.
	hugeState = 1 << 20
	// ImpossibleSize is more than the runtime allocates on any system.
	ImpossibleSize = 1 << 49
)

// A solution gives a value to each leaf of a demand and of its guards.
type solution struct {
	*judge
	path  *term.Path
	terms map[*expr]*term.Term
	// leaves lists those that have a term.
	leaves []*expr
	// culprit is an operation that has to wrap, or nil.
	culprit *expr
}

// solve returns nil unless the demand fails both if the program's own values are tiny, and if they are huge.
func (j *judge) solve() *Fault {
	attempts := []*expr{j.d.wrap}
	if wrap := j.d.value.Wrap; j.d.wrap == nil && wrap != nil && !j.isFree {
		attempts = []*expr{wrap, nil}
	}
	// The last test that can wrap may let the value through.
	for _, r := range slices.Backward(j.rules) {
		if r.isRelated && isWritten(r.at) && isComparison(r.holds) && j.d.wrap == nil && !j.isFree {
			if wrap := cmp.Or(r.holds.X.Wrap, r.holds.Y.Wrap); wrap != nil && !slices.Contains(attempts, wrap) {
				attempts = append(attempts, wrap)
				break
			}
		}
	}
	for _, wrap := range attempts {
		s := j.search(wrap, 0)
		if s == nil || j.has(j.related, own) && j.search(wrap, hugeState) == nil {
			continue
		}
		if fault := s.fault(); fault != nil && (wrap == nil || fault.Cause == Wraparound && s.isWrapsDoing(fault)) {
			return fault
		}
	}
	return nil
}

// search takes an operation that is to wrap, or nil, and what the program's own values are to be near.
func (j *judge) search(wrap *expr, state uint64) *solution {
	s := j.newSolution()
	for _, r := range j.rules {
		if r.isRelated && !s.holds(s.term(r.holds)) {
			return nil
		}
	}
	for _, leaf := range j.related {
		if j.classOf(leaf) == own {
			s.pin(s.term(leaf), state)
		}
	}
	isPlaceholder := j.d.failure == wraps && j.d.fails.Op == ir.Ne
	s.path.PrefersHigh = wrap != nil && wrap.Op != ir.Sub && wrap.Op != ir.Mul
	if wrap != nil && !s.holds(s.path.Overflows(s.term(wrap))) || !isPlaceholder && !s.holds(s.term(j.d.fails)) {
		return nil
	}
	if s.path.PrefersHigh = false; !s.blame(wrap) {
		return nil
	}
	if j.d.failure == isHuge && wrap == nil && s.culprit == nil {
		if size := s.term(j.d.value); size.Width < 64 || !s.holds(s.path.Apply(ir.Ge, size, size.Like(ImpossibleSize))) {
			return nil
		}
	}
	for _, r := range j.rules {
		if !r.isRelated && !s.holds(s.term(r.holds)) {
			return nil
		}
	}
	if !s.isOneInput() {
		return nil
	}
	return s
}

func (j *judge) newSolution() *solution {
	return &solution{judge: j, path: term.NewPath(term.Model{}, &term.Budget{Left: mostSolving}), terms: map[*expr]*term.Term{}}
}

func (s *solution) holds(t *term.Term) bool { return s.path.Assume(t, 0) }

// pin fixes a variable as near to a value as it can be.
func (s *solution) pin(v *term.Term, near uint64) {
	near = min(near, ir.Ones(v.Width)>>1+ir.BoolBit(v.Width == 1))
	is := func(op ir.Op, value uint64) bool { return s.holds(s.path.Apply(op, v, v.Like(int64(value)))) }
	if is(ir.Eq, near) || near == 0 && is(ir.Eq, 1) {
		return
	}
	// What it can be is limited, so it goes to that limit.
	for step := near / 2; step > 0; step /= 2 {
		is(ir.Ge, v.Value+step)
	}
	is(ir.Eq, v.Value)
}

func (s *solution) term(e *expr) *term.Term {
	t := s.terms[e]
	if t != nil {
		return t
	}
	switch width := s.Width(e.Type); {
	case e.Kind == formula.Const:
		t = term.Const(width, e.Type.Sign, e.Number)
	case e.Kind == formula.Lookup:
		t = s.path.Lookup(e.X.Elements, s.term(e.Y), width, e.Type.Sign)
	case e.Kind == formula.Capacity:
		t = s.term(s.Length(e.X))
	case e.Kind != formula.Operation:
		t, s.leaves = s.variable(e), append(s.leaves, e)
	case e.Op == ir.Convert:
		t = s.path.Convert(s.term(e.X), width, e.Type.Sign)
	case e.Y == nil:
		t = s.path.Apply(e.Op, s.term(e.X), nil)
	default:
		t = s.path.Apply(e.Op, s.term(e.X), s.term(e.Y))
	}
	s.terms[e] = t
	return t
}

func (s *solution) variable(leaf *expr) *term.Term {
	allowed, traits := lattice.Top(s.Width(leaf.Type)), term.Data
	if leaf.Kind == formula.Length {
		allowed, traits = lattice.UnsignedRange(allowed.Width(), 0, formula.LongestInput), term.Length
	}
	if leaf.Kind == formula.Field && leaf.Type == formula.Int {
		allowed = lattice.SignedRange(allowed.Width(), int64(leaf.Span.Lo.Pattern()), int64(leaf.Span.Hi.Pattern()))
	}
	if s.classOf(leaf) == own || s.isFree {
		if known := s.guarantee(leaf); known.Width() == allowed.Width() {
			allowed = allowed.Meet(known)
		}
	}
	return s.path.Variable("", allowed, leaf.Type.Sign, traits)
}

// guarantee returns what the callers or the writers of a leaf keep to. It has width 0 if nothing is known.
func (j *judge) guarantee(leaf *expr) lattice.Value {
	variable := leaf.Variable
	switch {
	case leaf.Kind == formula.Param && j.fn.Parent() == nil && int(leaf.Number) < len(j.fn.Params):
		variable = census.Parameters(j.unit.Func)[leaf.Number]
	case leaf.Kind == formula.Content && leaf.X.Kind == formula.Global:
		variable = leaf.X.Variable
	}
	if variable == nil || !ir.TypeOf(variable.Type()).IsInteger() {
		return lattice.Value{}
	}
	return j.Holds(variable)
}

// blame keeps every operation from wrapping that need not, and reports whether input makes the rest wrap.
func (s *solution) blame(wanted *expr) bool {
	roots := []*expr{s.d.fails}
	for _, r := range slices.Backward(s.rules) {
		if r.isRelated && r.at != nil {
			roots = append(roots, r.holds)
		}
	}
	var operations []*expr
	for _, root := range roots {
		operations = s.appendWraps(operations, root)
	}
	// A conversion may well be meant, so it gets the choice last.
	rank := func(e *expr) int { return int(ir.BoolBit(e.Op == ir.Convert)) }
	slices.SortStableFunc(operations, func(a, b *expr) int { return rank(a) - rank(b) })
	var wrapped []*expr
	for _, e := range operations {
		if e != wanted && !s.holds(s.path.Not(s.path.Overflows(s.term(e)))) {
			wrapped = append(wrapped, e)
		}
	}
	if s.culprit = wanted; wanted == nil && len(wrapped) > 0 {
		s.culprit = wrapped[0]
		for _, e := range wrapped {
			if e.Op != ir.Convert {
				s.culprit = e
			}
		}
	}
	return s.culprit == nil || s.has(s.leavesOf(s.culprit), chosen) && s.holds(s.path.Overflows(s.term(s.culprit)))
}

// appendWraps adds the operations that may wrap and that a number is made from by arithmetic alone, the last first.
func (s *solution) appendWraps(found []*expr, e *expr) []*expr {
	const most = 48
	if e == nil || e.Kind != formula.Operation || len(found) == most || slices.Contains(found, e) {
		return found
	}
	isMask := e.Op == ir.And && e.Type != formula.Bool || e.Op == ir.Xor || e.Op == ir.Shr
	if isMask {
		return found
	}
	// int16(b[0])<<8 fills the sign bit because the number has one.
	fillsSign := e.Op == ir.Shl && e.Y.Kind == formula.Const && e.X.Span.Lo.Sign() >= 0 &&
		e.Y.Number < 64 && e.X.Span.Hi.Pattern() <= ir.Ones(s.Width(e.Type))>>e.Y.Number
	if s.MayWrap(e) && (!fillsSign || s.isGathered(e)) {
		found = append(found, e)
	}
	return s.appendWraps(s.appendWraps(found, e.X), e.Y)
}
