// Package safeadd lists the additions that cannot overflow.
package safeadd

import (
	_ "embed"
	"fmt"

	"github.com/bitlint/bitlint/internal/facts/prover"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

//go:embed safeadd.md
var page string

// Check is the safeadd check.
var Check = &kit.Check{
	Page: kit.ReadPage(page), Severity: kit.Note, Claim: kit.Proof,
	Arithmetic: inspect,
	Profile:    kit.Profile{Title: "ProvedAddition", Precision: kit.VeryHigh, Tags: []string{"audit"}},
}

func inspect(c *kit.Pass, s view.Site) {
	if s.Op != ir.Add || !c.Safe(s.Index, prover.Quick) {
		return
	}
	if c.CountProofs {
		c.Add(kit.Finding{Node: s.Syntax})
		return
	}
	predicate := "cannot overflow " + wording.ResultType(c.Func, s)
	// The range for one type argument says nothing of the others.
	if c.TypeArgs == nil {
		predicate += fmt.Sprintf(": the sum is %s", wording.InRange(c.Value(s, s.Node), c.Sign(s.Node)))
	} else {
		predicate += " for any type argument"
	}
	c.Report(s.Syntax, predicate)
}
