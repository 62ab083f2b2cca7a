package report

import (
	"crypto/sha256"
	"fmt"
	"io"

	"github.com/bitlint/bitlint/internal/files/paths"
	"github.com/bitlint/bitlint/internal/kit"
)

// A gitlabIssue is an element of GitLab's Code Quality report.
type gitlabIssue struct {
	Description string `json:"description"`
	Check       string `json:"check_name"`
	Fingerprint string `json:"fingerprint"`
	Severity    string `json:"severity"`
	Location    struct {
		Path  string `json:"path"`
		Lines struct {
			Begin int `json:"begin"`
			End   int `json:"end"`
		} `json:"lines"`
	} `json:"location"`
}

var gitlabSeverities = map[kit.Severity]string{kit.Error: "major", kit.Warning: "minor", kit.Note: "info"}

func writeGitLab(w io.Writer, findings []Finding, run Run) error {
	root := paths.RepositoryRoot(run.Dir)
	issues, seen := []gitlabIssue{}, fingerprints{}
	for _, f := range findings {
		issue := gitlabIssue{Description: f.Message, Check: f.Check.Name, Severity: gitlabSeverities[f.Check.Severity]}
		issue.Location.Path = paths.Relative(root, paths.Physical(f.Start.Filename))
		issue.Location.Lines.Begin, issue.Location.Lines.End = f.Start.Line, f.End.Line
		issue.Fingerprint = fmt.Sprintf("%.16x", sha256.Sum256([]byte(seen.next(f, issue.Location.Path))))
		issues = append(issues, issue)
	}
	encoder := NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(issues)
}
