package trail

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/input/formula"
	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// One entry may leave input in a field, and another use it later. No path shows both, so they meet by the field's name.
// A gift is the judge of the demand that holds such a value.

// offerFields takes a path that returns with success.
func (r *run) offerFields(s *state) {
	var offer func(whole *expr)
	offer = func(whole *expr) {
		for whole = whole.Plain(); whole.Kind == formula.WithField; whole = whole.X {
			value, field := whole.Z.Plain(), whole.Variable
			if offer(value); field == nil || field.Pkg() != r.Source.Types || !value.Type.IsInteger() {
				continue
			}
			if value.Origins.Has(formula.FromText|formula.FromRead) && !value.Origins.Has(formula.FromUnknown) && r.isRisky(field) {
				fails := r.Apply(ir.Ne, value, r.Constant(value.Type, 1))
				r.demand(s.trace, &demand{fails: fails, failure: gives, value: value, field: field, at: r.siteOfField(field)})
			}
		}
	}
	var owners []*expr
	for m := s.memory; m != nil; m = m.Older {
		if !slices.Contains(owners, m.Owner) && (m.Owner.Kind != formula.Object || r.isReturned(s, m.Owner)) {
			offer(m.Value)
		}
		owners = append(owners, m.Owner)
	}
	for _, result := range r.values(s, r.instr.(*ssa.Return).Results) {
		offer(result)
	}
}

// isCutFromBytes reports whether a gift is bits of input, of which the program's own values only say where they lie.
func (j *judge) isCutFromBytes() bool {
	var isCut func(e *expr) bool
	isCut = func(e *expr) bool {
		switch {
		case e.Kind != formula.Operation:
			return e.Kind == formula.Const || j.classOf(e) == chosen
		case e.Op == ir.And:
			return isCut(e.X) && e.X.Kind != formula.Const || isCut(e.Y) && e.Y.Kind != formula.Const
		case e.Op == ir.Or:
			return isCut(e.X) && isCut(e.Y)
		}
		return (e.Op.IsShift() || e.Op == ir.Convert) && isCut(e.X)
	}
	return j.d.field != nil && isCut(j.d.value)
}

func (r *run) isReturned(s *state, object *expr) (found bool) {
	for _, result := range r.values(s, r.instr.(*ssa.Return).Results) {
		r.eachAddress(s, result, func(address, _ *expr) { found = found || address == object })
	}
	return found
}

func (s *survey) siteOfField(field *types.Var) *site {
	return s.fieldUses().sites[field]
}

// fieldUses says what the package's code does with its fields.
type fieldUses struct {
	// sites holds the fields that some function takes for a divisor, a size, a count or an index, and users those functions.
	sites map[*types.Var]*site
	users map[*types.Var][]*source.Unit
	// testers holds the functions that look at a field in a condition, or hand it to a call that may refuse it.
	testers map[*types.Var][]*source.Unit
}

func (s *survey) isRisky(field *types.Var) bool { return s.fieldUses().sites[field] != nil }

func (s *survey) fieldUses() *fieldUses {
	if s.uses != nil {
		return s.uses
	}
	s.uses = &fieldUses{map[*types.Var]*site{}, map[*types.Var][]*source.Unit{}, map[*types.Var][]*source.Unit{}}
	for _, unit := range s.summaries.Source.Units {
		if unit.Func != nil && !unit.File.Test {
			s.noteFieldUses(unit)
		}
	}
	for field := range s.uses.users {
		s.uses.sites[field] = new(site)
	}
	return s.uses
}

func (s *survey) noteFieldUses(unit *source.Unit) {
	pkg := s.summaries.Source
	note := func(into map[*types.Var][]*source.Unit, code ...ast.Expr) {
		for _, e := range code {
			if e == nil {
				continue
			}
			for n := range ast.Preorder(e) {
				name, _ := n.(*ast.Ident)
				if field, ok := pkg.Info.Uses[name].(*types.Var); ok && field.IsField() && !slices.Contains(into[field], unit) {
					into[field] = append(into[field], unit)
				}
			}
		}
	}
	for n := range ast.Preorder(unit.Node) {
		switch n := n.(type) {
		case *ast.IndexExpr:
			if _, isMap := pkg.Info.TypeOf(n.X).Underlying().(*types.Map); isMap {
				note(s.uses.testers, n.Index)
			} else {
				note(s.uses.users, n.Index)
			}
		case *ast.BinaryExpr:
			if isRiskyOperator(n.Op) {
				note(s.uses.users, n.Y)
			} else if n.Op.Precedence() == token.EQL.Precedence() {
				note(s.uses.testers, n)
			}
		case *ast.AssignStmt:
			if isRiskyOperator(n.Tok) {
				note(s.uses.users, n.Rhs...)
			} else if n.Tok == token.DEFINE && len(n.Lhs) == len(n.Rhs) {
				note(s.uses.users, n.Rhs...)
			}
		case *ast.IfStmt:
			note(s.uses.testers, n.Cond)
		case *ast.SwitchStmt:
			note(s.uses.testers, n.Tag)
		case *ast.CallExpr:
			callee := census.Callee(pkg, n)
			if isOwn := callee != nil && pkg.Unit(callee) != nil; isOwn && (returnsVerdict(callee) || s.mayRefuse(callee)) {
				note(s.uses.testers, n.Args...)
			} else if pkg.Named(n.Fun) == types.Universe.Lookup("make") {
				note(s.uses.users, n.Args[1:]...)
			}
		}
	}
}

