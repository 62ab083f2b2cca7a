// Package trail follows input from where it is read to where it does harm.
//
// Each function is run once, along a few paths, on formulas over its parameters. What it gives, tests
// and demands becomes its summary, which its callers apply, in other packages too. A demand is judged
// where it meets values that input chooses. Whatever is not modelled is opaque, and gives no fault.
package trail

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/facts/library"
	facts "github.com/bitlint/bitlint/internal/facts/summary"
	"github.com/bitlint/bitlint/internal/facts/whole"
	"github.com/bitlint/bitlint/internal/input/formula"
	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/lower"
	"github.com/bitlint/bitlint/internal/skeleton/source"
	"github.com/bitlint/bitlint/lattice"
)

// A Package follows input through the functions of one package. It is not safe for concurrent use.
type Package struct {
	Summaries *facts.Package
	Source    *source.Package
	Census    *census.Census
	// Holds returns what the writers of a field or the callers of a function guarantee.
	Holds func(*types.Var) lattice.Value

	*survey
	wordSize int
	// isNarrow is set if int is taken to have 32 bits, and only faults that come of that are wanted.
	isNarrow bool
	narrow   *Package
	// elements keeps the contents of constant strings and tables.
	elements map[string][]uint64

	// summaries holds nil for a function that is being run, or that cannot be.
	summaries map[instance]*summary
	closures  map[*ssa.Function]*summary
	looking   map[*outline]bool
	cursors   map[*types.Named]bool
	// running lists the functions that wait for a callee's summary.
	running []*run
	faults  []*Fault
	byUnit  map[*source.Unit][]*Fault
	gifts   map[*types.Var][]*judge
	wanting []*judge
	// endings is nil unless fates are kept.
	endings map[ast.Node]Fate
}

// An instance is a function, for any arguments or for some constant ones.
type instance struct {
	unit      *source.Unit
	constants string
}

// New returns the trails of the package of pass.
func New(pass *analysis.Pass, summaries *facts.Package) *Package {
	p := &Package{Summaries: summaries, Source: summaries.Source, Census: summaries.Census, Holds: whole.Quick(summaries).Holds}
	p.survey = newSurvey(pass, summaries)
	return p.forWords(p.Source.WordSize, false)
}

func (p *Package) forWords(wordSize int, isNarrow bool) *Package {
	return &Package{
		Summaries: p.Summaries, Source: p.Source, Census: p.Census, survey: p.survey, Holds: p.Holds,
		wordSize: wordSize, isNarrow: isNarrow, elements: map[string][]uint64{},
		summaries: map[instance]*summary{}, closures: map[*ssa.Function]*summary{}, gifts: map[*types.Var][]*judge{},
		looking: map[*outline]bool{}, cursors: map[*types.Named]bool{},
	}
}

// Narrow returns the trails of a build whose int has 32 bits. Their faults are those that a wider int would not have.
func (p *Package) Narrow() *Package {
	if p.narrow == nil {
		p.narrow = p.forWords(32, true)
	}
	return p.narrow
}

// Faults returns those that are to be reported in a unit, the worst first.
func (p *Package) Faults(unit *source.Unit) []*Fault {
	if p.byUnit == nil {
		p.byUnit = map[*source.Unit][]*Fault{}
		// The first fault of a mistake stands for it, so functions run in one order whether or not the package is imported.
		p.followExported()
		for _, each := range p.Source.Units {
			if each.Func != nil && !each.File.Test && (p.looksAtInput(each) || len(p.outlineOf(each).suspects) > 0) {
				p.summaryOf(each)
			}
		}
		p.meetGifts()
		for _, f := range distinct(p.faults) {
			p.byUnit[f.At.Unit] = append(p.byUnit[f.At.Unit], f)
		}
	}
	return p.byUnit[unit]
}

// looksAtInput reports whether a function meets input itself, or calls one that leaves it some to deal with.
func (p *Package) looksAtInput(unit *source.Unit) bool {
	o := p.outlineOf(unit)
	if _, isKnown := p.looking[o.leader]; !isKnown && o.leader != o {
		p.looksAtInput(o.leader.unit)
	}
	looks, isKnown := p.looking[o]
	if !isKnown {
		p.looking[o] = o.meetsInput
		looks = o.meetsInput || slices.ContainsFunc(o.callees, func(callee *outline) bool {
			return (takesText(unit.Func) || callee.isSource) && p.looksAtInput(callee.unit) && p.summaryOf(callee.unit).handsOn()
		})
		p.looking[o] = looks
	}
	return looks
}

