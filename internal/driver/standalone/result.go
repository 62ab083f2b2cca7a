package standalone

import (
	"go/ast"
	"slices"

	"github.com/bitlint/bitlint/internal/driver/load"
	"github.com/bitlint/bitlint/internal/lint"
	"github.com/bitlint/bitlint/internal/output/explain"
	"github.com/bitlint/bitlint/internal/output/report"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// A result is what one package gave, as plain data, whichever of its files were asked for.
type result struct {
	Findings      []report.Finding
	Files         []checkedFile
	SafeAdditions int
	// Faults are those of the analyzer, which may cost findings in any file.
	Faults []report.Problem
}

type checkedFile struct {
	Name string
	// Templates lists the other names that its findings can have.
	Templates []string
	Problems  []report.Problem
}

// visit checks a root with the options. Of a dependency it only exports the facts.
func visit(v load.Visit, options lint.Options) *result {
	if !v.IsRoot {
		options = lint.Options{}
	}
	options.NoFacts, options.Exported = !v.IsImported, v.Exported
	linted, fset := lint.Run(v.Pass, options), v.Pass.Fset
	r := &result{Findings: report.Collect(fset, linted.Findings), SafeAdditions: linted.SafeAdditions}
	if options.Illustrate && len(linted.Findings) > 0 {
		explainer := explain.Open(v.Pass)
		for i, f := range linted.Findings {
			r.Findings[i].Illustration = explainer.Illustrate(f)
		}
	}
	if v.IsRoot {
		for _, syntax := range v.Pass.Files {
			file := checkedFile{Name: report.SourceOf(fset, syntax), Templates: report.Templates(fset, syntax)}
			r.Files = append(r.Files, file)
		}
	}
	for _, p := range linted.Problems {
		pos := p.Node.Pos()
		problem := report.Problem{At: source.Position(fset, pos), Message: p.Message, Fatal: p.Fatal}
		holder := slices.IndexFunc(v.Pass.Files, func(f *ast.File) bool { return f.FileStart <= pos && pos < f.FileEnd })
		if p.Internal {
			r.Faults = append(r.Faults, problem)
		} else if v.IsRoot && holder >= 0 {
			r.Files[holder].Problems = append(r.Files[holder].Problems, problem)
		}
	}
	return r
}
