package lint_test

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/skeleton/snippet"
)

var update = flag.Bool("update", false, "rewrite the checks in docs/checks.md")

func TestExamplesInTheManual(t *testing.T) {
	for _, c := range checks.Documented() {
		chosen := checks.Defaults()
		chosen[c] = true
		faulty, _ := run(t, snippet.Files{"a.go": "package a\n\n" + c.Faulty}, chosen, nil)
		if len(faulty) != 1 || !strings.Contains(faulty[0], ": "+c.Name+": ") {
			t.Errorf("the faulty example of %s gets %q", c.Name, faulty)
		}
		if fixed, _ := run(t, snippet.Files{"a.go": "package a\n\n" + c.Correct}, chosen, nil); len(fixed) > 0 {
			t.Errorf("the fixed example of %s gets %q", c.Name, fixed)
		}
	}
}

func TestManualMatchesTheChecks(t *testing.T) {
	const name = "../../docs/checks.md"
	const marker = "<!-- The rest is written from the checks' source by: go test ./internal/lint -update -->\n"
	content, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	introduction, _, _ := strings.Cut(string(content), marker)
	var want strings.Builder
	want.WriteString(introduction + marker + "\n## The checks\n\n| check | status | reports |\n|---|---|---|\n")
	for _, c := range checks.Documented() {
		fmt.Fprintf(&want, "| [`%s`](#%[1]s) | %s | %s |\n", c.Name, c.Status(), strings.ReplaceAll(c.Summary, "|", `\|`))
	}
	for _, c := range checks.Documented() {
		fmt.Fprintf(&want, "\n### %s\n\n%s", c.Name, c.Brief())
	}
	if *update {
		if err := os.WriteFile(name, []byte(want.String()), 0o644); err != nil {
			t.Fatal(err)
		}
	} else if string(content) != want.String() {
		t.Error("docs/checks.md is out of date; run: go test ./internal/lint -update")
	}
}
