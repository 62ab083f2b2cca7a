package trail

import (
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/input/formula"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/lower"
)

// newSlice returns one whose array is new. A nil capacity is not known.
func (r *run) newSlice(s *state, content, length, capacity *expr) *expr {
	address := r.object()
	if s.memory = r.Store(s.memory, address, content); capacity == nil {
		capacity = length
	}
	return r.Slice(address, length, capacity)
}

// A row is a slice, a string or an array behind a pointer.
type row struct {
	base, length, capacity *expr
	isArray                bool
}

// rowOf reports false for an array that is a value, and for a type parameter.
func (r *run) rowOf(s *state, v ssa.Value) (row, bool) {
	x := r.value(s, v)
	if array, ok := ir.Pointee(v.Type()).Underlying().(*types.Array); ok {
		return row{x, r.Word(array.Len()), r.Word(array.Len()), true}, true
	}
	if ir.MeasureOf(v.Type()).Kind != ir.Length {
		return row{}, false
	}
	whole := row{base: r.Base(x), length: r.Length(x), capacity: r.Capacity(x)}
	if isString(v.Type()) {
		whole.capacity = whole.length
	}
	if owner := whole.base.Owner(); owner.Kind == formula.Base && ir.IsText(v.Type()) {
		r.texts[owner.X] = true
	}
	return whole, true
}

// position returns an index as an int.
func (r *run) position(s *state, v ssa.Value) *expr { return r.Convert(r.number(s, v), formula.Int) }

// sequence evaluates an instruction that makes, indexes or cuts a sequence. It returns nil if that panics.
func (r *run) sequence(s *state, v ssa.Value) *expr {
	for _, operand := range v.(ssa.Instruction).Operands(nil)[1:] {
		if *operand != nil && !ir.TypeOf((*operand).Type()).IsInteger() {
			return r.unmodelled(s, v)
		}
	}
	switch v := v.(type) {
	case *ssa.IndexAddr:
		if whole, ok := r.rowOf(s, v.X); ok {
			return r.index(s, whole, v.X, v.Index)
		}
	case *ssa.Index:
		return r.element(s, v)
	case *ssa.Slice:
		if whole, ok := r.rowOf(s, v.X); ok {
			return r.cut(s, whole, v)
		}
	case *ssa.MakeSlice:
		if ir.TypeOf(v.Len.Type()).IsInteger() {
			return r.makeSlice(s, v)
		}
	case *ssa.SliceToArrayPointer:
		if array, ok := ir.Pointee(v.Type()).Underlying().(*types.Array); ok {
			if whole, ok := r.rowOf(s, v.X); ok && r.check(s, ir.BoundCheck, r.Word(array.Len()), whole.length, false) {
				return whole.base
			}
		}
	}
	return r.unmodelled(s, v)
}

func (r *run) index(s *state, whole row, of, index ssa.Value) *expr {
	if !r.check(s, ir.IndexCheck, r.number(s, index), whole.length, ir.IsText(of.Type()) && whole.length.Kind != formula.Const) {
		return nil
	}
	return r.ElementAddress(whole.base, r.position(s, index))
}

func (r *run) element(s *state, v *ssa.Index) *expr {
	t := ir.TypeOf(v.Type())
	if array, ok := v.X.Type().Underlying().(*types.Array); ok {
		if !r.check(s, ir.IndexCheck, r.number(s, v.Index), r.Word(array.Len()), false) {
			return nil
		}
		return r.named(r.Element(r.value(s, v.X), r.position(s, v.Index), t))
	}
	whole, ok := r.rowOf(s, v.X)
	if !ok {
		return r.unmodelled(s, v)
	}
	if address := r.index(s, whole, v.X, v.Index); address != nil {
		return r.named(r.Load(s.memory, address, t))
	}
	return nil
}

func (r *run) named(element *expr) *expr {
	if element.Kind == formula.Element {
		r.name(element, r.siteOf(r.instr))
	}
	return element
}

func (r *run) cut(s *state, whole row, v *ssa.Slice) *expr {
	kind, limit, low, end := ir.BoundCheck, whole.capacity, r.Word(0), whole.length
	if v.High == nil {
		limit = whole.length
	}
	for i, bound := range [...]ssa.Value{v.Max, v.High, v.Low} {
		if bound == nil {
			continue
		}
		if !r.check(s, kind, r.number(s, bound), limit, !whole.isArray) {
			return nil
		}
		kind, limit = ir.OrderCheck, r.position(s, bound)
		*[...]**expr{&whole.capacity, &end, &low}[i] = limit
	}
	return r.Slice(r.Window(whole.base, low), r.Apply(ir.Sub, end, low), r.Apply(ir.Sub, whole.capacity, low))
}

