package lower

import (
	"go/token"
	"go/types"
	"reflect"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// This file lowers what is done to slices, strings and errors in a skeleton that
// measures them. In a plain one they have no facts, and each function returns None.

var boolType = ir.TypeOf(types.Typ[types.Bool])

func (l *lowerer) lowerAppend(v *ssa.Call) ir.ID {
	if len(v.Call.Args) != 2 || l.typeOf(v.Type()).Kind != ir.Length || l.typeOf(v.Call.Args[1].Type()).Kind != ir.Length {
		return ir.None
	}
	return l.joined(v, v.Call.Args[0], v.Call.Args[1])
}

func (l *lowerer) joined(v, head, tail ssa.Value) ir.ID {
	sum := l.compute(ir.Node{Op: ir.Add, Type: intType, X: l.lengthNode(head), Y: l.lengthNode(tail)}, nil)
	return l.sequence(ir.Sequence, l.typeOf(v.Type()), sum, false, l.syntax.isUnordered(v.Pos()))
}

func (l *lowerer) lowerMeasuredBinary(v *ssa.BinOp) ir.ID {
	x, y, kind := v.X, v.Y, l.typeOf(v.X.Type()).Kind
	if _, ok := x.(*ssa.Const); ok && v.Op != token.ADD {
		x, y = y, x
	}
	_, isConstant := y.(*ssa.Const)
	switch {
	case v.Op == token.ADD && kind == ir.Length:
		return l.joined(v, x, y)
	case v.Op != token.EQL && v.Op != token.NEQ || l.typeOf(y.Type()).Kind != kind:
		return ir.None
	case kind == ir.Failure && isConstant:
		return l.compute(ir.Node{Op: ir.BinaryOp(v.Op), Type: boolType, X: l.value(x), Y: l.value(y)}, nil)
	case kind != ir.Length:
		return ir.None
	}
	same := l.compute(ir.Node{Op: ir.Eq, Type: boolType, X: l.lengthNode(x), Y: l.lengthNode(y)}, nil)
	// Only for the empty string does the length decide.
	if text, isText := constantText(y); !isText || text != "" {
		same = l.compute(ir.Node{Op: ir.And, Type: boolType, X: same, Y: l.add(ir.Node{Type: boolType})}, nil)
	}
	if v.Op == token.NEQ {
		return l.compute(ir.Node{Op: ir.Not, Type: boolType, X: same}, nil)
	}
	return same
}

// lowerTextConversion takes a conversion among strings, bytes and runes.
func (l *lowerer) lowerTextConversion(to ir.Type, from ssa.Value) ir.ID {
	const runeSize = 4
	switch source := l.typeOf(from.Type()); {
	case to.Kind != ir.Length:
	case source.Kind == ir.Generic: // it may be a string
	case source.IsInteger():
		return l.sequence(ir.Text, to, l.length(1, false), false, false)
	case source == to:
		return l.sequence(ir.Sequence, to, l.lengthNode(from), false, false)
	case source == ir.Bytes && to.Width == runeSize:
		return l.sequence(ir.Runes, to, l.lengthNode(from), false, false)
	case source.Kind == ir.Length && source.Width == runeSize && to == ir.Bytes:
		return l.sequence(ir.Text, to, l.lengthNode(from), false, false)
	}
	return ir.None
}

// currentSize returns the length of a map or a channel. Those change, so each reading is a value of its own.
func (l *lowerer) currentSize(v ssa.Value) ir.ID {
	var now ir.Node
	if _, isMap := v.Type().Underlying().(*types.Map); isMap && l.Depth != Plain {
		now.Type = ir.Bytes
	}
	return l.compute(ir.Node{Op: ir.Cap, Type: intType, X: l.add(now)}, nil)
}

func (l *lowerer) lowerFailure(v *ssa.MakeInterface) ir.ID {
	// A type argument may be an interface type, and its value nil.
	if l.typeOf(v.Type()).Kind != ir.Failure || types.IsInterface(v.X.Type()) {
		return ir.None
	}
	l.useOperands(v)
	return l.measure(l.typeOf(v.Type()), 1)
}

var integerKinds = map[types.BasicKind]reflect.Kind{
	types.Int8: reflect.Int8, types.Int16: reflect.Int16, types.Int32: reflect.Int32,
	types.Uint8: reflect.Uint8, types.Uint16: reflect.Uint16, types.Uint32: reflect.Uint32,
}

// lowerKnownMeasure takes a call that makes an error, or that reflects on a small integer.
func (l *lowerer) lowerKnownMeasure(v *ssa.Call, callee *types.Func) ir.ID {
	typ, measure := l.typeOf(v.Type()), uint64(0)
	if typ.Kind == ir.Failure && l.Census.IsNeverNil(callee) {
		measure = 1
	} else if typ.Kind == ir.Reflected && callee.FullName() == "reflect.ValueOf" {
		if boxed, ok := v.Call.Args[0].(*ssa.MakeInterface); ok {
			if basic, ok := boxed.X.Type().Underlying().(*types.Basic); ok {
				measure = uint64(integerKinds[basic.Kind()])
			}
		}
	}
	if measure == 0 {
		return ir.None
	}
	l.useOperands(v)
	return l.measure(typ, measure)
}

// A roundCounter gives a loop over a string the index that go/ssa's lacks. It has fewer rounds than bytes.
type roundCounter struct {
	phi  ir.ID
	text ssa.Value
}

func (l *lowerer) startCounter(next *ssa.Next) {
	head := &l.Blocks[l.block]
	if l.Depth == Plain || !next.IsString || l.Irreducible || !l.IsLoopHead(l.block) || len(head.Succs) != 2 {
		return
	}
	body := l.Links[head.Succs[0]].To
	isElsewhere := func(edge ir.Edge) bool { return l.Links[edge].IsBack() && !l.Dominates(body, l.Links[edge].From) }
	if len(l.Blocks[body].Preds) != 1 || slices.ContainsFunc(head.Preds, isElsewhere) {
		return
	}
	if l.counters == nil {
		l.counters = map[int32]roundCounter{}
	}
	zero := l.length(0, false)
	phi := l.newPhi(intType, false, slices.Repeat([]ir.ID{zero}, len(head.Preds)))
	l.counters[body] = roundCounter{phi, next.Iter.(*ssa.Range).X}
}

func (l *lowerer) countRound() {
	counter, ok := l.counters[l.block]
	if !ok {
		return
	}
	l.step(ir.Step{Kind: ir.Index, Node: counter.phi, X: l.lengthNode(counter.text)})
	next := l.compute(ir.Node{Op: ir.Add, Type: intType, X: counter.phi, Y: l.length(1, false)}, nil)
	for slot, edge := range l.Blocks[l.Nodes[counter.phi].Block].Preds {
		if l.Links[edge].IsBack() {
			l.Nodes[counter.phi].Edges[slot] = next
		}
	}
}
