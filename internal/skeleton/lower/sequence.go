package lower

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// lengthNode returns the length of a slice, string, array or array pointer.
func (l *lowerer) lengthNode(v ssa.Value) ir.ID {
	if text, ok := constantText(v); ok {
		return l.length(uint64(len(text)), l.syntax.varyingText)
	}
	t := v.Type()
	if _, ok := t.Underlying().(*types.Pointer); ok {
		t = ir.Pointee(t)
	}
	if array, ok := t.Underlying().(*types.Array); ok {
		return l.length(uint64(array.Len()), l.Package.LengthVaries(t, l.file))
	}
	if table := l.tableBehind(v); table != nil {
		return l.length(table.Length, table.Varies(l.file))
	}
	return l.compute(ir.Node{Op: ir.Len, Type: intType, X: l.value(v)}, nil)
}

// capacityNode returns the capacity of a slice, an array or an array pointer, through a few slicings.
func (l *lowerer) capacityNode(v ssa.Value, depth int) ir.ID {
	if l.Depth == Plain {
		depth = 0
	} else if l.typeOf(v.Type()).Kind != ir.Length {
		return l.lengthNode(v)
	}
	if made, ok := v.(*ssa.MakeSlice); ok && depth > 0 {
		return l.asInt(l.value(made.Cap))
	}
	cut, ok := v.(*ssa.Slice)
	if !ok || depth == 0 || !isSlice(cut.Type()) {
		return l.compute(ir.Node{Op: ir.Cap, Type: intType, X: l.value(v)}, nil)
	}
	if cut.Max != nil {
		return l.after(cut.Low, l.asInt(l.value(cut.Max)))
	}
	return l.after(cut.Low, l.capacityNode(cut.X, depth-1))
}

const mostSlicings = 3

// after returns how many of end elements are left after a low bound, which may be nil.
func (l *lowerer) after(low ssa.Value, end ir.ID) ir.ID {
	if low == nil {
		return end
	}
	return l.compute(ir.Node{Op: ir.Sub, Type: intType, X: end, Y: l.asInt(l.value(low))}, nil)
}

// sequence returns a new slice or string. op says how its length follows from a number.
func (l *lowerer) sequence(op ir.Op, typ ir.Type, number ir.ID, varies, unordered bool) ir.ID {
	if typ.Kind != ir.Length {
		typ = ir.AnyLength
	}
	id := l.add(ir.Node{Op: op, Type: typ, TypeVaries: varies, X: number})
	l.step(ir.Step{Kind: ir.Eval, Node: id, Unordered: unordered})
	return id
}

func isSlice(t types.Type) bool {
	_, ok := t.Underlying().(*types.Slice)
	return ok
}

// isSequence reports whether a value of type t keeps its length.
func (l *lowerer) isSequence(t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Slice, *types.Basic, *types.Array, *types.Pointer:
		return true
	}
	return l.typeOf(t).Kind == ir.Length
}

// index returns the node of the index in v, after its bounds check.
func (l *lowerer) index(v, sequence, index ssa.Value) ir.ID {
	check := ir.Step{Kind: ir.Index, Node: l.value(index), Syntax: l.syntax.unary[v.Pos()]}
	check.Unordered = l.syntax.checksLate(v.Pos())
	if !v.Pos().IsValid() {
		return check.Node // a composite literal or a range loop cannot fail
	}
	if l.isSequence(sequence.Type()) {
		check.X = l.lengthNode(sequence)
	}
	l.step(check)
	return check.Node
}

func (l *lowerer) lowerSlice(v *ssa.Slice) ir.ID {
	l.memory.Publish(l.value(v.X))
	unordered := l.syntax.checksLate(v.Pos())
	length, limit := ir.None, ir.None
	_, isGeneric := types.Unalias(v.X.Type()).(*types.TypeParam)
	switch mayGrow := v.High != nil && (isGeneric || isSlice(v.X.Type())); {
	case !l.isSequence(v.X.Type()):
	case !mayGrow:
		length = l.lengthNode(v.X)
		limit = length
	case l.Depth != Plain:
		limit = l.capacityNode(v.X, mostSlicings)
	}
	for _, bound := range [...]ssa.Value{v.Max, v.High, v.Low} {
		if bound != nil {
			id := l.value(bound)
			l.step(ir.Step{Kind: ir.Bound, Node: id, X: limit, Unordered: unordered, Syntax: l.syntax.unary[v.Pos()]})
			limit = id
		}
	}
	if v.High != nil {
		length = l.asInt(l.value(v.High))
	}
	varies := l.Nodes[l.value(v.X)].TypeVaries
	if length == ir.None {
		return l.unknown(v.Type(), varies)
	}
	return l.sequence(ir.Sequence, l.typeOf(v.Type()), l.after(v.Low, length), varies || l.typeVaries(v.Type()), unordered)
}

func (l *lowerer) lowerMakeSlice(v *ssa.MakeSlice) ir.ID {
	l.useOperands(v)
	for _, size := range slices.Compact([]ssa.Value{v.Len, v.Cap}) {
		l.step(ir.Step{Kind: ir.Size, Node: l.value(size), Syntax: l.syntax.unary[v.Pos()]})
	}
	return l.sequence(ir.Sequence, l.typeOf(v.Type()), l.asInt(l.value(v.Len)), l.typeVaries(v.Type()), l.syntax.isUnordered(v.Pos()))
}

// tableBehind returns the table that v is, or is the address of, or nil.
func (l *lowerer) tableBehind(v ssa.Value) *source.Table {
	if load, ok := v.(*ssa.UnOp); ok {
		v = load.X
	}
	if global, ok := v.(*ssa.Global); ok {
		if variable, ok := global.Object().(*types.Var); ok {
			return l.Package.Table(variable)
		}
	}
	return nil
}

// lookup returns an element of a table or a constant string, or None.
func (l *lowerer) lookup(sequence ssa.Value, index ir.ID, element types.Type) ir.ID {
	table := l.tableBehind(sequence)
	varies := table != nil && table.Varies(l.file)
	if text, ok := constantText(sequence); ok {
		if l.texts[text] == nil {
			l.texts[text] = source.StringTable(text)
		}
		table, varies = l.texts[text], l.syntax.varyingText
	}
	if table == nil {
		return ir.None
	}
	number, ok := l.tableOf[table]
	if !ok {
		number = len(l.Tables)
		l.tableOf[table], l.Tables = number, append(l.Tables, table)
	}
	return l.compute(ir.Node{
		Op: ir.Lookup, Type: l.typeOf(element), X: index, Aux: uint64(number), Constancy: constancy(varies),
		TypeVaries: l.typeVaries(element) || l.Nodes[l.value(sequence)].TypeVaries,
	}, nil)
}
