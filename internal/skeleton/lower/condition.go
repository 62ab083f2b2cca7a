package lower

import (
	"go/constant"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

func (l *lowerer) lowerIf(instr *ssa.If) {
	block := &l.Blocks[l.block]
	if outcome, ok := l.constantCondition(instr.Cond); ok {
		l.offLinks = append(l.offLinks, block.Succs[ir.BoolBit(outcome)])
		return
	}
	block.Cond = l.value(instr.Cond)
}

// constantCondition recognises a switch such as `if debug`, and the cases of
// `switch runtime.GOOS`.
func (l *lowerer) constantCondition(cond ssa.Value) (outcome, ok bool) {
	switch cond := cond.(type) {
	case *ssa.Const:
		return cond.Value != nil && constant.BoolVal(cond.Value), true
	case *ssa.ChangeType:
		return l.constantCondition(cond.X)
	case *ssa.UnOp:
		if cond.Op == token.NOT {
			outcome, ok = l.constantCondition(cond.X)
			return !outcome, ok
		}
	case *ssa.BinOp:
		x, xConst := cond.X.(*ssa.Const)
		y, yConst := cond.Y.(*ssa.Const)
		if xConst && yConst && cond.Pos().IsValid() && isExact(x) && isExact(y) {
			return constant.Compare(x.Value, cond.Op, y.Value), true
		}
	}
	return false, false
}

// isExact reports whether c compares at run time as it does as a constant.
func isExact(c *ssa.Const) bool {
	basic, ok := c.Type().Underlying().(*types.Basic)
	return ok && c.Value != nil && basic.Info()&(types.IsInteger|types.IsString|types.IsBoolean) != 0
}
