package witness

import (
	"cmp"
	"go/ast"
	"math/big"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/input/machine"
	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/input/trail"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// These bound what is made of a wrapped value.
const (
	// mostSteps is how many checks and branches a run follows it through.
	mostSteps = 48
	// hugeSize is the least number of elements that counts as a fault in itself.
	hugeSize = 1 << 28
)

// wrap makes the operation in question wrap, if input can.
func (w *watcher) wrap(at ssa.Instruction, result *term.Term) {
	unknown := term.Opaque | term.State
	if result.Op == ir.Sub {
		unknown |= term.Argument // it may be known to be the larger
	}
	if !result.Traits.Has(term.Data) || result.Traits.Has(unknown) {
		return
	}
	goal := w.Overflows(result)
	// A number that is gathered was tried in every round before, and could not wrap.
	if w.Rounds == 0 {
		goal = w.Apply(ir.And, goal, w.staysExact(result.X, result.Y))
	}
	if w.FitsWider && result.Op == ir.Convert && result.X.Width == 64 && result.X.Sign != result.Sign {
		goal = w.Apply(ir.And, goal, w.Not(w.Overflows(w.Convert(result.X, 64, result.Sign))))
	}
	if w.seeksZero && result.Op == ir.Add && result.Width <= 32 && machine.InLoop(at) {
		w.soughtZero, goal = true, w.Apply(ir.And, goal, w.Apply(ir.Eq, result, result.Like(0)))
	}
	w.PrefersHigh = result.Op == ir.Add || result.Op == ir.Convert || w.Rounds > 0
	if w.Insist(goal) {
		w.wrapped, w.wrappedIn, w.wrappedAt = result, w.Function(), len(w.Trace)
		w.Arrive()
	}
	w.PrefersHigh = false
}

// excess compares a term with what it would be without the wrap. It is 0 for one that the wrap has not touched.
func (w *watcher) excess(t *term.Term) int {
	meant := t.Meant(w.wrapped)
	if meant == nil || t.Traits.Has(term.Opaque) {
		return 0
	}
	return t.Big().Cmp(meant)
}

func (w *watcher) isWrong(t *term.Term) bool { return w.excess(t) != 0 }

func (w *watcher) isTouched(t *term.Term) bool {
	return t.Contains(func(part *term.Term) bool { return part == w.wrapped })
}

func (w *watcher) step() {
	if w.steps++; w.steps > mostSteps {
		w.Stop()
	}
}

// checkAfterWrap looks for a panic that is the wrap's doing, and else for a wrong place that nothing shows.
func (w *watcher) checkAfterWrap(c machine.Check) {
	w.step()
	if c.Kind == ir.IndexCheck && c.Value.Op == ir.Rem {
		w.HandingOn(c.Value.X) // a remainder keeps the sign, whatever the length is in this run
	}
	// What a conversion gives may be meant, and is then for its user to check.
	isForeign := w.wrapped.Op == ir.Convert && w.Function() != w.wrappedIn && w.WordSize == w.pkg.WordSize
	touched := w.isTouched(c.Value) || w.isTouched(c.Limit)
	isUnguarded := (w.passed != nil || w.passedLimit != nil && c.Kind == ir.SizeCheck) && c.Value.SharesData(w.wrapped)
	if isForeign || !touched && !isUnguarded || c.Value.Traits.Has(term.Opaque) {
		return
	}
	fault := w.Spelling(c.At)
	try := func(effect trail.Effect, fails *term.Term, isItsDoing func() bool) {
		w.If(fails, func() {
			if isItsDoing() {
				w.record(effect, fault, &c)
			}
		})
	}
	isWrong := func() bool { return w.isWrong(c.Value) }
	if c.Kind != ir.DivisorCheck {
		try(trail.Panics, w.IsNegative(c.Value), func() bool { return isWrong() || w.wasFooled() })
	}
	isKnownLimit := c.Limit != nil && !c.Limit.Traits.Has(term.State|term.Opaque)
	switch {
	case c.Kind == ir.DivisorCheck:
		try(trail.Panics, w.Not(w.Passes(c)), isWrong)
	case c.Kind == ir.SizeCheck && c.Value.Width >= 32:
		try(trail.Allocates, w.Apply(ir.Ge, c.Value, c.Value.Like(hugeSize)), func() bool {
			return w.excess(c.Value) > 0 || w.wasFooled() || w.slippedUnderLimit()
		})
	case isKnownLimit:
		try(trail.Panics, w.Exceeds(c), func() bool {
			// A conversion is not to blame for a negative number, which would panic as it is.
			isBlameless := w.wrapped.Op == ir.Convert && w.wrapped.X.Big().Sign() < 0 && !w.wasFooled()
			isCutShort := w.excess(c.Limit) < 0 && (c.Kind == ir.OrderCheck || c.Value.Big().Cmp(c.Limit.Meant(w.wrapped)) < 0)
			return !isBlameless && w.excess(c.Value) > 0 || isCutShort || w.wasFooled()
		})
	}
	// Every byte is a fit index for some tables, so only an index into the input counts.
	isPlace := c.Kind == ir.BoundCheck || c.Kind == ir.OrderCheck || c.Kind == ir.SizeCheck && !c.IsCapacity ||
		c.Kind == ir.IndexCheck && c.OfInput
	if isPlace && !c.IsFixed && !w.isTested {
		w.Assume(w.Passes(c), 0)
		passes := w.Passes(c)
		if c.Start != nil {
			passes = w.Apply(ir.And, passes, w.Apply(ir.Le, c.Start, w.Convert(c.Value, c.Start.Width, c.Start.Sign)))
		}
		try(trail.WrongBytes, passes, isWrong)
	}
}

// wasFooled reports whether a length check has passed that the true value would fail.
func (w *watcher) wasFooled() bool { return w.passed != nil && isFooled(w.wrapped, w.passed.Condition) }

// slippedUnderLimit is wasFooled for a check against a constant, which matters only to a size.
func (w *watcher) slippedUnderLimit() bool {
	return w.passedLimit != nil && isFooled(w.wrapped, w.passedLimit)
}

func isFooled(wrapped, test *term.Term) bool {
	meant := func(t *term.Term) *big.Int { return cmp.Or(t.Meant(wrapped), t.Big()) }
	order := meant(test.X).Cmp(meant(test.Y))
	truth, _ := ir.Operation{Op: test.Op, Width: 1, XWidth: 8, XSign: lattice.Signed}.Eval(uint64(uint8(order)), 0, 0)
	return truth != test.Value
}

// Branched implements machine.Observer.
func (w *watcher) Branched(b machine.Branch) {
	test, ok := b.At.Cond.(*ssa.BinOp)
	if w.wrapped == nil {
		return
	}
	// Input that is refused after the wrap has got past nothing.
	if b.GivesUp && b.Condition.SharesData(w.wrapped) {
		w.isTested = true
	}
	if w.step(); !ok || !b.Condition.Op.IsComparison() {
		return
	}
	mine, other, written := b.Condition.X, b.Condition.Y, test.Y
	if !w.isTouched(mine) {
		mine, other, written = other, mine, test.X
	}
	if !w.isTouched(mine) {
		return
	}
	_, isLiteral := written.(*ssa.Const)
	isSignTest := isLiteral && other.Value == 0 && b.Condition.Op.IsOrder() && mine.Sign == lattice.Signed && !b.EndsLoop
	involvesLength := (mine.Traits | other.Traits).Has(term.Length)
	isTooLarge := !mine.Traits.Has(term.Length) && b.Condition.Op.IsOrder() && mine.Big().Cmp(other.Big()) > 0
	switch {
	case isSignTest, other.SharesData(w.wrapped):
		w.isTested = true
	case involvesLength:
		if !w.wasFooled() && !isTooLarge {
			w.passed, w.passedAt = &b, w.Spelling(test)
		}
	case b.EndsLoop && !w.isTested && w.isWrong(mine) && b.Condition.Op.IsOrder(): // with != the counter wraps along
		w.If(term.Bool(true), func() { w.record(trail.WrongRounds, w.Spelling(test), nil) })
	default:
		if w.isCompared = true; other.IsConst() && !isTooLarge && isFooled(w.wrapped, b.Condition) {
			w.passedLimit, w.passedLimitAt = b.Condition, w.Spelling(test)
		}
	}
}

// HandingOn implements machine.Observer.
func (w *watcher) HandingOn(number *term.Term) {
	if w.wrapped != nil && w.isTouched(number) {
		w.handedOn = append(w.handedOn, number)
	}
}

// Repeating implements machine.Observer.
func (w *watcher) Repeating(head *ssa.BasicBlock) {
	if w.wrapped == nil {
		return
	}
	var test ast.Node
	if branch, ok := head.Instrs[len(head.Instrs)-1].(*ssa.If); ok {
		if condition, ok := branch.Cond.(ssa.Instruction); ok {
			test = w.Spelling(condition)
		}
	}
	// Only the values that the run has now are known to repeat.
	if w.wrapped.Value == 0 && w.Function() == w.wrappedIn {
		w.record(trail.NeverEnds, cmp.Or(test, w.At), nil)
	}
}

// Returning implements machine.Observer.
func (w *watcher) Returning(fn *ssa.Function, succeeded bool) {
	if w.wrapped == nil || fn != w.wrappedIn && !w.IsOutermost() {
		return
	}
	if !succeeded {
		w.Stop()
	}
	w.If(term.Bool(true), func() {
		switch {
		case w.isTested || w.isCompared:
		case fn == w.wrappedIn && w.wasFooled():
			w.record(trail.PassesCheck, w.passedAt, nil)
		case fn == w.wrappedIn && w.widened != nil:
			w.record(trail.WidenedLate, w.widened, nil)
		// A caller may be the one that tests the sign.
		case w.IsOutermost() && w.wrapped.Big().Sign() < 0 && slices.ContainsFunc(w.handedOn, w.isWrong):
			w.record(trail.TurnsNegative, w.At, nil)
		}
	})
}
