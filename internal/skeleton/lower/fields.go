package lower

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/memory"
)

// A relation between two fields must hold whenever other code can look: at a call,
// a return and a panic. So the paired fields of a struct are read together, with an
// Expect step, and a run of stores to them ends with a Keep step.

// An object is a struct at an address.
type object struct {
	address ir.ID
	place   *memory.Place
}

// A change is a run of stores to one object.
type change struct {
	object
	// values holds the paired fields by their index, and stored marks those that are new.
	values map[int]ir.ID
	stored map[int]bool
}

func (l *lowerer) objectAt(address ssa.Value) object {
	return object{l.value(address), l.memory.PlaceOf(address)}
}

// fields returns nil if the object is no struct, as behind a type parameter.
func (o object) fields() *types.Struct {
	fields, _ := o.place.Content().Underlying().(*types.Struct)
	return fields
}

func (l *lowerer) fieldOf(o object, index int) object {
	place := l.memory.PlaceOfField(o.place, index)
	varies := l.Nodes[o.address].TypeVaries || l.typeVaries(o.place.Content()) || l.typeVaries(place.Content())
	return object{l.share(ir.Node{Op: ir.FieldAddr, TypeVaries: varies, X: o.address, Aux: uint64(index)}), place}
}

// eachPair visits the pairs of a struct, which may be nil, with the indexes of their fields.
func (l *lowerer) eachPair(fields *types.Struct, visit func(pair ir.Pair, indexes [2]int)) {
	if l.Depth != Related || fields == nil {
		return
	}
	for _, pair := range l.Census.Pairs(fields) {
		indexes := l.indexesIn(fields)
		visit(pair, [2]int{indexes[pair[0]], indexes[pair[1]]})
	}
}

func (b *Builder) indexesIn(fields *types.Struct) map[*types.Var]int {
	if b.fieldIndexes[fields] == nil {
		if b.fieldIndexes == nil {
			b.fieldIndexes = map[*types.Struct]map[*types.Var]int{}
		}
		b.fieldIndexes[fields] = map[*types.Var]int{}
		for i := range fields.NumFields() {
			b.fieldIndexes[fields][fields.Field(i).Origin()] = i
		}
	}
	return b.fieldIndexes[fields]
}

func (l *lowerer) isPaired(field *ssa.FieldAddr) (paired bool) {
	fields, _ := ir.Pointee(field.X.Type()).Underlying().(*types.Struct)
	l.eachPair(fields, func(_ ir.Pair, indexes [2]int) { paired = paired || slices.Contains(indexes[:], field.Field) })
	return paired
}

// content returns what a field holds, and whether that had to be read.
func (l *lowerer) content(o object, index int) (id ir.ID, isNew bool) {
	field := l.fieldOf(o, index)
	if id = l.memory.Content(field.address); id != ir.None {
		return id, false
	}
	id = l.unknown(field.place.Content(), l.Nodes[field.address].TypeVaries)
	l.noteRead(id, o.fields().Field(index).Origin())
	if !field.place.IsForged() && !field.place.MayBeCopy() {
		l.memory.Remember(field.address, id, field.place)
	}
	return id, true
}

// readPairs returns what the paired fields hold, by their index.
func (l *lowerer) readPairs(o object) map[int]ir.ID {
	l.finishChange()
	values, isNew := map[int]ir.ID{}, map[int]bool{}
	l.eachPair(o.fields(), func(pair ir.Pair, indexes [2]int) {
		for _, index := range indexes {
			if values[index] == ir.None {
				values[index], isNew[index] = l.content(o, index)
			}
		}
		if isNew[indexes[0]] || isNew[indexes[1]] {
			l.pairStep(ir.Expect, pair, values[indexes[0]], values[indexes[1]])
		}
	})
	return values
}

func (l *lowerer) pairStep(kind ir.StepKind, pair ir.Pair, x, y ir.ID) {
	if !slices.Contains(l.Pairs, pair) {
		l.Pairs = append(l.Pairs, pair)
	}
	l.step(ir.Step{Kind: kind, X: x, Y: y, Aux: int32(slices.Index(l.Pairs, pair))})
}

