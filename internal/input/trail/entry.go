package trail

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/facts/library"
	"github.com/bitlint/bitlint/internal/skeleton/census"
)

// IsRecovered reports whether a function, or any that leads to it, stops a panic.
func (p *Package) IsRecovered(fn *types.Func) bool {
	const mostCallers = 64
	above := []*types.Func{fn}
	for i := 0; i < len(above) && i < mostCallers; i++ {
		if p.stopsPanics(above[i]) {
			return true
		}
		calls := p.Census.Callers(above[i])
		if p.Census.Escapes(above[i]) {
			calls = slices.Concat(calls, p.Census.Dispatchers(above[i]))
		}
		for _, call := range calls {
			if caller := call.Unit.Func; caller != nil && !call.Unit.File.Test && !slices.Contains(above, caller) {
				above = append(above, caller)
			}
		}
	}
	return false
}

// stopsPanics looks for recover in a function, in what it defers, and in what it gives a closure to.
func (p *Package) stopsPanics(fn *types.Func) bool {
	mayRecover := func(call *ast.CallExpr) bool {
		callee := census.Callee(p.Source, call)
		return callee != nil && p.mentionsRecover(callee)
	}
	isClosure := func(arg ast.Expr) bool {
		_, ok := arg.(*ast.FuncLit)
		return ok
	}
	for n := range ast.Preorder(p.Source.Unit(fn).Node) {
		switch n := n.(type) {
		case *ast.DeferStmt:
			maker, isMade := n.Call.Fun.(*ast.CallExpr)
			// What a variable of the package or a field holds may be anything.
			holder, isHeld := p.Source.Named(n.Call.Fun).(*types.Var)
			if mayRecover(n.Call) || isMade && mayRecover(maker) || isHeld && holder.Kind() != types.LocalVar {
				return true
			}
		case *ast.CallExpr:
			if slices.ContainsFunc(n.Args, isClosure) && mayRecover(n) {
				return true
			}
		}
	}
	return p.mentionsRecover(fn)
}

func (p *Package) mentionsRecover(fn *types.Func) bool {
	if unit := p.Source.Unit(fn); unit != nil {
		return p.Source.Mentions(unit.Node, types.Universe.Lookup("recover"))
	}
	return p.imported(fn).Recovers
}

// fillsItself reports whether the package makes the buffer that a field holds, and never gives it a part of another.
func (p *Package) fillsItself(field *types.Var) (isMade bool) {
	for _, s := range p.Census.Sources(field) {
		value := ast.Unparen(s.Value)
		part, isPart := value.(*ast.SliceExpr)
		if isPart {
			value = part.X
		}
		if call, ok := value.(*ast.CallExpr); ok && !s.Lent {
			_, isBuiltin := p.Source.Named(call.Fun).(*types.Builtin)
			isMade = isMade || isBuiltin
		} else if other := census.Variable(p.Source, value); other != nil && other != field && !s.Lent && !s.Unit.File.Test {
			if _, isArray := other.Type().Underlying().(*types.Array); isArray {
				isMade = true
			} else if isPart || other.Kind() == types.ParamVar {
				return false
			}
		}
	}
	return isMade
}

// isDispatchedTo reports whether an unexported function is given text by its own package, through an interface or a table.
func (p *Package) isDispatchedTo(fn *types.Func) bool {
	return !fn.Exported() && takesText(fn) && p.Census.Escapes(fn) && len(p.Census.Dispatchers(fn)) > 0
}

// isCalled reports whether the function that makes a closure calls it too.
func isCalled(closure *ssa.Function) bool {
	for _, block := range closure.Parent().Blocks {
		for _, instr := range block.Instrs {
			if call, ok := instr.(*ssa.Call); ok && call.Call.StaticCallee() == closure {
				return true
			}
		}
	}
	return false
}

// readsOwnBytes reports whether the package gives a field a reader of bytes that are no parameter's.
func (p *Package) readsOwnBytes(field *types.Var) bool {
	return slices.ContainsFunc(p.Census.Sources(field), func(s census.Source) bool {
		for call, ok := s.Value.(*ast.CallExpr); ok && !s.Lent && len(call.Args) > 0; call, ok = call.Args[0].(*ast.CallExpr) {
			if callee := census.Callee(p.Source, call); callee != nil && p.roleOf(callee) == library.Streams {
				text := census.Variable(p.Source, call.Args[0])
				return text == nil || text.Kind() != types.ParamVar
			}
		}
		return false
	})
}
