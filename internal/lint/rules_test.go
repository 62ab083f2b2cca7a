package lint_test

import (
	"strings"
	"testing"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/lint"
	"github.com/bitlint/bitlint/internal/skeleton/snippet"
)

// TestEveryRuleIsNeeded switches off each silence rule in turn. Some case must then get a new finding.
func TestEveryRuleIsNeeded(t *testing.T) {
	for _, c := range checks.All {
		pass := lastOf(snippet.Folder(t, "../../testdata/src/"+c.Name))
		findings := func(without string) int {
			return len(lint.Run(pass, lint.Options{Checks: kit.Set{c: true}, Without: without, NoFacts: true}).Findings)
		}
		usual := findings("")
		for _, rule := range c.Rules {
			if name := c.Name + "/" + rule.Name; findings(name) <= usual {
				t.Errorf("no case in testdata/src/%s needs the rule %s", c.Name, name)
			}
		}
	}
}

func TestRulesAreNamedAndExplained(t *testing.T) {
	for _, c := range checks.All {
		seen := map[string]bool{}
		for _, rule := range c.Rules {
			if seen[rule.Name] || !strings.HasSuffix(rule.Reason, ".") || strings.Contains(rule.Reason, ". ") {
				t.Errorf("%s/%s needs a name of its own, and one sentence for its reason", c.Name, rule.Name)
			}
			seen[rule.Name] = true
		}
	}
}
