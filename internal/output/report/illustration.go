package report

import "github.com/bitlint/bitlint/internal/kit/diagram"

// An Illustration is what a page shows of a finding besides its message.
type Illustration struct {
	Diagram diagram.Diagram
	Lines   []Line
	// Map is that of the function around the finding, unless the diagram has it.
	Map []diagram.Format
}

// A Line is a line of source near a finding, or the part of a very long one.
type Line struct {
	Number int
	Text   string
	// Spans are sorted, outermost first, and none ends outside one that it starts in.
	Spans []Span
}

// A Span is the bytes of a line from Start up to End.
type Span struct {
	Start, End int
	// Known is what explain says of the expression. It is empty for the reported code.
	Known string
}
