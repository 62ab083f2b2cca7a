package machine

import (
	"go/constant"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
	"github.com/bitlint/bitlint/lattice"
)

func (m *Machine) execute(f *frame, instr ssa.Instruction) {
	switch instr := instr.(type) {
	case *ssa.Store:
		m.store(m.pointee(instr.Addr), m.get(instr.Val))
		m.handOn(m.get(instr.Val))
		if len(f.route) == 1 && !f.route[0].At.IsValid() && f.route[0].matches(instr) {
			m.Arrive()
		}
	case *ssa.MapUpdate:
		m.touched = append(m.touched, 0)
		if table, ok := m.get(instr.Map).(*unknown); ok {
			table.traits |= traitsOf(tuple{m.get(instr.Key), m.get(instr.Value)}, deepestTrait) | m.controlTraits()
			m.handOver(m.get(instr.Value), term.Opaque)
		} else {
			m.Stop()
		}
	case *ssa.Go:
		m.share(append(m.getAll(instr.Call.Args), m.get(instr.Call.Value))...)
	case *ssa.Send:
		m.share(m.get(instr.X))
		if channel, ok := m.get(instr.Chan).(*unknown); ok {
			channel.traits |= term.Opaque
		}
	case *ssa.Defer:
		f.deferred = append(f.deferred, deferral{&instr.Call, m.get(instr.Call.Value), m.getAll(instr.Call.Args)})
	case *ssa.RunDefers:
		m.runDeferred(f)
	case ssa.Value:
		f.values[instr] = m.evaluate(f, instr)
	}
}

func (m *Machine) evaluate(f *frame, v ssa.Value) value {
	switch v := v.(type) {
	case *ssa.BinOp:
		return m.binary(v)
	case *ssa.UnOp:
		return m.unary(v)
	case *ssa.Convert:
		return m.convert(v)
	case *ssa.ChangeType:
		return m.get(v.X)
	case *ssa.ChangeInterface:
		return m.get(v.X)
	case *ssa.MakeInterface:
		return boxed{v.X.Type(), m.get(v.X)}
	case *ssa.TypeAssert:
		return m.assert(v)
	case *ssa.Call:
		return m.call(f, v)
	case *ssa.Extract:
		return m.get(v.Tuple).(tuple)[v.Index]
	case *ssa.Alloc:
		return pointer{m.newCell(ir.Pointee(v.Type()), origin{})}
	case *ssa.FieldAddr:
		return pointer{m.field(m.pointee(v.X), v.Field)}
	case *ssa.Field:
		return m.load(m.field(m.get(v.X).(aggregate).cell, v.Field))
	case *ssa.IndexAddr:
		return pointer{m.index(v, v.X, v.Index)}
	case *ssa.Index:
		return m.load(m.index(v, v.X, v.Index))
	case *ssa.Slice:
		return m.reslice(v)
	case *ssa.MakeSlice:
		return m.makeSlice(v)
	case *ssa.SliceToArrayPointer:
		return m.asArray(v)
	case *ssa.MakeClosure:
		return closure{f.code, v.Fn.(*ssa.Function), m.getAll(v.Bindings)}
	case *ssa.MakeMap:
		// What the package puts there is not followed.
		return &unknown{traits: term.Opaque, isNil: term.Bool(false)}
	case *ssa.Range:
		return tuple{m.get(v.X), number{m.word(0)}}
	case *ssa.Next:
		return m.next(v)
	case *ssa.Select:
		m.touched = append(m.touched, 0)
		m.guess()
	}
	return m.unmodelled(v)
}

// unmodelled returns the result of an instruction of which nothing is known but its operands.
func (m *Machine) unmodelled(v ssa.Value) value {
	var traits term.Traits
	for _, operand := range v.(ssa.Instruction).Operands(nil) {
		if *operand != nil {
			traits |= traitsOf(m.get(*operand), deepestTrait)
		}
	}
	return m.unknownFrom(v.Type(), traits)
}

func (m *Machine) get(v ssa.Value) value {
	switch v := v.(type) {
	case *ssa.Const:
		return m.constant(v)
	case *ssa.Global:
		return m.global(v)
	case *ssa.Function:
		return closure{code: m.top().code, fn: v}
	case *ssa.Builtin:
		return null{}
	}
	return m.top().values[v]
}

func (m *Machine) getAll(list []ssa.Value) []value {
	values := make([]value, len(list))
	for i, v := range list {
		values[i] = m.get(v)
	}
	return values
}

// number takes a value of an integer or boolean type.
func (m *Machine) number(v ssa.Value) *term.Term { return m.get(v).(number).Term }

// pointee stops at a nil pointer.
func (m *Machine) pointee(v ssa.Value) *cell {
	p, ok := m.get(v).(pointer)
	if !ok {
		m.Stop()
	}
	return p.cell
}

func (m *Machine) constant(c *ssa.Const) value {
	t := ir.TypeOf(c.Type())
	switch {
	case c.Value == nil:
		return m.zero(c.Type())
	case t.Kind == ir.Bool && m.isForeignBuild() && m.top().code.HasVaryingCondition():
		return number{m.Variable("", lattice.Top(1), lattice.Unsigned, term.Opaque)}
	case t.Kind == ir.Bool:
		return number{term.Bool(constant.BoolVal(c.Value))}
	case t.IsInteger():
		pattern, _ := source.Pattern(c.Value)
		return number{m.integer(t, pattern)}
	case c.Value.Kind() == constant.String:
		return m.text(constant.StringVal(c.Value))
	}
	return m.unknownFrom(c.Type(), 0)
}

// isForeignBuild reports whether the run has another word size than the build whose constants it reads.
func (m *Machine) isForeignBuild() bool { return m.WordSize != m.program.Source.WordSize }

// integer returns a constant as it is with the run's word size, which may not be the build's.
func (m *Machine) integer(t ir.Type, pattern uint64) *term.Term {
	width := t.WidthIn(m.WordSize)
	if m.isForeignBuild() && m.top().code.Varies(pattern) {
		limit, isLimit := map[uint64]uint64{1<<63 - 1: 1<<31 - 1, 1<<64 - 1: 1<<32 - 1, 1 << 63: 1<<64 - 1<<31}[pattern]
		if pattern = limit; !isLimit {
			return m.Variable("", lattice.Top(width), t.Sign, term.Opaque)
		}
	}
	if ir.Extend(pattern&ir.Ones(width), width, t.Sign) != pattern {
		m.Stop() // it would not compile
	}
	return term.Const(width, t.Sign, pattern)
}

func (m *Machine) assert(v *ssa.TypeAssert) value {
	operand := m.get(v.X)
	box, isKnown := operand.(boxed)
	wanted, isInterface := v.AssertedType.Underlying().(*types.Interface)
	holds := isKnown && (isInterface && types.Implements(box.typ, wanted) || types.Identical(box.typ, v.AssertedType))
	_, isNull := operand.(null)
	result := m.zero(v.AssertedType)
	switch {
	case !isKnown && !isNull:
		m.guess()
		return m.unmodelled(v)
	case holds && isInterface:
		result = box
	case holds:
		result = box.inner
	case !v.CommaOk:
		m.Stop()
	}
	if v.CommaOk {
		return tuple{result, number{term.Bool(holds)}}
	}
	return result
}
