package report

import (
	"cmp"
	"go/ast"
	"go/token"
	"strings"

	"github.com/bitlint/bitlint/internal/files/paths"
	"github.com/bitlint/bitlint/internal/kit/witness"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// A Witness is a run that shows a finding. Its last step is the fault.
type Witness struct {
	// Scope is "run" or "trail".
	Effect, Scope string
	// Calls names the functions that are called from outside, in order.
	Calls  []string
	Inputs []witness.Input
	Steps  []Step
}

// A Step is one thing that a run does, or a place that a finding refers to.
type Step struct {
	Start, End token.Position
	Text       string
}

func collectWitness(fset *token.FileSet, w *witness.Witness) *Witness {
	if w == nil {
		return nil
	}
	collected := &Witness{Effect: w.Effect.String(), Scope: w.Scope(), Calls: w.Entries(), Inputs: w.Inputs()}
	for _, step := range w.Steps {
		start, end := step.Position, step.Position
		if step.At != nil {
			start, end = spanOf(fset, step.At)
		}
		collected.Steps = append(collected.Steps, Step{start, end, step.Text})
	}
	return collected
}

// Opening says what is called, and with what.
func (w *Witness) Opening() string {
	opening := "A call of " + strings.Join(w.Calls, ", then of ")
	for _, input := range w.Inputs {
		opening += "; " + input.Name + " = " + input.Value
	}
	return opening
}

func spanOf(fset *token.FileSet, n ast.Node) (start, end token.Position) {
	start, end = source.Position(fset, n.Pos()), source.Position(fset, n.End())
	// A //line directive inside the code can put its end anywhere.
	endsEarlier := cmp.Or(end.Line-start.Line, end.Column-start.Column) < 0
	if end.Filename != start.Filename || endsEarlier {
		return start, start
	}
	return start, end
}

type (
	jsonWitness struct {
		Effect string      `json:"effect"`
		Scope  string      `json:"scope"`
		Calls  []string    `json:"calls"`
		Inputs []jsonInput `json:"inputs"`
		Steps  []jsonStep  `json:"steps"`
	}
	jsonInput struct {
		Name  string `json:"name"`
		Value string `json:"value"`
	}
	jsonStep struct {
		File string `json:"file"`
		Line int    `json:"line"`
		Col  int    `json:"col"`
		Text string `json:"text"`
	}
)

func (w *Witness) asJSON(dir string) *jsonWitness {
	if w == nil {
		return nil
	}
	object := &jsonWitness{Effect: w.Effect, Scope: w.Scope, Calls: w.Calls, Inputs: []jsonInput{}}
	for _, input := range w.Inputs {
		object.Inputs = append(object.Inputs, jsonInput(input))
	}
	for _, s := range w.Steps {
		object.Steps = append(object.Steps, *s.asJSON(dir))
	}
	return object
}

func (s *Step) asJSON(dir string) *jsonStep {
	if s == nil {
		return nil
	}
	return &jsonStep{paths.Relative(dir, s.Start.Filename), s.Start.Line, s.Start.Column, s.Text}
}

type (
	sarifCodeFlow struct {
		Message sarifText     `json:"message"`
		Threads []sarifThread `json:"threadFlows"`
	}
	sarifThread struct {
		Steps []sarifStep `json:"locations"`
	}
	sarifStep struct {
		Location sarifNote `json:"location"`
	}
	sarifNote struct {
		sarifLocation
		Message sarifText `json:"message"`
	}
)

func (s *sarifWriter) note(step Step) sarifNote {
	place := sarifPlace{s.artifact(step.Start.Filename), s.region(step.Start, step.End)}
	return sarifNote{sarifLocation{place}, sarifText{Text: sarifLiteral.Replace(step.Text)}}
}

func (s *sarifWriter) codeFlows(w *Witness) []sarifCodeFlow {
	if w == nil {
		return nil
	}
	steps := make([]sarifStep, len(w.Steps))
	for i, step := range w.Steps {
		steps[i].Location = s.note(step)
	}
	return []sarifCodeFlow{{sarifText{Text: sarifLiteral.Replace(w.Opening())}, []sarifThread{{steps}}}}
}
