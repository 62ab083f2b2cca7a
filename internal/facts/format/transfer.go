package format

import (
	"go/ast"

	"github.com/bitlint/bitlint/internal/facts/library"
	"github.com/bitlint/bitlint/internal/skeleton/sketch"
)

// A stream is a reader or a writer. Its cells hold the spans that are still to be read, and that have been written.
type stream struct{ unread, written *cell }

type streamKey struct {
	cell *cell
	path string
}

func keyOf(p pointer) streamKey {
	key := streamKey{cell: p.cell}
	for _, s := range p.steps {
		key.path = extend(key.path, s)
	}
	return key
}

func (r *run) stream(v value) *stream {
	p, ok := v.(pointer)
	if !ok {
		p = pointer{cell: r.newCell(&origin{})}
	}
	if r.streams[keyOf(p)] == nil {
		output := r.made(fixed(0))
		if !isNothing(r.load(p)) {
			output.length = r.anyOffset()
		}
		r.streams[keyOf(p)] = &stream{r.newCell(r.span(&origin{})), r.newCell(output)}
	}
	return r.streams[keyOf(p)]
}

// loseStream forgets the position of a stream.
func (r *run) loseStream(p pointer) {
	if s := r.streams[keyOf(p)]; s != nil {
		r.forget(pointer{cell: s.unread})
		r.forget(pointer{cell: s.written})
	}
}

// retain notes a value that unknown code may keep, and use at any later call.
func (r *run) retain(v value) {
	const most = 16
	switch v.(type) {
	case pointer, span:
		r.retained = append(r.retained[max(0, len(r.retained)-most):], v)
	}
}

// disturb forgets the positions of the streams that another may be wrapped around.
func (r *run) disturb(used value) {
	for _, v := range r.retained {
		if p, ok := v.(pointer); ok && !isSame(v, used) {
			r.loseStream(p)
		}
	}
}

// take returns the next bytes of a reader.
func (r *run) take(reader value, size span) span {
	r.disturb(reader)
	c := r.stream(reader).unread
	rest := r.span(r.content(r.state, c))
	r.state.cells[c] = rest.from(size.length)
	rest.length = size.length
	return rest
}

// give returns the place for the next bytes of a writer.
func (r *run) give(writer value, size span) span {
	r.disturb(writer)
	c := r.stream(writer).written
	done := r.span(r.content(r.state, c))
	r.state.cells[c] = span{done.buffer, done.start, done.length.Plus(size.length)}
	return done.end()
}

func sized(size int) span { return span{length: fixed(size)} }

// transfer carries out what a function of the library does with bytes.
func (r *run) transfer(n *sketch.Node, args []value) (results []value, ok bool) {
	t, at := library.TransferOf(n.Name), r.syntaxOf(n)
	if len(args) < t.Arguments {
		return nil, false
	}
	word := sketch.Type{Kind: sketch.Integer, Width: uint8(8 * t.Size)}
	switch t.Action {
	case library.Gets:
		r.noteFit(n, r.span(args[1]), t.Size)
		return []value{r.readNumber(r.span(args[1]), t.Size, t.IsBigEndian)}, true
	case library.Puts:
		to, x := r.span(args[1]), r.number(args[2], word)
		r.noteFit(n, to, t.Size)
		r.noteWrite(to, t.Size, x, at)
		r.writeNumber(to, x, t.Size, t.IsBigEndian, at)
		return nil, true
	case library.Appends:
		to := r.span(args[1])
		r.writeNumber(to.end(), r.number(args[2], word), t.Size, t.IsBigEndian, at)
		to.length = to.length.Offset(int64(t.Size))
		return []value{to}, true
	case library.Clones:
		return []value{r.cloned(r.span(args[0]), at)}, n.Args[0].Type.IsText()
	case library.Edits:
		if text, isText := args[0].(span); isText {
			r.edit(text)
		}
		return nil, n.Args[0].Type.IsText()
	case library.Looks:
		r.lastWrite = write{}
		return nil, true
	case library.Fails:
		return []value{Number{Ones: 1}}, true
	}
	return r.flow(n, t.Action, args)
}

// flow carries out a read or a write, which is taken to succeed.
func (r *run) flow(n *sketch.Node, action library.Action, args []value) (results []value, ok bool) {
	switch at := r.syntaxOf(n); action {
	case library.Opens:
		p, text := pointer{cell: r.newCell(&origin{})}, r.span(args[0])
		r.streams[keyOf(p)] = &stream{r.newCell(text), r.newCell(text)}
		return []value{p}, true
	case library.Shows:
		return []value{r.content(r.state, r.stream(args[0]).written)}, true
	case library.TakesByte:
		return []value{r.readNumber(r.take(args[0], sized(1)), 1, false)}, true
	case library.TakesBytes:
		to := r.span(args[1])
		r.handBytes(to)
		r.copyBytes(to, r.take(args[0], to), at)
		return nil, true
	case library.GivesByte:
		r.writeNumber(r.give(args[0], sized(1)), r.number(args[1], sketch.Byte), 1, false, at)
		return nil, true
	case library.GivesBytes:
		from := r.span(args[1])
		r.copyBytes(r.give(args[0], from), from, at)
		r.lastWrite = write{}
		return nil, true
	case library.TakesValue, library.GivesValue:
		return nil, r.flowNumber(n, action, args, at)
	}
	return nil, false
}

// flowNumber carries out binary.Read or binary.Write, for one integer in a byte order that is named.
func (r *run) flowNumber(n *sketch.Node, action library.Action, args []value, at ast.Node) bool {
	isBigEndian, isNamed := library.OrderOf(n.Args[1].Name)
	data, v := n.Args[2], args[2]
	p, isPointer := v.(pointer)
	if isPointer && data.Op == sketch.Address {
		data, v = data.Args[0], r.load(p)
	}
	size := int(data.Type.Width) / 8
	if !isNamed || data.Type.Kind != sketch.Integer || data.Type.IsWord || action == library.TakesValue && !isPointer {
		return false
	}
	if action == library.GivesValue {
		r.writeNumber(r.give(args[0], sized(size)), r.number(v, data.Type), size, isBigEndian, at)
	} else {
		r.store(p, r.given(r.readNumber(r.take(args[0], sized(size)), size, isBigEndian), data.Type, at, true))
	}
	return true
}
