package lower

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/memory"
)

func (l *lowerer) lowerInstruction(instr ssa.Instruction) {
	if call, ok := instr.(ssa.CallInstruction); ok {
		l.noteArguments(call.Common())
	}
	switch instr := instr.(type) {
	case *ssa.If:
		l.lowerIf(instr)
	case *ssa.Return:
		results := make([]ir.ID, len(instr.Results))
		for i, result := range instr.Results {
			results[i] = l.value(result)
		}
		l.useOperands(instr)
		l.Blocks[l.block].Returns, l.Blocks[l.block].Results = true, results
	case *ssa.DebugRef:
		l.lowerDebugRef(instr)
	case *ssa.Store:
		l.use(instr.Val)
		l.noteWrite(memory.VariableAt(instr.Addr), instr.Val)
		l.store(instr.Addr, instr.Val)
	case *ssa.Defer:
		l.MayRecover = l.MayRecover || mayRecover(&instr.Call)
		l.useOperands(instr)
	case ssa.Value:
		id := l.lowerValue(instr)
		if id == ir.None {
			l.useOperands(instr.(ssa.Instruction))
			id = l.unknown(instr.Type(), l.inheritsType(instr))
		}
		l.ids[instr] = id
	default:
		l.useOperands(instr)
	}
	l.passBarrier(instr)
}

func (l *lowerer) lowerDebugRef(ref *ssa.DebugRef) {
	if ref.IsAddr || !l.typeOf(ref.X.Type()).HasFacts() {
		return
	}
	id := l.value(ref.X)
	if _, isConversion := l.Package.Conversion(ref.Expr); isConversion && len(l.Steps) > 0 {
		if last := &l.Steps[len(l.Steps)-1]; last.Kind == ir.Eval && last.Node == id && last.Syntax == nil &&
			l.Nodes[id].Op == ir.Convert {
			last.Syntax = ref.Expr
		}
	}
	if l.ShowAll {
		l.step(ir.Step{Kind: ir.Show, Node: id, Syntax: ref.Expr})
	}
}

// lowerValue returns None for a value that is not modelled.
func (l *lowerer) lowerValue(v ssa.Value) ir.ID {
	switch v := v.(type) {
	case *ssa.Phi:
		return l.lowerPhi(v.Type(), v.Edges)
	case *ssa.BinOp:
		return l.lowerBinary(v)
	case *ssa.UnOp:
		return l.lowerUnary(v)
	case *ssa.Convert:
		return l.lowerConversion(v, v.X)
	case *ssa.MultiConvert:
		return l.lowerConversion(v, v.X)
	case *ssa.ChangeType:
		if _, ok := v.X.(*ssa.Function); ok {
			return ir.None
		}
		if l.typeOf(v.Type()) == l.typeOf(v.X.Type()) && !l.typeVaries(v.Type()) && !l.typeVaries(v.X.Type()) {
			return l.value(v.X)
		}
		return l.lowerConversion(v, v.X)
	case *ssa.Call:
		return l.lowerCall(v)
	case *ssa.Extract:
		return l.lowerExtract(v)
	case *ssa.MakeClosure:
		l.lowerClosure(v)
	case *ssa.Alloc:
		return l.lowerAlloc(v)
	case *ssa.FieldAddr:
		return l.part(ir.FieldAddr, v.Type(), v.X, ir.Pointee(v.X.Type()), ir.None, v.Field)
	case *ssa.Field:
		id := l.part(ir.Field, v.Type(), v.X, v.X.Type(), ir.None, v.Field)
		l.noteRead(id, memory.FieldOf(v.X.Type(), v.Field))
		return id
	case *ssa.IndexAddr:
		return l.part(ir.IndexAddr, v.Type(), v.X, ir.Pointee(v.X.Type()), l.index(v, v.X, v.Index), 0)
	case *ssa.Index:
		index := l.index(v, v.X, v.Index)
		if id := l.lookup(v.X, index, v.Type()); id != ir.None {
			return id
		}
		if memory.MayBeArray(v.X.Type()) {
			return ir.None // a store through go/ssa's address may have changed it
		}
		return l.part(ir.Element, v.Type(), v.X, v.X.Type(), index, 0)
	case *ssa.Slice:
		return l.lowerSlice(v)
	case *ssa.MakeSlice:
		return l.lowerMakeSlice(v)
	case *ssa.MakeInterface:
		return l.lowerFailure(v)
	case *ssa.Next:
		l.startCounter(v)
	}
	return ir.None
}

// inheritsType reports whether v is taken out of something whose type varies.
func (l *lowerer) inheritsType(v ssa.Value) bool {
	var from ssa.Value
	switch v := v.(type) {
	case *ssa.Extract:
		from = v.Tuple
	case *ssa.Lookup:
		from = v.X
	case *ssa.Range:
		from = v.X
	case *ssa.Next:
		from = v.Iter
	case *ssa.UnOp:
		from = v.X
	case *ssa.Call:
		return l.syntax.inferred[v.Pos()]
	case *ssa.Select:
		return l.syntax.receivesVarying
	default:
		return false
	}
	return l.Nodes[l.ids[from]].TypeVaries
}

