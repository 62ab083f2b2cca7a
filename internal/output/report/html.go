package report

import (
	"cmp"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"io"
	"slices"
	"strings"
	"unicode"

	"github.com/bitlint/bitlint/internal/files/paths"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/diagram"
)

var (
	//go:embed html/page.html
	pageTemplate string
	//go:embed html/page.css
	pageStyle template.CSS
	//go:embed html/page.js
	pageScript template.JS
)

type (
	htmlPage struct {
		Version  string
		Style    template.CSS
		Script   template.JS
		Policy   string
		Problems []string
		Failed   bool
		Count    int
		Checks   []*htmlCheck
		// Known holds each note once, since excerpts overlap. The page refers to them by number.
		Known []string

		dir     string
		numbers map[string]int
	}
	htmlCheck struct {
		*kit.Check
		Count int
		Files []*htmlFile
	}
	htmlFile struct {
		Name     string
		Findings []htmlFinding
	}
	htmlFinding struct {
		Finding
		// ID is the same in later pages, so that a link to a finding lasts.
		ID, File, Text string
		Lines          []htmlLine
		Diagram        diagram.Diagram
		Map            []diagram.Format
		Other          *jsonStep
		Run            *jsonWitness
	}
	htmlLine struct {
		Number int
		Pieces []htmlPiece
	}
	// An htmlPiece is some text, and then the start or the end of a span.
	htmlPiece struct {
		Text          string
		Opens, Closes bool
		IsReported    bool
		Known         int
	}
)

func writeHTML(w io.Writer, findings []Finding, run Run) error {
	layout, err := template.New("page").Parse(pageTemplate)
	if err != nil {
		return err
	}
	page := &htmlPage{
		Version: run.Version, Style: pageStyle, Script: pageScript, Failed: Failed(run.Problems), Count: len(findings),
		Policy: "default-src 'none'; img-src data:; style-src " + hashSource(string(pageStyle)) +
			"; script-src " + hashSource(string(pageScript)),
		Known: []string{}, dir: run.Dir, numbers: map[string]int{},
	}
	for _, p := range run.Problems {
		page.Problems = append(page.Problems, p.Text(run.Dir))
	}
	seen := fingerprints{}
	for _, f := range findings {
		page.add(f, seen)
	}
	rank := func(c *htmlCheck) int {
		return slices.Index([]kit.Severity{kit.Error, kit.Warning, kit.Note}, c.Severity)
	}
	slices.SortFunc(page.Checks, func(a, b *htmlCheck) int { return cmp.Or(rank(a)-rank(b), cmp.Compare(a.Name, b.Name)) })
	return layout.Execute(w, page)
}

// hashSource allows one inline text. Browsers hash it with its line ends made plain, which a checkout may have changed.
func hashSource(text string) string {
	digest := sha256.Sum256([]byte(strings.ReplaceAll(text, "\r\n", "\n")))
	return "'sha256-" + base64.StdEncoding.EncodeToString(digest[:]) + "'"
}

func (p *htmlPage) add(f Finding, seen fingerprints) {
	name := paths.Relative(p.dir, f.Start.Filename)
	shown := htmlFinding{
		Finding: f, ID: strings.ReplaceAll(seen.next(f, name), ":", "-"), File: visible(name),
		Text: visible(strings.TrimPrefix(f.Message, f.Check.Name+": ")), Run: f.Witness.asJSON(p.dir), Other: f.Related.asJSON(p.dir),
	}
	if f.Illustration != nil {
		shown.Diagram, shown.Map = f.Illustration.Diagram, f.Illustration.Map
		for _, line := range f.Illustration.Lines {
			shown.Lines = append(shown.Lines, htmlLine{line.Number, p.pieces(line)})
		}
	}
	at := slices.IndexFunc(p.Checks, func(c *htmlCheck) bool { return c.Check == f.Check })
	if at < 0 {
		at, p.Checks = len(p.Checks), append(p.Checks, &htmlCheck{Check: f.Check})
	}
	group := p.Checks[at]
	if group.Count++; len(group.Files) == 0 || group.Files[len(group.Files)-1].Name != shown.File {
		group.Files = append(group.Files, &htmlFile{Name: shown.File})
	}
	file := group.Files[len(group.Files)-1]
	file.Findings = append(file.Findings, shown)
}

func (p *htmlPage) pieces(line Line) (pieces []htmlPiece) {
	var open []Span
	done := 0
	upTo := func(place int) (text string) {
		text, done = visible(line.Text[done:place]), place
		return text
	}
	closeBefore := func(place int) {
		for ; len(open) > 0 && open[len(open)-1].End <= place; open = open[:len(open)-1] {
			span := open[len(open)-1]
			pieces = append(pieces, htmlPiece{Text: upTo(span.End), Closes: true, IsReported: span.Known == ""})
		}
	}
	for _, span := range line.Spans {
		closeBefore(span.Start)
		piece := htmlPiece{Text: upTo(span.Start), Opens: true, IsReported: span.Known == ""}
		if !piece.IsReported {
			piece.Known = p.numberOf(span.Known)
		}
		pieces, open = append(pieces, piece), append(open, span)
	}
	closeBefore(len(line.Text))
	return append(pieces, htmlPiece{Text: upTo(len(line.Text))})
}

func (p *htmlPage) numberOf(known string) int {
	number, ok := p.numbers[known]
	if !ok {
		number, p.numbers[known], p.Known = len(p.Known), len(p.Known), append(p.Known, known)
	}
	return number
}

// visible also replaces the marks that would make a browser show code in another order than the compiler reads it.
func visible(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.Is(unicode.Bidi_Control, r) {
			return unicode.ReplacementChar
		}
		return r
	}, Printable(text))
}