// returnsVerdict reports whether a function's last result is an error or a boolean.
func returnsVerdict(fn *types.Func) bool {
	results := fn.Signature().Results()
	if results.Len() == 0 {
		return false
	}
	last := results.At(results.Len() - 1).Type()
	return isError(last) || ir.TypeOf(last) == formula.Bool
}

// wantGift keeps a demand of an entry that one of its fields decides alone.
func (j *judge) wantGift() {
	if len(j.direct) != 1 || !j.isRoot || j.d.effect != Panics || j.d.failure == isHuge || j.direct[0].Kind != formula.Field {
		return
	}
	if field := j.direct[0].Variable; field != nil && j.classOf(j.direct[0]) == own && j.direct[0].Origin().Kind == formula.Param {
		j.wanting = append(j.wanting, j)
	}
}

// followGifts runs the functions that use a field that input has set, and their callers.
func (p *Package) followGifts() {
	var users []*source.Unit
	for _, unit := range p.Source.Units {
		for field := range p.gifts {
			if slices.Contains(p.fieldUses().users[field], unit) && !slices.Contains(users, unit) {
				users = append(users, unit)
			}
		}
	}
	for i := 0; i < len(users); i++ {
		if sum := p.summaryOf(users[i]); sum == nil || len(sum.demands) == 0 {
			continue
		}
		for _, call := range p.Census.Callers(users[i].Func) {
			if call.Unit.Func != nil && !slices.Contains(users, call.Unit) {
				users = append(users, call.Unit)
			}
		}
	}
}

func (p *Package) meetGifts() {
	p.followGifts()
	for _, user := range p.wanting {
		field := user.direct[0].Variable
		if len(p.gifts[field]) == 0 || !user.sortGuards(false) || len(user.related) > 1 {
			continue
		}
		p.Summaries.Guard(user.unit, func() {
			for _, g := range p.gifts[field] {
				if fault := user.receive(g); fault != nil {
					p.faults = append(p.faults, fault)
					return
				}
			}
		})
	}
}

// receive looks for a value that the giver lets in and that this demand fails for.
func (j *judge) receive(g *judge) *Fault {
	field := j.direct[0]
	if j.isTestedElsewhere(field.Variable, g) {
		return nil
	}
	s := j.newSolution()
	for _, r := range j.rules {
		if !s.holds(s.term(r.holds)) {
			return nil
		}
	}
	if !s.holds(s.term(j.d.fails)) {
		return nil
	}
	wanted := *g.d
	wanted.fails, wanted.failure = g.Apply(ir.Eq, g.d.value, g.Constant(g.d.value.Type, s.term(field).Value)), isZero
	giver := *g
	giver.d = &wanted
	given := giver.search(nil, 0)
	if given == nil || given.culprit != nil && given.culprit.Op != ir.Convert || giver.has(giver.related, own) && !giver.isCutFromBytes() {
		return nil
	}
	s.holds(s.path.Apply(ir.Eq, s.term(field), term.Const(s.term(field).Width, field.Type.Sign, s.term(field).Value)))
	fault := s.fault()
	if fault != nil {
		fault.Setup, fault.Field, fault.Readings, fault.Text = g.unit.Func, field.Variable, given.readings(), nil
	}
	return fault
}

// isTestedElsewhere reports whether a function that can refuse input looks at a field, other than on the two paths.
func (j *judge) isTestedElsewhere(field *types.Var, g *judge) bool {
	isOnPath := func(unit *source.Unit) bool {
		isHere := func(at *site) bool { return at.Unit == unit }
		isGivers := unit == g.unit || slices.ContainsFunc(g.d.calls, isHere)
		return isGivers || unit == j.unit || j.d.at.Unit == unit || slices.ContainsFunc(j.d.calls, isHere)
	}
	return slices.ContainsFunc(j.fieldUses().testers[field], func(unit *source.Unit) bool {
		return !isOnPath(unit) && (returnsVerdict(unit.Func) || j.mayRefuse(unit.Func))
	})
}