// part returns a field or an element of whole, or its address.
func (l *lowerer) part(op ir.Op, t types.Type, whole ssa.Value, wholeType types.Type, index ir.ID, field int) ir.ID {
	x := l.value(whole)
	varies := l.Nodes[x].TypeVaries || l.typeVaries(wholeType) || l.typeVaries(t)
	return l.share(ir.Node{Op: op, Type: l.typeOf(t), TypeVaries: varies, X: x, Y: index, Aux: uint64(field)})
}

func (l *lowerer) useOperands(instr ssa.Instruction) {
	l.operandsRoom = instr.Operands(l.operandsRoom[:0])
	for _, operand := range l.operandsRoom {
		l.use(*operand)
	}
}

// use hands a value, which may be nil, to code that is not modelled.
func (l *lowerer) use(v ssa.Value) {
	switch v := v.(type) {
	case nil, *ssa.Const, *ssa.Builtin:
	case *ssa.Function:
		if i, ok := l.closureOf[v]; ok && len(v.FreeVars) == 0 {
			l.noteClosure(i)
		}
	default:
		if id := l.ids[v]; l.Nodes[id].Type.Tracked() {
			l.step(ir.Step{Kind: ir.Use, Node: id})
		} else {
			l.memory.Publish(id)
		}
	}
}

func (l *lowerer) lowerBinary(v *ssa.BinOp) ir.ID {
	if !l.typeOf(v.X.Type()).Tracked() || !l.typeOf(v.Y.Type()).Tracked() {
		return l.lowerMeasuredBinary(v)
	}
	syntax := l.syntax.binary[v.Pos()]
	xSyntax, ySyntax := ir.Operands(syntax)
	op, x, y := ir.BinaryOp(v.Op), l.operand(v.X, xSyntax), l.operand(v.Y, ySyntax)
	if !v.Pos().IsValid() && op == ir.Lt && l.IsConst(y) && v.Block().Comment == "rangeindex.loop" {
		y = l.length(l.Nodes[y].Aux, l.syntax.varyingRange)
	}
	varies := !op.IsComparison() &&
		(l.typeVaries(v.Type()) || l.Nodes[x].TypeVaries || !op.IsShift() && l.Nodes[y].TypeVaries)
	id := l.compute(ir.Node{Op: op, Type: l.typeOf(v.Type()), TypeVaries: varies, X: x, Y: y}, syntax)
	l.Steps[len(l.Steps)-1].Unordered = l.syntax.isUnordered(v.Pos())
	return id
}

func (l *lowerer) lowerUnary(v *ssa.UnOp) ir.ID {
	typ, op := l.typeOf(v.Type()), ir.Not
	switch {
	case v.Op == token.MUL:
		return l.load(v)
	case v.Op == token.ARROW || !typ.Tracked():
		return ir.None
	case v.Op == token.SUB:
		op = ir.Neg
	}
	x := l.value(v.X)
	return l.compute(ir.Node{Op: op, Type: typ, TypeVaries: l.Nodes[x].TypeVaries, X: x}, l.syntax.unary[v.Pos()])
}

func (l *lowerer) lowerConversion(v, from ssa.Value) ir.ID {
	typ := l.typeOf(v.Type())
	if !typ.Tracked() {
		return l.lowerTextConversion(typ, from)
	}
	var syntax ast.Node
	if call, ok := l.syntax.unary[v.Pos()].(*ast.CallExpr); ok {
		syntax = call
	}
	n := ir.Node{Op: ir.Convert, Type: typ, TypeVaries: l.typeVaries(v.Type()), X: l.value(from)}
	if !l.Nodes[n.X].Type.Tracked() {
		// Not shared: the address behind a pointer changes when the stack moves.
		id := l.add(n)
		l.step(ir.Step{Kind: ir.Eval, Node: id, X: n.X, Syntax: syntax})
		return id
	}
	return l.compute(n, syntax)
}

func (l *lowerer) lowerExtract(v *ssa.Extract) ir.ID {
	if results, ok := l.tuples[v.Tuple]; ok {
		return results[v.Index]
	}
	next, ok := v.Tuple.(*ssa.Next)
	if !ok || !next.IsString || v.Index == 0 {
		return ir.None
	}
	n := ir.Node{Op: ir.Rune, Type: ir.TypeOf(types.Typ[types.Int32])}
	if v.Index == 1 {
		n = ir.Node{Op: ir.Offset, Type: intType, X: l.lengthNode(next.Iter.(*ssa.Range).X)}
	}
	id := l.add(n)
	l.step(ir.Step{Kind: ir.Eval, Node: id, X: n.X})
	return id
}

func (l *lowerer) lowerClosure(v *ssa.MakeClosure) {
	fn := v.Fn.(*ssa.Function)
	i, ok := l.closureOf[fn]
	if !ok {
		return
	}
	l.noteClosure(i)
	for slot, binding := range v.Bindings {
		if id, ok := l.settled[binding]; ok {
			l.Closures[i].Captured = append(l.Closures[i].Captured, id)
			l.captures[fn] = append(l.captures[fn], capture{fn.FreeVars[slot], l.Nodes[id].TypeVaries})
		}
	}
}

func (l *lowerer) noteClosure(i int) {
	l.Closures[i].Steps = append(l.Closures[i].Steps, int32(len(l.Steps)))
	l.step(ir.Step{Kind: ir.Close, Aux: int32(i)})
}
