package trail

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/input/formula"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

type (
	expr = formula.Expr
	site = formula.Site
)

// A guard is a condition that holds on a path.
type guard struct {
	holds *expr
	// at is the test that the user wrote. It is nil for a run-time check that has passed, and for a promise of the library.
	at *site
	// isInverted is set if the test at is false, and endsLoop if one way leaves a loop.
	isInverted, endsLoop bool
	// shield is set for a branch whose ways have met again. It holds all that the other way tests or changes.
	// Unless input decides the branch, the path has only dodged those tests, and may not rest on what they look at.
	shield *expr
}

// A trace is the guards of a path, latest first. Paths share their beginnings.
type trace struct {
	guard
	// forms are at most 0.
	forms []linear.Form
	older *trace
	depth int
	// mentions has a bit for each variable of these forms and of older ones, modulo 64.
	mentions uint64
}

// longestTrace ends a path. Each step looks at all its guards, so the time would grow with the square of their number.
const longestTrace = 1000

func (t *trace) with(g guard, forms []linear.Form) *trace {
	next := &trace{guard: g, forms: forms, older: t, depth: 1}
	if t != nil {
		next.depth, next.mentions = t.depth+1, t.mentions
	}
	for i := range forms {
		next.mentions |= variablesOf(&forms[i])
	}
	return next
}

func variablesOf(f *linear.Form) (set uint64) {
	for _, t := range f.Terms() {
		set |= 1 << (t.Var % 64)
	}
	return set
}

func (s *state) isTooLong() bool { return s.trace != nil && s.trace.depth > longestTrace }

// A fork is a branch that a path has taken, and whose other way it may yet meet.
type fork struct {
	holds        *expr
	at           *site
	block, other int32
}

// A use is a place at which a wrap would do harm that nothing shows.
type use struct {
	wrap   *expr
	effect Effect
	check  ir.Check
	value  *expr
	at     *site
	before *trace
}

// A state is one path through a function.
type state struct {
	values []*expr
	memory *formula.Memory
	trace  *trace
	forks  []fork
	uses   []use
	// stored lists the addresses of fields that other pointers may reach too.
	stored []*expr
	// lastRead is what UnreadByte would take back.
	lastRead *expr
	// from is the block that it has come from, and opacity counts its guards that are not modelled.
	from    int32
	opacity int
}

func (s *state) clone() *state {
	twin := *s
	twin.values, twin.forks = slices.Clone(s.values), slices.Clone(s.forks)
	s.uses, s.stored = slices.Clip(s.uses), slices.Clip(s.stored)
	twin.uses, twin.stored = s.uses, s.stored
	return &twin
}

// A refuter shows cheaply that a path cannot go some way. What it misses, the solver meets later.
type refuter struct {
	*formula.Builder
	search linear.Search
	facing *trace
}

// Variable implements linear.Knowledge.
func (r *refuter) Variable(v linear.Var) linear.Variable {
	return linear.Variable{Range: r.Atom(v).Span, Modulus: 1}
}

// AppendConstraints implements linear.Knowledge.
func (r *refuter) AppendConstraints(list []linear.Constraint, v linear.Var) []linear.Constraint {
	const mostConstraints = 12
	end := len(list) + mostConstraints
	for t := r.facing; t != nil && len(list) < end && t.mentions>>(v%64)&1 != 0; t = t.older {
		for i := range t.forms {
			if t.forms[i].Factor(v) != 0 {
				list = append(list, linear.Constraint{Form: t.forms[i]})
			}
		}
	}
	return list
}

func (r *refuter) isAtMost(t *trace, f linear.Form, limit int64) bool {
	const effort = 6
	span := f.Span(func(v linear.Var) linear.Range { return r.Atom(v).Span })
	// A bound below the least value would only show that the path is impossible already.
	isAlways, isNever := !linear.Signed(limit).Less(span.Hi), linear.Signed(limit).Less(span.Lo)
	if isAlways || isNever || t == nil || t.mentions&variablesOf(&f) == 0 {
		return isAlways
	}
	r.facing = t
	r.search.Reset(r)
	return !linear.Signed(limit).Less(r.search.Most(f, linear.Signed(limit), effort))
}

func isOperation(e *expr, op ir.Op) bool { return e.Kind == formula.Operation && e.Op == op }

