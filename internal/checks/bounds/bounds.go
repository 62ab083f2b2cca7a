// Package bounds reports run-time checks that some input makes fail, with that input.
package bounds

import (
	_ "embed"
	"fmt"
	"go/types"
	"strings"

	"github.com/bitlint/bitlint/internal/input/machine"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/witness"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/provenance"
)

//go:embed bounds.md
var page string

// Check is the bounds check.
var Check = &kit.Check{
	Page: kit.ReadPage(page), Severity: kit.Error, Default: true, Claim: kit.Witness,
	Rules: silences.Rules(), Search: search,
	Profile: kit.Profile{
		Title: "InputOutOfBounds", Precision: kit.High, Security: 7.5,
		Tags: []string{"correctness", "external/cwe/cwe-129", "external/cwe/cwe-369", "external/cwe/cwe-1284"},
	},
}

var silences = kit.Silences[*witness.Witness]{{
	Name:   "recovered",
	Reason: "A caller that recovers has turned the panic into an error.",
	Covers: func(_ *kit.Pass, w *witness.Witness) bool { return w.IsRecovered },
}, {
	Name:   "multiplied-elsewhere",
	Reason: "A product that a helper's loop builds up is for that helper to limit, and `overflow` speaks there.",
	Covers: func(_ *kit.Pass, w *witness.Witness) bool { return w.IsForeignProduct && w.Result == "" },
}}

func search(c *kit.Pass) {
	shown := map[ir.ID]bool{}
	for i := range int32(len(c.Steps)) {
		r, ok := riskAt(c, i)
		if !ok || shown[c.Unconverted(r.operand.ID)] || c.IsReported(r.at) || c.HasCause(r.operand.ID, nil) {
			continue
		}
		w := find(c, r)
		if w == nil || silences.Hold(c, r.at, w) {
			continue
		}
		shown[c.Unconverted(r.operand.ID)] = c.Once(r.at)
		c.Show(r.at, fmt.Sprintf("panics%s: %s; %s", given(w), w.Cause(), repair(c, r, w)), w)
	}
}

func find(c *kit.Pass, r risk) *witness.Witness {
	isReachable := r.canExceed || r.canBeZero || c.Searcher.CanNegate(r.operand.Expr)
	if trail := c.Searcher.Of(c.Unit.Unit, r.traced(c)); trail != nil && isReachable {
		if w := c.Ask(witness.Question{At: r.at, Trail: trail}); w != nil {
			return w
		}
		if w := findInDigits(c, r, trail); w != nil {
			return w
		}
	}
	if r.alwaysExceeds || r.canExceed && hasLiteralMask(c, r) {
		return c.Ask(witness.Question{At: r.at, Mode: machine.OnAnything})
	}
	return nil
}

// findInDigits looks for a number that is negative because a helper has read too many digits.
func findInDigits(c *kit.Pass, r risk, trail provenance.Trail) *witness.Witness {
	for _, hop := range trail {
		if hop.To == nil || hop.To.Kind() != types.ResultVar || hop.Unit == c.Unit.Unit {
			continue
		}
		if step := c.Searcher.DigitStep(hop.Unit); step != nil {
			w := c.Ask(witness.Question{
				Unit: hop.Unit, At: step, Wraps: true, Trail: trail, Rounds: witness.LongestNumber,
				Least: witness.Panics, Fault: r.at,
			})
			if w != nil && strings.HasPrefix(w.Value, "-") {
				return w
			}
		}
	}
	return nil
}

// hasLiteralMask recognises regs[op>>8&0x1f], whose mask is there to fit the array.
func hasLiteralMask(c *kit.Pass, r risk) bool {
	mask, ok := c.Definition(c.Unconverted(r.operand.ID))
	return ok && r.kind == machine.Index && (mask.Op == ir.And || mask.Op == ir.Rem) && c.IsLiteral(mask.Right)
}

// given names the input, if that is short.
func given(w *witness.Witness) string {
	const longest = 48
	var parts []string
	for _, input := range w.Inputs() {
		parts = append(parts, input.Name+" = "+input.Value)
	}
	if text := strings.Join(parts, ", "); text != "" && len(text) <= longest {
		return " for " + text
	}
	return " for some input"
}

func repair(c *kit.Pass, r risk, w *witness.Witness) string {
	guard := "< " + w.Limit
	switch {
	case w.Check == machine.Divisor:
		guard = "!= 0"
	case strings.HasPrefix(w.Value, "-"):
		guard = ">= 0"
	case w.Check != machine.Index:
		guard = "<= " + w.Limit
	}
	return fmt.Sprintf("check that %s %s first", c.Text(r.operand.Expr), guard)
}
