package trail

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/input/formula"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/memory"
)

// siteOf returns nil for an instruction that the user did not write.
func (r *run) siteOf(instr ssa.Instruction) *site {
	at, ok := r.sites[instr]
	if !ok {
		if node := r.code.Spelling(instr.Pos()); node != nil && !r.code.IsUnevaluated(instr.Pos()) {
			at = &site{Node: node, Unit: r.unit}
		}
		r.sites[instr] = at
	}
	return at
}

// siteOfValue returns the nearest code for a condition, which may be just a variable.
func (r *run) siteOfValue(v ssa.Value) *site {
	if instr, ok := v.(ssa.Instruction); ok && r.siteOf(instr) != nil {
		return r.siteOf(instr)
	}
	return &site{Unit: r.unit}
}

// execute reports whether the path goes on in this block.
func (r *run) execute(s *state, instr ssa.Instruction) bool {
	switch instr := instr.(type) {
	case *ssa.Phi, *ssa.DebugRef:
	case *ssa.Jump:
		r.follow(s, instr.Block().Succs[0])
	case *ssa.If:
		r.branch(s, instr)
	case *ssa.Return:
		r.finish(s, instr)
	case *ssa.Panic:
		return false
	case *ssa.Store:
		r.noteHandedOn(s, r.value(s, instr.Val))
		r.store(s, r.value(s, instr.Addr), r.value(s, instr.Val))
	case *ssa.MapUpdate:
		r.store(s, r.value(s, instr.Map), r.List([]*expr{r.value(s, instr.Key), r.value(s, instr.Value)}))
	case *ssa.Go:
		r.callUnseen(s, &instr.Call)
	case *ssa.Send:
		r.store(s, r.value(s, instr.Chan), r.clobbered(r.behind(s, r.value(s, instr.X)), r.control(s)))
	case *ssa.RunDefers:
		r.runDefers(s)
	case ssa.Value:
		value := r.evaluate(s, instr)
		s.values[r.slots[instr]] = value
		return value != nil
	}
	return true
}

// runDefers lets deferred closures change what they hold, such as a named result.
func (r *run) runDefers(s *state) {
	for _, block := range r.fn.Blocks {
		for _, instr := range block.Instrs {
			if deferred, ok := instr.(*ssa.Defer); ok && r.reach[r.order[block.Index]].has(r.block) {
				if _, isClosure := deferred.Call.Value.(*ssa.MakeClosure); isClosure {
					r.handOver(s, r.value(s, deferred.Call.Value), nil)
				}
			}
		}
	}
}

func (r *run) store(s *state, address, value *expr) {
	address = address.Plain()
	if value.Plain().Type.Tracked() {
		r.noteTouched(r.Load(s.memory, address, value.Plain().Type))
	}
	s.memory, r.stores = r.Store(s.memory, address, r.Pick(value, r.control(s))), append(r.stores, address)
	if isForgotten := value.Kind == formula.Clobber || value.Kind == formula.Filled && value.Z.X.Kind == formula.Clobber; !isForgotten {
		r.written = append(r.written, address)
	}
	isResult := address.Kind == formula.FieldAddress || address.Kind == formula.Param
	r.keepsText = r.keepsText || isResult && value.Origins.Has(formula.FromText)
	if address.Kind == formula.FieldAddress && address.Variable != nil && address.Owner().Kind != formula.Object {
		s.stored = append(s.stored, address)
	}
}

func (r *run) load(s *state, at *ssa.UnOp) *expr {
	if g, ok := at.X.(*ssa.Global); ok {
		if value := r.settled(s, g); value != nil {
			return value
		}
	}
	address, t := r.value(s, at.X).Plain(), ir.TypeOf(at.Type())
	value := r.Load(s.memory, address, t)
	if address.Kind == formula.FieldAddress && value.Kind == formula.Field {
		// The same field may have been stored to under another name.
		isAlias := func(other *expr) bool { return other.Variable == address.Variable && other != address }
		if i := slices.IndexFunc(s.stored, isAlias); i >= 0 && address.Variable != nil {
			return r.Lost(t, value, r.Load(s.memory, s.stored[i], t))
		}
	}
	if element, ok := at.X.(*ssa.IndexAddr); ok && value.Kind == formula.Element {
		r.name(value, r.siteOf(element))
	}
	return value
}

// name notes where the code reads a number as one.
func (r *run) name(number *expr, at *site) {
	if at != nil && !number.IsNamed && number.Type.IsInteger() && number.Kind != formula.Const && number.Wrap != number {
		number.Site, number.IsNamed = at, true
	}
}

