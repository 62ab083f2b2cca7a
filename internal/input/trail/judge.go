package trail

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/input/formula"
)

// A judge decides whether input can meet one demand, in the function that it has come up to.
type judge struct {
	*run
	d *demand
	// buffer is input because its length is tested. It may be nil.
	buffer  *expr
	classes map[*expr]class
	// isFree is set if all that the function is given counts as input, to see whether it contradicts itself.
	isFree bool

	// rules holds the guards that can be evaluated, and screens what the others may have refused.
	rules   []rule
	screens []*expr
	// direct lists what the failure is made from, and related adds what guards tie to that.
	direct, related []*expr
}

// A rule is a guard that can be evaluated.
type rule struct {
	guard
	leaves    []*expr
	isRelated bool
}

// conclude judges the demands of a function that has been run, and leaves the rest to its callers.
func (r *run) conclude() *summary {
	isClosure, fn := r.fn.Parent() != nil, r.unit.Func
	var open []*demand
	if len(r.demands) > 0 {
		r.isEntry = !isClosure && r.Census.IsEntry(fn)
		r.isRoot = r.isEntry || isClosure && !isCalled(r.fn) || !isClosure && !r.Census.HasCallers(fn) && !r.isDispatchedTo(fn)
	}
	stopsPanics := len(r.demands) > 0 && r.stopsPanics(fn)
	settled := map[attempt]bool{}
	for _, d := range r.demands {
		if settled[d.attempt()] {
			continue
		}
		d.guards, d.trace = r.relevant(d.trace, r.seedsOf(d)), nil
		d.isRecovered = d.isRecovered || stopsPanics
		if d.buffer = r.wholeBuffer(d.buffer); d.buffer == nil {
			d.buffer = r.wholeBuffer(r.bufferOf(d))
		}
		if r.isTooLarge(d.guards, d.fails) {
			continue
		}
		j := &judge{run: r, d: d, buffer: d.buffer, classes: map[*expr]class{}}
		fault, isOpen := j.decide()
		if (fault == nil || d.fails.Kind == formula.Const) && r.isSuspect(d) {
			fault = r.contradiction(d)
		}
		if fault != nil {
			r.faults, settled[d.attempt()] = append(r.faults, fault), fault.Cause != BadNumber || !r.mayYetWrap(d)
		} else if isOpen {
			open = append(open, d)
		}
	}
	return r.summarise(slices.DeleteFunc(open, func(d *demand) bool { return settled[d.attempt()] }))
}

// seedsOf returns what the guards of a demand must speak of. A fault that is certain on its path rests on every test there.
func (r *run) seedsOf(d *demand) []*expr {
	seeds := []*expr{d.fails, d.value, d.limit}
	for t := d.trace; t != nil && d.fails.Kind == formula.Const; t = t.older {
		if isWritten(t.at) {
			seeds = append(seeds, t.holds)
		}
	}
	return seeds
}

// mayYetWrap reports whether another path to the same fault has arithmetic that may be to blame.
func (r *run) mayYetWrap(d *demand) bool {
	return slices.ContainsFunc(r.demands, func(other *demand) bool { return other.at == d.at && other.value.Wrap != nil })
}

// leavesOf is Leaves, with a length in the place of each capacity that is input.
func (j *judge) leavesOf(numbers ...*expr) []*expr {
	leaves := j.Leaves(numbers...)
	for i, leaf := range leaves {
		if leaf.Kind == formula.Capacity && j.classOf(leaf) != opaque {
			leaves[i] = j.Length(leaf.X)
		}
	}
	return leaves
}

// valuesIn returns the leaves of a number without those that only say which element is meant.
func (j *judge) valuesIn(number *expr) (values []*expr) {
	j.Walk(func(e *expr) bool {
		if e.IsPath() && e.Kind != formula.Table {
			values = append(values, e)
		}
		return !e.IsPath()
	}, number)
	return values
}

func (j *judge) has(leaves []*expr, c class) bool {
	return slices.ContainsFunc(leaves, func(leaf *expr) bool { return j.classOf(leaf) == c })
}

func (j *judge) areChosen(leaves []*expr) bool {
	return !slices.ContainsFunc(leaves, func(leaf *expr) bool { return j.classOf(leaf) != chosen })
}

// decide returns a fault, or else whether a caller may yet show one.
func (j *judge) decide() (fault *Fault, isOpen bool) {
	d := j.d
	if j.direct = j.leavesOf(d.fails); j.has(j.direct, opaque) {
		j.end(Opaque, nil)
		return nil, false
	}
	isCertain := d.fails.Kind == formula.Const
	needsCaller := j.has(j.direct, pending) || d.fails.Origins.Has(formula.NeedsCaller) && j.has(j.direct, own) && !j.isCutFromBytes()
	if d.failure == gives && needsCaller || !isCertain && (!j.has(j.direct, chosen) || needsCaller && !j.isRoot) {
		if j.wantGift(); j.isRoot || !needsCaller {
			j.end(NotInput, nil)
		}
		return nil, needsCaller
	}
	switch {
	case !j.sortGuards(isCertain):
		return nil, false
	case j.has(j.related, pending) || isCertain && j.has(j.related, own):
		return nil, true
	case j.isFree && !j.isExact() || !j.isUnderstood():
		j.end(Unrelated, nil)
		return nil, needsCaller || d.fails.Origins.Has(formula.FromText)
	case !j.isExpectedToCheck():
		j.end(Assumed, nil)
		return nil, needsCaller || d.fails.Origins.Has(formula.FromText)
	case d.failure == gives:
		j.gifts[d.field] = append(j.gifts[d.field], j)
		return nil, false
	}
	if fault = j.solve(); fault != nil {
		return fault, false
	}
	j.end(Refused, nil)
	return nil, slices.ContainsFunc(j.related, func(leaf *expr) bool {
		return j.classOf(leaf) == own && leaf.Origins.Has(formula.NeedsCaller)
	})
}