func (r *run) makeSlice(s *state, v *ssa.MakeSlice) *expr {
	fits := func(size ssa.Value) bool { return r.check(s, ir.SizeCheck, r.number(s, size), nil, size == v.Len) }
	if !fits(v.Len) || v.Cap != v.Len && !fits(v.Cap) {
		return nil
	}
	return r.newSlice(s, r.Zero(), r.position(s, v.Len), r.position(s, v.Cap))
}

// builtin returns the result of a built-in function.
func (r *run) builtin(s *state, v *ssa.Call, name string) *expr {
	args := v.Call.Args
	var rows []row
	for _, arg := range args {
		if whole, ok := r.rowOf(s, arg); ok {
			rows = append(rows, whole)
		}
	}
	switch areRows := len(rows) == len(args); {
	case areRows && (name == "len" || name == lower.UnfoldedLength):
		return rows[0].length
	case areRows && name == "cap":
		return rows[0].capacity
	case areRows && name == "copy":
		count := r.Apply(ir.Min, rows[0].length, rows[1].length)
		if rows[0].length == rows[1].length {
			count = rows[0].length
		}
		r.fill(s, rows[0].base, r.Cut(r.Load(s.memory, rows[1].base, ir.Type{}), r.Word(0), count))
		return count
	case areRows && name == "append" && len(rows) == 2:
		return r.appended(s, rows[0], rows[1])
	case (name == "min" || name == "max") && ir.TypeOf(v.Type()).IsInteger():
		result := r.number(s, args[0])
		for _, arg := range args[1:] {
			result = r.Apply(map[string]ir.Op{"min": ir.Min, "max": ir.Max}[name], result, r.number(s, arg))
		}
		return result
	case name == "clear" || name == "close" || name == "delete":
		r.handOver(s, r.value(s, args[0]), r.All(r.control(s)))
	case name == "ssa:wrapnilchk":
		return r.value(s, args[0])
	}
	return r.unmodelled(s, v)
}

// fill copies a stretch to the start of an array.
func (r *run) fill(s *state, address, stretch *expr) {
	at := r.Word(0)
	if address = address.Plain(); address.Kind == formula.Window {
		address, at = address.X, address.Y
	}
	r.store(s, address, r.Fill(r.Load(s.memory, address, ir.Type{}), at, stretch))
}

func (r *run) appended(s *state, head, tail row) *expr {
	content, added := r.Load(s.memory, head.base, ir.Type{}), r.Load(s.memory, tail.base, ir.Type{})
	if tail.length.Is(1) {
		content = r.WithElement(content, head.length, r.Element(added, r.Word(0), ir.Type{}))
	} else {
		content = r.Fill(content, head.length, r.Cut(added, r.Word(0), tail.length))
	}
	// A slice that has been cut short is written in place.
	if owner := head.base.Owner(); head.length != head.capacity && (head.length.Kind != formula.Length || owner.Kind != formula.Base) {
		r.fill(s, r.Window(head.base, head.length), r.Cut(r.Lost(ir.Type{}, added), r.Word(0), tail.length))
	} else if owner.Kind == formula.Base {
		r.stores, r.written = append(r.stores, owner), append(r.written, owner)
	}
	return r.newSlice(s, content, r.Apply(ir.Add, head.length, tail.length), r.Lost(formula.Int))
}

// longestCompared is how many bytes of a constant are compared one by one.
const longestCompared = 16

// matches returns whether a slice has some constant bytes at a place, or nil if they are not constant.
func (r *run) matches(s *state, slice, at, wanted *expr) *expr {
	text, ok := r.textOf(s, wanted)
	if !ok || len(text) > longestCompared {
		return nil
	}
	all := r.Truth(true)
	for i, char := range text {
		address := r.ElementAddress(r.Base(slice), r.Apply(ir.Add, at, r.Word(int64(i))))
		found := r.As(r.Load(s.memory, address, formula.Byte), formula.Byte)
		all = r.Apply(ir.And, all, r.Apply(ir.Eq, found, r.Constant(formula.Byte, char)))
	}
	return all
}

// sameText returns nil unless one of the two is constant.
func (r *run) sameText(s *state, x, y *expr) *expr {
	if _, isConstant := r.textOf(s, x); isConstant {
		x, y = y, x
	}
	if same := r.matches(s, x, r.Word(0), y); same != nil {
		return r.Apply(ir.And, r.Apply(ir.Eq, r.Length(x), r.Length(y)), same)
	}
	return nil
}