// evaluate returns nil if the instruction panics.
func (r *run) evaluate(s *state, v ssa.Value) *expr {
	t := ir.TypeOf(v.Type())
	switch v := v.(type) {
	case *ssa.Alloc:
		return r.object()
	case *ssa.MakeMap, *ssa.MakeChan:
		return r.object()
	case *ssa.BinOp:
		return r.binary(s, v)
	case *ssa.UnOp:
		return r.unary(s, v)
	case *ssa.Convert:
		return r.convert(s, v, v.X)
	case *ssa.ChangeType:
		return r.value(s, v.X)
	case *ssa.ChangeInterface:
		return r.value(s, v.X)
	case *ssa.MakeInterface:
		return r.Box(r.value(s, v.X), v.X.Type(), r.fresh(0))
	case *ssa.TypeAssert:
		return r.assert(s, v)
	case *ssa.MakeClosure:
		return r.Close(v.Fn.(*ssa.Function), r.values(s, v.Bindings), r.fresh(0))
	case *ssa.Extract:
		if tuple := r.value(s, v.Tuple); tuple.Kind == formula.Both {
			return tuple.Items()[v.Index]
		}
	case *ssa.Field:
		return r.Field(r.value(s, v.X), uint64(v.Field), memory.FieldOf(v.X.Type(), v.Field), t)
	case *ssa.FieldAddr:
		return r.FieldAddress(r.value(s, v.X), uint64(v.Field), memory.FieldOf(ir.Pointee(v.X.Type()), v.Field))
	case *ssa.IndexAddr, *ssa.Index, *ssa.Slice, *ssa.MakeSlice, *ssa.SliceToArrayPointer:
		return r.sequence(s, v)
	case *ssa.Lookup:
		return r.lookUp(s, v)
	case *ssa.Range:
		return r.object()
	case *ssa.Next:
		if v.IsString {
			return r.nextRune(s, v)
		}
		return r.unknown(v.Type(), r.behind(s, r.value(s, v.Iter.(*ssa.Range).X)))
	}
	return r.unmodelled(s, v)
}

func (r *run) values(s *state, list []ssa.Value) []*expr {
	values := make([]*expr, len(list))
	for i, v := range list {
		values[i] = r.value(s, v)
	}
	return values
}

func (r *run) object() *expr { return r.Root(formula.Object, ir.Type{}, r.fresh(0), nil, nil) }

// unmodelled returns a value that depends on all that the instruction is given.
func (r *run) unmodelled(s *state, v ssa.Value) *expr {
	var depends *expr
	for _, operand := range v.(ssa.Instruction).Operands(nil) {
		if *operand != nil {
			depends = r.All(depends, r.behind(s, r.value(s, *operand)))
		}
	}
	return r.unknown(v.Type(), depends)
}

// unknown returns a value, or a list for a tuple.
func (r *run) unknown(t types.Type, depends *expr) *expr {
	tuple, ok := t.(*types.Tuple)
	if !ok {
		return r.Root(formula.Unknown, ir.TypeOf(t), r.fresh(0), depends, nil)
	}
	parts := make([]*expr, tuple.Len())
	for i := range parts {
		parts[i] = r.Root(formula.Unknown, ir.TypeOf(tuple.At(i).Type()), r.fresh(uint64(i)), depends, nil)
	}
	return r.orZero(r.List(parts))
}

func (r *run) unary(s *state, v *ssa.UnOp) *expr {
	switch {
	case v.Op == token.MUL:
		return r.load(s, v)
	case v.Op == token.ARROW || !ir.TypeOf(v.Type()).Tracked():
		return r.unmodelled(s, v)
	case v.Op == token.SUB:
		return r.Apply(ir.Neg, r.number(s, v.X), nil)
	}
	return r.Apply(ir.Not, r.number(s, v.X), nil)
}

func (r *run) binary(s *state, v *ssa.BinOp) *expr {
	if !ir.TypeOf(v.X.Type()).Tracked() || !ir.TypeOf(v.Y.Type()).Tracked() {
		return r.binaryOfOthers(s, v)
	}
	op, x, y := ir.BinaryOp(v.Op), r.number(s, v.X), r.number(s, v.Y)
	divides := op == ir.Div || op == ir.Rem
	if divides && !r.check(s, ir.DivisorCheck, y, nil, false) || op.IsShift() && !r.check(s, ir.CountCheck, y, nil, false) {
		return nil
	}
	return r.placed(r.Apply(op, x, y), v)
}

// placed notes where an operation is written, in case it is to blame.
func (r *run) placed(result *expr, at ssa.Instruction) *expr {
	if result.Kind == formula.Operation && result.Site == nil && result.Op.CanOverflow() && r.MayWrap(result) {
		result.Site = r.siteOf(at)
	}
	return result
}

func (r *run) binaryOfOthers(s *state, v *ssa.BinOp) *expr {
	x, y, isText := r.value(s, v.X), r.value(s, v.Y), isString(v.X.Type())
	var same *expr
	switch {
	case isText && v.Op == token.ADD:
		return r.newSlice(s, r.unmodelled(s, v), r.Apply(ir.Add, r.Length(x), r.Length(y)), nil)
	case v.Op != token.EQL && v.Op != token.NEQ:
	case isText:
		same = r.sameText(s, x, y)
	case isNil(v.Y):
		same = r.IsNil(x)
	case isNil(v.X):
		same = r.IsNil(y)
	case types.IsInterface(v.X.Type()) && (r.IsNil(x).Is(1) && r.IsNil(y).Is(0) || r.IsNil(x).Is(0) && r.IsNil(y).Is(1)):
		same = r.Truth(false)
	}
	switch {
	case same == nil:
		return r.unmodelled(s, v)
	case v.Op == token.NEQ:
		return r.Not(same)
	}
	return same
}

