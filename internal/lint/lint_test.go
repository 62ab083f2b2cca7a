package lint_test

import (
	"fmt"
	"go/types"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/lint"
	"github.com/bitlint/bitlint/internal/skeleton/lower"
	"github.com/bitlint/bitlint/internal/skeleton/snippet"
)

// lastOf exports the facts of the packages that the last one imports, and returns that.
func lastOf(passes []*analysis.Pass) *analysis.Pass {
	for _, pass := range passes[:len(passes)-1] {
		lint.Run(pass, lint.Options{})
	}
	return passes[len(passes)-1]
}

// run returns the findings, as "line: message", and the problems of a module's
// top package. tamper may change its pass first.
func run(t *testing.T, files snippet.Files, checks kit.Set, tamper func(*analysis.Pass)) (findings []string, problems []lint.Problem) {
	t.Helper()
	pass := lastOf(snippet.Passes(t, files))
	if tamper != nil {
		tamper(pass)
	}
	result := lint.Run(pass, lint.Options{Checks: checks})
	for _, f := range result.Findings {
		findings = append(findings, fmt.Sprintf("%d: %s", f.File.Line(f.Node.Pos()), f.Text()))
	}
	return findings, result.Problems
}

func expect(t *testing.T, got []string, prefixes ...string) {
	t.Helper()
	if !slices.EqualFunc(got, prefixes, strings.HasPrefix) {
		t.Errorf("got findings %q, want ones that start with %q", got, prefixes)
	}
}

func repeat(n int, line func(i int) string) string {
	var text strings.Builder
	for i := range n {
		text.WriteString(line(i))
	}
	return text.String()
}

func caseList(n int) string {
	return repeat(n, func(i int) string { return fmt.Sprint(i+1, ", ") }) + "0"
}

func TestPanicCostsOnlyItsFunction(t *testing.T) {
	files := snippet.Files{
		"dep/dep.go": "package dep\n\nfunc One() byte { return 1 }\n",
		"a.go": `package a

import "m/dep"

//bitlint:nooverflow
func unlucky() byte { return dep.One() + 1 }

func other(x byte) bool { return x&8 == 1 }
`,
	}
	findings, problems := run(t, files, checks.Defaults(), func(pass *analysis.Pass) {
		pass.ImportObjectFact = func(types.Object, analysis.Fact) bool { panic("planted") }
	})
	expect(t, findings, "6: nooverflow: m.unlucky is not proved free of overflow", "8: bittest")
	if len(problems) != 1 || !problems[0].Fatal || problems[0].Message != "internal error in m.unlucky: planted" {
		t.Errorf("got problems %+v", problems)
	}
}

func TestFunctionPastTheLimitIsNeverPassed(t *testing.T) {
	files := snippet.Files{"a.go": `package a

//bitlint:nooverflow
func huge(x int) int { switch x { case ` + caseList(lower.MostBranches) + `: }; return 2 }

func caller(x int) bool { return huge(x)&1 != 0 || x&8 == 1 }
`}
	findings, problems := run(t, files, checks.Defaults(), nil)
	expect(t, findings, "4: nooverflow: m.huge is not proved free of overflow: it is too large", "6: bittest: x&8")
	if len(problems) != 1 || !problems[0].Fatal {
		t.Errorf("got problems %+v, want one that fails the run", problems)
	}
}

// Each pass round this loop carries the change one variable further.
func TestLoopThatDoesNotSettleStaysSound(t *testing.T) {
	const n = 600
	files := snippet.Files{"a.go": "package a\nfunc slow(more func() bool, x byte) (bool, bool) {\n" +
		repeat(n+1, func(i int) string { return fmt.Sprintf("var v%d byte; ", i) }) + "\nfor more() { " +
		repeat(n, func(i int) string { return fmt.Sprintf("v%d = v%d; ", i, i+1) }) + fmt.Sprintf("v%d = 1 }\n", n) +
		"return v0&1 != 0, x&8 == 1\n}\n"}
	findings, problems := run(t, files, checks.Defaults(), nil)
	expect(t, findings, "5: bittest: x&8")
	if len(problems) != 1 || !strings.Contains(problems[0].Message, "did not settle") {
		t.Errorf("got problems %+v", problems)
	}
}

// A function with very many branches has its variables lifted another way.
func TestManyBranchesChangeNoFinding(t *testing.T) {
	opening := regexp.MustCompile(`(?m)^func [a-z]\w*\(.*\{$`)
	for _, name := range []string{"bittest/tests.go", "wrap/wrap.go", "traps/traps.go"} {
		content, err := os.ReadFile("../../testdata/src/" + name)
		if err != nil {
			t.Fatal(err)
		}
		// Branches in a closure count too, and leave the function's own code as it is.
		padded := opening.ReplaceAllString(string(content), "$0 _ = func(v any) { switch v { case "+caseList(1000)+": } }")
		want, _ := run(t, snippet.Files{"a.go": string(content)}, checks.Defaults(), nil)
		got, problems := run(t, snippet.Files{"a.go": padded}, checks.Defaults(), nil)
		if !slices.Equal(got, want) || len(problems) > 0 {
			t.Errorf("%s: got %q and %v, want %q", name, got, problems, want)
		}
	}
}