// summaryOf returns nil for a function that cannot be followed.
func (p *Package) summaryOf(unit *source.Unit) *summary {
	// Among functions that call each other, what is cut off must not depend on who asks first.
	if _, isKnown := p.summaries[instance{unit: unit}]; !isKnown && p.leaderOf(unit) != unit {
		p.summaryOf(p.leaderOf(unit))
	}
	return p.summaryOfInstance(instance{unit: unit}, nil)
}

func (p *Package) summaryOfInstance(key instance, constants []*expr) *summary {
	sum, isKnown := p.summaries[key]
	if isKnown || key.unit.File.Test {
		return sum
	}
	p.summaries[key] = nil
	p.Summaries.Guard(key.unit, func() {
		if code := p.Summaries.Runnable(key.unit); code != nil {
			sum = p.follow(key.unit, code, code.Function, constants)
		}
	})
	p.summaries[key] = sum
	return sum
}

// follow runs a function, and then those of its closures that it has not called.
func (p *Package) follow(unit *source.Unit, code *lower.Runnable, fn *ssa.Function, constants []*expr) *summary {
	r := p.newRun(unit, code, fn)
	if r == nil {
		return nil
	}
	depth := len(p.running)
	p.running = append(p.running, r)
	defer func() { p.running = p.running[:depth] }()
	r.start(constants)
	for _, closure := range fn.AnonFuncs {
		p.summaryOfClosure(closure)
	}
	return r.conclude()
}

// summaryOfClosure returns nil for one whose function is no longer being run.
func (p *Package) summaryOfClosure(closure *ssa.Function) *summary {
	sum, isKnown := p.closures[closure]
	if at := slices.IndexFunc(p.running, func(r *run) bool { return r.fn == closure.Parent() }); at >= 0 && !isKnown {
		p.closures[closure] = nil
		sum = p.follow(p.running[at].unit, p.running[at].code, closure, nil)
		p.closures[closure] = sum
	}
	return sum
}

// summaryFor returns nil for a call that is not worth following, or cannot be followed.
func (r *run) summaryFor(s *state, callee *types.Func, args []*expr) *summary {
	unit := r.Source.Unit(callee)
	if unit == nil {
		return r.imported(callee).summary()
	}
	mayBeInput := func(arg *expr) bool {
		if arg.Plain().Type.IsInteger() && slices.ContainsFunc(r.Leaves(arg.Plain()), mayBeHandedIn) {
			return true
		}
		all := r.behind(s, arg)
		return all != nil && all.Origins.Has(formula.FromText|formula.FromRead)
	}
	if !r.looksAtInput(unit) && !isSmall(unit) && !slices.ContainsFunc(args, mayBeInput) {
		return nil
	}
	sum := r.summaryOf(unit)
	if key := keyOf(args); sum != nil && sum.isPartial && key != "" && isHelper(unit) && !r.outlineOf(unit).isRecursive {
		if special := r.summaryOfInstance(instance{unit, key}, constantsIn(args)); special != nil {
			return special
		}
	}
	return sum
}

// mayBeHandedIn reports whether a number is a parameter, or a byte of a buffer.
func mayBeHandedIn(leaf *expr) bool { return leaf.Kind == formula.Param || textOfByte(leaf) != nil }

// constantsIn returns nil for each argument that is no constant integer.
func constantsIn(args []*expr) []*expr {
	constants := make([]*expr, len(args))
	for i, arg := range args {
		if arg.Kind == formula.Const && arg.Type.IsInteger() {
			constants[i] = arg
		}
	}
	return constants
}

func keyOf(args []*expr) (key string) {
	for i, constant := range constantsIn(args) {
		if constant != nil {
			key += fmt.Sprint(i, "=", constant.Number, " ")
		}
	}
	return key
}

// targets returns the functions of the package that a method of an interface, or a function value if that is nil, may stand for.
func (p *Package) targets(method *types.Func, signature *types.Signature) (found []*source.Unit) {
	const mostTargets = 64
	for _, unit := range p.takingText {
		fn := unit.Func
		isMethod := fn.Signature().Recv() != nil
		if len(found) == mostTargets || isMethod != (method != nil) || !types.Identical(fn.Signature(), signature) {
			continue
		}
		if method == nil && p.Census.Escapes(fn) || method != nil && fn.Id() == method.Id() && implements(fn, method) {
			found = append(found, unit)
		}
	}
	return found
}

func implements(own, wanted *types.Func) bool {
	contract, ok := receiverOf(wanted).Underlying().(*types.Interface)
	if !ok || wanted.Pkg() != own.Pkg() {
		return false
	}
	return types.Implements(receiverOf(own), contract) || types.Implements(types.NewPointer(receiverOf(own)), contract)
}

func (s *survey) roleOf(fn *types.Func) library.Role {
	role, ok := s.roles[fn]
	if !ok {
		role = library.RoleOf(fn)
		s.roles[fn] = role
	}
	return role
}
