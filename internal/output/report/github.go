package report

import (
	"fmt"
	"io"
	"strings"

	"github.com/bitlint/bitlint/internal/files/paths"
	"github.com/bitlint/bitlint/internal/kit"
)

var (
	githubData     = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	githubProperty = strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A", ":", "%3A", ",", "%2C")
	githubCommands = map[kit.Severity]string{kit.Error: "error", kit.Warning: "warning", kit.Note: "notice"}
)

func writeGitHub(w io.Writer, findings []Finding, run Run) error {
	root := paths.RepositoryRoot(run.Dir)
	file := func(name string) string { return githubProperty.Replace(paths.Relative(root, paths.Physical(name))) }
	var out strings.Builder
	// GitHub shows only the first few annotations of a step, so what was not analysed goes first.
	for _, p := range run.Problems {
		place := ""
		if p.At.IsValid() {
			place = fmt.Sprintf("file=%s,line=%d,", file(p.At.Filename), p.At.Line)
		}
		fmt.Fprintf(&out, "::%s %stitle=bitlint::%s\n", githubCommands[p.severity()], place, githubData.Replace(p.Message))
	}
	var lines lineCache
	for _, f := range findings {
		// GitHub takes columns only for a span within one line.
		span := fmt.Sprintf("line=%d,endLine=%d", f.Start.Line, f.End.Line)
		if f.Start.Line == f.End.Line {
			span = fmt.Sprintf("line=%d,col=%d,endLine=%d,endColumn=%d",
				f.Start.Line, lines.utf16Column(f.Start), f.End.Line, lines.utf16Column(f.End))
		}
		fmt.Fprintf(&out, "::%s file=%s,%s,title=bitlint %s::%s\n",
			githubCommands[f.Check.Severity], file(f.Start.Filename), span, f.Check.Name, githubData.Replace(f.Message))
	}
	_, err := io.WriteString(w, out.String())
	return err
}
