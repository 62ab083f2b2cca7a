package lower

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

func (l *lowerer) isTraffic(v *types.Var) bool {
	return l.Depth >= Whole && v != nil && census.IsCounted(v.Type())
}

// noteRead takes a variable that may be nil.
func (l *lowerer) noteRead(id ir.ID, v *types.Var) {
	if l.isTraffic(v) {
		l.Reads = append(l.Reads, ir.Read{Node: id, Variable: v})
	}
}

// noteWrite takes a variable that may be nil.
func (l *lowerer) noteWrite(v *types.Var, value ssa.Value) {
	if l.isTraffic(v) {
		l.step(ir.Step{Kind: ir.Write, Node: l.value(value), Aux: int32(len(l.Variables))})
		l.Variables = append(l.Variables, v)
	}
}

func (l *lowerer) noteParameters() {
	if fn, ok := l.fn.Object().(*types.Func); ok && l.Depth >= Whole && l.fn.Parent() == nil {
		for i, param := range census.Parameters(fn) {
			l.noteRead(l.Inputs[i], param)
		}
	}
}

func (l *lowerer) noteArguments(call *ssa.CallCommon) {
	callee := StaticCallee(call)
	if l.Depth < Whole || callee == nil || callee.Exported() {
		return
	}
	if params := census.Parameters(callee); len(params) == len(call.Args) {
		for i, param := range params {
			l.noteWrite(param, call.Args[i])
		}
	}
}
