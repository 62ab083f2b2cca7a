package explain

import (
	"fmt"
	"go/token"
	"maps"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/kit/witness"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/lint"
	"github.com/bitlint/bitlint/internal/output/report"
)

// listFindings says which findings the line has, and which are held back and why.
func (e *Explanation) listFindings(p *page) {
	isHeld := func(f lint.Finding) bool { return f.HeldBy != nil }
	reported := slices.DeleteFunc(slices.Clone(e.findings), isHeld)
	if p.WriteString("\n"); len(reported) == 0 {
		kind := map[bool]string{true: "default", false: "configured"}[maps.Equal(e.chosen, checks.Defaults())]
		p.heading("No " + kind + " check reports this line.")
	} else {
		p.heading("Reported:")
	}
	for _, f := range reported {
		if p.paragraph(2, report.Plain, f.Text()); f.Witness != nil {
			e.retell(p, f.Witness)
		}
		p.formats(f.Diagram.Formats)
	}
	if e.listFates(p); len(reported) < len(e.findings) {
		p.WriteString("\n")
		p.heading("Held back:")
	}
	for _, f := range e.findings {
		if isHeld(f) {
			p.paragraph(2, report.Plain, f.Check.Name+": "+e.file.Quote(f.Node))
			p.paragraph(4, report.Plain, fmt.Sprintf("by the rule %s: %s", f.HeldBy.Name, f.HeldBy.Reason))
		}
	}
}

// retell lists a run step by step.
func (e *Explanation) retell(p *page, w *witness.Witness) {
	p.paragraph(4, report.Plain, "The "+w.Scope()+" calls "+strings.Join(w.Entries(), ", then ")+":")
	for _, input := range w.Inputs() {
		p.paragraph(6, report.Plain, input.Name+" = "+input.Value)
	}
	for _, step := range w.Steps {
		place := wording.Line(step.Position, true)
		if step.At != nil {
			place = e.lines([]token.Pos{step.At.Pos()})
		}
		p.paragraph(6, report.Plain, place+": "+step.Text)
	}
}
