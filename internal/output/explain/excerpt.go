package explain

import (
	"bytes"
	"cmp"
	"go/ast"
	"go/token"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/bitlint/bitlint/internal/lint"
	"github.com/bitlint/bitlint/internal/output/report"
)

const (
	// linesAround are shown on each side of a finding, and longestReach lines may lie between those.
	linesAround, longestReach = 2, 12
	longestLine               = 400
)

// Illustrate returns a finding's diagram and source, with what is known of each expression there.
func (p *Package) Illustrate(f lint.Finding) *report.Illustration {
	e := p.File(p.pkg.Fset.PositionFor(f.File.Syntax.Package, f.File.Cgo).Filename)
	illustration := &report.Illustration{Diagram: f.Diagram}
	if e == nil {
		return illustration
	}
	start, end := e.position(f.Node.Pos()), e.position(f.Node.End())
	if units := e.unitsOn(start.Line, start.Line); len(units) == 1 && len(f.Diagram.Formats) == 0 {
		illustration.Map = p.mapOf(units[0])
	}
	last := min(end.Line, start.Line+longestReach)
	if f.Witness != nil && p.pkg.FileAt(f.Witness.Fault.Pos()) == e.file {
		if fault := e.position(f.Witness.Fault.Pos()).Line; fault <= start.Line+longestReach {
			last = max(last, fault)
		}
	}
	text := e.sourceLines()
	for number := max(1, start.Line-linesAround); number <= min(last+linesAround, len(text)); number++ {
		line := report.Line{Number: number, Text: text[number-1]}
		reported := reportedSpan(line, start, end)
		from, to := window(line.Text, reported.Start)
		spans := []report.Span{{Start: max(reported.Start, from), End: min(reported.End, to)}}
		line.Spans = nested(append(spans, e.spansOn(number, from, to)...), from, to)
		if line.Text = line.Text[from:to]; to < len(text[number-1]) {
			line.Text += " …"
		}
		illustration.Lines = append(illustration.Lines, line)
	}
	return illustration
}

// sourceLines returns the user's text, which under cgo is not the one that was parsed.
func (e *File) sourceLines() []string {
	if e.text == nil {
		content := e.file.Bytes(e.file.Syntax.FileStart, e.file.Syntax.FileEnd)
		if e.file.Cgo {
			content, _ = os.ReadFile(e.position(e.file.Syntax.Package).Filename) // without it there is no excerpt
		}
		content = bytes.TrimSuffix(bytes.ReplaceAll(content, []byte("\r\n"), []byte("\n")), []byte("\n"))
		e.text = strings.Split(string(content), "\n")
	}
	return e.text
}

func reportedSpan(line report.Line, start, end token.Position) (span report.Span) {
	if line.Number < start.Line || line.Number > end.Line {
		return span
	}
	span = report.Span{Start: len(line.Text) - len(strings.TrimLeft(line.Text, " \t")), End: len(line.Text)}
	if line.Number == start.Line {
		span.Start = start.Column - 1
	}
	if line.Number == end.Line {
		span.End = end.Column - 1
	}
	return span
}

// window returns the part of a line to show, which holds a place.
func window(text string, place int) (from, to int) {
	if len(text) > longestLine {
		from = max(0, min(place, len(text))-longestLine/2)
	}
	boundary := func(at int) int {
		for at < len(text) && !utf8.RuneStart(text[at]) {
			at++
		}
		return at
	}
	return boundary(from), boundary(min(len(text), from+longestLine))
}

// spansOn returns the expressions between two places of a line. One of several lines is known by its operator.
func (e *File) spansOn(line, from, to int) (spans []report.Span) {
	for _, unit := range e.unitsOn(line, line) {
		items, _ := e.solve(unit) // a function that cannot be solved only lacks its notes
		for _, it := range items {
			start, end := it.start, it.end
			if binary, ok := it.expr.(*ast.BinaryExpr); ok && start.Line != end.Line {
				start, end = e.position(binary.OpPos), e.position(binary.OpPos+token.Pos(len(binary.Op.String())))
			}
			if start.Line == line && end.Line == line && from < start.Column && end.Column-1 <= to {
				spans = append(spans, report.Span{Start: start.Column - 1, End: end.Column - 1, Known: e.describe(it)})
			}
		}
	}
	return spans
}

// nested sorts spans and counts them from a place. It drops those that cross another, as cgo's positions may.
func nested(spans []report.Span, from, to int) (kept []report.Span) {
	slices.SortStableFunc(spans, func(a, b report.Span) int { return cmp.Or(a.Start-b.Start, b.End-a.End) })
	ends := []int{to}
	for _, span := range spans {
		for len(ends) > 1 && ends[len(ends)-1] <= span.Start {
			ends = ends[:len(ends)-1]
		}
		if span.Start < span.End && span.End <= ends[len(ends)-1] {
			ends = append(ends, span.End)
			kept = append(kept, report.Span{Start: span.Start - from, End: span.End - from, Known: span.Known})
		}
	}
	return kept
}
