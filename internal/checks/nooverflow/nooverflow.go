// Package nooverflow makes proof a gate for the functions that ask for it.
package nooverflow

import (
	_ "embed"
	"go/ast"
	"go/types"

	"github.com/bitlint/bitlint/internal/facts/prover"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

//go:embed nooverflow.md
var page string

// Check is the nooverflow check.
var Check = &kit.Check{
	Page: kit.ReadPage(page), Severity: kit.Error, Default: true, Claim: kit.Doubt,
	Rules: silences.Rules(), Operation: inspect,
	Profile: kit.Profile{
		Title: "UnprovedArithmetic", Precision: kit.Medium, Security: 5,
		Tags: []string{"correctness", "external/cwe/cwe-190"},
	},
}

var silences = kit.Silences[view.Site]{{
	Name:   "word-in-pieces",
	Reason: "Pieces that together keep all the bits of a word lose nothing.",
	Covers: func(c *kit.Pass, s view.Site) bool { return s.Op == ir.Convert && shape.IsPiece(c.Func, s) },
}, {
	Name:   "tested-afterwards",
	Reason: "An overflow does no harm if a test for it follows, and the result is used only where that has passed.",
	Covers: func(c *kit.Pass, s view.Site) bool { return c.Caught(s.Index) },
}}

func inspect(c *kit.Pass, s view.Site) {
	isOtherType := !c.Tracks(s.Node) && c.TypeArgs != nil // a type argument that is no integer
	switch {
	case !c.Marked || !s.Op.CanOverflow() || !c.Nodes[s.Node].Type.IsInteger() || isOtherType:
	case !c.IsOperation(s.Node):
		if !isAddress(c, s.Left) {
			c.Report(s.Syntax, "is not proved safe: nothing is known of "+c.Text(s.Left))
		}
	case !c.Safe(s.Index, prover.Thorough) && !silences.Hold(c, s.Syntax, s):
		c.Report(s.Syntax, "is not proved to fit "+wording.ResultType(c.Func, s)+": "+doubt(c, s))
	}
}

func doubt(c *kit.Pass, s view.Site) string {
	switch example := wording.Counterexample(c.Facts, c.File, s.Index); {
	case example == "":
		return c.Text(s.Left) + " is " + wording.InRange(c.Value(s, s.X), c.Sign(s.X))
	case s.Op == ir.Convert:
		return example + "; " + wording.ConversionDoubt(c.Func, s)
	default:
		return example
	}
}

func isAddress(c *kit.Pass, e ast.Expr) bool {
	return types.Identical(c.TypeOf(e).Underlying(), types.Typ[types.UnsafePointer])
}
