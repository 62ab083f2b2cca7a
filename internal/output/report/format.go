package report

import (
	"encoding/json"
	"fmt"
	"go/token"
	"io"
	"maps"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/files/paths"
	"github.com/bitlint/bitlint/internal/kit"
)

// A Run is what a format may need to know besides the findings.
type Run struct {
	// Dir is the current folder.
	Dir     string
	Version string
	Style   Style
	// Problems says what was not analysed or not done, and why.
	Problems []Problem
}

// A Problem is something that went wrong in a run.
type Problem struct {
	// At is the zero value if the problem has no place, or Message names it.
	At      token.Position
	Message string
	// Fatal is set if the run fails for it.
	Fatal bool
}

// Text returns the problem for a reader in dir.
func (p Problem) Text(dir string) string {
	if !p.At.IsValid() {
		return p.Message
	}
	return fmt.Sprintf("%s:%d:%d: %s", paths.Shorten(dir, p.At.Filename), p.At.Line, p.At.Column, p.Message)
}

func (p Problem) severity() kit.Severity {
	if p.Fatal {
		return kit.Error
	}
	return kit.Warning
}

// Failed reports whether any of the problems is fatal.
func Failed(problems []Problem) bool {
	return slices.ContainsFunc(problems, func(p Problem) bool { return p.Fatal })
}

// A Format writes sorted findings.
type Format func(w io.Writer, findings []Finding, run Run) error

var formats = map[string]Format{
	"text": writeText, "json": writeJSON, "sarif": writeSARIF, "github": writeGitHub, "gitlab": writeGitLab,
	"html": writeHTML,
}

// FormatNames lists the values of -format.
func FormatNames() []string { return slices.Sorted(maps.Keys(formats)) }

// FormatNamed returns the format that -format names.
func FormatNamed(name string) (Format, error) {
	format, ok := formats[name]
	if !ok {
		return nil, fmt.Errorf("unknown format %q; the formats are %s", name, strings.Join(FormatNames(), ", "))
	}
	return format, nil
}

// NewEncoder returns a JSON encoder that leaves Go's operators readable.
func NewEncoder(w io.Writer) *json.Encoder {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder
}

func writeJSON(w io.Writer, findings []Finding, run Run) error {
	type object struct {
		Check    string       `json:"check"`
		Severity kit.Severity `json:"severity"`
		File     string       `json:"file"`
		Line     int          `json:"line"`
		Col      int          `json:"col"`
		EndLine  int          `json:"end_line"`
		EndCol   int          `json:"end_col"`
		Message  string       `json:"message"`
		Kind     kit.Kind     `json:"kind,omitempty"`
		Witness  *jsonWitness `json:"witness,omitempty"`
		Related  *jsonStep    `json:"related,omitempty"`
	}
	encoder := NewEncoder(w)
	for _, f := range findings {
		err := encoder.Encode(object{
			f.Check.Name, f.Check.Severity, paths.Relative(run.Dir, f.Start.Filename),
			f.Start.Line, f.Start.Column, f.End.Line, f.End.Column, f.Message, f.Kind, f.Witness.asJSON(run.Dir),
			f.Related.asJSON(run.Dir),
		})
		if err != nil {
			return err
		}
	}
	return nil
}