func isComparison(e *expr) bool { return e.Kind == formula.Operation && e.Op.IsComparison() }

// refutes reports whether a truth value is false wherever a trace holds.
func (r *refuter) refutes(t *trace, holds *expr) bool {
	if holds.Kind == formula.Const {
		return holds.Is(0)
	}
	opposite := r.Not(holds)
	for g := t; g != nil; g = g.older {
		if g.holds == opposite && g.shield == nil {
			return true
		}
	}
	switch {
	case isOperation(holds, ir.And):
		return r.refutes(t, holds.X) || r.refutes(t, holds.Y)
	case isOperation(holds, ir.Or):
		return r.refutes(t, holds.X) && r.refutes(t, holds.Y)
	case !isComparison(holds):
		return false
	}
	difference := r.Form(holds.X).Minus(r.Form(holds.Y))
	switch holds.Op {
	case ir.Lt:
		return r.isAtMost(t, difference.Negated(), 0)
	case ir.Le:
		return r.isAtMost(t, difference.Negated(), -1)
	case ir.Gt:
		return r.isAtMost(t, difference, 0)
	case ir.Ge:
		return r.isAtMost(t, difference, -1)
	case ir.Eq:
		return r.isAtMost(t, difference, -1) || r.isAtMost(t, difference.Negated(), -1)
	}
	return r.isAtMost(t, difference, 0) && r.isAtMost(t, difference.Negated(), 0)
}

// extend returns a trace with one more guard.
func (r *refuter) extend(t *trace, g guard) *trace {
	switch {
	case g.holds.Kind == formula.Const:
		return t
	case g.shield != nil:
		return t.with(g, nil)
	case isOperation(g.holds, ir.And):
		first, second := g, g
		first.holds, second.holds = g.holds.X, g.holds.Y
		return r.extend(r.extend(t, first), second)
	}
	return t.with(g, r.formsOf(t, g.holds))
}

func (r *refuter) formsOf(t *trace, holds *expr) []linear.Form {
	if !isComparison(holds) {
		return nil
	}
	switch difference := r.Form(holds.X).Minus(r.Form(holds.Y)); {
	case holds.Op == ir.Lt, holds.Op == ir.Ne && r.isAtMost(t, difference, 0):
		return []linear.Form{difference.Offset(1)}
	case holds.Op == ir.Gt, holds.Op == ir.Ne && r.isAtMost(t, difference.Negated(), 0):
		return []linear.Form{difference.Negated().Offset(1)}
	case holds.Op == ir.Le:
		return []linear.Form{difference}
	case holds.Op == ir.Ge:
		return []linear.Form{difference.Negated()}
	case holds.Op == ir.Eq:
		return []linear.Form{difference, difference.Negated()}
	}
	return nil
}

// assume adds a guard to a path, and reports whether the path can go on.
func (r *refuter) assume(s *state, g guard) bool {
	if g.shield == nil && r.refutes(s.trace, g.holds) {
		return false
	}
	if g.at != nil && g.holds.Origins.Has(formula.FromUnknown) && g.holds.Origins.Has(formula.Carries) {
		s.opacity++
	}
	s.trace = r.extend(s.trace, g)
	return true
}

// fewest keeps the paths with the fewest opaque guards, spread over the order in which they came.
func fewest[Path any](paths []Path, most int, opacity func(Path) int) (kept []Path) {
	if len(paths) <= most {
		return paths
	}
	slices.SortStableFunc(paths, func(a, b Path) int { return opacity(a) - opacity(b) })
	// A few of the others go on too, or one early branch would decide all that follows.
	if last := paths[len(paths)-1]; most >= mostPaths && opacity(last) > opacity(paths[most-1]) {
		others := slices.IndexFunc(paths, func(p Path) bool { return opacity(p) > opacity(paths[most-1]) })
		kept = append(kept, paths[others])
	}
	for start := 0; len(kept) < most; {
		end := start
		for end < len(paths) && opacity(paths[end]) == opacity(paths[start]) {
			end++
		}
		room := min(most-len(kept), end-start)
		for i := range room {
			kept = append(kept, paths[start+i*(end-start-1)/max(room-1, 1)])
		}
		start = end
	}
	return kept
}
