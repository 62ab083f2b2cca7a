package machine

import (
	"cmp"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/facts/summary"
	"github.com/bitlint/bitlint/internal/skeleton/lower"
	"github.com/bitlint/bitlint/internal/skeleton/source"
	"github.com/bitlint/bitlint/lattice"
)

// A Program holds the code of one package, built as runs need it.
type Program struct {
	*summary.Package
	// Holds returns what the writers of a field or the callers of a function guarantee.
	Holds func(*types.Var) lattice.Value

	code  map[*source.Unit]*lower.Runnable
	fails map[*ssa.Function][]bool
}

// NewProgram returns the program of a package.
func NewProgram(summaries *summary.Package, holds func(*types.Var) lattice.Value) *Program {
	return &Program{summaries, holds, map[*source.Unit]*lower.Runnable{}, map[*ssa.Function][]bool{}}
}

// Code returns nil for a function that cannot be run.
func (p *Program) Code(fn *types.Func) *lower.Runnable {
	unit := p.Source.Unit(fn)
	if signature := fn.Signature(); unit == nil || signature.TypeParams().Len()+signature.RecvTypeParams().Len() > 0 {
		return nil
	}
	code, ok := p.code[unit]
	if !ok {
		// Forgetting costs only time, and keeps memory in bounds.
		const mostKept = 256
		if len(p.code) == mostKept {
			clear(p.code)
			clear(p.fails)
		}
		code = p.Runnable(unit)
		p.code[unit] = code
	}
	return code
}

// failing marks the blocks from which every path panics or returns an error.
func (p *Program) failing(fn *ssa.Function) []bool {
	fails, ok := p.fails[fn]
	if ok {
		return fails
	}
	fails = make([]bool, len(fn.Blocks))
	for changed := true; changed; {
		changed = false
		for _, block := range slices.Backward(fn.Blocks) {
			goesOn := slices.ContainsFunc(block.Succs, func(next *ssa.BasicBlock) bool { return !fails[next.Index] })
			if !fails[block.Index] && !goesOn && (len(block.Succs) > 0 || p.endsBadly(block)) {
				fails[block.Index], changed = true, true
			}
		}
	}
	p.fails[fn] = fails
	return fails
}

func (p *Program) endsBadly(block *ssa.BasicBlock) bool {
	exit, returns := block.Instrs[len(block.Instrs)-1].(*ssa.Return)
	if !returns || len(exit.Results) == 0 {
		return !returns
	}
	last := exit.Results[len(exit.Results)-1]
	switch result := last.(type) {
	case *ssa.MakeInterface:
		return isError(last.Type())
	case *ssa.UnOp:
		_, isGlobal := result.X.(*ssa.Global)
		return isGlobal && isError(last.Type())
	case *ssa.Call:
		callee := calleeOf(&result.Call)
		return callee != nil && p.Census.IsNeverNil(callee)
	}
	return false
}

// returnsNothing recognises a lone return of zeros or -1, which refuses the input where there is no error to say so.
func returnsNothing(block *ssa.BasicBlock) bool {
	exit, ok := block.Instrs[0].(*ssa.Return)
	isSomething := func(result ssa.Value) bool {
		c, isConstant := result.(*ssa.Const)
		return !isConstant || c.Value != nil && !slices.Contains([]string{"0", "-1", "false", `""`}, c.Value.ExactString())
	}
	return ok && !slices.ContainsFunc(exit.Results, isSomething)
}

var errorType = types.Universe.Lookup("error").Type()

func isError(t types.Type) bool { return types.Identical(t, errorType) }

// calleeOf returns the declared function or the interface's method that a call names, or nil.
func calleeOf(call *ssa.CallCommon) *types.Func { return cmp.Or(lower.StaticCallee(call), call.Method) }
