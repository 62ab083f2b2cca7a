package format

import (
	"github.com/bitlint/bitlint/internal/skeleton/sketch"
)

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
