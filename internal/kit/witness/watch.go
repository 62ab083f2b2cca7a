package witness

import (
	"go/ast"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/input/machine"
	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/input/trail"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/lower"
	"github.com/bitlint/bitlint/internal/skeleton/source"
	"github.com/bitlint/bitlint/lattice"
)

// A watcher observes the runs of one scenario, and keeps the worst fault that it sees.
type watcher struct {
	Question
	run
	pkg  *source.Package
	best *Witness
	// seeksZero makes an operation in a loop wrap to 0, which may stall that loop,
	// and soughtZero is set once that has been tried.
	seeksZero, soughtZero bool
}

// A run holds what has happened in the current run.
type run struct {
	*machine.Machine
	// wrapped is the operation in question, once it has wrapped in the function wrappedIn.
	wrapped   *term.Term
	wrappedIn *ssa.Function
	// wrappedAt is the length of the trace at that time.
	wrappedAt int
	// passed is a length check that the wrapped value has fooled.
	passed   *machine.Branch
	passedAt ast.Node
	// passedLimit, at passedLimitAt, is a comparison with a constant that it has fooled.
	passedLimit   *term.Term
	passedLimitAt ast.Node
	// widened is a conversion that has widened it.
	widened ast.Node
	// isTested is set if the program has looked at it for signs of a wrap, and isCompared if at all.
	isTested, isCompared bool
	// handedOn holds the numbers made from it that have left their function.
	handedOn []*term.Term
	// steps counts the checks and branches since the wrap.
	steps int
}

func (w *watcher) isAt(instr ssa.Instruction, n ast.Node) bool {
	return instr.Pos() == lower.PositionOf(n)
}

// Computed implements machine.Observer.
func (w *watcher) Computed(at ssa.Instruction, result *term.Term) {
	switch {
	case w.wrapped != nil:
		if w.widened == nil && result.Op == ir.Convert && result.Width > result.XWidth && w.isWrong(result) {
			w.widened = w.Spelling(at)
		}
	case w.Wraps && w.isAt(at, w.At):
		w.wrap(at, result)
	case slices.ContainsFunc(w.Excused, func(n ast.Node) bool { return w.isAt(at, n) }):
		if !w.Insist(w.Not(w.Overflows(result))) {
			w.Stop()
		}
	}
}

// Checking implements machine.Observer.
func (w *watcher) Checking(c machine.Check) {
	if w.wrapped != nil {
		w.checkAfterWrap(c)
	} else if !w.Wraps && w.isAt(c.At, w.At) {
		w.breakCheck(c)
	}
}

// breakCheck looks for input that fails the check in question, with no arithmetic wrapping on the way.
func (w *watcher) breakCheck(c machine.Check) {
	blamed := term.Data
	if c.Kind == ir.DivisorCheck && c.Value.Op == ir.Unknown {
		blamed |= term.Length
	}
	if w.Trail == nil && !c.Value.Traits.Has(blamed) || c.Value.Traits.Has(term.Opaque|term.State|term.Argument) {
		return
	}
	if w.Trail != nil && c.Kind != w.Trail.Check {
		return
	}
	failures := []*term.Term{w.IsNegative(c.Value)}
	if c.Kind == ir.DivisorCheck {
		failures[0] = w.Not(w.Passes(c))
	} else if c.IsFixed || w.Trail != nil && c.Limit != nil && !c.Limit.Traits.Has(term.Opaque|term.State) {
		failures = slices.Insert(failures, 0, w.Exceeds(c))
	}
	if w.Trail != nil && strings.HasPrefix(w.Trail.Value, "-") {
		failures = failures[len(failures)-1:]
	} else if w.Trail != nil && c.Kind == ir.SizeCheck {
		failures[0] = w.Apply(ir.Ge, c.Value, c.Value.Like(trail.ImpossibleSize))
	}
	for _, fails := range failures {
		w.If(w.Apply(ir.And, fails, w.staysExact(c.Value)), func() { w.record(trail.Panics, w.At, &c) })
	}
}

// staysExact returns whether the arithmetic on input behind a term does not wrap.
func (w *watcher) staysExact(terms ...*term.Term) *term.Term {
	const mostOperations = 6
	exact := term.Bool(true)
	var seen []*term.Term
	for _, t := range terms {
		t.Contains(func(part *term.Term) bool {
			isArithmetic := part.Op == ir.Add || part.Op == ir.Sub || part.Op == ir.Mul
			if isArithmetic && part.Traits.Has(term.Data) && !slices.Contains(seen, part) {
				seen, exact = append(seen, part), w.Apply(ir.And, exact, w.Not(w.Overflows(part)))
			}
			return len(seen) == mostOperations
		})
	}
	return exact
}

// record keeps the run as it is now, if it is the worst so far. It ends the run at a loud effect.
func (w *watcher) record(effect trail.Effect, fault ast.Node, c *machine.Check) {
	if effect == trail.Allocates && c.Value.Big().BitLen() >= w.WordSize {
		effect = trail.Panics // no int holds that size
	}
	isWanted := effect >= w.Least && fault != nil && (w.Fault == nil || w.Fault == fault)
	if isWanted && w.FitsWider {
		meant := w.wrapped.Meant(w.wrapped)
		isWanted = meant.IsInt64() && w.wrapped.Sign == lattice.Signed || meant.IsUint64() &&
			w.wrapped.Sign == lattice.Unsigned
	}
	if isWanted && (w.best == nil || effect > w.best.Effect) {
		w.best = w.describe(effect, fault, c)
	}
	if effect >= trail.Allocates {
		w.Stop()
	}
}
