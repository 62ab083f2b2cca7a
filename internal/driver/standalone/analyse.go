package standalone

import (
	"cmp"
	"slices"
	"sync"

	"golang.org/x/tools/go/packages"

	"github.com/bitlint/bitlint/internal/driver/arguments"
	"github.com/bitlint/bitlint/internal/driver/fix"
	"github.com/bitlint/bitlint/internal/driver/load"
	"github.com/bitlint/bitlint/internal/lint"
	"github.com/bitlint/bitlint/internal/output/report"
)

// An Outcome is all that an analysis has to tell.
type Outcome struct {
	// Findings are sorted.
	Findings []report.Finding
	// Files lists the files whose findings were asked for, and that were analysed.
	Files []string
	// Problems are for every reader, and Notes only for a person.
	Problems []report.Problem
	Notes    []string
	// SafeAdditions is a count only if HasCount is set.
	SafeAdditions int
	HasCount      bool
}

// Fail records causes that make the run exit 2.
func (o *Outcome) Fail(causes ...string) {
	for _, cause := range causes {
		o.Problems = append(o.Problems, report.Problem{Message: cause, Fatal: true})
	}
}

// Tell records what a selection has to say.
func (o *Outcome) Tell(selection arguments.Selection) {
	for _, warning := range selection.Warnings {
		o.Problems = append(o.Problems, report.Problem{Message: warning})
	}
	for _, err := range selection.Errors {
		o.Fail(err.Error())
	}
	o.Notes = append(o.Notes, selection.Notes...)
}

// Add takes in the outcome of another analysis.
func (o *Outcome) Add(other *Outcome) {
	o.Findings, o.Files = distinct(append(o.Findings, other.Findings...)), append(o.Files, other.Files...)
	o.Problems, o.Notes = append(o.Problems, other.Problems...), append(o.Notes, other.Notes...)
}

// distinct sorts findings, and drops the repeats that come of naming a file and its package.
func distinct(findings []report.Finding) []report.Finding {
	report.Sort(findings)
	return slices.CompactFunc(findings, func(a, b report.Finding) bool {
		return a.Source == b.Source && a.Offset == b.Offset && a.End == b.End && a.Message == b.Message
	})
}

// A gathering collects an outcome from the packages of a selection.
type gathering struct {
	Driver
	env     load.Environment
	options lint.Options

	mu sync.Mutex
	Outcome
}

// Analyse checks the packages and files that a request names.
func (d Driver) Analyse(request arguments.Request, options lint.Options) *Outcome {
	options.Nolint = true
	g := &gathering{Driver: d, options: options}
	g.env, _ = request.Environment() // listing the packages meets the same fault, and reports it
	selection := arguments.Select(request)
	var failures []load.Failure
	for _, batch := range selection.Batches {
		failures = append(failures, g.walk(batch)...)
	}
	g.tidy()
	g.Tell(selection)
	g.Fail(d.describe(failures)...)
	// The count is of whole packages.
	isWhole := len(failures) == 0 && !slices.ContainsFunc(selection.Batches, arguments.Batch.IsPartial)
	g.HasCount = options.CountAdditions && len(g.Files) > 0 && isWhole
	d.Cache.Trim()
	return &g.Outcome
}

func (g *gathering) walk(batch arguments.Batch) []load.Failure {
	walker := g.walker(batch.Query)
	walker.Recall = func(s load.Subject) bool {
		r, ok := recall(g.Cache, s, g.options)
		if ok {
			g.record(batch, s.Package, r)
		}
		return ok
	}
	walker.Visit = func(v load.Visit) (keep func()) {
		r := visit(v, g.options)
		keep = r.keeper(g.Cache, v, g.options)
		g.record(batch, v.Package, r)
		return keep
	}
	return walker.Walk(batch.Roots)
}

// record takes what the batch wants of a package's result.
func (g *gathering) record(batch arguments.Batch, pkg *packages.Package, r *result) {
	findings := slices.DeleteFunc(r.Findings, func(f report.Finding) bool {
		return !batch.Wants(f.Source) || batch.Excluded.Holds(f.Start.Filename)
	})
	for i, f := range findings {
		if f.Fix != nil && !fix.IsOwn(f.Fix.File, pkg, g.env, g.Dir) {
			findings[i].Fix = nil
		}
	}
	g.mu.Lock()
	defer g.mu.Unlock()
	g.Findings, g.Problems = append(g.Findings, findings...), append(g.Problems, r.Faults...)
	g.SafeAdditions += r.SafeAdditions
	for _, f := range r.Files {
		// cgo adds files of its own.
		if batch.Wants(f.Name) && slices.Contains(pkg.GoFiles, f.Name) {
			g.Files = append(append(g.Files, f.Name), slices.DeleteFunc(f.Templates, batch.Excluded.Holds)...)
			g.Problems = append(g.Problems, f.Problems...)
		}
	}
}

func (g *gathering) tidy() {
	g.Findings = distinct(g.Findings)
	slices.Sort(g.Files)
	slices.SortFunc(g.Problems, func(p, q report.Problem) int { return cmp.Compare(p.Text(g.Dir), q.Text(g.Dir)) })
	g.Problems = slices.Compact(g.Problems)
}
