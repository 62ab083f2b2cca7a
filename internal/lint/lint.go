// Package lint runs the checks on one package: it picks the functions that are
// worth analysing, confirms their findings in every world that a check speaks
// of, and applies the directives.
package lint

import (
	"go/ast"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/checks/conv"
	"github.com/bitlint/bitlint/internal/checks/nooverflow"
	"github.com/bitlint/bitlint/internal/checks/safeadd"
	"github.com/bitlint/bitlint/internal/facts/format"
	"github.com/bitlint/bitlint/internal/facts/summary"
	"github.com/bitlint/bitlint/internal/facts/whole"
	"github.com/bitlint/bitlint/internal/input/trail"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/directive"
	"github.com/bitlint/bitlint/internal/kit/edit"
	"github.com/bitlint/bitlint/internal/kit/witness"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// Options says what to do with a package.
type Options struct {
	// Checks is empty for a dependency, of which only facts are needed.
	Checks kit.Set
	// CountAdditions asks for Result.SafeAdditions.
	CountAdditions bool
	// Nolint honours //nolint:bitlint. Other drivers leave that to golangci-lint, which counts its uses.
	Nolint bool
	// UnusedIgnores reports the comments that silence nothing.
	UnusedIgnores bool
	// Illustrate asks the driver for what a page shows of each finding.
	Illustrate bool
	// Without is that of kit.Options.
	Without string
	// NoFacts is set if nothing imports the package.
	NoFacts bool
	// Exported, if set, is called when importers have all that they need.
	Exported func()
	// Cancelled, once it is closed, cuts the checks short. The result is then incomplete.
	Cancelled <-chan struct{}
}

// A Finding is a check's finding with its place in the package.
type Finding struct {
	kit.Finding
	File *source.File
}

// Text returns the message as the user sees it.
func (f Finding) Text() string { return f.Check.Name + ": " + f.Message }

// A Problem is a function that did not get the full analysis.
type Problem struct {
	Node    ast.Node
	Message string
	// Fatal is set if it was not analysed at all. Otherwise the answers for it are coarser.
	Fatal bool
	// Internal is set for a fault of the analyzer, which may cost findings in its callers too.
	Internal bool
}

// A Result holds all that was found in a package, in source order.
type Result struct {
	Findings      []Finding
	Problems      []Problem
	SafeAdditions int
}

type linter struct {
	Options
	Result
	summaries *summary.Package
	whole     *whole.Package
	searcher  *witness.Searcher
	formats   *format.Package
	keepHeld  bool
}

func newLinter(trails *trail.Package, formats *format.Package, options Options) *linter {
	return &linter{
		Options: options, summaries: trails.Summaries, whole: whole.New(trails.Summaries), searcher: witness.NewSearcher(trails),
		formats: formats,
	}
}

// FactTypes returns a value of each type of fact that crosses packages.
func FactTypes() []analysis.Fact {
	return append(summary.FactTypes(), trail.FactType(), format.FactType())
}

// Run analyses the package of pass and exports its facts.
func Run(pass *analysis.Pass, options Options) Result {
	summaries := summary.New(pass)
	r := newLinter(trail.New(pass, summaries), format.New(pass, summaries), options)
	pkg := r.summaries.Source
	if !options.NoFacts {
		r.summaries.Export()
		r.searcher.Trails.Export()
		r.formats.Export()
	}
	if options.Exported != nil {
		options.Exported()
	}
	units := pkg.Units
	for _, file := range pkg.Files {
		n := 0
		for n < len(units) && units[n].File == file {
			n++
		}
		if len(options.Checks) > 0 && !file.Generated {
			r.checkFile(file, units[:n])
		}
		units = units[n:]
	}
	for _, unit := range pkg.Units {
		if err := r.summaries.Failures[unit]; err != nil {
			r.Problems = append(r.Problems, Problem{Node: header(unit), Message: err.Error(), Fatal: true, Internal: true})
		}
	}
	return r.Result
}

// Explain returns the findings of some checks for some units of a file,
// and those that are held back.
func Explain(trails *trail.Package, formats *format.Package, file *source.File, units []*source.Unit, chosen kit.Set) []Finding {
	r := newLinter(trails, formats, Options{Checks: chosen})
	r.keepHeld = true
	r.checkFile(file, units)
	return r.Findings
}

// Witnesses returns the findings of a file that have a witness, and the searcher that found them.
func Witnesses(pass *analysis.Pass, summaries *summary.Package, file *source.File, units []*source.Unit) ([]Finding, *witness.Searcher) {
	r := newLinter(trail.New(pass, summaries), format.New(pass, summaries), Options{Checks: kit.Set{}})
	for _, c := range checks.All {
		if c.Default || c.Claim == kit.Witness {
			r.Checks[c] = true
		}
	}
	r.checkFile(file, units)
	return slices.DeleteFunc(r.Findings, func(f Finding) bool { return f.Witness == nil }), r.searcher
}

func (r *linter) checkFile(file *source.File, units []*source.Unit) {
	directives := directive.Read(r.summaries.Source, file, checks.List())
	if r.Nolint || r.keepHeld { // only the standalone command explains
		directives.ReadNolint()
	}
	earlierProblems := len(r.Problems)
	findings := append(r.runner(r.Checks).File(r.summaries.Source, file), asFindings(directives.Faults)...)
	for _, unit := range units {
		findings = append(findings, r.checkUnit(unit, r.Checks[nooverflow.Check] && directives.Marks(unit))...)
	}
	for i, f := range findings {
		switch {
		case isHeld(f):
		case file.Generated:
			findings[i].HeldBy = generated
		case directives.Ignores(f.Check.Name, f.Node):
			findings[i].HeldBy = ignored
		case r.restsOnGap(f):
			findings[i].HeldBy = leftOut
		case conv.IsSkipped(f, r.Checks):
			findings[i].HeldBy = skippedKind
		case f.Check == safeadd.Check:
			r.SafeAdditions++
		}
	}
	// What was not analysed in full may need its comments.
	isInFull := len(r.Problems) == earlierProblems && len(r.summaries.Failures) == 0 && !r.summaries.Source.IsPartial
	if r.UnusedIgnores && isInFull {
		findings = append(findings, asFindings(r.unusedComments(directives, units, findings))...)
	}
	holdIndirect(findings)
	holdEchoes(findings)
	findings = slices.DeleteFunc(findings, func(f kit.Finding) bool {
		isOnlyCounted := f.Check == safeadd.Check && !r.Checks[safeadd.Check]
		return isOnlyCounted || isHeld(f) && !r.keepHeld
	})
	fixes := make([]*edit.Fix, len(findings))
	// Whether a fix leaves an import unused depends on all of the file.
	if !r.summaries.Source.HasGap(file.Syntax) {
		for i, f := range findings {
			fixes[i] = f.Fix
		}
	}
	edit.KeepCompiling(r.summaries.Source, file, fixes)
	for i, f := range findings {
		f.Fix = fixes[i]
		r.Findings = append(r.Findings, Finding{f, file})
	}
}

var runnable = append(slices.Clone(checks.All), conv.Proofs)

func (r *linter) runner(enabled kit.Set) kit.Runner {
	options := kit.Options{CountProofs: !r.Checks[safeadd.Check], KeepHeld: r.keepHeld, Without: r.Without, Formats: r.formats}
	return kit.Runner{Options: options, All: runnable, Enabled: enabled}
}
