package machine

import (
	"go/types"
	"slices"
	"unicode/utf8"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// mostCompared is how many bytes are compared one by one.
const mostCompared = 16

// asSlice views a slice, a string, an array or a pointer to one as a slice.
func (m *library) asSlice(v value, t types.Type) slice {
	var whole *cell
	switch v := v.(type) {
	case slice:
		return v
	case pointer:
		whole, t = v.cell, ir.Pointee(t)
	case aggregate:
		whole = v.cell
	default:
		m.Stop()
	}
	return m.sliceOf(whole.array, m.word(t.Underlying().(*types.Array).Len()))
}

// limitedBy returns a check of a value against the end of a sequence.
func (m *library) limitedBy(s slice, sequence ssa.Value, at ssa.Instruction) Check {
	isTable := s.array.isFixed && s.length.IsConst() && s.offset.IsConst() && s.offset.Value == 0
	return Check{At: at, IsFixed: !isSequence(sequence.Type()) || isTable, OfInput: s.array.copied.Has(term.Data)}
}

func (m *library) asInt(t *term.Term) *term.Term { return m.Convert(t, m.WordSize, lattice.Signed) }

func (m *Machine) index(at ssa.Instruction, sequence, index ssa.Value) *cell {
	s := m.asSlice(m.get(sequence), sequence.Type())
	c := m.limitedBy(s, sequence, at)
	c.Kind, c.Value, c.Limit = ir.IndexCheck, m.number(index), s.length
	m.check(c)
	return m.element(s.array, m.Apply(ir.Add, s.offset, m.asInt(c.Value)))
}

func (m *Machine) reslice(v *ssa.Slice) value {
	s := m.asSlice(m.get(v.X), v.X.Type())
	c := m.limitedBy(s, v.X, v)
	c.Kind, c.Limit = ir.BoundCheck, s.capacity
	if _, isString := v.X.Type().Underlying().(*types.Basic); isString || v.High == nil {
		c.Limit = s.length
	}
	ends := [...]*term.Term{s.capacity, s.length, m.word(0)}
	for i, bound := range [...]ssa.Value{v.Max, v.High, v.Low} {
		if bound == nil {
			continue
		}
		if c.Value = m.number(bound); m.Plain && c.Limit.Traits.Has(term.State) {
			// A test cannot count on spare capacity, nor on there being none.
			c.Limit = s.length
			m.require(m.Apply(ir.Le, m.asInt(c.Value), s.length))
		}
		if c.Start = nil; bound == v.High && v.Low != nil {
			c.Start = m.asInt(m.number(v.Low))
		}
		m.check(c)
		ends[i] = m.asInt(c.Value)
		c.Kind, c.Limit, c.IsFixed = ir.OrderCheck, c.Value, false
	}
	s.capacity, s.length = ends[0], ends[1]
	return m.skip(s, ends[2])
}

// skip returns s[n:].
func (m *library) skip(s slice, n *term.Term) slice {
	rest := slice{s.array, m.Apply(ir.Add, s.offset, n), m.Apply(ir.Sub, s.length, n), nil}
	if rest.capacity = rest.length; s.capacity != s.length {
		rest.capacity = m.Apply(ir.Sub, s.capacity, n)
	}
	return rest
}

func (m *Machine) makeSlice(v *ssa.MakeSlice) value {
	length, capacity := m.number(v.Len), m.number(v.Cap)
	for _, size := range slices.Compact([]*term.Term{length, capacity}) {
		m.check(Check{Kind: ir.SizeCheck, At: v, Value: size, IsCapacity: size != length})
		// A run that allocates much is no good witness of what comes after.
		m.require(m.Apply(ir.Le, m.Convert(size, 64, lattice.Unsigned), term.Const(64, lattice.Unsigned, longestInput)))
	}
	s := slice{m.newArray(elementOf(v.Type()), origin{}), m.word(0), m.asInt(length), m.asInt(capacity)}
	m.require(m.Apply(ir.Le, s.length, s.capacity))
	return s
}

// asArray gives a copy, and forgets the slice if the pointer may be written through.
func (m *Machine) asArray(v *ssa.SliceToArrayPointer) value {
	from, t := m.get(v.X).(slice), ir.Pointee(v.Type())
	whole := aggregate{m.newCell(t, origin{})}
	to := m.asSlice(whole, t)
	m.require(m.Apply(ir.Ge, from.length, to.length))
	m.copy(to, from, to.length)
	isOnlyCopied := func(user ssa.Instruction) bool { _, isLoad := user.(*ssa.UnOp); return isLoad }
	if users := *v.Referrers(); len(users) != 1 || !isOnlyCopied(users[0]) {
		m.spoilArray(from.array, term.Opaque)
	}
	return pointer(whole)
}

// copy copies the first n elements of a slice.
func (m *library) copy(to, from slice, n *term.Term) {
	m.touched = append(m.touched, to.array.born)
	if (to.offset.Traits | from.offset.Traits | n.Traits).Has(term.Opaque) {
		m.spoilArray(to.array, term.Opaque)
		return
	}
	target, start, copied, older := to.array, m.pin(to.offset), from.array.clone(), to.array.clone()
	// An element is fetched when it is first read, so that neither the count nor the source is fixed before.
	*target = array{element: target.element, born: target.born, isFixed: target.isFixed}
	target.copied = older.traits(deepestTrait) | copied.traits(deepestTrait)
	target.fill = func(index int64) value {
		isCopied := m.Apply(ir.Lt, m.word(index-start), n)
		if index < start || !m.Insist(isCopied) {
			m.require(m.Apply(ir.Or, term.Bool(index < start), m.Not(isCopied)))
			return m.load(m.elementAt(older, index))
		}
		return m.load(m.elementAt(copied, m.pin(from.offset)+index-start))
	}
	if copied.source != nil && from.offset.IsConst() && from.offset.Int() == start && n.IsConst() {
		target.source, target.sourceFrom, target.sourceTo = copied.source, start, start+n.Int()
	}
}

func (m *library) appended(to, tail slice) slice {
	grown := m.sliceOf(to.array.clone(), m.Apply(ir.Add, to.length, tail.length))
	m.clock++
	grown.offset, grown.array.born, grown.array.isFixed, grown.array.isNil = to.offset, m.clock, false, false
	if to.length.IsConst() {
		m.copy(m.skip(grown, to.length), tail, tail.length)
	} else {
		m.spoilArray(grown.array, term.Opaque)
	}
	grown.capacity = m.withSpare(grown.length)
	if to.capacity != to.length && !to.array.isNil {
		m.spoilArray(to.array, term.Opaque) // it may be written in place
	}
	return grown
}

// withSpare returns a capacity that the runtime has chosen, on which no fault may rest.
func (m *library) withSpare(length *term.Term) *term.Term {
	spare := m.Variable("", lattice.UnsignedRange(m.WordSize, 0, longestInput), lattice.Signed, term.State)
	return m.Apply(ir.Add, length, spare)
}

func (m *library) text(content string) slice {
	a := m.newArray(types.Typ[types.Byte], origin{})
	a.isFixed = true
	a.fill = func(index int64) value {
		if index < 0 || index >= int64(len(content)) {
			return nil
		}
		return number{term.Const(8, lattice.Unsigned, uint64(content[index]))}
	}
	return m.sliceOf(a, m.word(int64(len(content))))
}

func (m *library) byteAt(s slice, index int64) *term.Term {
	return m.load(m.element(s.array, m.Apply(ir.Add, s.offset, m.word(index)))).(number).Term
}

// hasPrefix returns nil unless the prefix has a short, known length.
func (m *library) hasPrefix(s, prefix slice) *term.Term {
	if !prefix.length.IsConst() || prefix.length.Int() > mostCompared {
		return nil
	}
	holds := m.Apply(ir.Ge, s.length, prefix.length)
	for i := range prefix.length.Int() {
		if holds.IsConst() && holds.Value == 0 {
			break
		}
		holds = m.Apply(ir.And, holds, m.Apply(ir.Eq, m.byteAt(s, i), m.byteAt(prefix, i)))
	}
	return holds
}

func (m *library) haveSameBytes(a, b slice) *term.Term {
	if !b.length.IsConst() {
		a, b = b, a
	}
	if starts := m.hasPrefix(a, b); starts != nil {
		return m.Apply(ir.And, m.Apply(ir.Eq, a.length, b.length), starts)
	}
	return nil
}

// next steps a range loop. Over text, the run keeps to ASCII.
func (m *Machine) next(v *ssa.Next) value {
	state := m.get(v.Iter).(tuple)
	if _, isNull := state[0].(null); isNull {
		return tuple{number{term.Bool(false)}, null{}, null{}}
	}
	if !v.IsString {
		return m.unmodelled(v)
	}
	text, at := state[0].(slice), state[1].(number)
	state[1] = number{m.word(at.Int() + 1)}
	m.touched = append(m.touched, 0)
	goesOn, letter := m.Apply(ir.Lt, at.Term, text.length), m.byteAt(text, at.Int())
	m.require(m.Apply(ir.Lt, letter, letter.Like(utf8.RuneSelf)))
	return tuple{number{goesOn}, at, number{m.Convert(letter, 32, lattice.Signed)}}
}
