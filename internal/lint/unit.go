package lint

import (
	"fmt"
	"go/ast"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/checks/nooverflow"
	"github.com/bitlint/bitlint/internal/checks/safeadd"
	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/facts/summary"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

func (r *linter) checkUnit(unit *source.Unit, marked bool) (findings []kit.Finding) {
	select {
	case <-r.Cancelled:
		return nil
	default:
	}
	if !marked && !r.isWorthAnalysing(unit) {
		return nil
	}
	obstacle := "it is too large"
	r.summaries.Guard(unit, func() {
		u := &view.Unit{Unit: unit, Package: r.summaries.Source, Summaries: r.summaries, Marked: marked}
		var built bool
		if findings, built = r.inquire(u); built {
			obstacle = ""
		} else {
			message := unit.Name() + " is too large to analyse"
			r.Problems = append(r.Problems, Problem{Node: header(unit), Message: message, Fatal: true})
		}
	})
	if r.summaries.Failures[unit] != nil {
		obstacle = "the analyzer failed on it"
	}
	if marked && obstacle != "" {
		message := fmt.Sprintf("%s is not proved free of overflow: %s", unit.Name(), obstacle)
		findings = append(findings, kit.Finding{Check: nooverflow.Check, Node: header(unit), Message: message})
	}
	return findings
}

// inquire runs each check with the facts that it may rest on. What today's
// callers and writers guarantee proves things safe, and makes nothing needless.
func (r *linter) inquire(unit *view.Unit) (findings []kit.Finding, built bool) {
	local, proofs := r.split(unit)
	degraded := false
	run := func(summaries *summary.Package, world flow.World, checks kit.Set) bool {
		q := &inquiry{linter: r, unit: unit, summaries: summaries, code: summaries.Build(unit.Unit)}
		if q.code == nil {
			return false
		}
		q.inThisBuild(world, checks)
		q.inOtherBuilds()
		findings, degraded = append(findings, q.result()...), degraded || q.degraded
		return true
	}
	if len(local) > 0 && !run(r.summaries, r.summaries.ThisBuild(), local) {
		return nil, false
	}
	if summaries, world := r.whole.For(unit.File); len(proofs) > 0 && !run(summaries, world, proofs) {
		return nil, false
	}
	if degraded {
		message := unit.Name() + " has loops that did not settle; what they change is taken as unknown"
		r.Problems = append(r.Problems, Problem{Node: header(unit.Unit), Message: message})
	}
	return findings, true
}

// split parts the checks into those that see one function, and those that see all that can be proved.
func (r *linter) split(unit *view.Unit) (local, proofs kit.Set) {
	local, proofs = kit.Set{}, kit.Set{}
	for _, c := range checks.All {
		switch {
		case !r.Checks[c] || c == nooverflow.Check && !unit.Marked:
		case c.Claim == kit.EveryBuild || c.Claim == kit.Witness:
			local[c] = true
		default:
			proofs[c] = true
		}
	}
	// A mere count is not worth the whole package's fixpoint.
	if r.CountAdditions && !r.Checks[safeadd.Check] {
		local[safeadd.Check] = true
	}
	return local, proofs
}

func header(unit *source.Unit) ast.Node {
	if decl, ok := unit.Node.(*ast.FuncDecl); ok {
		return decl.Name
	}
	return unit.Node.(*ast.ValueSpec).Names[0]
}
