package report

import (
	"fmt"
	"go/token"
	"io"
	"net/url"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/files/paths"
	"github.com/bitlint/bitlint/internal/kit"
)

// The parts of SARIF 2.1.0 that are written.
type (
	sarifLog struct {
		Schema  string     `json:"$schema"`
		Version string     `json:"version"`
		Runs    []sarifRun `json:"runs"`
	}
	sarifRun struct {
		Tool struct {
			Driver sarifDriver `json:"driver"`
		} `json:"tool"`
		Invocations []sarifInvocation `json:"invocations"`
		ColumnKind  string            `json:"columnKind"`
		Results     []sarifResult     `json:"results"`
	}
	sarifDriver struct {
		Name           string      `json:"name"`
		Version        string      `json:"version"`
		InformationURI string      `json:"informationUri"`
		Rules          []sarifRule `json:"rules"`
	}
	sarifRule struct {
		ID            string    `json:"id"`
		Name          string    `json:"name"`
		Short         sarifText `json:"shortDescription"`
		Full          sarifText `json:"fullDescription"`
		Help          sarifText `json:"help"`
		Configuration struct {
			Level kit.Severity `json:"level"`
		} `json:"defaultConfiguration"`
		Properties sarifProperties `json:"properties"`
	}
	// sarifProperties are those that GitHub's code scanning reads.
	sarifProperties struct {
		Precision kit.Precision `json:"precision,omitempty"`
		Tags      []string      `json:"tags,omitempty"`
		Security  string        `json:"security-severity,omitempty"`
	}
	sarifText struct {
		Text     string `json:"text"`
		Markdown string `json:"markdown,omitempty"`
	}
	sarifInvocation struct {
		Successful    bool                `json:"executionSuccessful"`
		Notifications []sarifNotification `json:"toolExecutionNotifications,omitempty"`
	}
	sarifNotification struct {
		Level     kit.Severity    `json:"level"`
		Message   sarifText       `json:"message"`
		Locations []sarifLocation `json:"locations,omitempty"`
	}
	sarifResult struct {
		RuleID       string            `json:"ruleId"`
		RuleIndex    int               `json:"ruleIndex"`
		Level        kit.Severity      `json:"level"`
		Message      sarifText         `json:"message"`
		Locations    []sarifLocation   `json:"locations"`
		Fingerprints map[string]string `json:"partialFingerprints"`
		Fixes        []sarifFix        `json:"fixes,omitempty"`
		CodeFlows    []sarifCodeFlow   `json:"codeFlows,omitempty"`
		Related      []sarifNote       `json:"relatedLocations,omitempty"`
	}
	sarifLocation struct {
		Physical sarifPlace `json:"physicalLocation"`
	}
	sarifPlace struct {
		Artifact sarifArtifact `json:"artifactLocation"`
		Region   sarifRegion   `json:"region"`
	}
	sarifArtifact struct {
		URI  string `json:"uri"`
		Base string `json:"uriBaseId,omitempty"`
	}
	sarifRegion struct {
		StartLine   int `json:"startLine"`
		StartColumn int `json:"startColumn"`
		EndLine     int `json:"endLine"`
		EndColumn   int `json:"endColumn"`
	}
	sarifFix struct {
		Description sarifText     `json:"description"`
		Changes     []sarifChange `json:"artifactChanges"`
	}
	sarifChange struct {
		Artifact     sarifArtifact      `json:"artifactLocation"`
		Replacements []sarifReplacement `json:"replacements"`
	}
	sarifReplacement struct {
		Deleted  sarifRegion `json:"deletedRegion"`
		Inserted sarifText   `json:"insertedContent"`
	}
)

// sarifLiteral keeps braces from reading as placeholders, and f[i](x) as a link.
var sarifLiteral = strings.NewReplacer("{", "{{", "}", "}}", "](", `\](`)

type sarifWriter struct {
	root  string
	lines lineCache
	rules []*kit.Check
	seen  fingerprints
}

