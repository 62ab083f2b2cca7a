package witness

import (
	"cmp"
	"fmt"
	"go/ast"
	"slices"
	"strconv"
	"strings"

	"github.com/bitlint/bitlint/internal/input/machine"
	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/input/trail"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// mostGuards is how many of the last guards a witness lists.
const mostGuards = 8

// describe copies out the run as it is now.
func (w *watcher) describe(effect trail.Effect, fault ast.Node, c *machine.Check) *Witness {
	found := &Witness{IsRun: true, Effect: effect, Fault: fault, IsPartial: w.HasSkippedDecoder, question: w.Question}
	culprit := w.wrapped
	if c != nil {
		found.Check, found.Value, culprit = c.Kind, c.Value.String(), cmp.Or(culprit, c.Value)
		if c.Limit != nil {
			found.Limit = c.Limit.String()
		}
		found.IsShort = w.wrapped != nil && w.excess(c.Value) < 0
	}
	if w.wrapped != nil {
		found.X, found.Result = w.wrapped.X.String(), w.wrapped.String()
		found.Meant = w.wrapped.Meant(w.wrapped).String()
		found.Width, found.OperandWidth = w.wrapped.Width, w.wrapped.XWidth
		if w.wrapped.Y != nil {
			found.Y = w.wrapped.Y.String()
		}
		if w.wasFooled() {
			found.Passed = w.passedAt
		} else if c != nil && c.Kind == ir.SizeCheck && w.slippedUnderLimit() {
			found.Passed = w.passedLimitAt
		}
	}
	for _, call := range w.Invocations {
		found.Calls = append(found.Calls, describeCall(call))
	}
	for _, stream := range w.Readers() {
		found.Streams = append(found.Streams, Bytes{stream.Bytes(), stream.Len()})
	}
	found.Steps = append(w.describeTrace(culprit), Step{At: fault, Text: w.quote(fault) + " " + found.outcome()})
	return found
}

func describeCall(call machine.Invocation) Call {
	described := Call{Func: call.Func, Makes: call.Makes}
	for _, arg := range call.Args {
		a := Argument{Param: arg.Param, IsMade: arg.IsMade}
		if content := cmp.Or(arg.Text, arg.Reader); content != nil {
			a.Bytes = &Bytes{content.Bytes(), content.Len()}
		} else if arg.Number != nil {
			a.Number = spell(arg.Number)
		}
		described.Args = append(described.Args, a)
	}
	return described
}

func spell(t *term.Term) string {
	if t.Width == 1 {
		return strconv.FormatBool(t.Value == 1)
	}
	return t.String()
}

func (w *watcher) quote(n ast.Node) string { return wording.Test(w.pkg.FileAt(n.Pos()), n) }

// describeTrace lists the reads of the input at fault, the calls and the last guards on the way, and the wrap.
func (w *watcher) describeTrace(culprit *term.Term) (steps []Step) {
	guards := 0
	for i, event := range slices.Backward(w.Trace) {
		if w.wrapped != nil && i == w.wrappedAt-1 {
			steps = append(steps, w.describeWrap())
		}
		text := w.quote(event.At)
		switch {
		case event.Kind == machine.Call:
			steps = append(steps, Step{At: event.At, Text: "calls " + text})
		case event.Kind == machine.Guard && guards < mostGuards:
			guards, steps = guards+1, append(steps, Step{At: event.At, Text: text + " is " + spell(event.Value)})
		case event.Kind == machine.Read && event.Value.SharesData(culprit):
			steps = append(steps, Step{At: event.At, Text: text + " reads " + spell(event.Value)})
		}
	}
	if w.wrapped != nil && w.wrappedAt == 0 {
		steps = append(steps, w.describeWrap())
	}
	slices.Reverse(steps)
	return slices.Compact(steps)
}

func (w *watcher) describeWrap() Step {
	return Step{At: w.At, Text: fmt.Sprintf("%s should be %s, and wraps to %s", w.quote(w.At), w.wrapped.Meant(w.wrapped), w.wrapped)}
}

// outcome completes "the fault ...".
func (w *Witness) outcome() string {
	switch w.Effect {
	case trail.Panics:
		return "panics: " + w.Cause()
	case trail.NeverEnds:
		return "starts the same round again, for ever"
	case trail.Allocates:
		return "asks for " + w.Value + " elements"
	case trail.WrongBytes:
		return "goes on with " + w.Value
	case trail.WrongRounds:
		return "counts the rounds wrongly"
	case trail.PassesCheck:
		return "has let it through"
	case trail.WidenedLate:
		return "widens it too late"
	}
	return "is handed on as a negative number"
}

// Cause says why the run-time check at the fault fails.
func (w *Witness) Cause() string {
	switch isNegative := strings.HasPrefix(w.Value, "-"); {
	case w.Check == ir.DivisorCheck:
		return "the divisor is 0"
	case w.Check == ir.CountCheck:
		return "the shift count is " + w.Value
	case w.Check == ir.SizeCheck:
		return "the size is " + w.Value
	case w.Check == ir.IndexCheck && isNegative:
		return "the index is " + w.Value
	case isNegative:
		return "a bound is " + w.Value
	case w.Check == ir.IndexCheck:
		return fmt.Sprintf("the index is %s and the length is %s", w.Value, w.Limit)
	case w.Check == ir.OrderCheck:
		return fmt.Sprintf("it starts at %s and ends at %s", w.Value, w.Limit)
	}
	return fmt.Sprintf("a bound is %s and the length is %s", w.Value, w.Limit)
}
