package machine

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

func (m *Machine) binary(v *ssa.BinOp) value {
	left, right := m.get(v.X), m.get(v.Y)
	x, areNumbers := left.(number)
	op := ir.BinaryOp(v.Op)
	if !areNumbers {
		if equal := m.areEqual(left, right, v); equal != nil && op == ir.Eq {
			return number{equal}
		} else if equal != nil && op == ir.Ne {
			return number{m.Not(equal)}
		}
		return m.unmodelled(v)
	}
	y := right.(number)
	switch {
	case op == ir.Div || op == ir.Rem:
		m.check(Check{Kind: ir.DivisorCheck, At: v, Value: y.Term})
	case op.IsShift() && y.Sign == lattice.Signed:
		m.check(Check{Kind: ir.CountCheck, At: v, Value: y.Term})
	}
	result := m.Apply(op, x.Term, y.Term)
	if op.CanOverflow() && result.Op == op && result.X == x.Term && result.Y == y.Term {
		m.Observer.Computed(v, result)
	}
	return number{result}
}

func (m *Machine) unary(v *ssa.UnOp) value {
	if v.Op == token.MUL {
		loaded := m.load(m.pointee(v.X))
		if element, ok := v.X.(*ssa.IndexAddr); ok {
			m.noteRead(element, loaded)
		}
		return loaded
	}
	x, isNumber := m.get(v.X).(number)
	switch {
	case v.Op == token.ARROW:
		m.touched = append(m.touched, 0)
		m.guess()
	case isNumber && v.Op == token.SUB:
		return number{m.Apply(ir.Neg, x.Term, nil)}
	case isNumber:
		return number{m.Not(x.Term)}
	}
	return m.unmodelled(v)
}

func (m *Machine) convert(v *ssa.Convert) value {
	to := ir.TypeOf(v.Type())
	if to.IsInteger() && types.Identical(v.X.Type().Underlying(), types.Typ[types.UnsafePointer]) {
		return m.unknownFrom(v.Type(), term.Opaque) // no input chooses an address
	}
	switch x := m.get(v.X).(type) {
	case number:
		if to.IsInteger() {
			result := m.Convert(x.Term, to.WidthIn(m.WordSize), to.Sign)
			if result != x.Term && result.Op == ir.Convert {
				m.Observer.Computed(v, result)
			}
			return number{result}
		}
	case slice:
		if ir.IsText(v.Type()) && ir.IsText(v.X.Type()) {
			return slice{x.array.clone(), x.offset, x.length, x.length}
		}
	case pointer:
		m.spoil(x.cell, term.Opaque) // through unsafe
	}
	return m.unmodelled(v)
}

// areEqual compares values that are no numbers. It returns nil if it cannot tell.
func (m *Machine) areEqual(a, b value, at *ssa.BinOp) *term.Term {
	if isNil(at.X) {
		a, b = b, a
	}
	if isNil(at.X) || isNil(at.Y) {
		return m.isNil(a)
	}
	switch a := a.(type) {
	case slice:
		return m.haveSameBytes(a, b.(slice))
	case aggregate:
		if ir.IsText(at.X.Type()) {
			return m.haveSameBytes(m.asSlice(a, at.X.Type()), m.asSlice(b, at.X.Type()))
		}
	case null:
		return m.isNil(b)
	case *unknown:
		if other, ok := b.(*unknown); ok && a == other {
			return term.Bool(true)
		}
	}
	if _, isNull := b.(null); isNull {
		return m.isNil(a)
	}
	return nil
}

func isNil(v ssa.Value) bool {
	c, ok := v.(*ssa.Const)
	return ok && c.IsNil()
}

func (m *Machine) isNil(v value) *term.Term {
	switch v := v.(type) {
	case *unknown:
		return v.isNil
	case slice:
		if v.array.from.traits == 0 {
			return term.Bool(v.array.isNil)
		}
		return m.Apply(ir.Eq, v.capacity, m.word(0))
	case pointer:
		if v.from.traits.Has(term.Opaque) {
			return nil
		}
	}
	_, isNull := v.(null)
	return term.Bool(isNull)
}