// sortGuards reports false if what is not modelled may decide the demand. A certain one rests on every guard.
func (j *judge) sortGuards(isCertain bool) bool {
	for _, g := range j.d.guards {
		leaves := j.leavesOf(g.holds)
		isOpaque := j.has(leaves, opaque)
		switch {
		case j.testsOnlySettings(g):
			j.end(Screened, written(g.at))
			return false
		case g.shield != nil && !isOpaque && j.areChosen(j.valuesIn(g.holds)), g.shield == nil && g.at == nil && isOpaque:
		case isCertain && (g.shield != nil || isOpaque && !isFailedRead(g.holds, leaves)):
			j.end(Screened, written(g.at))
			return false
		case g.shield != nil:
			j.screens = append(j.screens, j.Reach(g.shield)...)
		case isOpaque:
			j.screens = append(j.screens, j.Reach(g.holds)...)
		default:
			j.rules = append(j.rules, rule{guard: g, leaves: leaves})
		}
	}
	j.related = slices.Clone(j.direct)
	isRelated := func(leaf *expr) bool { return slices.Contains(j.related, leaf) }
	for grew := true; grew; {
		grew = false
		for i := range j.rules {
			if r := &j.rules[i]; !r.isRelated && (isCertain || slices.ContainsFunc(r.leaves, isRelated)) {
				r.isRelated, grew = true, true
				j.related = append(j.related, slices.DeleteFunc(slices.Clone(r.leaves), isRelated)...)
			}
		}
	}
	if !slices.ContainsFunc(j.related, j.isScreened) {
		return true
	}
	j.end(Screened, j.firstScreen())
	return false
}

// firstScreen returns the first guard that is not modelled and has seen a value that matters, or nil.
func (j *judge) firstScreen() *site {
	for _, g := range j.d.guards {
		if j.endings != nil && isWritten(g.at) && j.has(j.leavesOf(g.holds), opaque) {
			if j.screens = j.Reach(g.holds); slices.ContainsFunc(j.related, j.isScreened) {
				return g.at
			}
		}
	}
	return nil
}

func written(at *site) *site {
	if isWritten(at) {
		return at
	}
	return nil
}

// isFailedRead recognises a test of the error that a read has given.
func isFailedRead(test *expr, leaves []*expr) bool {
	return !test.Origins.Has(formula.Carries) && len(leaves) == 1 && leaves[0].Kind == formula.IsNil
}

func (j *judge) testsOnlySettings(g guard) bool {
	if g.holds.Origins.Has(formula.NeedsCaller | formula.FromRead) {
		return false
	}
	reached := slices.DeleteFunc(j.Reach(g.holds), func(e *expr) bool { return e.Origin().Kind == formula.Unknown })
	return len(reached) > 0 && !slices.ContainsFunc(reached, func(e *expr) bool { return !j.isSetting(e) })
}

// isSetting recognises a variable of the package that nothing assigns. Its value is fixed, and not known.
func (j *judge) isSetting(leaf *expr) bool {
	v := leaf.Origin().Variable
	return leaf.Origin().Kind == formula.Global && leaf.Kind != formula.IsNil && v != nil &&
		v.Pkg() == j.Source.Types && len(j.Census.Sources(v)) <= 1 && !j.Census.Escapes(v)
}

// isScreened reports whether what is not modelled has seen a value. Which bytes it has seen is left to the solver.
func (j *judge) isScreened(leaf *expr) bool {
	for _, seen := range j.screens {
		if seen.Kind != formula.Base && seen.Kind != formula.Capacity && seen.Kind != formula.Stretch && isWithin(leaf, seen) {
			return true
		}
		isPartOfElement := seen.Kind == formula.Stretch && isWithin(leaf, seen.X) && leaf.X != seen.X
		if isPartOfElement || seen == j.AnyRead() && leaf.Origin().Kind == formula.Read {
			return true
		}
	}
	if isLength(leaf) && j.wasScanned(leaf) {
		return true
	}
	// What is made of text is screened with that text.
	if source := stretchBehind(leaf); source != nil {
		return j.isScreened(source.X)
	}
	return false
}

// wasScanned reports whether a loop has run to the end of some text, and shown its bytes to what is not modelled.
// That code then knows the length too.
func (j *judge) wasScanned(length *expr) bool {
	isByte := func(seen *expr) bool { return seen.Kind == formula.Element && isWithin(seen, length.X) }
	isAtEnd := func(r rule) bool {
		isUpperLimit := func(limit linear.Form) bool {
			rest := limit.Minus(j.Form(length))
			return len(rest.Terms()) < len(limit.Terms())
		}
		return r.endsLoop && slices.ContainsFunc(j.formsOf(nil, r.holds), isUpperLimit)
	}
	return slices.ContainsFunc(j.screens, isByte) && slices.ContainsFunc(j.rules, isAtEnd)
}

// stretchBehind returns the text that a leaf is searched, parsed or read from, or nil.
func stretchBehind(leaf *expr) *expr {
	origin := leaf.Origin()
	if origin.Kind == formula.Read && origin.X != nil {
		origin = origin.X.Unwrapped()
	}
	if (origin.Kind == formula.Derived || origin.Kind == formula.Boxed) && origin.X != nil && origin.X.Kind == formula.Stretch {
		return origin.X
	}
	return nil
}
