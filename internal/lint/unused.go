package lint

import (
	"go/ast"
	"slices"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/checks/conv"
	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/directive"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// unusedComments returns those of a file that silence nothing, given its units and all their findings.
func (r *linter) unusedComments(directives *directive.Directives, units []*source.Unit, findings []kit.Finding) []directive.Fault {
	ranDefaults := !slices.ContainsFunc(checks.All, func(c *kit.Check) bool { return c.Default && !r.Checks[c] })
	unused := directives.Unused(func(name string) bool { return r.Checks[checks.Named(name)] }, ranDefaults)
	if !r.Checks[conv.Check] {
		return unused
	}
	proofs := map[*source.Unit]map[findingKey]kit.Finding{}
	isProved := func(conversion ast.Node) bool {
		at := slices.IndexFunc(units, func(unit *source.Unit) bool { return view.Within(conversion, unit.Node) })
		isDoubted := slices.ContainsFunc(findings, func(f kit.Finding) bool { return f.Check == conv.Check && f.Node == conversion })
		if isDoubted || at < 0 {
			return false
		}
		if proofs[units[at]] == nil {
			proofs[units[at]] = index(r.proveConversions(units[at]))
		}
		_, ok := proofs[units[at]][findingKey{conv.Proofs, conversion}]
		return ok
	}
	return append(unused, directives.NeedlessG115(isProved)...)
}

// proveConversions solves a unit once more, with the facts that conv had, so that its questions cost no check its budget.
func (r *linter) proveConversions(unit *source.Unit) (proofs []kit.Finding) {
	summaries, world := r.whole.Summaries, r.whole.World
	if unit.File.Test {
		summaries, world = r.summaries, flow.World{WordSize: world.WordSize}
	}
	summaries.Guard(unit, func() {
		u := &view.Unit{Unit: unit, Package: summaries.Source, Summaries: r.summaries}
		if q := (&inquiry{linter: r, unit: u, summaries: summaries, code: summaries.Build(unit)}); q.code != nil {
			q.inThisBuild(world, kit.Set{conv.Proofs: true})
			proofs = q.findings
		}
	})
	return proofs
}

func asFindings(faults []directive.Fault) (findings []kit.Finding) {
	for _, fault := range faults {
		findings = append(findings, kit.Finding{Check: checks.Directive, Node: fault.Comment, Message: fault.Message, Fix: fault.Fix})
	}
	return findings
}
