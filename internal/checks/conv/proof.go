package conv

import (
	"github.com/bitlint/bitlint/internal/facts/prover"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// Proofs finds the conversions that are proved to keep their value, which is more than that Check is silent.
// The user never sees its findings: they decide which of gosec's comments are needless.
var Proofs = &kit.Check{Claim: kit.Proof, Arithmetic: func(c *kit.Pass, s view.Site) {
	// Where a type differs between builds, the comment is likely there for another one.
	hasSteadyTypes := !c.Nodes[s.X].TypeVaries && !c.Nodes[s.Node].TypeVaries
	if s.Op == ir.Convert && hasSteadyTypes && c.Safe(s.Index, prover.Thorough) {
		c.Add(kit.Finding{Node: s.Syntax})
	}
}}