func isString(t types.Type) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&types.IsString != 0
}

func isNil(v ssa.Value) bool {
	c, ok := v.(*ssa.Const)
	return ok && c.IsNil()
}

func (r *run) convert(s *state, v, from ssa.Value) *expr {
	to := ir.TypeOf(v.Type())
	switch {
	case to.IsInteger() && ir.TypeOf(from.Type()).IsInteger():
		x := r.number(s, from)
		result := r.placed(r.Convert(x, to), v.(ssa.Instruction))
		if x.Wrap != nil && x.Wrap.Op != ir.Convert && r.Width(to) > r.Width(x.Type) {
			r.noteUse(s, use{wrap: x.Wrap, effect: WidenedLate, value: result, at: r.siteOf(r.instr)})
		}
		return result
	case ir.MeasureOf(v.Type()) == ir.Bytes && ir.MeasureOf(from.Type()) == ir.Bytes:
		x := r.value(s, from)
		return r.Pick(r.newSlice(s, r.Load(s.memory, r.Base(x), ir.Type{}), r.Length(x), nil), pickedBy(x))
	}
	return r.unmodelled(s, v)
}

func pickedBy(e *expr) *expr {
	if e.Kind == formula.Picked {
		return e.Y
	}
	return nil
}

func (r *run) assert(s *state, v *ssa.TypeAssert) *expr {
	boxed := r.value(s, v.X).Plain()
	if boxed.Kind != formula.Boxed || boxed.GoType == nil {
		// The value is the same, and so is a reader; what it is cannot be told.
		if !types.IsInterface(v.AssertedType) {
			return r.unmodelled(s, v)
		} else if v.CommaOk {
			return r.List([]*expr{boxed, r.Root(formula.Unknown, formula.Bool, r.fresh(1), pickedBy(r.value(s, v.X)), nil)})
		}
		return boxed
	}
	value, holds := boxed.X, types.Identical(boxed.GoType, v.AssertedType)
	if wanted, ok := v.AssertedType.Underlying().(*types.Interface); ok {
		value, holds = boxed, types.Implements(boxed.GoType, wanted)
	}
	if !holds {
		value = r.Constant(ir.TypeOf(v.AssertedType), 0)
	}
	if v.CommaOk {
		return r.List([]*expr{value, r.Truth(holds)})
	}
	if !holds {
		return nil
	}
	return value
}

// lookUp knows only the latest entry of a map, which input may have put under the key that is asked for.
func (r *run) lookUp(s *state, v *ssa.Lookup) *expr {
	if _, isMap := v.X.Type().Underlying().(*types.Map); !isMap {
		return r.unmodelled(s, v)
	}
	entry, key := r.Load(s.memory, r.value(s, v.X), ir.Type{}).Plain(), r.value(s, v.Index).Plain()
	// An entry that a callee has made is only what the map depends on, and no list.
	isPair := entry.Kind == formula.Both && entry.X != nil && entry.X.Kind == formula.Both && entry.X.X == nil
	if !isPair {
		return r.unmodelled(s, v)
	}
	stored, value := entry.Items()[0].Plain(), entry.Items()[1]
	isChosen := stored.Type.IsInteger() && key.Kind == formula.Const && stored.Type == key.Type && !stored.Origins.Has(formula.FromUnknown)
	if stored != key && (!isChosen || !r.assume(s, guard{holds: r.Apply(ir.Eq, stored, key)})) {
		return r.unmodelled(s, v)
	}
	if v.CommaOk {
		return r.List([]*expr{value, r.Truth(true)})
	}
	return value
}

// nextRune keeps to text in which each byte is a character.
func (r *run) nextRune(s *state, v *ssa.Next) *expr {
	text, cursor := r.value(s, v.Iter.(*ssa.Range).X), r.value(s, v.Iter)
	at := r.As(r.Load(s.memory, cursor, formula.Int), formula.Int)
	char := r.As(r.Load(s.memory, r.ElementAddress(r.Base(text), at), formula.Byte), formula.Byte)
	hasMore := r.Apply(ir.Lt, at, r.Length(text))
	if !r.assume(s, guard{holds: r.Apply(ir.Or, r.Not(hasMore), r.Apply(ir.Lt, char, r.Constant(formula.Byte, 0x80)))}) {
		return nil
	}
	s.memory, r.stores = r.Store(s.memory, cursor, r.Apply(ir.Add, at, r.Word(1))), append(r.stores, cursor)
	if loop, ok := r.code.Spelling(v.Pos()).(*ast.RangeStmt); ok {
		r.name(char, &site{Node: loop.X, Unit: r.unit})
	}
	return r.List([]*expr{hasMore, at, r.Convert(char, ir.TypeOf(types.Typ[types.Int32]))})
}
