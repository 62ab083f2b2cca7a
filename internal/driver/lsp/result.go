package lsp

import (
	"go/token"
	"path/filepath"
	"slices"

	"go.lsp.dev/protocol"
	"go.lsp.dev/uri"

	"github.com/bitlint/bitlint/internal/driver/config"
	"github.com/bitlint/bitlint/internal/driver/standalone"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/output/baseline"
	"github.com/bitlint/bitlint/internal/output/report"
)

// A result is what is known of one revision. It is empty if that could not be analysed.
type result struct {
	marks []mark
	facts *facts
}

// A mark is a diagnostic, with its finding unless it tells of code that was not analysed.
type mark struct {
	protocol.Diagnostic
	finding *report.Finding
}

var severities = map[kit.Severity]protocol.DiagnosticSeverity{
	kit.Error: protocol.DiagnosticSeverityError, kit.Warning: protocol.DiagnosticSeverityWarning,
	kit.Note: protocol.DiagnosticSeverityInformation,
}

var source = protocol.NewOptional("bitlint")

// add takes what the command would print for a file.
func (r *result) add(
	file *revision, o *standalone.Outcome, settings config.Config, known *baseline.Baseline, textOf func(path string) text,
) {
	findings := slices.DeleteFunc(slices.Clone(o.Findings), func(f report.Finding) bool { return f.Source != file.path })
	if known != nil {
		findings, _ = known.Subtract(baseline.Run{Dir: filepath.Dir(file.path), Checks: settings.Checks, Findings: findings})
	}
	for _, f := range findings {
		if settings.Exclude.Holds(f.Start.Filename) {
			continue
		}
		r.marks = append(r.marks, mark{protocol.Diagnostic{
			Range: file.rangeOf(f), Severity: severities[f.Check.Severity], Code: protocol.String(f.Check.Name),
			Source: source, Message: protocol.String(valid(f.Message)), RelatedInformation: retell(f, textOf),
		}, &f})
	}
	for _, p := range o.Problems {
		if p.At.Filename == file.path {
			r.marks = append(r.marks, mark{Diagnostic: protocol.Diagnostic{
				Range: file.between(p.At, p.At), Severity: protocol.DiagnosticSeverityWarning,
				Source: source, Message: protocol.String(valid(p.Message)),
			}})
		}
	}
}

func (r *result) diagnostics() []protocol.Diagnostic {
	diagnostics := []protocol.Diagnostic{}
	for _, m := range r.marks {
		diagnostics = append(diagnostics, m.Diagnostic)
	}
	return diagnostics
}

func (t text) between(start, end token.Position) protocol.Range {
	return t.span(t.offsetOf(start), t.offsetOf(end))
}

// rangeOf keeps to the open file, wherever a //line directive puts the finding.
func (t text) rangeOf(f report.Finding) protocol.Range {
	if f.IsRewritten {
		return t.between(f.Start, f.End)
	}
	return t.span(f.Start.Offset, f.End.Offset)
}

// retell lists the related place of a finding, or the steps of its witness, the first with what the run is given.
func retell(f report.Finding, textOf func(path string) text) (steps []protocol.DiagnosticRelatedInformation) {
	var places []report.Step
	if w := f.Witness; w != nil && len(w.Steps) > 0 {
		places = slices.Clone(w.Steps)
		places[0].Text = w.Opening() + ". Then " + places[0].Text
	} else if f.Related != nil {
		places = append(places, *f.Related)
	}
	for _, step := range places {
		content := textOf(step.Start.Filename)
		if content.content == "" {
			return nil // a //line directive names a file that is not here
		}
		place := protocol.Location{URI: uri.File(step.Start.Filename), Range: content.between(step.Start, step.End)}
		steps = append(steps, protocol.DiagnosticRelatedInformation{Location: place, Message: valid(step.Text)})
	}
	return steps
}
