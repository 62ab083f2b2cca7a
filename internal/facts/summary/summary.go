// Package summary knows what calls do: what a function can return, and whether
// it returns at all. It learns that from the package's own code, from facts
// about imported packages, and from what the library promises.
package summary

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/facts/contract"
	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/facts/prover"
	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/lower"
	"github.com/bitlint/bitlint/internal/skeleton/source"
	"github.com/bitlint/bitlint/lattice"
)

// A Package builds and summarises the functions of one package on demand.
// It is not safe for concurrent use.
type Package struct {
	Source *source.Package
	Census *census.Census
	// Failures holds the panic that each unit caused, if any.
	Failures map[*source.Unit]error

	pass      *analysis.Pass
	builder   lower.Builder
	prover    prover.Prover
	imports   *imports
	functions map[*source.Unit]*function
	noReturn  map[*types.Func]bool
	special   map[specialKey]*special
	contracts map[specialKey]contract.Contract
	// relates and cheap keep the answers of mayRelate and looksInto.
	relates, cheap map[*source.Unit]bool
	search         groupSearch
	// plain and measured are the package at those depths.
	plain, measured *Package
	isDeep          bool
	// shared is set only in what Whole returns.
	shared Shared
}

// Shared knows what holds of the variables that the functions of a package share.
type Shared interface {
	// Holds and Keeps are those of flow.Config.
	Holds(*types.Var) lattice.Value
	Keeps(ir.Pair) []linear.Form
}

// New returns the summaries of the package of pass, which are made from plain skeletons.
func New(pass *analysis.Pass) *Package {
	base := &Package{
		Failures: map[*source.Unit]error{}, pass: pass, imports: newImports(pass),
		noReturn: map[*types.Func]bool{}, relates: map[*source.Unit]bool{}, cheap: map[*source.Unit]bool{},
	}
	base.Source = source.NewPackage(pass, base.imports)
	base.Census = census.New(base.Source, base.imports)
	plain, measured := base.at(lower.Plain), base.at(lower.Measured)
	plain.plain, plain.measured, measured.plain, measured.measured = plain, measured, plain, measured
	return plain
}

// at returns a package that shares all but skeletons, and what is made from those.
func (p *Package) at(depth lower.Depth) *Package {
	q := &Package{
		Source: p.Source, Census: p.Census, Failures: p.Failures,
		pass: p.pass, imports: p.imports, noReturn: p.noReturn, relates: p.relates, cheap: p.cheap,
		plain: p.plain, measured: p.measured,
		functions: map[*source.Unit]*function{}, special: map[specialKey]*special{}, contracts: map[specialKey]contract.Contract{},
	}
	q.isDeep = depth != lower.Plain
	q.builder = lower.Builder{Package: p.Source, Callees: q, Census: p.Census, Depth: depth}
	return q
}

// Measured returns summaries that speak of this build alone, and follow relations in depth.
func (p *Package) Measured() *Package { return p.measured }

// Whole is for code that the census has seen. A Whole world asks shared.
func (p *Package) Whole(shared Shared, isDeep bool) *Package {
	w := p.at(lower.Whole)
	if isDeep {
		w.builder.Depth = lower.Related
	}
	w.shared, w.isDeep = shared, isDeep
	return w
}

// ThisBuild returns the world that suits the depth of the skeletons, without what Shared knows.
func (p *Package) ThisBuild() flow.World {
	return flow.World{WordSize: p.Source.WordSize, Deep: p.isDeep}
}

// Pure implements lower.Callees.
func (p *Package) Pure(fn *types.Func) bool {
	promise := p.imports.promise(fn)
	return promise != nil && promise.Effect == census.Computes
}

// Guard runs work on a unit, and records a panic as a failure of that unit alone.
func (p *Package) Guard(unit *source.Unit, work func()) {
	defer func() {
		if cause := recover(); cause != nil && p.Failures[unit] == nil {
			p.Failures[unit] = fmt.Errorf("internal error in %s: %v", unit.Name(), cause)
		}
	}()
	work()
}

// Build returns the skeleton of a unit, or nil if it is too large.
func (p *Package) Build(unit *source.Unit) *ir.Func {
	if f := p.functions[unit]; f != nil {
		return f.code
	}
	if unit.Func != nil && hasTrackedResult(unit.Func) {
		return p.function(unit).code
	}
	if p.shared != nil {
		return p.function(unit).code // the fixpoint comes back to it
	}
	return p.builder.Build(unit)
}

// Runnable returns the go/ssa form of a function, or nil.
func (p *Package) Runnable(unit *source.Unit) *lower.Runnable { return p.builder.Runnable(unit) }

// BuildShown is Build with a step for every expression.
func (p *Package) BuildShown(unit *source.Unit) *ir.Func {
	builder := p.builder
	builder.ShowAll = true
	return builder.Build(unit)
}

// Config returns the configuration for solving a function of this package.
func (p *Package) Config(world flow.World) flow.Config {
	config := flow.Config{World: world, Callees: p, Prover: &p.prover}
	if world.Whole {
		config.Holds, config.Keeps = p.shared.Holds, p.shared.Keeps
	}
	return config
}

