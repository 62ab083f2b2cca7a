package explain

import (
	"go/ast"
	"slices"

	"github.com/bitlint/bitlint/internal/input/trail"
	"github.com/bitlint/bitlint/internal/kit/witness"
	"github.com/bitlint/bitlint/internal/lint"
	"github.com/bitlint/bitlint/internal/output/report"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

var endings = [...]string{
	trail.Passes:    "safe: the guards before it keep it from failing, on each path that was followed",
	trail.NotInput:  "not input: the program or its caller decides it",
	trail.Refused:   "safe as far as was searched: no input was found that passes the guards and fails here",
	trail.Assumed:   "not input: the length is a precondition, and no caller in sight breaks it",
	trail.Unrelated: "lost: it rests on how the program's own values relate",
	trail.Opaque:    "lost: a value in it comes from code that is not modelled",
	trail.Screened:  "lost: code that is not modelled may have refused the value",
}

// describeFates says what became of input at each index, slice, size, shift or division of a line that has no finding.
func (e *File) describeFates(units []*source.Unit, isOnLine func(ast.Node) bool, findings []lint.Finding) (lines []string) {
	if len(findings) > 0 {
		return nil
	}
	for _, unit := range units {
		fates := e.trails.Fates(unit)
		for n := range ast.Preorder(unit.Node) {
			if steps := e.checked[n]; len(steps) > 0 && isOnLine(n) && !slices.ContainsFunc(steps, point.mayFail) {
				lines = append(lines, e.file.Quote(n)+" is proved safe, for any input")
			} else if fate := fates[n]; fate.Ending != trail.NotFollowed && isOnLine(n) {
				text := e.file.Quote(n) + " is " + endings[fate.Ending]
				if fate.At != nil {
					text += ", on " + witness.Place(e.pkg, e.file, fate.At)
				}
				lines = append(lines, text)
			}
		}
	}
	return lines
}

func (at point) mayFail() bool { return !at.runs || !at.IsInBounds(at.step) }

func (e *Explanation) listFates(p *page) {
	if len(e.fates) > 0 {
		p.WriteString("\n")
		p.heading("Under input:")
	}
	for _, fate := range e.fates {
		p.paragraph(2, report.Plain, fate)
	}
}
