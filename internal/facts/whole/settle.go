package whole

import (
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// A variable that keeps growing is first joined, then widened to the constants of
// its writers, then to the limits of its type. Each round solves a writer at most
// once, so the work is linear in the package.
const (
	lastJoin      = 3
	lastThreshold = lastJoin + 3
	// mostRounds is where the variables of a group that has not settled are given up.
	mostRounds = 16
)

// settle finds the values of variables that depend on each other.
func (p *Package) settle(group []*vertex) {
	var variables []*variable
	var pairs []*pair
	var writers []*writer
	for _, member := range group {
		switch {
		case member.variable != nil:
			variables = append(variables, member.variable)
		case member.pair != nil:
			pairs = append(pairs, member.pair)
		default:
			writers = append(writers, member.writer)
		}
	}
	changed := map[*vertex]bool{}
	isStale := func(w *writer) bool { return slices.ContainsFunc(w.needs, func(v *vertex) bool { return changed[v] }) }
	for round := 0; round == 0 || len(changed) > 0; round++ {
		// Every writer of a round sees the same values, whatever their order.
		for _, w := range writers {
			if round == 0 || isStale(w) {
				p.solve(w)
			}
		}
		clear(changed)
		for _, v := range variables {
			if v.grow(round >= mostRounds, len(writers) > 0) {
				changed[&v.vertex] = true
			}
		}
		for _, k := range pairs {
			if k.loosen(round >= mostRounds) {
				changed[&k.vertex] = true
			}
		}
	}
	// The values hold now, so what the writers give under them wins back some of the widening.
	for _, v := range variables {
		if v.growth > lastJoin {
			v.value = v.inflow().Join(v.value.Meet(lattice.Const(v.value.Width(), 0)))
		}
	}
}

func (v *variable) inflow() lattice.Value {
	width := v.value.Width()
	value := lattice.Empty(width)
	for _, need := range v.needs {
		if need.writer.gives == nil {
			return lattice.Top(width)
		}
		if given, ok := need.writer.gives[v.object]; ok && given.Width() != width {
			return lattice.Top(width)
		} else if ok {
			value = value.Join(given)
		}
	}
	return value
}

// grow reports whether the writers' latest values change the variable.
func (v *variable) grow(givesUp, inCycle bool) bool {
	next := v.inflow()
	switch {
	case givesUp:
		next = lattice.Top(next.Width())
	case next.SubsetOf(v.value):
		return false
	case v.growth < lastJoin || !inCycle:
		next = v.value.Join(next)
	case v.growth < lastThreshold:
		next = v.value.Widen(next, v.thresholds())
	default:
		next = v.value.Widen(next, nil)
	}
	if next == v.value {
		return false
	}
	v.value = next
	v.growth++
	return true
}

// thresholds returns the constants that the variable's writers compare with or cut to, and their neighbours.
func (v *variable) thresholds() (found []uint64) {
	for _, need := range v.needs {
		code := need.writer.code
		for _, n := range code.Nodes {
			limits := n.Op.IsComparison() || n.Op == ir.Min || n.Op == ir.Max || n.Op == ir.Rem
			if limits && code.IsConst(n.Y) {
				limit := code.Nodes[n.Y].Aux
				found = append(found, limit-1, limit, limit+1)
			}
		}
	}
	return found
}

// solve leaves gives nil if the unit cannot be analysed.
func (p *Package) solve(w *writer) {
	if w.gives, w.excesses = nil, nil; w.code == nil {
		return
	}
	gives := map[*types.Var]lattice.Value{}
	isUncalled := slices.ContainsFunc(w.needs, func(v *vertex) bool { return v.variable != nil && v.variable.value.IsEmpty() })
	// The results of calls are taken without these facts, which are not final.
	config := p.Summaries.Config(p.Summaries.ThisBuild())
	config.Keeps = func(fields ir.Pair) []linear.Form { return p.pairs[fields].relations }
	config.Holds = func(v *types.Var) (value lattice.Value) {
		if known := p.variables[v]; known != nil {
			value = known.value
		}
		return value
	}
	p.Summaries.Guard(w.unit, func() {
		if !isUncalled {
			w.gather(flow.Solve(w.code, config), gives)
		}
		w.gives = gives
	})
}

func (w *writer) gather(facts *flow.Facts, gives map[*types.Var]lattice.Value) {
	for i, step := range facts.Steps {
		if step.Kind == ir.Keep && facts.Runs(int32(i)) {
			fields := facts.Pairs[step.Aux]
			for _, relation := range facts.Keeps(fields) {
				if amount := facts.MostKept(int32(i), relation, linear.Signed(largestSlack+1)); amount.Sign() > 0 {
					w.excesses = append(w.excesses, excess{fields, relation, amount})
				}
			}
		}
		if step.Kind != ir.Write || !facts.Runs(int32(i)) {
			continue
		}
		target, value := facts.Variables[step.Aux], facts.At(int32(i), step.Node)
		// A value of width 0 is not tracked, and stays so.
		if earlier, ok := gives[target]; ok && earlier.Width() != value.Width() {
			value = lattice.Value{}
		} else if ok && value.Width() != 0 {
			value = value.Join(earlier)
		}
		gives[target] = value
	}
	for i := range facts.Closures {
		if closure, runs := facts.SolveClosure(i); runs {
			w.gather(closure, gives)
		}
	}
}