// Results implements flow.Callees.
func (p *Package) Results(call *ir.Call, args []lattice.Value, world flow.World) []lattice.Value {
	unit := p.Source.Unit(call.Callee)
	if unit == nil {
		return p.imports.results(call.Callee, args, world)
	}
	if !p.looksInto(unit) {
		return p.plain.summary(p.plain.function(unit), p.plain.ThisBuild())
	}
	f := p.function(unit)
	world.Deep = false // that is for contracts, which many calls share
	if s := p.specialize(f, call, args, world); s != nil && s.results != nil {
		return s.results
	}
	return p.summary(f, world)
}

// IsBitwise reports whether a result of fn is cut out of a word by masks or shifts.
func (p *Package) IsBitwise(fn *types.Func) bool {
	unit := p.Source.Unit(fn)
	if unit == nil {
		return fn.Pkg() != p.Source.Types && p.imports.ofObject(fn).Bitwise
	}
	code := p.function(unit).code
	return code != nil && slices.ContainsFunc(code.Blocks, func(b ir.Block) bool {
		return slices.ContainsFunc(b.Results, func(id ir.ID) bool { return code.Nodes[code.Unconverted(id)].Op.IsBitwise() })
	})
}

// summary returns what f can return for any arguments, or nil.
func (p *Package) summary(f *function, world flow.World) []lattice.Value {
	results, ok := f.results[world]
	if ok {
		return results
	}
	if f.recursive {
		p.solveGroup(f.group, world)
	} else {
		f.results[world] = informative(p.evaluate(f, world))
	}
	return f.results[world]
}

// evaluate joins what f returns. It is nil if nothing can be said, and holds
// empty values if no return is reached.
func (p *Package) evaluate(f *function, world flow.World) []lattice.Value {
	if facts := p.solve(f, nil, nil, world); facts != nil {
		return f.joinReturns(facts)
	}
	return nil
}

func (p *Package) solve(f *function, args []lattice.Value, typeArgs []ir.Type, world flow.World) (facts *flow.Facts) {
	// After a recovered panic the results are whatever they were at the time.
	if f.code == nil || f.code.MayRecover || world.Portable && f.code.ThisBuildOnly {
		return nil
	}
	config := p.Config(world)
	config.Inputs, config.TypeArgs = args, typeArgs
	p.Guard(f.unit, func() { facts = flow.Solve(f.code, config) })
	return facts
}

func (f *function) joinReturns(facts *flow.Facts) []lattice.Value {
	results, isFirst := f.nothing(facts.World), true
	for b := range int32(len(facts.Blocks)) {
		block := &facts.Blocks[b]
		if !block.Returns {
			continue
		}
		values, reached := facts.AtExit(b, block.Results)
		if reached && isFirst && facts.TypeArgs != nil {
			results, isFirst = values, false // only they show the width of a generic result
		} else if reached {
			joinInto(results, values)
		}
	}
	return results
}

// nothing returns an empty value for each result that has facts.
func (f *function) nothing(world flow.World) []lattice.Value {
	declared, typeOf := f.unit.Func.Signature().Results(), ir.TypeOf
	if f.isMeasured {
		typeOf = ir.MeasureOf
	}
	results := make([]lattice.Value, declared.Len())
	for i := range results {
		if width := typeOf(declared.At(i).Type()).WidthIn(world.WordSize); width != 0 {
			results[i] = lattice.Empty(width)
		}
	}
	return results
}

func joinInto(into, values []lattice.Value) {
	for i := range into {
		switch width := into[i].Width(); {
		case width == 0:
		case i < len(values) && values[i].Width() == width:
			into[i] = into[i].Join(values[i])
		default:
			into[i] = lattice.Top(width)
		}
	}
}

// informative returns nil for results that say nothing. It also distrusts "never
// returns" here: the body of a compiler intrinsic is a panic.
func informative(results []lattice.Value) []lattice.Value {
	narrow := false
	for _, v := range results {
		if v.Width() != 0 {
			if v.IsEmpty() {
				return nil
			}
			narrow = narrow || !v.IsTop()
		}
	}
	if !narrow {
		return nil
	}
	return results
}

func hasTrackedResult(fn *types.Func) bool {
	for result := range fn.Signature().Results().Variables() {
		if ir.TypeOf(result.Type()).Tracked() {
			return true
		}
	}
	return false
}

// mayBeNarrow is false if the syntax suggests that a summary would say nothing, as
// for a getter or a function that returns both true and false. That spares
// building it.
func mayBeNarrow(pkg *source.Package, unit *source.Unit) bool {
	body := unit.Node.(*ast.FuncDecl).Body
	if len(body.List) == 1 {
		if only, ok := body.List[0].(*ast.ReturnStmt); ok && len(only.Results) == 1 {
			if _, isField := pkg.Named(only.Results[0]).(*types.Var); isField {
				return false
			}
		}
	}
	results := unit.Func.Signature().Results()
	if results.Len() != 1 || ir.TypeOf(results.At(0).Type()).Kind != ir.Bool {
		return true
	}
	seen := map[string]bool{}
	ast.Inspect(body, func(n ast.Node) bool {
		if ret, ok := n.(*ast.ReturnStmt); ok && len(ret.Results) == 1 {
			if id, ok := ret.Results[0].(*ast.Ident); ok {
				seen[id.Name] = true
			}
		}
		_, isExpr := n.(ast.Expr)
		return !isExpr
	})
	return !seen["true"] || !seen["false"]
}
