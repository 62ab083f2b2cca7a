package summary

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/contract"
	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
	"github.com/bitlint/bitlint/lattice"
)

// Contract implements flow.Callees.
func (p *Package) Contract(call *ir.Call, args []lattice.Value, world flow.World) contract.Contract {
	unit := p.Source.Unit(call.Callee)
	if unit == nil {
		return p.imports.contract(call.Callee, world)
	}
	if !world.Deep || !p.looksInto(unit) {
		return nil
	}
	f := p.function(unit)
	if f.code == nil || f.recursive || len(args) > mostArguments {
		return nil
	}
	key := specialKey{function: f, world: world}
	for i, arg := range args {
		key.args[i] = coarsen(arg, f.isHelper())
	}
	promised, ok := p.contracts[key]
	if !ok {
		promised = p.contractFor(f, key.args[:], world)
		p.contracts[key] = promised
	}
	return promised
}

func (p *Package) contractFor(f *function, args []lattice.Value, world flow.World) (promised contract.Contract) {
	if facts := p.solve(f, args, nil, world); facts != nil {
		p.Guard(f.unit, func() { promised = facts.Contract() })
	}
	return promised
}

// positions returns the numbers that can be a place in memory, with room for some sums of such.
func positions(width int) lattice.Value {
	return lattice.UnsignedRange(width, 0, min(ir.Ones(width)>>1, 1<<(ir.AddressBits+2)))
}

// coarsen keeps of an argument what decides whether the callee's sums wrap, so that many calls share a contract.
func coarsen(arg lattice.Value, keepsConstants bool) lattice.Value {
	const narrowestPosition = 32
	if _, isConstant := arg.Const(); isConstant && keepsConstants {
		return arg
	}
	if arg.Width() >= narrowestPosition && arg.SubsetOf(positions(arg.Width())) {
		return positions(arg.Width())
	}
	return lattice.Value{}
}

// These are sizes of source, in bytes.
const (
	largestTeller   = 2500
	largestExported = 700
)

func sizeOf(unit *source.Unit) int {
	body := unit.Node.(*ast.FuncDecl).Body
	return int(body.End() - body.Pos())
}

// looksInto reports whether a callee is solved at this depth. Every package's
// exported functions are measured in every run, so that is kept to the cheap ones.
func (p *Package) looksInto(unit *source.Unit) bool {
	if p != p.measured {
		return true
	}
	isCheap, ok := p.cheap[unit]
	if !ok {
		isCheap = sizeOf(unit) <= largestExported && !hasLoop(unit)
		p.cheap[unit] = isCheap
	}
	return isCheap
}

func hasLoop(unit *source.Unit) bool {
	for n := range ast.Preorder(unit.Node) {
		switch n.(type) {
		case *ast.ForStmt, *ast.RangeStmt:
			return true
		}
	}
	return false
}

// Tells implements lower.Callees.
func (p *Package) Tells(fn *types.Func) bool {
	unit := p.Source.Unit(fn)
	if unit == nil {
		return p.imports.contract(fn, p.ThisBuild()) != nil
	}
	return p.isDeep && sizeOf(unit) <= largestTeller && p.looksInto(unit) && p.mayRelate(unit)
}

// mayRelate is false if the syntax suggests that a function has no contract. That spares building it.
func (p *Package) mayRelate(unit *source.Unit) bool {
	may, ok := p.relates[unit]
	if !ok {
		isMeasured := func(v *types.Var) bool { return ir.MeasureOf(v.Type()).HasFacts() }
		results := slices.Collect(unit.Func.Signature().Results().Variables())
		may = slices.ContainsFunc(results, isMeasured) && p.measures(unit, true)
		p.relates[unit] = may
	}
	return may
}

// measures reports whether a function compares numbers or deals in lengths, or if asked, a function that it calls.
func (p *Package) measures(unit *source.Unit, asksCallees bool) bool {
	results := unit.Func.Signature().Results()
	yields := func(kinds ...ir.Kind) bool {
		return slices.ContainsFunc(slices.Collect(results.Variables()), func(v *types.Var) bool {
			return slices.Contains(kinds, ir.MeasureOf(v.Type()).Kind)
		})
	}
	yieldsNumber, yieldsLength := yields(ir.Word, ir.Sized), yields(ir.Length)
	for n := range ast.Preorder(unit.Node.(*ast.FuncDecl).Body) {
		found := false
		switch n := n.(type) {
		case *ast.BinaryExpr:
			isNumber := ir.TypeOf(p.Source.Info.TypeOf(n.X)).IsInteger() && !p.Source.IsConstant(n)
			isSum := n.Op == token.ADD || n.Op == token.SUB || n.Op == token.MUL || n.Op == token.QUO
			found = isNumber && (ir.BinaryOp(n.Op).IsOrder() || isSum && yieldsNumber)
		case *ast.SliceExpr:
			found = yieldsLength
		case *ast.CallExpr:
			found = p.callMeasures(n, asksCallees, yieldsLength)
		}
		if found {
			return true
		}
	}
	return false
}

