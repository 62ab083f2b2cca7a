package lower

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/memory"
)

// StaticCallee returns the declared function that call names, or nil.
func StaticCallee(call *ssa.CallCommon) *types.Func {
	fn, ok := call.Value.(*ssa.Function)
	if !ok || call.IsInvoke() || strings.HasPrefix(fn.Synthetic, "thunk") {
		return nil
	}
	if declared, ok := fn.Object().(*types.Func); ok {
		return declared.Origin()
	}
	return nil
}

func writesMemory(builtin string) bool {
	switch builtin {
	case "append", "clear", "close", "copy":
		return true
	}
	return false
}

// mayRecover reports whether a deferred call may stop a panic.
func mayRecover(call *ssa.CallCommon) bool {
	if _, ok := call.Value.(*ssa.Builtin); ok {
		return false
	}
	if callee := StaticCallee(call); callee != nil {
		return callee.Pkg() == nil || callee.Pkg().Path() != "sync"
	}
	literal := call.StaticCallee()
	if literal == nil || literal.Parent() == nil {
		return true
	}
	for _, b := range literal.Blocks {
		for _, instr := range b.Instrs {
			if inner, ok := instr.(ssa.CallInstruction); ok {
				if builtin, ok := inner.Common().Value.(*ssa.Builtin); ok && builtin.Name() == "recover" {
					return true
				}
			}
		}
	}
	return false
}

// defersFromLoop reports whether the body of a loop over a function defers a
// call. That runs when fn returns, which go/ssa does not show.
func defersFromLoop(fn *ssa.Function) bool {
	return slices.ContainsFunc(fn.AnonFuncs, func(body *ssa.Function) bool {
		if _, isLoop := body.Syntax().(*ast.RangeStmt); !isLoop {
			return false
		}
		for n := range ast.Preorder(body.Syntax()) {
			if _, ok := n.(*ast.DeferStmt); ok {
				return true
			}
		}
		return false
	})
}

func (l *lowerer) lowerCall(v *ssa.Call) ir.ID {
	if builtin, ok := v.Call.Value.(*ssa.Builtin); ok {
		return l.lowerBuiltin(v, builtin.Name())
	}
	callee := cmp.Or(StaticCallee(&v.Call), v.Call.Method)
	if callee == nil || callee.Pkg() == nil {
		return ir.None
	}
	resultTypes := []types.Type{v.Type()}
	tuple, isTuple := v.Type().(*types.Tuple)
	if isTuple {
		resultTypes = resultTypes[:0]
		for result := range tuple.Variables() {
			resultTypes = append(resultTypes, result.Type())
		}
	}
	if !slices.ContainsFunc(resultTypes, func(t types.Type) bool { return ir.TypeOf(t).Tracked() }) {
		if id := l.lowerKnownMeasure(v, callee); id != ir.None || l.Depth == Plain || !l.Callees.Tells(callee) {
			return id
		}
	}
	var args []ir.ID
	if v.Call.IsInvoke() {
		args = append(args, l.value(v.Call.Value))
	}
	for _, arg := range v.Call.Args {
		args = append(args, l.value(arg))
	}
	results := l.lowerIntrinsic(callee, args)
	if results == nil {
		l.useOperands(v)
		results = l.ask(v, callee, args, func() []ir.ID { return l.invoke(v, callee, args, resultTypes) })
	}
	if isTuple {
		l.tuples[v] = results
	}
	return results[0]
}

func (l *lowerer) invoke(v *ssa.Call, callee *types.Func, args []ir.ID, resultTypes []types.Type) (results []ir.ID) {
	args = append(args, l.cellsOf(callee, v.Call.Args)...)
	varies := l.Package.Varies(callee, l.file) || l.syntax.inferred[v.Pos()]
	for _, t := range resultTypes {
		results = append(results, l.add(ir.Node{
			Op: ir.Result, Type: l.typeOf(t), TypeVaries: varies || l.typeVaries(t), Aux: uint64(len(l.Calls)),
		}))
	}
	l.step(ir.Step{Kind: ir.Invoke, Aux: int32(len(l.Calls))})
	call := ir.Call{Callee: callee, Args: args, Results: results, At: v.Pos()}
	if isGeneric(callee.Signature()) {
		for _, id := range slices.Concat(args, results) {
			call.Types = append(call.Types, l.Nodes[id].Type)
		}
	}
	l.Calls = append(l.Calls, call)
	return results
}

