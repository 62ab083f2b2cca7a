package machine

import (
	"go/types"
	"slices"
	"strconv"

	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

func isReaderLibrary(path string) bool {
	return slices.Contains([]string{"io", "io/ioutil", "bufio", "bytes", "strings", "os", "net"}, path)
}

// modelReader takes a function or a method whose first argument may be a reader.
func (m *library) modelReader(fn *types.Func, args []value) value {
	name, isMethod := fn.Name(), fn.Signature().Recv() != nil
	known := []string{"ReadFull", "ReadAll", "NewReader", "NewReaderSize"}
	if isMethod {
		known = []string{"Read", "ReadByte", "ReadAt", "ReadString", "ReadBytes", "Len", "Next", "Peek", "Discard"}
	}
	if !slices.Contains(known, name) {
		return nil
	}
	from := m.streamOf(args[0])
	if from == nil {
		return nil
	}
	switch name {
	case "NewReader", "NewReaderSize":
		m.handOver(args[0], term.Opaque) // the buffer reads ahead
		return readerOf(from)
	case "ReadByte":
		return withoutError(m.byteAt(m.take(from, m.word(1)), 0))
	case "Read", "ReadFull":
		into := args[1].(slice)
		// At the end of a test's input, even a read of nothing fails.
		if m.Plain && isMethod {
			m.require(m.Apply(ir.Gt, into.length, m.word(0)))
		}
		m.copy(into, m.take(from, into.length), into.length)
		return withoutError(into.length)
	case "ReadString", "ReadBytes":
		return m.readLine(from, m.spelling(args[1]))
	case "Discard":
		n := args[1].(number).Term
		m.require(m.Apply(ir.And, m.Not(m.IsNegative(n)), m.Apply(ir.Le, n, m.word(longestInput))))
		m.take(from, n)
		return withoutError(n)
	case "ReadAt":
		into := args[1].(slice)
		if taken, ok := m.readAt(from, into.length, args[2].(number).Term); ok {
			m.copy(into, taken, into.length)
			return withoutError(into.length)
		}
		return nil
	}
	return m.modelRest(name, from, args)
}

// modelRest answers for the calls that depend on how much a reader has left.
func (m *library) modelRest(name string, from *Stream, args []value) value {
	if from.rest == nil {
		// From here on the stream has an end.
		rest := m.take(from, m.newLength(from.name+"@"+strconv.Itoa(len(from.chunks))))
		from.rest = &rest
	}
	switch name {
	case "Len":
		return number{from.rest.length}
	case "Peek":
		const leastBuffer = 16
		n, ahead := args[1].(number).Term, *from.rest
		m.require(m.Apply(ir.And, m.Not(m.IsNegative(n)), m.Apply(ir.Le, n, m.word(leastBuffer))))
		m.require(m.Apply(ir.Le, n, ahead.length))
		ahead.array, ahead.length, ahead.capacity = ahead.array.clone(), n, m.withSpare(n)
		if from.peeked != nil {
			m.spoilArray(from.peeked, term.Opaque)
		}
		from.peeked = ahead.array
		return tuple{ahead, null{}}
	case "Next":
		n := args[1].(number).Term
		m.check(Check{Kind: ir.SizeCheck, At: m.calling, Value: n})
		taken := m.take(from, n)
		taken.capacity = m.Apply(ir.Add, n, from.rest.capacity)
		return taken
	}
	all := m.take(from, from.rest.length)
	all.array, all.capacity = all.array.clone(), m.withSpare(all.length)
	return tuple{all, null{}}
}
