package format

import (
	"go/ast"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/sketch"
)

// A target is a place: a byte of a span, or what a pointer points to, or neither if it is unknown.
type target struct {
	pointer
	bytes *span
	// around is a sequence of which an unknown element is meant.
	around *pointer
}

func (r *run) address(place *sketch.Node) (pointer, bool) {
	t := r.target(place)
	return t.pointer, t.cell != nil
}

func (r *run) target(n *sketch.Node) target {
	switch n.Op {
	case sketch.Absent:
		return target{}
	case sketch.Variable:
		if r.frame.Slots[n.Number].IsVolatile {
			return target{}
		}
		return target{pointer: pointer{cell: r.frame.variables[n.Number]}}
	case sketch.Global:
		return target{pointer: pointer{cell: r.global(n)}}
	case sketch.Deref:
		p, _ := r.evaluate(n.Args[0]).(pointer)
		return target{pointer: p}
	case sketch.Field:
		outer := r.container(n.Args[0])
		if outer.cell != nil {
			outer.pointer = outer.to(step{n.Owner, n.Name})
		}
		return outer
	case sketch.Index:
		return r.element(n)
	}
	return target{pointer: pointer{cell: r.newCell(r.evaluate(n))}}
}

// container returns the place of a struct or an array, or the one that a pointer or a slice leads to.
func (r *run) container(n *sketch.Node) target {
	if n.Type.Kind != sketch.Pointer && n.Type.Kind != sketch.List {
		return r.target(n)
	}
	p, _ := r.evaluate(n).(pointer)
	return target{pointer: p}
}

func (r *run) global(n *sketch.Node) *cell {
	if r.globals[n.Name] == nil {
		r.globals[n.Name] = r.newCell(&origin{})
		if n.Type.Kind == sketch.Error {
			r.globals[n.Name].initial = Number{Ones: 1}
		}
	}
	return r.globals[n.Name]
}

func (r *run) offset(n *sketch.Node) linear.Form {
	if !n.Type.IsNumber() {
		r.evaluate(n)
		return r.anyOffset()
	}
	return r.formOf(r.number(r.evaluate(n), n.Type), n.Type)
}

func (r *run) element(n *sketch.Node) target {
	if n.Args[0].Type.IsText() {
		text := r.named(r.span(r.evaluate(n.Args[0])), n.Args[0])
		text = text.from(r.offset(n.Args[1]))
		r.noteReach(text)
		return target{bytes: &text}
	}
	outer, index := r.container(n.Args[0]), r.offset(n.Args[1])
	k, isConstant := constantOf(index)
	switch {
	case outer.cell == nil:
		return outer
	case isConstant:
		return target{pointer: outer.to(elementAt(k))}
	}
	around := outer.pointer
	// Elements that nothing has changed are the same each time.
	if all, isUnchanged := r.load(around).(*origin); isUnchanged && !all.isZero && index.IsValid() {
		key := elementKey{all, index}
		if r.elements[key] == nil {
			r.elements[key] = r.newCell(&origin{})
		}
		return target{pointer: pointer{cell: r.elements[key]}, around: &around}
	}
	return target{pointer: pointer{cell: r.newCell(&origin{})}, around: &around}
}

type elementKey struct {
	of    *origin
	index linear.Form
}

// named gives a buffer the first name that the function's own code has for it.
func (r *run) named(s span, code *sketch.Node) span {
	if s.name == "" && code.Op == sketch.Variable && !r.frame.isHelper {
		s.name = r.frame.Slots[code.Number].Name
	}
	return s
}

func (r *run) fetch(n *sketch.Node) value {
	switch t := r.target(n); {
	case t.bytes != nil:
		return r.read(r.first(*t.bytes))
	case t.cell == nil:
		return &origin{}
	default:
		v := r.realise(r.load(t.pointer), n.Type)
		if text, ok := v.(span); ok {
			r.named(text, n)
		}
		return v
	}
}

// put stores a value, which the code at from yields, in the statement at.
func (r *run) put(t target, place *sketch.Node, v value, from, at ast.Node) {
	switch {
	case t.bytes != nil:
		n := r.number(v, sketch.Byte)
		r.noteWrite(*t.bytes, 1, n, r.syntaxOf(place))
		r.writeNumber(*t.bytes, n, 1, false, at)
	case t.cell != nil:
		if t.around != nil {
			r.forget(*t.around)
		}
		r.store(t.pointer, r.given(v, place.Type, from, place.Op != sketch.Deref))
	case place.Op != sketch.Absent:
		r.hand(v)
	}
}

func (r *run) pointTo(n *sketch.Node) value {
	t := r.target(n)
	if t.bytes != nil {
		r.handBytes(*t.bytes)
	}
	if t.around != nil {
		r.forget(*t.around)
	}
	if t.cell == nil {
		return &origin{}
	}
	t.cell.isPointedTo = true
	return t.pointer
}
