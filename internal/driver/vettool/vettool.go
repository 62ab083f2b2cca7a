// Package vettool speaks the protocol of go vet -vettool.
package vettool

import (
	"encoding/json"
	"flag"
	"fmt"
	"os"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/analysis/singlechecker"
	"golang.org/x/tools/go/analysis/unitchecker"

	"github.com/bitlint/bitlint/internal/driver/load"
	"github.com/bitlint/bitlint/internal/lint"
)

// Invoked reports whether the arguments come from the go command.
func Invoked(args []string) bool {
	if len(args) == 0 {
		return false
	}
	last := args[len(args)-1]
	if len(args) == 1 && (last == "-V=full" || last == "-flags") {
		return true
	}
	info, err := os.Stat(last)
	return strings.HasSuffix(last, ".cfg") && err == nil && !info.IsDir()
}

// Main answers the go command. It returns only for -V=full or with an error.
func Main(args []string) error {
	// The go command puts its version in the environment of its tools.
	goVersion := os.Getenv("GOVERSION")
	last := args[len(args)-1]
	// The go command hides what a tool says to -flags, so the advice waits for its next question.
	if err := load.CheckToolchain(goVersion); err != nil && last != "-flags" {
		return err
	}
	if last == "-V=full" {
		id, err := identity(goVersion)
		if err == nil {
			_, err = fmt.Printf("bitlint version devel buildID=%x\n", id)
		}
		return err
	}
	var unit unitchecker.Config
	if content, err := os.ReadFile(last); err == nil {
		_ = json.Unmarshal(content, &unit) // the checker reads it again, and reports any fault
	}
	singlechecker.Main(honouringTestFlag(lint.NewAnalyzer(unit.VetxOnly)))
	return nil
}

// honouringTestFlag makes -test=false leave out the findings in tests. The checker offers go vet that flag, and then ignores it.
func honouringTestFlag(a *analysis.Analyzer) *analysis.Analyzer {
	run := a.Run
	a.Run = func(pass *analysis.Pass) (any, error) {
		if tests := flag.Lookup("test"); tests == nil || tests.Value.String() != "false" {
			return run(pass)
		}
		filtered := *pass
		filtered.Report = func(d analysis.Diagnostic) {
			if !strings.HasSuffix(pass.Fset.File(d.Pos).Name(), "_test.go") {
				pass.Report(d)
			}
		}
		return run(&filtered)
	}
	return a
}
