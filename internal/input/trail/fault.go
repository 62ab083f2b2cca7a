package trail

import (
	"cmp"
	"go/types"
	"math/big"
	"slices"

	"github.com/bitlint/bitlint/internal/input/formula"
	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// An Effect is what goes wrong. The later ones are the worse.
type Effect uint8

// The effects.
const (
	TurnsNegative Effect = iota + 1 // the value is handed on with the wrong sign
	WidenedLate                     // the wrapped value is widened and handed on
	PassesCheck                     // a length check lets through what it should not
	WrongRounds                     // a loop runs the wrong number of rounds
	WrongBytes                      // an index, a slice or a size is wrong, and nothing shows it
	Allocates                       // far too much memory is asked for
	NeverEnds                       // a loop does not end
	Panics
)

// String names the effect for programs.
func (e Effect) String() string {
	return [...]string{
		TurnsNegative: "turns-negative", WidenedLate: "widened-late", PassesCheck: "passes-check", WrongRounds: "wrong-rounds",
		WrongBytes: "wrong-bytes", Allocates: "huge-allocation", NeverEnds: "endless-loop", Panics: "panic",
	}[e]
}

// A Cause is what is to blame for a fault.
type Cause uint8

// The causes.
const (
	BadNumber  Cause = iota // a number that nothing has refused
	ShortInput              // input that is shorter than the code needs
	Wraparound
)

// A Site is a piece of code, of this package or of another.
type Site = formula.Site

// A Fault is what some input makes go wrong. Numbers are in decimal.
type Fault struct {
	Effect Effect
	Cause  Cause
	// At is the code of this package to report: what wraps, or else Place, or the call that leads to it.
	At *Site
	// Place is where the effect shows, and Nearest is that or the last call of this package on the way.
	Place, Nearest *Site
	// Check is the kind of the run-time check at Place, with its Value and its Limit, if any.
	Check        ir.Check
	Value, Limit string
	// Wrap is nil unless an operation wraps, and Passed is a test that should have refused the input, or nil.
	Wrap   *Wrap
	Passed *Site

	// Root is the function at which the trail starts, and Calls lead from it to Place.
	Root  *types.Func
	Calls []*Site
	// Setup is, for a value that waits in Field, the function that puts it there.
	Setup *types.Func
	Field *types.Var
	// Readings holds the numbers that input gives, and Tests the guards that have let them through.
	Readings []Reading
	Tests    []Test
	// Text is nil unless it is all that Root is given, and is worked out.
	Text *Text
	// Length is that of the input if it is to blame, and Needed the least that would do, or 0.
	Length, Needed int64
	// IsConstant is set if Needed is the same for all data.
	HasLength, IsConstant bool
	IsOfNarrowWord        bool
	IsRecovered           bool
	WordSize              int
}

// A Wrap is an operation whose type does not hold its result.
type Wrap struct {
	At *Site
	// X and Y are its operands, Result is what they give, and Meant what they should.
	X, Y, Result, Meant string
	Width, OperandWidth int
	// IsShort is set if the value at the fault is less than was meant.
	IsShort bool
	// IsGathered is set if a loop builds the number from digits.
	IsGathered bool
}

// A Reading is a number that input gives.
type Reading struct {
	At    *Site
	Value string
}

// A Test is a guard on a trail, with its outcome.
type Test struct {
	At    *Site
	Holds bool
}

// distinct keeps the worst fault of each mistake. One weak test is one, however many accesses follow it.
func distinct(faults []*Fault) (kept []*Fault) {
	slices.SortStableFunc(faults, func(a, b *Fault) int {
		return cmp.Or(int(b.Effect)-int(a.Effect), int(b.Cause)-int(a.Cause), int(ir.BoolBit(a.IsRecovered))-int(ir.BoolBit(b.IsRecovered)))
	})
	for _, f := range faults {
		at := slices.IndexFunc(kept, f.repeats)
		if at < 0 {
			kept = append(kept, f)
		} else if first := kept[at]; first.IsConstant && f.IsConstant && f.Needed > first.Needed && first.Passed == f.Passed {
			first.Needed = f.Needed
		}
	}
	return kept
}

func (f *Fault) repeats(other *Fault) bool {
	if f.Cause != other.Cause {
		return f.Cause == BadNumber && other.Cause == Wraparound && f.Nearest.Node == other.Nearest.Node && f.Effect == other.Effect
	}
	isSameTest := f.Passed == nil && other.Passed == nil && f.Root == other.Root ||
		f.Passed != nil && other.Passed != nil && f.Passed.Node == other.Passed.Node && f.Passed.Position == other.Passed.Position
	isSamePlace := f.Cause == ShortInput && f.Place.Node != nil && f.Place.Node == other.Place.Node && f.Passed == other.Passed
	return f.At.Node == other.At.Node || isSamePlace || f.Cause == ShortInput && isSameTest && f.IsConstant == other.IsConstant
}

// fault returns nil if the values show nothing that this package is to blame for.
func (s *solution) fault() *Fault {
	d, value := s.d, s.term(s.d.value)
	f := &Fault{
		Effect: d.effect, Place: d.at, Nearest: d.at, Check: d.check, Value: value.String(),
		Root: s.unit.Func, Calls: d.calls, WordSize: s.wordSize, IsOfNarrowWord: s.isNarrow,
	}
	for _, call := range d.calls {
		if call.Node != nil && d.at.Node == nil {
			f.Nearest = call
		}
	}
	if f.At = f.Nearest; f.At.Node == nil {
		return nil
	}
	if d.limit != nil && !s.has(s.leavesOf(d.limit), opaque) {
		f.Limit = s.term(d.limit).String()
	}
	if d.failure == isHuge && value.Big().Cmp(big.NewInt(ImpossibleSize)) < 0 && value.Big().BitLen() < s.wordSize {
		f.Effect = Allocates
	}
	if !s.findCause(f) || s.isNarrow && !s.isOfNarrowWord(f) {
		return nil
	}
	f.Text = s.wholeText()
	f.Readings, f.IsRecovered = s.readings(), d.isRecovered || f.Effect == Panics && s.IsRecovered(s.unit.Func)
	for _, r := range s.rules {
		if r.isRelated && isWritten(r.at) {
			f.Tests = append(f.Tests, Test{r.at, !r.isInverted})
		}
	}
	return f
}

// isWritten reports whether a site is code that the user wrote.
func isWritten(at *site) bool { return at != nil && (at.Node != nil || at.Text != "") }

func (s *solution) findCause(f *Fault) bool {
	if s.culprit != nil && s.isMistake(s.culprit, f) {
		f.Cause, f.At = Wraparound, s.culprit.Site
		return s.describeWrap(f)
	}
	if s.d.failure == wraps || f.Effect != Panics {
		return false
	}
	if isOwnSum := s.culprit != nil && s.culprit.Op != ir.Convert && s.culprit.Site != nil && s.culprit.Site.Node != nil; isOwnSum {
		return s.describeWrap(f)
	}
	isPlace := f.Check == ir.IndexCheck || f.Check == ir.BoundCheck || f.Check == ir.OrderCheck
	at := slices.IndexFunc(s.direct, s.isInputLength)
	isBeyond := s.d.failure == exceeds && f.Check != ir.OrderCheck && s.has(s.leavesOf(s.d.limit), chosen)
	isMeasured := at >= 0 && isPlace && (s.d.failure != exceeds || slices.ContainsFunc(s.leavesOf(s.d.limit), s.isInputLength))
	if !isBeyond && !isMeasured && !s.isFree {
		return true
	}
	var measure *expr
	if leaves := s.leavesOf(s.d.limit); len(leaves) > 0 {
		measure = leaves[0]
	}
	if f.Cause = ShortInput; at >= 0 {
		measure, f.HasLength = s.direct[at], true
		f.Length, f.Needed, f.IsConstant = s.term(measure).Int(), s.needed(measure), len(s.direct) == 1
	}
	for _, r := range s.rules {
		if isWritten(r.at) && slices.Contains(r.leaves, measure) {
			f.Passed = r.at
		}
	}
	// A helper with a precondition has left the check to a caller.
	for _, call := range slices.Backward(s.d.calls) {
		if call.Node != nil && (f.Passed == nil || f.Passed.Unit != f.At.Unit) {
			f.At = call
		}
	}
	return true
}

// needed returns the least length with which the check passes, or 0 if that is not plain.
func (s *solution) needed(length *expr) int64 {
	gap := s.Form(s.d.value).Negated()
	if s.d.failure == exceeds {
		gap = s.Form(s.d.value).Minus(s.Form(s.d.limit))
	}
	if rest := gap.Plus(s.Form(length)); !rest.IsValid() || len(rest.Terms()) >= len(gap.Terms()) {
		return 0
	}
	missing := new(big.Int).Neg(s.term(s.d.value).Big())
	if s.d.failure == exceeds {
		missing.Sub(s.term(s.d.value).Big(), s.term(s.d.limit).Big())
		missing.Add(missing, big.NewInt(int64(ir.BoolBit(s.d.check == ir.IndexCheck))))
	}
	return missing.Add(missing, s.term(length).Big()).Int64()
}

// isMistake reports whether an operation that wraps is to blame, and not the code that trusts its result.
func (s *solution) isMistake(wrap *expr, f *Fault) bool {
	switch {
	case wrap.Site == nil || wrap.Site.Node == nil:
		return false
	case s.d.failure == wraps, s.isNarrow:
		return true
	case wrap.Op == ir.Convert: // what it gives may be meant, and is then for its user to check
		wasNegative := s.term(wrap.X).Big().Sign() < 0 && s.d.failure == exceeds && s.fooledTest() == nil
		return wrap.Site.Unit == f.Nearest.Unit && f.Check != ir.CountCheck && !wasNegative
	}
	// A helper that reads digits may return any number, as strconv does.
	return wrap.Site.Unit == f.Nearest.Unit || !s.isGathered(wrap) || s.d.failure != isNegative
}

// isGathered reports whether an operation takes what it has given in an earlier round.
func (s *solution) isGathered(wrap *expr) (found bool) {
	isSameFactor := func(a, b *expr) bool { return a == b && a != nil && a.Kind == formula.Const }
	s.Walk(func(e *expr) bool {
		isAgain := isOperation(e, wrap.Op) && (isSameFactor(e.X, wrap.X) || isSameFactor(e.Y, wrap.Y))
		found = found || isAgain || e.Site != nil && e.Site == wrap.Site
		return !e.IsPath()
	}, wrap.X, wrap.Y)
	return found
}

func (s *solution) isOfNarrowWord(f *Fault) bool {
	if f.Cause != Wraparound || s.culprit.Type.Kind != ir.Word {
		return false
	}
	meant := s.term(s.culprit).Meant(s.term(s.culprit))
	return meant.IsInt64() && s.culprit.Type.Sign == lattice.Signed || meant.IsUint64() && s.culprit.Type.Sign == lattice.Unsigned
}

// readings returns the numbers that the failure is made from, as the code reads them.
func (s *solution) readings() (found []Reading) {
	var named []*expr
	s.Walk(func(e *expr) bool {
		isReading := e.IsNamed && isWritten(e.Site) && e.Type.Tracked()
		if origin := e.Origin(); isReading || e.IsPath() && e.Type.IsInteger() && e.Kind != formula.Length && isWritten(origin.Site) {
			named = append(named, e)
		}
		return !isReading && !e.IsPath()
	}, s.d.value, s.d.limit, s.culprit)
	for _, e := range named {
		if e.Kind != formula.Capacity && s.areChosen(s.leavesOf(e)[:1]) {
			found = append(found, Reading{cmp.Or(e.Site, e.Origin().Site), s.term(e).String()})
		}
	}
	return slices.Compact(found)
}

// meant returns what a number would be if the culprit did not wrap.
func (s *solution) meant(t *term.Term) *big.Int { return cmp.Or(t.Meant(s.term(s.culprit)), t.Big()) }