// clearPairs notes that the paired fields within an object are zero, and reports whether it has any.
func (l *lowerer) clearPairs(o object) (hasPairs bool) {
	if o.fields() == nil {
		return false
	}
	l.eachPair(o.fields(), func(_ ir.Pair, indexes [2]int) {
		hasPairs = true
		for _, index := range indexes {
			field := l.fieldOf(o, index)
			if l.typeOf(field.place.Content()).HasFacts() && l.memory.Content(field.address) == ir.None {
				l.memory.Remember(field.address, l.zero(field.place.Content(), l.Nodes[field.address].TypeVaries), field.place)
			}
		}
	})
	for i := range o.fields().NumFields() {
		if inner, ok := o.fields().Field(i).Type().Underlying().(*types.Struct); ok && l.Census.Pairs(inner) != nil {
			hasPairs = l.clearPairs(l.fieldOf(o, i)) || hasPairs
		}
	}
	return hasPairs
}

// noteChange comes before a store.
func (l *lowerer) noteChange(address ssa.Value, content ir.ID) {
	field, ok := address.(*ssa.FieldAddr)
	if !ok || !l.isPaired(field) {
		return
	}
	if l.changed == nil {
		o := l.objectAt(field.X)
		l.changed = &change{object: o, values: l.readPairs(o), stored: map[int]bool{}}
	}
	l.changed.values[field.Field], l.changed.stored[field.Field] = content, true
}

func (l *lowerer) finishChangeBefore(instr ssa.Instruction) {
	if l.changed != nil && !l.continuesChange(instr) {
		l.finishChange()
	}
}

// continuesChange reports whether an instruction can neither panic nor look at the changed object as a whole.
func (l *lowerer) continuesChange(instr ssa.Instruction) bool {
	isOwnField := func(address ssa.Value) bool {
		field, ok := address.(*ssa.FieldAddr)
		return ok && l.value(field.X) == l.changed.address
	}
	switch instr := instr.(type) {
	case *ssa.DebugRef:
		return true
	case *ssa.FieldAddr:
		return isOwnField(instr)
	case *ssa.Store:
		return isOwnField(instr.Addr)
	case *ssa.UnOp:
		return instr.Op != token.ARROW && (instr.Op != token.MUL || isOwnField(instr.X))
	case *ssa.Convert:
		return l.typeOf(instr.Type()).Tracked()
	case *ssa.BinOp:
		_, isByConstant := instr.Y.(*ssa.Const)
		op := ir.BinaryOp(instr.Op)
		return l.typeOf(instr.X.Type()).Tracked() && (isByConstant && op.IsShift() || op != ir.Div && op != ir.Rem && !op.IsShift())
	case *ssa.Call:
		builtin, ok := instr.Call.Value.(*ssa.Builtin)
		return ok && slices.Contains([]string{"len", "cap", "min", "max"}, builtin.Name())
	}
	return false
}

func (l *lowerer) finishChange() {
	c := l.changed
	if l.changed = nil; c == nil {
		return
	}
	l.eachPair(c.fields(), func(pair ir.Pair, indexes [2]int) {
		if c.stored[indexes[0]] || c.stored[indexes[1]] {
			l.pairStep(ir.Keep, pair, c.values[indexes[0]], c.values[indexes[1]])
		}
	})
}

// readCells makes inputs of the fields that the function reads through its parameters.
func (l *lowerer) readCells() {
	if fn, ok := l.fn.Object().(*types.Func); ok && l.fn.Parent() == nil {
		params := make([]ssa.Value, len(l.fn.Params))
		for i, param := range l.fn.Params {
			params[i] = param
		}
		l.Inputs = append(l.Inputs, l.cellsOf(fn, params)...)
	}
}

// cellsOf reads the fields that a function of this package reads through these arguments.
func (l *lowerer) cellsOf(fn *types.Func, args []ssa.Value) (cells []ir.ID) {
	if l.Depth == Plain || isGeneric(fn.Signature()) {
		return nil
	}
	for _, cell := range l.Census.Cells(fn) {
		o := l.objectAt(args[cell.Param])
		id := l.readPairs(o)[cell.Field]
		if id == ir.None {
			id, _ = l.content(o, cell.Field)
		}
		cells = append(cells, id)
	}
	return cells
}
