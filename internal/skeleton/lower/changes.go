package lower

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/memory"
)

// listChange notes what an instruction may do to the meaning of the names that are shown.
func (l *lowerer) listChange(instr ssa.Instruction) {
	change := ir.Change{Block: l.block, Step: int32(len(l.Steps)), Anywhere: true}
	switch instr := instr.(type) {
	case *ssa.Alloc:
		if instr.Heap {
			l.Reachable = append(l.Reachable, instr.Pos())
		}
		return
	case *ssa.DebugRef:
		name, _ := instr.Expr.(*ast.Ident)
		v, ok := l.Package.Info.ObjectOf(name).(*types.Var)
		if !ok || v.IsField() || !l.syntax.targets[name] && v.Pos() != name.Pos() {
			return
		}
		change.Variable, change.Anywhere = v, false
	case *ssa.Store:
		switch address := instr.Addr.(type) {
		case *ssa.Alloc:
			change.Anywhere = address.Heap && ir.IsAggregate(instr.Val.Type())
		case *ssa.FieldAddr, *ssa.Global, *ssa.IndexAddr:
			change.Variable, change.Anywhere = memory.VariableAt(address), ir.IsAggregate(instr.Val.Type())
		}
	case *ssa.Call:
		if builtin, ok := instr.Call.Value.(*ssa.Builtin); ok && !writesMemory(builtin.Name()) && builtin.Name() != "delete" {
			return
		}
		if l.Depth != Plain && l.writesOf(instr) != nil && l.writesOf(instr).Effect() >= census.Reads {
			return
		}
	case *ssa.UnOp:
		if instr.Op != token.ARROW {
			return
		}
	case *ssa.MapUpdate:
		change.Anywhere = false
	case *ssa.Go, *ssa.Send, *ssa.Select:
	default:
		return
	}
	l.Changes = append(l.Changes, change)
}

func targetsIn(root ast.Node) map[ast.Expr]bool {
	targets := map[ast.Expr]bool{}
	for n := range ast.Preorder(root) {
		for _, target := range census.Targets(n) {
			targets[ast.Unparen(target)] = true
		}
	}
	return targets
}
