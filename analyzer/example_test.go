package analyzer_test

import (
	"golang.org/x/tools/go/analysis/multichecker"
	"golang.org/x/tools/go/analysis/passes/nilness"

	"github.com/bitlint/bitlint/analyzer"
)

// The main function of a tool that runs bitlint beside another analyzer.
func Example_multichecker() {
	multichecker.Main(analyzer.Analyzer, nilness.Analyzer)
}
