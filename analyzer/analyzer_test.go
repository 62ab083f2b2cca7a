package analyzer_test

import (
	"cmp"
	"maps"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/analysistest"

	"github.com/bitlint/bitlint/analyzer"
	"github.com/bitlint/bitlint/internal/lint"
	"github.com/bitlint/bitlint/internal/skeleton/snippet"
)

const cases = "../testdata/src"

func caseDir(t *testing.T) string {
	t.Helper()
	dir, err := filepath.Abs(cases)
	if err != nil {
		t.Fatal(err)
	}
	return dir
}

func with(t *testing.T, checks ...string) *analysis.Analyzer {
	t.Helper()
	a, err := analyzer.New(analyzer.Config{Checks: checks})
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// packages returns the analyzer for each package of cases, by its path.
func packages(t *testing.T) map[string]*analysis.Analyzer {
	all := map[string]*analysis.Analyzer{}
	add := func(a *analysis.Analyzer, folders ...string) {
		for _, folder := range folders {
			all["example.com/cases/"+folder] = a
		}
	}
	add(analyzer.Analyzer, "bittest", "lostbits", "wrap", "overlap", "mask", "deadguard", "nooverflow", "traps", "builds",
		"directive", "calls", "related", "overflow", "bounds", "length", "layout", "flags", "multiples", "wire/user")
	add(with(t, "safeadd"), "safeadd")
	add(with(t, "wordsize"), "wordsize")
	add(with(t, "conv"), "conv")
	add(with(t, "default", "conv"), "whole", "whole/reflected")
	add(with(t, "default", "conv", "safeadd"), "relations", "relations/dep")
	add(with(t, "default", "conv"), "relations/parsers")
	return all
}

// TestCases makes one run of all the packages, since reading the standard library takes most of a run's time.
func TestCases(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(300)) // as the command does
	analyzers, factsOnly := packages(t), lint.NewAnalyzer(true)
	// analysistest would encode each object's fact again for every package that inherits it, which is most of the work.
	var facts snippet.Facts
	byPackage := *analyzer.Analyzer
	byPackage.Run = func(pass *analysis.Pass) (any, error) {
		own := *pass
		facts.Connect(&own)
		pass.ExportObjectFact, pass.ImportObjectFact = own.ExportObjectFact, own.ImportObjectFact
		return cmp.Or(analyzers[pass.Pkg.Path()], factsOnly).Run(pass)
	}
	for _, result := range analysistest.Run(t, caseDir(t), &byPackage, slices.Sorted(maps.Keys(analyzers))...) {
		for _, d := range result.Diagnostics {
			if !strings.HasPrefix(d.Message, d.Category+": ") || d.End <= d.Pos || len(d.SuggestedFixes) > 1 {
				t.Errorf("%q has category %q, span %d to %d and %d fixes", d.Message, d.Category, d.Pos, d.End, len(d.SuggestedFixes))
			}
		}
	}
}

func TestFixes(t *testing.T) {
	analysistest.RunWithSuggestedFixes(t, caseDir(t), with(t, "mask"), "./maskfix")
}

func TestUnknownCheckIsRefused(t *testing.T) {
	if _, err := analyzer.New(analyzer.Config{Checks: []string{"bitest"}}); err == nil || !strings.Contains(err.Error(), `"bitest"`) {
		t.Errorf("got %v, want an error that names the check", err)
	}
}

func TestUnknownKindIsRefused(t *testing.T) {
	if _, err := analyzer.New(analyzer.Config{ConvSkip: []string{"size"}}); err == nil || !strings.Contains(err.Error(), `"size"`) {
		t.Errorf("got %v, want an error that names the kind", err)
	}
}

func TestAnalyzersShareNoState(t *testing.T) {
	if err := with(t).Flags.Set("checks", "conv"); err != nil {
		t.Fatal(err)
	}
	if got := analyzer.Analyzer.Flags.Lookup("checks").Value.String(); got != "default" {
		t.Errorf("the shared analyzer now runs %q", got)
	}
}
