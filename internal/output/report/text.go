package report

import (
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"

	"github.com/bitlint/bitlint/internal/files/paths"
	"github.com/bitlint/bitlint/internal/kit"
)

// A Style says how much decoration an output can take.
type Style struct{ Terminal, Color bool }

// StyleOf returns the style for a stream, and honours NO_COLOR.
func StyleOf(w io.Writer) Style {
	file, ok := w.(*os.File)
	if !ok {
		return Style{}
	}
	info, err := file.Stat()
	terminal := err == nil && info.Mode()&os.ModeCharDevice != 0
	return Style{terminal, terminal && os.Getenv("NO_COLOR") == "" && os.Getenv("TERM") != "dumb"}
}

// A Color is an ANSI rendition.
type Color string

// The colours in use.
const (
	Plain  Color = ""
	Bold   Color = "1"
	Faint  Color = "2"
	Red    Color = "31"
	Green  Color = "32"
	Yellow Color = "33"
	Cyan   Color = "36"
)

// Paint colours text, if the style allows.
func (s Style) Paint(color Color, text string) string {
	if !s.Color || color == Plain || text == "" {
		return text
	}
	return "\x1b[" + string(color) + "m" + text + "\x1b[0m"
}

// Printable replaces the control characters of users' text, which could drive a terminal.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) && r != '\t' {
			return unicode.ReplacementChar
		}
		return r
	}, text)
}

var severityColors = map[kit.Severity]Color{kit.Error: Red, kit.Warning: Yellow, kit.Note: Cyan}

func writeText(w io.Writer, findings []Finding, run Run) error {
	var lines lineCache
	for _, f := range findings {
		place := fmt.Sprintf("%s:%d:%d:", Printable(paths.Shorten(run.Dir, f.Start.Filename)), f.Start.Line, f.Start.Column)
		text := run.Style.Paint(Bold, place) + " " + Printable(f.Message) + "\n"
		if run.Style.Terminal {
			text += excerpt(f, &lines, run.Style)
		}
		if _, err := io.WriteString(w, text); err != nil {
			return err
		}
	}
	return nil
}

// excerpt returns the first line of a finding with its span marked.
func excerpt(f Finding, lines *lineCache, style Style) string {
	before, after, ok := lines.around(f.Start)
	if !ok {
		return ""
	}
	span := after
	if length := f.End.Column - f.Start.Column; f.End.Line == f.Start.Line && length >= 0 && length < len(after) {
		span = after[:length]
	}
	expand := func(text string) string { return strings.ReplaceAll(Printable(text), "\t", "    ") }
	marks := strings.Repeat("^", max(1, Cells(expand(span))))
	return fmt.Sprintf("%5d | %s\n      | %s%s\n", f.Start.Line, expand(before+after),
		strings.Repeat(" ", Cells(expand(before))), style.Paint(severityColors[f.Check.Severity], marks))
}

// Cells returns about how many columns of a terminal a text takes.
func Cells(text string) (cells int) {
	for _, r := range text {
		switch {
		case unicode.Is(unicode.Mn, r):
		case unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul) || r >= 0x1f300:
			cells += 2
		default:
			cells++
		}
	}
	return cells
}
