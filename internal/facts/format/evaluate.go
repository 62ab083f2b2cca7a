package format

import (
	"go/ast"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/sketch"
)

// evaluateAll returns the results of a call as far as they are known, or the one value of anything else.
func (r *run) evaluateAll(n *sketch.Node) []value {
	if n.Op == sketch.Call {
		return r.call(n)
	}
	return []value{r.evaluate(n)}
}

func (r *run) evaluate(n *sketch.Node) value {
	r.work++
	v := r.realise(r.compute(n), n.Type)
	x, isNumber := v.(Number)
	if !isNumber {
		return v
	}
	if n.Type.Kind != sketch.Error && n.Type.IsNumber() {
		x = x.converted(n.Type, n.Type)
	}
	read, isCode := n.Syntax().(ast.Expr)
	if isCode && r.isOwnCode() && len(x.Parts) > 0 && x.Parts[len(x.Parts)-1].Read == nil {
		return x.each(func(p *Part) {
			if p.Read == nil {
				p.Read = read
			}
		})
	}
	return x
}

func (r *run) compute(n *sketch.Node) value {
	switch n.Op {
	case sketch.Constant:
		return constant(n.Number, n.Type)
	case sketch.Text:
		return span{buffer: r.newBuffer(&origin{}), length: fixed(int(n.Number))}
	case sketch.Nil:
		return null{}
	case sketch.Variable, sketch.Global, sketch.Field, sketch.Deref, sketch.Index:
		return r.fetch(n)
	case sketch.Slice:
		return r.slice(n)
	case sketch.Address:
		return r.pointTo(n.Args[0])
	case sketch.New:
		return pointer{cell: r.newCell(r.evaluate(n.Args[0]))}
	case sketch.Unary:
		return r.unary(n)
	case sketch.Binary:
		return r.binary(n)
	case sketch.Convert:
		return r.convert(n)
	case sketch.Literal:
		return r.literal(n)
	case sketch.Call:
		if results := r.call(n); len(results) > 0 {
			return results[0]
		}
	case sketch.Length:
		return r.numberOf(r.length(r.evaluate(n.Args[0]), n.Args[0].Type))
	case sketch.Make, sketch.Append, sketch.Extend, sketch.Copy:
		return r.builtin(n)
	case sketch.Unknown, sketch.Unseen, sketch.Closure, sketch.Stop:
		r.runUnknown(n)
	}
	return &origin{}
}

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

func (r *run) slice(n *sketch.Node) value {
	sequence, low, high := n.Args[0], n.Args[1], n.Args[2]
	if !sequence.Type.IsText() {
		if outer := r.container(sequence); outer.cell != nil {
			r.forget(outer.pointer)
		}
		return &origin{}
	}
	text, start := r.span(r.evaluate(sequence)), fixed(0)
	if low.Op != sketch.Absent {
		start = r.offset(low)
	}
	cut := text.from(start)
	if r.noteReach(cut); high.Op != sketch.Absent {
		end := r.offset(high)
		cut.length = end.Minus(start)
		r.noteSlice(n, text, start, end)
	}
	return cut
}

func (r *run) length(v value, t sketch.Type) linear.Form {
	if t.Kind == sketch.Array {
		return fixed(int(t.Length))
	}
	switch v := v.(type) {
	case span:
		return v.length
	case null:
		return fixed(0)
	case pointer:
		if v.length != nil {
			return *v.length
		}
	}
	return r.lengthOf(&origin{})
}

func (r *run) literal(n *sketch.Node) value {
	var made value = &origin{isZero: true}
	length := int(n.Type.Length)
	for _, element := range n.Args {
		length = max(length, int(element.Number)+1)
	}
	if n.Type.Kind == sketch.Bytes && len(n.Args) > 0 || n.Type.Kind == sketch.ByteArray {
		text := r.made(fixed(length))
		for _, element := range n.Args {
			n := r.number(r.evaluate(element.Args[0]), sketch.Byte)
			r.writeNumber(text.from(fixed(int(element.Number))), n, 1, false, r.syntaxOf(element))
		}
		return text
	}
	for _, element := range n.Args {
		to, from := step{element.Owner, element.Name}, element.Args[0]
		if element.Name == "" {
			to = elementAt(int(element.Number))
		}
		made = r.replaced(made, []step{to}, r.given(r.copyOf(r.evaluate(from), from), from.Type, r.syntaxOf(from), true))
	}
	if n.Type.Kind == sketch.List && len(n.Args) > 0 {
		return pointer{cell: r.newCell(made), length: new(fixed(length))}
	}
	return made
}

func (r *run) builtin(n *sketch.Node) value {
	if n.Op == sketch.Make {
		length := r.offset(n.Args[0])
		if n.Type.Kind == sketch.Bytes {
			return r.made(length)
		}
		return pointer{cell: r.newCell(&origin{isZero: true}), length: &length}
	}
	args := r.valuesOf(n.Args, 0)
	if n.Args[0].Type.Kind != sketch.Bytes {
		for i, arg := range args {
			if r.collect(arg, &origin{}); i == 0 && n.Op == sketch.Copy {
				r.hand(arg)
			}
		}
		return &origin{}
	}
	to, at := r.span(args[0]), r.syntaxOf(n)
	switch n.Op {
	case sketch.Copy:
		return r.copied(n, to, r.span(args[1]))
	case sketch.Extend:
		from := r.span(args[1])
		r.copyBytes(to.end(), from, at)
		to.length = to.length.Plus(from.length)
	default:
		for i, arg := range args[1:] {
			r.writeNumber(to.end(), r.number(arg, sketch.Byte), 1, false, r.syntaxOf(n.Args[i+1]))
			to.length = to.length.Offset(1)
		}
	}
	return to
}

// copied takes the target to have room, unless it is known to be the shorter.
func (r *run) copied(n *sketch.Node, to, from span) Number {
	r.noteCopy(n, to, from)
	_, isSourceFixed := constantOf(from.length)
	_, isTargetFixed := constantOf(to.length)
	spare, isKnown := constantOf(to.length.Minus(from.length))
	if isKnown && spare < 0 || isTargetFixed && !isSourceFixed && from.field.Role != Member {
		from.length = to.length
	}
	r.copyBytes(to, from, r.syntaxOf(n))
	return r.numberOf(from.length)
}
