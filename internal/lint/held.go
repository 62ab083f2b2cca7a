package lint

import (
	"cmp"
	"go/ast"
	"slices"

	"github.com/bitlint/bitlint/internal/kit"
)

// The rules that hold for every check.
var (
	otherBuilds = &kit.Rule{Name: "other-builds", Reason: "It does not hold on every build and for every type argument."}
	generated   = &kit.Rule{Name: "generated", Reason: "Generated files get no findings."}
	ignored     = &kit.Rule{Name: "ignored", Reason: "A comment switches it off."}
	skippedKind = &kit.Rule{Name: "conv-skip", Reason: "The settings leave out conversions of this kind."}
	leftOut     = &kit.Rule{Name: "left-out", Reason: "Code that does not build may test the input, or otherwise explain it."}
	sameMistake = &kit.Rule{Name: "same-mistake",
		Reason: "It lies inside a reported bug, and one mistake gives one finding."}
)

func isHeld(f kit.Finding) bool { return f.HeldBy != nil }

// heldAmong returns, once each, the candidates of this build that did not become findings.
func heldAmong(candidates, findings []kit.Finding) (held []kit.Finding) {
	seen := index(findings)
	for _, f := range candidates {
		key := findingKey{f.Check, f.Node}
		if _, ok := seen[key]; !ok {
			f.HeldBy = cmp.Or(f.HeldBy, otherBuilds)
			seen[key], held = f, append(held, f)
		}
	}
	return held
}

// holdEchoes sorts findings and holds back those inside a reported bug: the
// mask in a test that cannot succeed is part of the same mistake.
func holdEchoes(findings []kit.Finding) {
	slices.SortStableFunc(findings, func(a, b kit.Finding) int {
		return cmp.Or(cmp.Compare(a.Node.Pos(), b.Node.Pos()), cmp.Compare(b.Node.End(), a.Node.End()),
			cmp.Compare(a.Check.Severity, b.Check.Severity), cmp.Compare(a.Check.Name, b.Check.Name))
	})
	var bug ast.Node
	for i, f := range findings {
		switch {
		case f.Check.Claim == kit.Proof || f.Check.Claim == kit.Doubt || isHeld(f):
		case bug != nil && f.Node.End() <= bug.End():
			findings[i].HeldBy = sameMistake
		case f.Check.Severity == kit.Error && f.Check.Claim == kit.EveryBuild:
			bug = f.Node
		}
	}
}
