// Package bounds reports run-time checks that some input makes fail, with that input.
package bounds

import (
	_ "embed"
	"fmt"
	"strings"

	"github.com/bitlint/bitlint/internal/input/machine"
	"github.com/bitlint/bitlint/internal/input/trail"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/witness"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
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

var silences = kit.Silences[*witness.Witness]{kit.Recovered(func(w *witness.Witness) bool { return w.IsRecovered })}

func search(c *kit.Pass) {
	faults, shown := c.Faults(c.Searcher.Trails, trail.BadNumber), map[ir.ID]bool{}
	for i := range int32(len(c.Steps)) {
		r, ok := riskAt(c, i)
		if !ok || shown[c.Unconverted(r.operand.ID)] || c.IsReported(r.at) || c.HasCause(r.operand.ID, nil) {
			continue
		}
		w := find(c, r, faults)
		if w == nil || silences.Hold(c, r.at, w) {
			continue
		}
		shown[c.Unconverted(r.operand.ID)] = c.Once(r.at)
		c.Show(r.at, fmt.Sprintf("panics%s: %s; %s", w.Given(c.Package, c.File), w.Cause(), repair(c, r, w)), w)
	}
	for _, f := range faults {
		if w := witness.OfTrail(f); f.Place.Node == nil && !silences.Hold(c, f.At.Node, w) && c.Once(f.At.Node) {
			given, place := w.Given(c.Package, c.File), witness.Place(c.Package, c.File, f.Place)
			c.Show(f.At.Node, fmt.Sprintf("panics%s: on %s %s; refuse that before the call", given, place, w.Cause()), w)
		}
	}
}

func find(c *kit.Pass, r risk, faults []*trail.Fault) *witness.Witness {
	for _, f := range faults {
		if f.Place.Node == r.at && r.explains(f) {
			return c.Upgrade(witness.OfTrail(f))
		}
	}
	if r.alwaysExceeds || r.canExceed && hasLiteralMask(c, r) {
		return c.Ask(witness.Question{At: r.at, Mode: machine.OnAnything})
	}
	return nil
}

// hasLiteralMask recognises regs[op>>8&0x1f], whose mask is there to fit the array.
func hasLiteralMask(c *kit.Pass, r risk) bool {
	mask, ok := c.Definition(c.Unconverted(r.operand.ID))
	return ok && r.kind == ir.IndexCheck && (mask.Op == ir.And || mask.Op == ir.Rem) && c.IsLiteral(mask.Right)
}

func repair(c *kit.Pass, r risk, w *witness.Witness) string {
	guard := "< " + w.Limit
	switch {
	case w.Check == ir.DivisorCheck:
		guard = "!= 0"
	case strings.HasPrefix(w.Value, "-"):
		guard = ">= 0"
	case w.Check == ir.SizeCheck:
		return "limit " + c.Text(r.operand.Expr) + " first"
	case w.Check == ir.OrderCheck:
		guard = "<= " + c.Text(r.next)
	case !isFixed(c, r.at):
		guard = map[bool]string{true: "<", false: "<="}[w.Check == ir.IndexCheck] + " len(" + c.Text(sequenceOf(r.at)) + ")"
	case w.Check != ir.IndexCheck:
		guard = "<= " + w.Limit
	}
	return fmt.Sprintf("check that %s %s first", c.Text(r.operand.Expr), guard)
}
