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
	x := l.value(v)
	return l.compute(ir.Node{Op: ir.Len, Type: intType, X: x, Y: l.knownLength[x]}, nil)
}

// isSequence reports whether a value of type t keeps its length.
func isSequence(t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Slice, *types.Basic, *types.Array, *types.Pointer:
		return true
	}
	return false
}

// index returns the node of the index in v, after its bounds check.
func (l *lowerer) index(v, sequence, index ssa.Value) ir.ID {
	check := ir.Step{Kind: ir.Index, Node: l.value(index), Syntax: l.syntax.unary[v.Pos()]}
	check.Unordered = l.syntax.isUnordered(v.Pos())
	if !v.Pos().IsValid() {
		return check.Node // a composite literal or a range loop cannot fail
	}
	if isSequence(sequence.Type()) {
		check.X = l.lengthNode(sequence)
	}
	l.step(check)
	return check.Node
}

func (l *lowerer) lowerSlice(v *ssa.Slice) ir.ID {
	unordered := l.syntax.isUnordered(v.Pos())
	length, limit := ir.None, ir.None
	if _, isSlice := v.X.Type().Underlying().(*types.Slice); isSequence(v.X.Type()) && (v.High == nil || !isSlice) {
		length = l.lengthNode(v.X)
		limit = length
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
	if v.Low != nil && length != ir.None {
		length = l.compute(ir.Node{Op: ir.Sub, Type: intType, X: length, Y: l.asInt(l.value(v.Low))}, nil)
	}
	id := l.unknown(v.Type(), l.Nodes[l.value(v.X)].TypeVaries)
	l.knownLength[id] = length
	return id
}

func (l *lowerer) lowerMakeSlice(v *ssa.MakeSlice) ir.ID {
	l.useOperands(v)
	for _, size := range slices.Compact([]ssa.Value{v.Len, v.Cap}) {
		l.step(ir.Step{Kind: ir.Size, Node: l.value(size), Syntax: l.syntax.unary[v.Pos()]})
	}
	length := l.asInt(l.value(v.Len))
	id := l.unknown(v.Type(), false)
	l.knownLength[id] = length
	return id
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
