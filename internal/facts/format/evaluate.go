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
