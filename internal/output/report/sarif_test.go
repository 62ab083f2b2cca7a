package report

import (
	"strings"
	"testing"

	"github.com/bitlint/bitlint/internal/checks"
)

func TestEveryCheckHasAProfile(t *testing.T) {
	for _, c := range checks.Documented() {
		p := c.Profile
		// SARIF forbids a name that repeats the identifier.
		hasTitle := p.Title != "" && !strings.EqualFold(p.Title, c.Name)
		if !hasTitle || p.Precision == "" || len(p.Tags) == 0 || p.Security < 0 || p.Security > 10 {
			t.Errorf("%s has the profile %+v", c.Name, p)
		}
	}
}
