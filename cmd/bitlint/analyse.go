package main

import (
	"fmt"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/packages"

	"github.com/bitlint/bitlint/internal/lint"
	"github.com/bitlint/bitlint/internal/load"
	"github.com/bitlint/bitlint/internal/report"
	"github.com/bitlint/bitlint/internal/source"
)

// An outcome is all that a run has to tell.
type outcome struct {
	findings      []report.Finding
	safeAdditions int
	// files lists the files that were analysed.
	files []string
	// notes and errors go to standard error. An error means that some code was not analysed.
	notes, errors []string
}

func (c console) analyse(query load.Query, options lint.Options) (*outcome, error) {
	progress := startProgress()
	defer progress.stop()
	roots, err := load.List(query)
	if err != nil {
		return nil, err
	}
	o := new(outcome)
	failures := c.walk(roots, options, o, progress)
	// A package whose tests are broken can still be checked without them.
	if retry := withBrokenTests(query, failures); len(retry) > 0 {
		query.Patterns, query.Tests = retry, false
		if roots, err := load.List(query); err == nil {
			c.walk(roots, options, o, progress)
		}
	}
	report.Sort(o.findings)
	for _, lines := range []*[]string{&o.notes, &o.errors} {
		slices.Sort(*lines)
		*lines = slices.Compact(*lines)
	}
	o.errors = append(o.errors, c.describe(failures)...)
	return o, nil
}

func (c console) walk(roots []*packages.Package, options lint.Options, o *outcome, progress *progress) []load.Failure {
	var mu sync.Mutex
	return load.Walk(roots, func(v load.Visit) {
		progress.update(v.Done, v.Total)
		options := options
		options.NoFacts, options.Exported = !v.IsImported, v.Exported
		if !v.IsRoot {
			options.Checks = nil
		}
		result := lint.Run(v.Pass, options)
		findings := report.Collect(v.Pass.Fset, result.Findings)
		if module := v.Package.Module; module != nil && !module.Main {
			for i := range findings {
				findings[i].Fix = nil // that code is not the user's to change
			}
		}
		mu.Lock()
		defer mu.Unlock()
		o.findings = append(o.findings, findings...)
		o.safeAdditions += result.SafeAdditions
		if v.IsRoot {
			o.files = append(o.files, v.Package.GoFiles...)
		}
		for _, p := range result.Problems {
			at := source.Position(v.Pass.Fset, p.Node.Pos())
			line := fmt.Sprintf("%s:%d:%d: %s", report.Shorten(c.dir, at.Filename), at.Line, at.Column, p.Message)
			if p.Fatal {
				o.errors = append(o.errors, line)
			} else {
				o.notes = append(o.notes, line)
			}
		}
	})
}

// withBrokenTests returns patterns for the packages that may load without their tests.
func withBrokenTests(query load.Query, failures []load.Failure) (patterns []string) {
	isTest := func(name string) bool { return strings.HasSuffix(name, "_test.go") }
	for _, f := range failures {
		pkg := f.Package
		switch {
		case !f.IsRoot || pkg.ForTest == "" || pkg.ForTest != pkg.PkgPath:
		case pkg.PkgPath == "command-line-arguments":
			return slices.DeleteFunc(slices.Clone(query.Patterns), isTest)
		default:
			patterns = append(patterns, pkg.PkgPath)
		}
	}
	return patterns
}

// describe gives the causes of failures, and then the packages that they cost.
func (c console) describe(failures []load.Failure) (lines []string) {
	const mostPerPackage = 10
	if len(failures) == 0 {
		return nil
	}
	if goVersion, err := exec.Command("go", "env", "GOVERSION").Output(); err == nil {
		if err := load.CheckToolchain(strings.TrimSpace(string(goVersion))); err != nil {
			return []string{err.Error()}
		}
	}
	seen := map[string]bool{}
	var lost []string
	for _, f := range failures {
		for _, cause := range f.Errors[:min(len(f.Errors), mostPerPackage)] {
			if cause = strings.TrimPrefix(cause, c.dir+string(filepath.Separator)); !seen[cause] {
				seen[cause], lines = true, append(lines, cause)
			}
		}
		if f.IsRoot {
			lost = append(lost, f.Package.ID)
		}
	}
	return append(lines, "could not analyse "+strings.Join(lost, ", "))
}
