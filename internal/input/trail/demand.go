package trail

import (
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/input/formula"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// A failure is a way in which a value can be wrong.
type failure uint8

const (
	isNegative failure = iota
	exceeds
	isZero
	isHuge
	wraps
	// gives is no failure: the function leaves the value in a field.
	gives
)

// hugeSize is the least number of elements that counts as a fault in itself, if a wrap gave it.
const hugeSize = 1 << 28

// A demand is a condition under which a function faults, with the path that leads there.
type demand struct {
	fails   *expr
	failure failure
	effect  Effect
	check   ir.Check
	// limit may be nil. wrap is the operation of a demand that is about one.
	value, limit, wrap *expr
	// buffer is bytes whose length the function at fault, or one on the way, tests. That shows them to be input.
	buffer *expr
	at     *site
	// field is that of a demand that gives.
	field       *types.Var
	isRecovered bool
	// calls leads from the function of the summary to the one at fault.
	calls  []*site
	guards []guard
	// trace holds the guards until the function is done.
	trace *trace
}

// An attempt is a fault by way of a call. A few paths to each are enough.
type attempt struct {
	at, by  *site
	failure failure
	check   ir.Check
	effect  Effect
	wrap    *site
	// isVague keeps paths with unknown values from using up the attempts of those that are modelled.
	isVague bool
}

const mostAttempts = 4

func (d *demand) attempt() attempt {
	a := attempt{at: d.at, failure: d.failure, check: d.check, effect: d.effect}
	if len(d.calls) > 0 {
		a.by = d.calls[0]
	}
	if d.wrap != nil {
		a.wrap = d.wrap.Site
	}
	return a
}

// isWorthKeeping reports whether input may decide a demand, here or in a caller.
func (r *run) isWorthKeeping(d *demand) bool {
	switch {
	case d.at == nil:
		return false
	case r.isSuspect(d):
		return true
	case d.fails.Kind == formula.Const:
		return d.fails.Is(1)
	}
	return d.fails.Origins.Has(formula.FromText|formula.FromState|formula.FromRead) && !d.fails.Origins.Has(formula.FromUnknown) ||
		d.buffer != nil
}

func (r *run) demand(t *trace, d *demand) {
	if !r.isWorthKeeping(d) && d.failure < wraps {
		r.noteFate(d.at, map[bool]Ending{true: Opaque, false: NotInput}[d.fails.Origins.Has(formula.Carries)], nil)
	}
	a := d.attempt()
	a.isVague = d.fails.Origins.Has(formula.FromUnknown)
	if r.isWorthKeeping(d) && r.tries[a] < mostAttempts+lateAttempts(d) {
		r.tries[a]++
		d.trace, r.demands = t, append(r.demands, d)
	}
}

// lateAttempts leaves room for a number that has had the rounds to wrap.
func lateAttempts(d *demand) int {
	if d.value.Wrap != nil {
		return mostAttempts
	}
	return 0
}

// check makes a run-time check, and reports whether the path can pass it. limit may be nil.
// isPlace is set if a wrong value picks the wrong part of some data.
func (r *run) check(s *state, kind ir.Check, value, limit *expr, isPlace bool) bool {
	at := r.siteOf(r.instr)
	if at == nil {
		return true // a literal or a range loop cannot fail
	}
	fails := func(how failure, condition *expr) bool {
		if r.refutes(s.trace, condition) {
			r.noteFate(at, Passes, nil)
			return true
		}
		r.demand(s.trace, &demand{fails: condition, failure: how, effect: Panics, check: kind, value: value, limit: limit, at: at})
		return r.assume(s, guard{holds: r.Not(condition)})
	}
	zero := r.Constant(value.Type, 0)
	if kind == ir.DivisorCheck {
		return fails(isZero, r.Apply(ir.Eq, value, zero))
	}
	if kind == ir.IndexCheck && isOperation(value, ir.Rem) {
		r.noteSignedRemainder(s, value)
	}
	belowZero := r.Apply(ir.Lt, value, zero)
	if kind == ir.CountCheck && belowZero.Is(0) {
		return true // such a shift has no check, and so no fate
	}
	if !fails(isNegative, belowZero) {
		return false
	}
	if isPlace {
		r.noteUse(s, use{wrap: value.Wrap, effect: WrongBytes, check: kind, value: value, at: at})
	}
	switch {
	case kind == ir.SizeCheck && r.Width(value.Type) >= 32:
		return fails(isHuge, r.Apply(ir.Ge, value, r.Constant(value.Type, hugeSize)))
	case limit == nil:
		return true
	}
	op := ir.Gt
	if kind == ir.IndexCheck {
		op = ir.Ge
	}
	// A type that int may not hold is compared in its own terms.
	if !r.Limits(formula.Int).Covers(value.Span) && (value.Type.Sign == lattice.Unsigned || r.Width(value.Type) > r.WordSize) {
		return fails(exceeds, r.Apply(op, value, r.Convert(limit, value.Type)))
	}
	return fails(exceeds, r.Apply(op, r.Convert(value, formula.Int), limit))
}

// noteUse keeps a use of a wrap in this function, until the path returns and so shows that nothing has refused it.
func (r *run) noteUse(s *state, u use) {
	const mostUses = 12
	isOwn := u.wrap != nil && u.wrap.Site != nil && u.at != nil &&
		(u.wrap.Site.Unit == r.unit || u.effect == TurnsNegative && u.wrap.Site.Unit != nil)
	isKnown := func(other use) bool { return other.wrap.Site == u.wrap.Site && other.effect == u.effect }
	if isOwn && len(s.uses) < mostUses && !u.wrap.Origins.Has(formula.FromUnknown) && !slices.ContainsFunc(s.uses, isKnown) {
		u.before = s.trace
		s.uses = append(s.uses, u)
	}
}

// noteComparedWrap takes a branch that a path goes on from. refuses is set if the other way fails.
func (r *run) noteComparedWrap(s *state, test *expr, endsLoop, refuses bool, at *site) {
	if test.Kind != formula.Operation || !test.Op.IsOrder() || at.Node == nil {
		return
	}
	for _, sides := range [...][2]*expr{{test.X, test.Y}, {test.Y, test.X}} {
		mine, other := sides[0], sides[1]
		isLimit := refuses && other.Kind == formula.Const && other.Span.Lo.Sign() > 0 && mine.Wrap != nil && mine.Wrap.Op == ir.Mul
		switch {
		case isLimit || slices.ContainsFunc(r.Leaves(other), isLength):
			r.noteUse(s, use{wrap: mine.Wrap, effect: PassesCheck, value: mine, at: at})
		case endsLoop:
			r.noteUse(s, use{wrap: mine.Wrap, effect: WrongRounds, value: mine, at: at})
		}
	}
}

// noteHandedOn takes a value that is stored or returned, in a build whose int is narrower than this one's.
func (r *run) noteHandedOn(s *state, value *expr) {
	if wrap := value.Wrap; r.isNarrow && wrap != nil && wrap.Op == ir.Convert && wrap.Type == formula.Int {
		r.noteUse(s, use{wrap: wrap, effect: TurnsNegative, value: value, at: wrap.Site})
	}
}

// noteSignedRemainder takes an index that keeps the sign of its dividend, whatever the length is.
func (r *run) noteSignedRemainder(s *state, index *expr) {
	if wrap := index.X.Wrap; r.isNarrow && wrap != nil && wrap.Op == ir.Convert && wrap.Site != nil {
		fails := r.Apply(ir.Lt, index.X, r.Constant(index.Type, 0))
		r.demand(s.trace, &demand{fails: fails, failure: wraps, effect: TurnsNegative, value: index.X, wrap: wrap, at: wrap.Site})
	}
}

// traceOfUse leaves out how many rounds the loops after a fooled check take, which cannot undo it.
func (r *run) traceOfUse(t *trace, u use) *trace {
	if t == u.before || u.effect != PassesCheck {
		return t
	}
	older := r.traceOfUse(t.older, u)
	if t.at != nil && t.at != u.at && (t.endsLoop || !isWritten(t.at)) {
		return older
	}
	return older.with(t.guard, t.forms)
}

// demandUses takes a path that returns with success.
func (r *run) demandUses(s *state) {
	for _, u := range s.uses {
		// A caller may be the one that tests the sign.
		if u.effect == TurnsNegative && r.Census.HasCallers(r.unit.Func) && !r.Census.IsEntry(r.unit.Func) {
			continue
		}
		// The solver knows what it is for an operation to wrap. This only names the operation.
		fails := r.Apply(ir.Ne, u.wrap, r.Constant(u.wrap.Type, 1))
		d := &demand{fails: fails, failure: wraps, effect: u.effect, check: u.check, value: u.value, wrap: u.wrap, at: u.at}
		r.demand(r.traceOfUse(s.trace, u), d)
	}
}
