package witness

import (
	"cmp"
	"fmt"
	"go/ast"
	"slices"
	"strconv"
	"strings"

	"github.com/bitlint/bitlint/internal/input/trail"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// OfTrail returns the witness of a fault, with no run.
func OfTrail(f *trail.Fault) *Witness {
	w := &Witness{
		Trail: f, Effect: f.Effect, Fault: f.Nearest.Node, Check: f.Check, Value: f.Value, Limit: f.Limit, IsRecovered: f.IsRecovered,
		question: Question{Trail: f, WordSize: f.WordSize, Least: f.Effect, Unit: f.Nearest.Unit, At: f.Nearest.Node},
	}
	if f.Passed != nil {
		w.Passed = f.Passed.Node
	}
	if wrap := f.Wrap; wrap != nil {
		w.X, w.Y, w.Result, w.Meant = wrap.X, wrap.Y, wrap.Result, wrap.Meant
		w.Width, w.OperandWidth, w.IsShort = wrap.Width, wrap.OperandWidth, wrap.IsShort
		w.question.Unit, w.question.At, w.question.Wraps, w.question.FitsWider = wrap.At.Unit, wrap.At.Node, true, f.IsOfNarrowWord
		if wrap.IsGathered {
			w.question.Rounds = trail.LongestNumber
		}
		if f.Cause != trail.Wraparound {
			w.question.Fault = w.Fault
		}
	}
	if f.Setup != nil {
		w.Calls = append(w.Calls, Call{Func: f.Setup})
	}
	call := Call{Func: f.Root}
	if f.Text != nil {
		call.Args = []Argument{{Param: f.Root.Signature().Params().At(0), Bytes: (*Bytes)(f.Text)}}
	}
	w.Calls, w.Steps = append(w.Calls, call), w.describeTrail()
	return w
}

// Upgrade returns a whole run with the fault of a trail, or else that trail. No excused operation wraps in the run.
func (s *Searcher) Upgrade(w *Witness, excused []ast.Node) *Witness {
	w.question.Excused = excused
	if run := s.Find(w.question); run != nil && run.Effect == w.Effect {
		run.IsRecovered = w.IsRecovered
		return run
	}
	return w
}

// Text quotes the code of a site.
func Text(at *trail.Site) string {
	if at.Node == nil {
		return at.Text
	}
	return wording.Test(at.Unit.File, at.Node)
}

func (w *Witness) describeTrail() (steps []Step) {
	add := func(at *trail.Site, text string) { steps = append(steps, Step{at.Node, at.Position, text}) }
	f := w.Trail
	for _, reading := range f.Readings {
		add(reading.At, Text(reading.At)+" reads "+reading.Value)
	}
	for _, test := range f.Tests[max(0, len(f.Tests)-mostGuards):] {
		add(test.At, Text(test.At)+" is "+strconv.FormatBool(test.Holds))
	}
	if f.Wrap != nil {
		add(f.Wrap.At, fmt.Sprintf("%s should be %s, and wraps to %s", Text(f.Wrap.At), f.Wrap.Meant, f.Wrap.Result))
	}
	for _, call := range f.Calls {
		add(call, "calls "+Text(call))
	}
	add(f.Place, Text(f.Place)+" "+w.outcome())
	return slices.Compact(steps)
}

func (w *Witness) hasBytes() bool { return w.IsRun || w.Trail.Text != nil }

// readings lists what input gives on a trail.
func (w *Witness) readings() (inputs []Input) {
	if w.Trail.HasLength {
		inputs = append(inputs, Input{"the length", strconv.FormatInt(w.Trail.Length, 10)})
	}
	for _, reading := range w.Trail.Readings {
		inputs = append(inputs, Input{Text(reading.At), reading.Value})
	}
	return inputs
}

// Place names the line of a site, with its file if that is another than the one given.
func Place(pkg *source.Package, from *source.File, at *trail.Site) string {
	position := at.Position
	if at.Node != nil {
		position = pkg.Fset.Position(at.Node.Pos())
	}
	return wording.Line(position, at.Node == nil || at.Unit.File != from)
}

// Given names the input if that is short, and else the reads that matter. It follows a verb.
func (w *Witness) Given(pkg *source.Package, from *source.File) string {
	const longest = 48
	var parts []string
	for _, input := range w.Inputs() {
		parts = append(parts, input.Name+" = "+input.Value)
	}
	if text := strings.Join(parts, ", "); w.hasBytes() && text != "" && len(text) <= longest {
		return " for " + text
	}
	if w.IsRun {
		return " for some input"
	}
	return cmp.Or(w.Condition(pkg, from), " for some input")
}

// Condition names the reads of a trail, if they are few. It follows a verb.
func (w *Witness) Condition(pkg *source.Package, from *source.File) string {
	const mostReadings = 2
	var parts []string
	for _, reading := range w.Trail.Readings {
		parts = append(parts, fmt.Sprintf("%s on %s reads %s", Text(reading.At), Place(pkg, from, reading.At), reading.Value))
	}
	if len(parts) == 0 || len(parts) > mostReadings {
		return ""
	}
	return " if " + strings.Join(parts, " and ")
}
