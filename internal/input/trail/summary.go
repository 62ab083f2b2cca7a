package trail

import (
	"cmp"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/input/formula"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// A summary says what a function gives, tests and demands, as formulas over its parameters.
type summary struct {
	outcomes []*outcome
	demands  []*demand
	// tests holds what it looks at on any path, and isPartial is set if some paths are left out.
	tests     *expr
	isPartial bool
	// readsBuffer is set if it returns bytes of a buffer whose length it has tested, or a number made of those.
	readsBuffer bool
}

// handsOn reports whether a caller gets what the function has read or decoded, or has to answer for text. The summary may be nil.
func (s *summary) handsOn() bool {
	isOfInput := func(d *demand) bool { return d.fails.Origins.Has(formula.FromText|formula.FromRead) || d.buffer != nil }
	writesInput := func(w write) bool { return isInput(w.value) }
	givesInput := func(o *outcome) bool {
		return !o.fails && (slices.ContainsFunc(o.results, isInput) || slices.ContainsFunc(o.writes, writesInput))
	}
	return s != nil && (s.readsBuffer || slices.ContainsFunc(s.demands, isOfInput) || slices.ContainsFunc(s.outcomes, givesInput))
}

// isInput reports whether a value is read, or is or holds a number that is decoded from text.
func isInput(e *expr) bool {
	if e = e.Plain(); e.Kind == formula.WithField {
		return isInput(e.Z) || isInput(e.X)
	}
	isDecoded := e.Origins.Has(formula.FromText) && e.Type.IsInteger() && !e.Origins.Has(formula.FromUnknown)
	return isDecoded || e.Origins.Has(formula.FromRead)
}

// An outcome is one way for a function to return.
type outcome struct {
	guards  []guard
	results []*expr
	writes  []write
	fails   bool

	path *state
}

// A write is what an address holds when a function returns.
type write struct{ address, value *expr }

// These bound a summary.
const (
	mostSuccesses = 6
	mostFailures  = 2
	mostDemands   = 24
	mostGuards    = 96
	mostFormulas  = 400
)

func (r *run) finish(s *state, exit *ssa.Return) {
	o := &outcome{results: r.values(s, exit.Results), path: s}
	for _, result := range o.results {
		r.noteHandedOn(s, result)
	}
	if last := len(o.results) - 1; last >= 0 && isError(exit.Results[last].Type()) {
		switch isNil := r.IsNil(o.results[last]); {
		case r.refutes(s.trace, r.Not(isNil)):
			o.results[last] = r.Zero()
		case r.refutes(s.trace, isNil):
			if o.fails = true; o.results[last].Plain().Kind != formula.Boxed {
				o.results[last] = r.Box(o.results[last], nil, r.fresh(0))
			}
		}
	} else if last > 0 && ir.TypeOf(exit.Results[last].Type()) == formula.Bool {
		o.fails = o.results[last].Plain().Is(0)
	}
	if r.outcomes = append(r.outcomes, o); !o.fails && !r.givesUp(exit) {
		if success := r.succeeding(s, o, exit); success != nil {
			r.demandUses(success)
			r.offerFields(success)
		}
	}
}

// succeeding returns the path on which a verdict that is still open turns out well, or nil.
func (r *run) succeeding(s *state, o *outcome, exit *ssa.Return) *state {
	last, success := len(o.results)-1, *s
	isGood := r.Truth(true)
	if last >= 0 && isError(exit.Results[last].Type()) {
		isGood = r.IsNil(o.results[last])
	} else if last >= 0 && ir.TypeOf(exit.Results[last].Type()) == formula.Bool && len(s.uses) == 0 {
		isGood = r.As(o.results[last], formula.Bool)
	}
	if !r.assume(&success, guard{holds: isGood, at: &site{Unit: r.unit}}) {
		return nil
	}
	return &success
}

// givesUp reports whether a function with no error to return leaves at once, and with nothing, after a test.
func (r *run) givesUp(exit *ssa.Return) bool {
	block := exit.Block()
	isEmpty := func(v ssa.Value) bool {
		c, ok := v.(*ssa.Const)
		return ok && r.constant(c).Is(0) && !isError(v.Type())
	}
	return len(block.Instrs) == 1 && len(block.Preds) > 0 && len(exit.Results) > 0 && isEmpty(exit.Results[0]) &&
		!isError(exit.Results[len(exit.Results)-1].Type())
}

// summarise takes the demands that are left for the callers.
func (r *run) summarise(open []*demand) *summary {
	var successes, failures []*outcome
	for _, o := range r.outcomes {
		if o.fails {
			failures = append(failures, o)
		} else {
			successes = append(successes, o)
		}
	}
	opacity := func(o *outcome) int { return o.path.opacity }
	sum := &summary{outcomes: slices.Concat(fewest(successes, mostSuccesses, opacity), fewest(failures, mostFailures, opacity))}
	sum.outcomes = slices.DeleteFunc(sum.outcomes, func(o *outcome) bool { return !r.seal(o) })
	r.pickAmong(sum.outcomes)
	sum.readsBuffer = slices.ContainsFunc(sum.outcomes, r.readsBuffer)
	var tested []*expr
	for _, list := range r.tested {
		for _, e := range list {
			if e.Origins.Has(formula.FromText|formula.FromState) && !slices.Contains(tested, e) {
				tested = append(tested, e)
			}
		}
	}
	sum.tests, sum.isPartial = r.All(r.condense(tested)...), r.hasDropped || len(sum.outcomes) < len(r.outcomes)
	urgency := func(d *demand) int {
		switch {
		case d.fails.Origins.Has(formula.FromRead):
			return 0
		case d.fails.Origins.Has(formula.FromText):
			return 1
		}
		return 2
	}
	// Each fault keeps its first path before any keeps a second.
	rank, seen := map[*demand]int{}, map[attempt]int{}
	for _, d := range open {
		rank[d] = seen[d.attempt()]
		seen[d.attempt()]++
	}
	slices.SortStableFunc(open, func(a, b *demand) int { return cmp.Or(rank[a]-rank[b], urgency(a)-urgency(b)) })
	sum.demands = open[:min(len(open), mostDemands)]
	return sum
}

func (r *run) readsBuffer(o *outcome) bool {
	if o.fails || len(o.results) == 0 || o.results[0].Origins.Has(formula.FromUnknown) {
		return false
	}
	first := o.results[0].Plain()
	if first.Kind == formula.Slice {
		owner := first.X.Owner()
		return owner.Kind == formula.Base && r.measured[owner.X] && r.texts[owner.X] && !r.isWritten(owner.X)
	}
	return first.Type.IsInteger() && slices.ContainsFunc(r.Leaves(first), func(leaf *expr) bool {
		text := textOfByte(leaf)
		return text != nil && !r.isWritten(text) && slices.ContainsFunc(o.guards, func(g guard) bool { return r.testsLength(g, text) })
	})
}

// seal keeps of a path what its caller can see. It reports false if that is too much.
func (r *run) seal(o *outcome) bool {
	path, seeds := o.path, slices.Clone(o.results)
	var owners []*expr
	var local []write
	for m := path.memory; m != nil; m = m.Older {
		if slices.Contains(owners, m.Owner) {
			continue
		}
		if owners = append(owners, m.Owner); m.Owner.Origins.Has(formula.FromText | formula.FromState) {
			o.writes, seeds = append(o.writes, write{m.Owner, m.Value}), append(seeds, m.Value)
		} else {
			local = append(local, write{m.Owner, m.Value})
		}
	}
	for seen := 0; seen < len(seeds) && len(local) > 0; {
		unseen := seeds[seen:]
		seen = len(seeds)
		r.Walk(func(e *expr) bool {
			if i := slices.IndexFunc(local, func(w write) bool { return w.address == e }); i >= 0 {
				o.writes, seeds, local = append(o.writes, local[i]), append(seeds, local[i].value), slices.Delete(local, i, i+1)
			}
			return true
		}, unseen...)
	}
	o.guards = r.relevant(path.trace, seeds)
	o.path = &state{opacity: path.opacity}
	return !r.isTooLarge(o.guards, seeds...)
}

func (r *run) isTooLarge(guards []guard, others ...*expr) bool {
	for _, g := range guards {
		others = append(others, g.holds, g.shield)
	}
	return len(guards) > mostGuards || r.Size(mostFormulas, others...) > mostFormulas
}

// pickAmong notes on the results that are constants which guards have picked them.
func (r *run) pickAmong(outcomes []*outcome) {
	for _, o := range outcomes {
		for i, result := range o.results {
			var by *expr
			for _, other := range outcomes {
				if other.fails != o.fails || other.results[i].Plain() == result.Plain() {
					continue
				}
				for _, g := range o.guards {
					if g.at != nil && !slices.ContainsFunc(other.guards, func(theirs guard) bool { return theirs.holds == g.holds }) {
						by = r.All(by, g.holds)
					}
				}
			}
			if !o.fails {
				o.results[i] = r.Pick(result, by)
			}
		}
	}
}

// relevant returns the guards that a caller can decide, and those that speak of what some formulas do.
func (r *run) relevant(t *trace, seeds []*expr) []guard {
	roots := map[*expr]bool{}
	rootsOf := func(list ...*expr) (found []*expr) {
		r.Walk(func(e *expr) bool {
			if formula.Unknown <= e.Kind && e.Kind <= formula.Derived {
				found = append(found, e)
			}
			return e.Origins != 0
		}, list...)
		return found
	}
	for _, root := range rootsOf(seeds...) {
		roots[root] = true
	}
	type candidate struct {
		*trace
		roots  []*expr
		isKept bool
	}
	var all []candidate
	for ; t != nil; t = t.older {
		isSuperseded := len(t.forms) == 1 && t.at == nil && slices.ContainsFunc(all, func(later candidate) bool {
			return len(later.forms) == 1 && later.holds.Op != ir.Ne &&
				later.forms[0].IsParallel(&t.forms[0]) && !later.forms[0].Constant().Less(t.forms[0].Constant())
		})
		if !isSuperseded {
			all = append(all, candidate{trace: t, roots: rootsOf(t.holds, t.shield)})
		}
	}
	for grew := true; grew; {
		grew = false
		for i := range all {
			c := &all[i]
			if c.isKept || !r.isForCaller(c.guard) && !slices.ContainsFunc(c.roots, func(root *expr) bool { return roots[root] }) {
				continue
			}
			c.isKept = true
			for _, root := range c.roots {
				grew, roots[root] = grew || !roots[root], true
			}
		}
	}
	var kept []guard
	for _, c := range slices.Backward(all) {
		if c.isKept {
			kept = append(kept, c.guard)
		}
	}
	return kept
}

// isForCaller reports whether a guard looks at what the function is given, other than through a reader.
func (r *run) isForCaller(g guard) bool {
	looksAtGiven := func(e *expr) bool {
		return e != nil && (e.Origins.Has(formula.FromText|formula.FromState) ||
			e.Origins.Has(formula.FromUnknown) && e.Origins.Has(formula.NeedsCaller))
	}
	if g.shield != nil {
		return looksAtGiven(g.shield) || g.shield.Kind == formula.Const
	}
	return looksAtGiven(g.holds) && (g.at != nil || !g.holds.Origins.Has(formula.FromUnknown))
}
