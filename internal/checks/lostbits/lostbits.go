// Package lostbits reports operations that throw their data away.
package lostbits

import (
	_ "embed"
	"slices"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

//go:embed lostbits.md
var page string

// Check is the lostbits check.
var Check = &kit.Check{
	Page: kit.ReadPage(page), Severity: kit.Error, Default: true,
	Rules: slices.Concat(
		emptySilences.Rules(), unsetSilences.Rules(), zeroSilences.Rules(), wideningSilences.Rules(), constantSilences.Rules(),
	),
	File: inspectConstants, Arithmetic: inspect,
	Profile: kit.Profile{
		Title: "DiscardedBits", Precision: kit.High,
		Tags: []string{"correctness", "external/cwe/cwe-682"},
	},
}

func inspect(c *kit.Pass, s view.Site) {
	var predicate string
	canEmpty := s.Op.IsBitwise() || s.Op == ir.Convert
	switch {
	case appliesShiftedZero(c, s):
		predicate = "changes no bit, since a shifted 0 is still 0; to clear a bit, use &^ with a shifted 1"
	case s.Op == ir.Convert && c.Width(s.Node) > c.Width(s.X):
		predicate = shiftedBeforeWidening(c, s)
	case s.Op == ir.Div && c.IsZero(s, s.Node) && !c.FollowsMistake(s.Node):
		predicate = emptyQuotient(c, s)
	case !canEmpty || !c.IsZero(s, s.Node) || c.FollowsMistake(s.Node):
	case s.Op == ir.Shl && c.IsLiteral(s.Left) && c.IsZero(s, s.X):
		predicate = shiftedZero(c, s)
	default:
		predicate = emptied(c, s)
	}
	if predicate == "" {
		return
	}
	// Terms of one expression lose their bits for one reason: its type is too narrow.
	if c.Blame(s.Node); c.Once(c.WholeExpression(s.Syntax)) {
		c.Report(s.Syntax, predicate)
	}
}