func (p *Package) callMeasures(call *ast.CallExpr, asksCallees, yieldsLength bool) bool {
	if builtin, ok := p.Source.Named(call.Fun).(*types.Builtin); ok {
		makes := builtin.Name() == "make" || builtin.Name() == "append"
		return makes && yieldsLength || slices.Contains([]string{"len", "cap", "copy", "min", "max"}, builtin.Name())
	}
	callee := census.Callee(p.Source, call)
	if callee == nil || !asksCallees {
		return false
	}
	if unit := p.Source.Unit(callee); unit != nil {
		return callee.Signature().Results().Len() > 0 && sizeOf(unit) <= largestExported && p.measures(unit, false)
	}
	promise := p.imports.promise(callee)
	hasContract := p.imports.contract(callee, p.measured.ThisBuild()) != nil && !p.Census.IsNeverNil(callee)
	return hasContract || promise != nil && promise.Rule != nil
}

// exportedContract returns what other packages may take a small function to promise, whatever its arguments.
func (p *Package) exportedContract(unit *source.Unit) contract.Contract {
	if !p.looksInto(unit) || !p.mayRelate(unit) || p.imports.isPromised(unit.Func) {
		return nil
	}
	f := p.function(unit)
	if f.code == nil || f.recursive {
		return nil
	}
	always := p.contractFor(f, nil, p.ThisBuild())
	all := slices.Clone(always)
	for _, args := range p.hypotheses(f) {
		for _, clause := range p.contractFor(f, args, p.ThisBuild()) {
			isKnown := slices.ContainsFunc(always, func(known contract.Clause) bool {
				return known.Then == clause.Then && slices.Equal(known.If, clause.If)
			})
			if !isKnown {
				all = append(all, contract.Clause{If: slices.Concat(conditions(args), clause.If), Then: clause.Then})
			}
		}
	}
	// The fields that it reads are inputs too, which other packages do not pass.
	params := len(census.Parameters(unit.Func))
	speaksOfField := func(f linear.Form) bool {
		return slices.ContainsFunc(f.Terms(), func(t linear.Term) bool {
			index, isResult := contract.Place(t.Var)
			return !isResult && index >= params
		})
	}
	return slices.DeleteFunc(all, func(clause contract.Clause) bool { return speaksOfField(clause.Then) })
}

// hypotheses lists arguments under which a function may promise more: positions, which keep
// its sums from wrapping, and the usual values of a size in bits that it hands to the library.
func (p *Package) hypotheses(f *function) (all [][]lattice.Value) {
	inputs := f.code.Inputs[:len(census.Parameters(f.unit.Func))]
	placed, isSummed := make([]lattice.Value, len(inputs)), false
	for i, id := range inputs {
		if f.code.Nodes[id].Type.Kind != ir.Word {
			continue
		}
		placed[i] = positions(p.Source.WordSize)
		isSummed = isSummed || slices.ContainsFunc(f.code.Users(id), func(user ir.ID) bool { return !f.code.Nodes[user].Op.IsComparison() })
		isSize := slices.ContainsFunc(f.code.Calls, func(call ir.Call) bool {
			promise := p.imports.promise(call.Callee)
			return promise != nil && promise.Rule != nil && len(call.Args) > 1 && call.Args[len(call.Args)-1] == id
		})
		for size := uint64(8); isSize && size <= 32; size *= 2 {
			args := make([]lattice.Value, len(inputs))
			args[i] = lattice.Const(p.Source.WordSize, size)
			all = append(all, args)
		}
	}
	if isSummed {
		all = append(all, placed)
	}
	return all
}

// conditions spells ranges of arguments, which are not negative, as forms.
func conditions(args []lattice.Value) (forms []linear.Form) {
	for i, arg := range args {
		if least, most := arg.Unsigned(); arg.Width() != 0 {
			slot := linear.Of(contract.Argument(i))
			forms = append(forms, slot.Negated().Shifted(linear.Unsigned(least)), slot.Shifted(linear.Unsigned(most).Negated()))
		}
	}
	return forms
}