func writeSARIF(w io.Writer, findings []Finding, run Run) error {
	s := &sarifWriter{root: paths.RepositoryRoot(run.Dir), rules: checks.Documented(), seen: fingerprints{}}
	out := sarifRun{ColumnKind: "utf16CodeUnits", Results: []sarifResult{}}
	out.Invocations = []sarifInvocation{s.invocation(run.Problems)}
	out.Tool.Driver = sarifDriver{Name: "bitlint", Version: run.Version, InformationURI: "https://github.com/bitlint/bitlint"}
	for _, c := range s.rules {
		out.Tool.Driver.Rules = append(out.Tool.Driver.Rules, ruleOf(c))
	}
	for _, f := range findings {
		out.Results = append(out.Results, s.result(f))
	}
	encoder := NewEncoder(w)
	encoder.SetIndent("", "  ")
	const schema = "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
	return encoder.Encode(sarifLog{schema, "2.1.0", []sarifRun{out}})
}

func ruleOf(c *kit.Check) sarifRule {
	rule := sarifRule{
		ID: c.Name, Name: c.Profile.Title,
		Short: sarifText{Text: c.Summary}, Full: sarifText{Text: c.Purpose}, Help: sarifText{c.Help(), c.Markdown()},
		Properties: sarifProperties{Precision: c.Profile.Precision, Tags: c.Profile.Tags},
	}
	rule.Configuration.Level = c.Severity
	if c.Profile.Security > 0 {
		// GitHub reads the rating only beside this tag.
		rule.Properties.Tags = append([]string{"security"}, c.Profile.Tags...)
		rule.Properties.Security = fmt.Sprintf("%.1f", c.Profile.Security)
	}
	return rule
}

func (s *sarifWriter) invocation(problems []Problem) sarifInvocation {
	invocation := sarifInvocation{Successful: !Failed(problems)}
	for _, p := range problems {
		notification := sarifNotification{Level: p.severity(), Message: sarifText{Text: sarifLiteral.Replace(p.Message)}}
		if p.At.IsValid() {
			notification.Locations = []sarifLocation{{sarifPlace{s.artifact(p.At.Filename), s.region(p.At, p.At)}}}
		}
		invocation.Notifications = append(invocation.Notifications, notification)
	}
	return invocation
}

func (s *sarifWriter) result(f Finding) sarifResult {
	artifact := s.artifact(f.Start.Filename)
	result := sarifResult{
		RuleID: f.Check.Name, RuleIndex: slices.Index(s.rules, f.Check), Level: f.Check.Severity,
		Message:      sarifText{Text: sarifLiteral.Replace(f.Message)},
		Locations:    []sarifLocation{{sarifPlace{artifact, s.region(f.Start, f.End)}}},
		Fingerprints: map[string]string{"bitlint/v1": s.seen.next(f, artifact.URI)},
		CodeFlows:    s.codeFlows(f.Witness),
	}
	if f.Related != nil {
		result.Related = []sarifNote{s.note(*f.Related)}
	}
	if f.Fix != nil {
		change := sarifChange{Artifact: s.artifact(f.Fix.File)}
		for _, edit := range f.Fix.Edits {
			change.Replacements = append(change.Replacements,
				sarifReplacement{s.region(edit.Start, edit.End), sarifText{Text: edit.Text}})
		}
		result.Fixes = []sarifFix{{sarifText{Text: f.Fix.Title}, []sarifChange{change}}}
	}
	return result
}

func (s *sarifWriter) artifact(file string) sarifArtifact {
	if relative := paths.Relative(s.root, paths.Physical(file)); filepath.IsLocal(relative) {
		return sarifArtifact{(&url.URL{Path: relative}).String(), "%SRCROOT%"}
	}
	return sarifArtifact{URI: (&url.URL{Scheme: "file",
		Path: "/" + strings.TrimPrefix(filepath.ToSlash(file), "/")}).String()}
}

func (s *sarifWriter) region(start, end token.Position) sarifRegion {
	return sarifRegion{start.Line, s.lines.utf16Column(start), end.Line, s.lines.utf16Column(end)}
}