// ask returns a getter's last answer to the same arguments, if no memory has changed since. Else it invokes.
func (l *lowerer) ask(v *ssa.Call, callee *types.Func, args []ir.ID, invoke func() []ir.ID) []ir.ID {
	var operands [3]ir.ID
	isGetter := l.Depth != Plain && ir.TypeOf(v.Type()).Tracked() && len(args) <= len(operands) && !isGeneric(callee.Signature())
	if !isGetter || l.writesOf(v) == nil || l.writesOf(v).Effect() < census.Answers {
		return invoke()
	}
	if !slices.Contains(l.getters, callee) {
		l.getters = append(l.getters, callee)
	}
	copy(operands[:], args)
	question := l.share(ir.Node{
		Op: ir.Question, X: operands[0], Y: operands[1], Z: operands[2], Aux: uint64(slices.Index(l.getters, callee)),
	})
	if l.memory.Content(question) == ir.None {
		l.memory.Remember(question, invoke()[0], memory.Anywhere)
	}
	return []ir.ID{l.memory.Content(question)}
}

// writesOf returns nil for a call that the user did not write, which may do anything.
func (l *lowerer) writesOf(call *ssa.Call) *census.Writes {
	if syntax, ok := l.syntax.unary[call.Pos()].(*ast.CallExpr); ok {
		return l.Census.WritesOfCall(syntax)
	}
	return nil
}

// lowerIntrinsic turns the arithmetic of math/bits into operators, so that
// guards and the prover can see through it.
func (l *lowerer) lowerIntrinsic(callee *types.Func, args []ir.ID) (results []ir.ID) {
	if callee.Pkg() == nil || callee.Pkg().Path() != "math/bits" {
		return nil
	}
	var ops []ir.Op
	switch strings.TrimRight(callee.Name(), "0123456789") {
	case "Add":
		ops = []ir.Op{ir.Sum, ir.Carry}
	case "Sub":
		ops = []ir.Op{ir.Diff, ir.Borrow}
	case "Mul":
		ops = []ir.Op{ir.MulHigh, ir.Mul}
	case "RotateLeft":
		ops = []ir.Op{ir.Rotate}
	}
	for _, op := range ops {
		n := ir.Node{Op: op, Type: ir.TypeOf(callee.Signature().Results().At(0).Type()), X: args[0], Y: args[1]}
		if len(args) > 2 {
			n.Z = args[2]
		}
		results = append(results, l.compute(n, nil))
	}
	return results
}

func (l *lowerer) lowerBuiltin(v *ssa.Call, name string) ir.ID {
	args := v.Call.Args
	switch name {
	case "len", "cap", UnfoldedLength:
		if v.Type() != types.Typ[types.Int] {
			return ir.None
		}
		if !l.isSequence(args[0].Type()) {
			return l.currentSize(args[0])
		}
		if name == "cap" {
			return l.capacityNode(args[0], mostSlicings)
		}
		return l.lengthNode(args[0])
	case "append":
		return l.lowerAppend(v)
	case "copy":
		return l.compute(ir.Node{Op: ir.Min, Type: intType, X: l.lengthNode(args[0]), Y: l.lengthNode(args[1])}, nil)
	case "min", "max":
		n := ir.Node{Op: ir.Min, Type: l.typeOf(v.Type()), X: l.value(args[0])}
		if !n.Type.Tracked() {
			return ir.None
		}
		if name == "max" {
			n.Op = ir.Max
		}
		var syntax ast.Node
		if len(args) == 2 {
			syntax = l.syntax.unary[v.Pos()]
		}
		for _, arg := range args[1:] {
			n.Y = l.value(arg)
			n.TypeVaries = l.Nodes[n.X].TypeVaries || l.Nodes[n.Y].TypeVaries
			n.X = l.compute(n, syntax)
		}
		return n.X
	}
	return ir.None
}
