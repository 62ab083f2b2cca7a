package lint

import (
	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/facts/summary"
	"github.com/bitlint/bitlint/internal/kit"
)

// A CheckList is the -checks flag.
type CheckList struct {
	// Checks is the choice that the list makes.
	Checks kit.Set
	text   string
}

// DefaultChecks returns a list that chooses the default checks.
func DefaultChecks() *CheckList { return &CheckList{checks.Defaults(), "default"} }

// String implements flag.Value.
func (l *CheckList) String() string { return l.text }

// Set implements flag.Value.
func (l *CheckList) Set(list string) error {
	chosen, err := checks.Parse(list)
	if err == nil {
		l.Checks, l.text = chosen, list
	}
	return err
}

// ChecksUsage describes the -checks flag.
const ChecksUsage = "comma-separated `list` of checks: names, default, all, and -name to take one away"

// NewAnalyzer returns the analysis pass. With factsOnly it reports nothing.
func NewAnalyzer(list *CheckList, factsOnly bool) *analysis.Analyzer {
	a := &analysis.Analyzer{
		Name: "bitlint",
		Doc: "find bit-level bugs, redundant masks and needless overflow checks\n\n" +
			"bitlint tracks the known bits and the range of every integer. Its checks are " + checks.Names() + ".",
		URL:       "https://github.com/bitlint/bitlint",
		FactTypes: summary.FactTypes(),
		Run: func(pass *analysis.Pass) (any, error) {
			var options Options
			if !factsOnly {
				options.Checks = list.Checks
			}
			report(pass, Run(pass, options))
			return nil, nil
		},
	}
	a.Flags.Var(list, "checks", ChecksUsage)
	return a
}

func report(pass *analysis.Pass, result Result) {
	for _, f := range result.Findings {
		d := analysis.Diagnostic{Pos: f.Node.Pos(), End: f.Node.End(), Category: f.Check.Name, Message: f.Text()}
		if f.Fix != nil {
			d.SuggestedFixes = []analysis.SuggestedFix{{Message: kit.FixTitle, TextEdits: f.Fix.Edits}}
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
