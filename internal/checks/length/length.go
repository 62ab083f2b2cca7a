// Package length reports tests of a length that do not cover the access that they are there for.
package length

import (
	_ "embed"
	"fmt"
	"strconv"

	"github.com/bitlint/bitlint/internal/input/trail"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/witness"
)

//go:embed length.md
var page string

// Check is the length check.
var Check = &kit.Check{
	Page: kit.ReadPage(page), Severity: kit.Error, Default: true, Claim: kit.Witness,
	Rules: silences.Rules(), File: inspectSights, Search: search,
	Profile: kit.Profile{
		Title: "LengthNotCovered", Precision: kit.High, Security: 7.5,
		Tags: []string{"correctness", "external/cwe/cwe-125", "external/cwe/cwe-130", "external/cwe/cwe-193"},
	},
}

var silences = kit.Silences[*witness.Witness]{kit.Recovered(func(w *witness.Witness) bool { return w.IsRecovered })}

func search(c *kit.Pass) {
	for _, f := range c.Faults(c.Searcher.Trails, trail.ShortInput) {
		w := witness.OfTrail(f)
		if silences.Hold(c, f.At.Node, w) {
			continue
		}
		c.Show(f.At.Node, fmt.Sprintf("panics%s: %s; %s", given(c, w), checked(c, w), repair(c, f)), c.Upgrade(w))
	}
}

func given(c *kit.Pass, w *witness.Witness) string {
	f := w.Trail
	if !f.HasLength {
		return w.Given(c.Package, c.File)
	}
	text := " for a length of " + strconv.FormatInt(f.Length, 10)
	if len(f.Readings) > 0 {
		text += w.Condition(c.Package, c.File)
	}
	return text
}

// checked says what the access needs, and what has been tested.
func checked(c *kit.Pass, w *witness.Witness) string {
	f, need := w.Trail, w.Cause()
	if f.Needed > 0 {
		need = fmt.Sprintf("it needs %d", f.Needed)
	}
	if f.Passed == nil {
		return need + ", and nothing tests the length first"
	}
	return fmt.Sprintf("%s, and %s tests only %s", need, witness.Place(c.Package, c.File, f.Passed), witness.Text(f.Passed))
}
