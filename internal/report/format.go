package report

import (
	"encoding/json"
	"fmt"
	"io"
	"strings"

	"github.com/bitlint/bitlint/internal/check"
)

// A Run is what a format may need to know besides the findings.
type Run struct {
	// Dir is the current folder.
	Dir     string
	Version string
	Style   Style
	// Errors lists why some code was not analysed.
	Errors []string
}

// A Format writes sorted findings.
type Format func(w io.Writer, findings []Finding, run Run) error

// FormatNamed returns the format that -format names.
func FormatNamed(name string) (Format, error) {
	format, ok := map[string]Format{"text": writeText, "json": writeJSON, "sarif": writeSARIF, "github": writeGitHub}[name]
	if !ok {
		return nil, fmt.Errorf("unknown format %q; the formats are text, json, sarif and github", name)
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
		Check    string         `json:"check"`
		Severity check.Severity `json:"severity"`
		File     string         `json:"file"`
		Line     int            `json:"line"`
		Col      int            `json:"col"`
		EndLine  int            `json:"end_line"`
		EndCol   int            `json:"end_col"`
		Message  string         `json:"message"`
	}
	encoder := NewEncoder(w)
	for _, f := range findings {
		err := encoder.Encode(object{
			f.Check.Name, f.Check.Severity, Relative(run.Dir, f.Start.Filename),
			f.Start.Line, f.Start.Column, f.End.Line, f.End.Column, f.Message,
		})
		if err != nil {
			return err
		}
	}
	return nil
}

var (
	githubData     = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	githubProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
	githubCommands = map[check.Severity]string{check.Error: "error", check.Warning: "warning", check.Note: "notice"}
)

func writeGitHub(w io.Writer, findings []Finding, run Run) error {
	root := repositoryRoot(run.Dir)
	var lines lineCache
	for _, f := range findings {
		// GitHub takes columns only for a span within one line.
		span := fmt.Sprintf("line=%d,endLine=%d", f.Start.Line, f.End.Line)
		if f.Start.Line == f.End.Line {
			span = fmt.Sprintf("line=%d,col=%d,endLine=%d,endColumn=%d", f.Start.Line, lines.utf16Column(f.Start), f.End.Line, lines.utf16Column(f.End))
		}
		_, err := fmt.Fprintf(w, "::%s file=%s,%s,title=bitlint %s::%s\n", githubCommands[f.Check.Severity],
			githubProperty.Replace(Relative(root, physical(f.Start.Filename))), span, f.Check.Name, githubData.Replace(f.Message))
		if err != nil {
			return err
		}
	}
	return nil
}
