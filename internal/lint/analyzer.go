package lint

import (
	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/checks/conv"
	"github.com/bitlint/bitlint/internal/kit"
)

// A checkList is the -checks flag.
type checkList struct {
	chosen kit.Set
	text   string
}

// String implements flag.Value.
func (l *checkList) String() string { return l.text }

// Set implements flag.Value.
func (l *checkList) Set(list string) error {
	chosen, err := checks.Parse(list)
	if err == nil {
		l.chosen, l.text = chosen, list
	}
	return err
}

// NewAnalyzer returns the analysis pass, with its flags. With factsOnly it reports nothing.
func NewAnalyzer(factsOnly bool) *analysis.Analyzer {
	list, skip := &checkList{checks.Defaults(), "default"}, new(conv.Skip)
	a := &analysis.Analyzer{
		Name: "bitlint",
		Doc: "find bit-level bugs, redundant masks and needless overflow checks\n\n" +
			"bitlint tracks the known bits and the range of every integer. Its checks are " + checks.Names() + ".",
		URL:       "https://github.com/bitlint/bitlint",
		FactTypes: FactTypes(),
		Run: func(pass *analysis.Pass) (any, error) {
			var options Options
			if !factsOnly {
				options.Checks = skip.From(list.chosen)
			}
			report(pass, Run(pass, options))
			return nil, nil
		},
	}
	a.Flags.Var(list, "checks", "comma-separated `list` of checks: names, default, all, and -name to take one away")
	a.Flags.Var(skip, "conv-skip", "comma-separated `kinds` of conversion that conv leaves alone: length, sign, narrowing")
	return a
}

func report(pass *analysis.Pass, result Result) {
	for _, f := range result.Findings {
		d := analysis.Diagnostic{Pos: f.Node.Pos(), End: f.Node.End(), Category: f.Check.Name, Message: f.Text()}
		if f.Fix != nil {
			d.SuggestedFixes = []analysis.SuggestedFix{{Message: f.Fix.Title, TextEdits: f.Fix.Edits}}
		}
		pass.Report(d)
	}
	// An error from Run would make the driver drop the other findings.
	for _, p := range result.Problems {
		if p.Fatal {
			pass.Report(analysis.Diagnostic{Pos: p.Node.Pos(), End: p.Node.End(), Category: "internal", Message: p.Message})
		}
	}
}
