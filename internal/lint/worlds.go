package lint

import (
	"go/ast"
	"slices"

	"github.com/bitlint/bitlint/internal/checks/conv"
	"github.com/bitlint/bitlint/internal/checks/nooverflow"
	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/facts/prover"
	"github.com/bitlint/bitlint/internal/facts/summary"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// mostInstances bounds the combinations of type arguments that are tried.
// Past it, values of those types are unknown.
const mostInstances = 128

// instances returns each choice of type arguments, or one nil choice.
func instances(params [][]ir.Type) [][]ir.Type {
	all := [][]ir.Type{nil}
	for _, choices := range params {
		if len(all)*len(choices) > mostInstances {
			return [][]ir.Type{nil}
		}
		var longer [][]ir.Type
		for _, args := range all {
			for _, choice := range choices {
				longer = append(longer, append(slices.Clip(args), choice))
			}
		}
		all = longer
	}
	return all
}

type findingKey struct {
	check *kit.Check
	node  ast.Node
}

// An inquiry narrows or widens the findings of one unit, world by world.
type inquiry struct {
	linter    *linter
	unit      *view.Unit
	code      *ir.Func
	summaries *summary.Package
	// candidates holds what the first world found, and findings what is left of it.
	candidates, findings []kit.Finding
	degraded             bool
	// endless lists the conditions of the loops that are reported as endless.
	endless []ast.Node
	// perType marks the findings whose message differs between type arguments.
	perType map[findingKey]bool
}

// inThisBuild runs checks for every type argument, with what is known in one world.
func (q *inquiry) inThisBuild(world flow.World, checks kit.Set) {
	all := instances(q.code.TypeParams)
	q.candidates = q.inspect(world, all[0], checks)
	q.findings = slices.DeleteFunc(slices.Clone(q.candidates), isHeld)
	for _, args := range all[1:] {
		q.confirm(world, args, func(c *kit.Check) bool { return c.Claim != kit.Doubt })
		q.addDoubts(world, args, checks)
	}
}

// inOtherBuilds asks the other worlds only about what this build has found.
// Most functions have no finding, and need one pass.
func (q *inquiry) inOtherBuilds() {
	if q.code.ThisBuildOnly {
		q.findings = slices.DeleteFunc(q.findings, func(f kit.Finding) bool { return f.Check.Claim == kit.EveryBuild })
	}
	// The last world words the messages, so that is the one most like this build.
	here := q.unit.Package.WordSize
	sizes := slices.DeleteFunc(slices.Clone(q.unit.File.WordSizes), func(size int) bool { return size == here })
	for _, size := range append(sizes, here) {
		for _, args := range slices.Backward(instances(q.code.TypeParams)) {
			for _, isolated := range [...]bool{false, true} {
				world := flow.World{WordSize: size, Portable: true, Isolated: isolated}
				q.confirm(world, args, func(c *kit.Check) bool { return c.Claim == kit.EveryBuild && c.Isolated == isolated })
			}
		}
	}
}

// result returns the findings that have stood, and on request those that are held back.
func (q *inquiry) result() []kit.Finding {
	for i, f := range q.findings {
		if q.perType[findingKey{f.Check, f.Node}] {
			q.findings[i].Message += " (for one type argument, and likewise for the others)"
		}
	}
	if q.linter.keepHeld {
		return append(q.findings, heldAmong(q.candidates, q.findings)...)
	}
	return q.findings
}

// inspect runs checks in one world. If they find a loop endless, it looks again
// as if that loop could end, so that the code after it is checked too.
func (q *inquiry) inspect(world flow.World, args []ir.Type, checks kit.Set) (findings []kit.Finding) {
	const mostEndless = 16
	config := q.summaries.Config(world)
	if config.TypeArgs = args; q.unit.Marked {
		config.Effort = prover.Thorough
	}
	config.Endless = q.endless
	runner := q.linter.runner(checks)
	if !q.unit.File.Test && !world.Portable {
		runner.Searcher = q.linter.searcher
	}
	for _, f := range q.unit.Views(flow.Solve(q.code, config)) {
		findings, q.degraded = append(findings, runner.Func(f)...), q.degraded || f.Degraded
	}
	for _, f := range findings {
		if f.Endless && len(q.endless) < mostEndless && !slices.Contains(q.endless, f.Node) {
			q.endless = append(q.endless, f.Node)
		}
	}
	if len(q.endless) > len(config.Endless) {
		return q.inspect(world, args, checks)
	}
	return findings
}

// confirm drops the findings of the chosen checks that do not hold in a world.
func (q *inquiry) confirm(world flow.World, args []ir.Type, chosen func(*kit.Check) bool) {
	checks := kit.Set{}
	for _, f := range q.findings {
		if chosen(f.Check) {
			checks[f.Check] = true
		}
	}
	if len(checks) == 0 {
		return
	}
	there := index(q.inspect(world, args, checks))
	kept := q.findings[:0]
	for _, f := range q.findings {
		if same, ok := there[findingKey{f.Check, f.Node}]; ok && same.Verdict == f.Verdict {
			if args != nil && same.Message != f.Message {
				if q.perType == nil {
					q.perType = map[findingKey]bool{}
				}
				q.perType[findingKey{f.Check, f.Node}] = true
			}
			kept = append(kept, same)
		} else if !checks[f.Check] {
			kept = append(kept, f)
		}
	}
	q.findings = kept
}

// addDoubts adds what is not proved for one more choice of type arguments.
func (q *inquiry) addDoubts(world flow.World, args []ir.Type, checks kit.Set) {
	doubts := kit.Set{}
	for c := range checks {
		if c.Claim == kit.Doubt && (c != nooverflow.Check || q.unit.Marked) {
			doubts[c] = true
		}
	}
	if len(doubts) == 0 {
		return
	}
	known, chosen := index(q.findings), q.linter.Checks
	for _, f := range slices.DeleteFunc(q.inspect(world, args, doubts), isHeld) {
		isSame := func(other kit.Finding) bool { return other.Check == f.Check && other.Node == f.Node }
		if earlier, ok := known[findingKey{f.Check, f.Node}]; !ok {
			q.findings = append(q.findings, f)
		} else if conv.IsSkipped(earlier, chosen) && !conv.IsSkipped(f, chosen) { // the kind depends on the type argument
			q.findings[slices.IndexFunc(q.findings, isSame)] = f
		}
	}
}

func index(findings []kit.Finding) map[findingKey]kit.Finding {
	byKey := make(map[findingKey]kit.Finding, len(findings))
	for _, f := range findings {
		if !isHeld(f) {
			byKey[findingKey{f.Check, f.Node}] = f
		}
	}
	return byKey
}
