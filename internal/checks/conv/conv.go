// Package conv reports conversions that may change a value.
package conv

import (
	_ "embed"

	"github.com/bitlint/bitlint/internal/facts/prover"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

//go:embed conv.md
var page string

// Check is the conv check.
var Check = &kit.Check{
	Page: kit.ReadPage(page), Severity: kit.Warning, Claim: kit.Doubt,
	Rules: silences.Rules(), Operation: inspect,
	Profile: kit.Profile{
		Title: "UnprovedConversion", Precision: kit.Low, Security: 4,
		Tags: []string{"audit", "external/cwe/cwe-681"},
	},
}

var silences = kit.Silences[view.Site]{{
	Name: "word-in-pieces",
	Reason: "Pieces that together keep all the bits of a word (`byte(x>>8), byte(x)`), also in a loop with a " +
		"fixed count, lose nothing.",
	Covers: func(c *kit.Pass, s view.Site) bool { return shape.IsPiece(c.Func, s) },
}, {
	Name:   "tested-afterwards",
	Reason: "A result that is converted back and compared, and used only where that test has passed, is the value itself.",
	Covers: func(c *kit.Pass, s view.Site) bool { return c.Caught(s.Index) },
}}

func inspect(c *kit.Pass, s view.Site) {
	convertsInteger := s.Op == ir.Convert && c.Nodes[s.X].Type.IsInteger() && c.Nodes[s.Node].Type.IsInteger()
	switch {
	case !convertsInteger || c.Marked: // there nooverflow speaks
	case !c.IsOperation(s.Node):
		if c.TypeArgs == nil {
			report(c, s, "is not proved to keep its value: it has too many type arguments to try")
		}
	case !c.Safe(s.Index, prover.Thorough) && !silences.Hold(c, s.Syntax, s):
		report(c, s, "can change the value: "+wording.ConversionDoubt(c.Func, s))
	}
}

func report(c *kit.Pass, s view.Site, predicate string) {
	f := c.Finding(s.Syntax, predicate)
	f.Kind = kindOf(c, s)
	c.Add(f)
}
