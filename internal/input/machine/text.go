package machine

import (
	"maps"
	"math"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// Where text is cut at a separator, the run gives each field one width: room for a tag, any number, and a CR.
const (
	fieldWidth = 22
	mostFields = 8
	// whiteSpace also has the first bytes of the spaces beyond ASCII.
	whiteSpace = " \t\n\v\f\r\xc2\xe1\xe2\xe3"
)

// modelText answers for the functions of packages strings and bytes.
func (m *library) modelText(name string, args []value) value {
	text, ok := args[0].(slice)
	if !ok {
		return nil
	}
	switch name {
	case "Equal":
		return orNil(m.haveSameBytes(text, args[1].(slice)))
	case "HasPrefix":
		return orNil(m.hasPrefix(text, args[1].(slice)))
	case "NewReader", "NewBuffer", "NewBufferString":
		return readerOf(&Stream{rest: &text})
	case "TrimSpace":
		return m.trim(text, whiteSpace)
	case "Trim", "TrimRight":
		if cutset := m.spelling(args[1]); !strings.ContainsFunc(cutset, func(r rune) bool { return r >= utf8.RuneSelf }) {
			return m.trim(text, cutset)
		}
	case "TrimSuffix":
		return m.trimSuffix(text, args[1].(slice))
	case "TrimPrefix", "CutPrefix":
		prefix := args[1].(slice)
		if has := m.hasPrefix(text, prefix); has != nil && m.Insist(has) {
			return pack([]value{m.skip(text, prefix.length), number{term.Bool(true)}}[:m.calling.Call.Signature().Results().Len()])
		}
	case "Index", "IndexByte":
		if m.cut(text, m.spelling(args[1])) {
			return number{m.word(fieldWidth)}
		}
	case "Cut":
		if separator := m.spelling(args[1]); m.cut(text, separator) {
			after := m.skip(text, m.word(fieldWidth+int64(len(separator))))
			return tuple{m.firstField(text), after, number{term.Bool(true)}}
		}
	case "Split":
		return m.split(text, m.spelling(args[1]))
	}
	return nil
}

func orNil(result *term.Term) value {
	if result == nil {
		return nil
	}
	return number{result}
}

// spelling returns a constant byte or a short constant text, or "".
func (m *library) spelling(v value) (spelled string) {
	if b, ok := v.(number); ok && b.IsConst() {
		return string([]byte{byte(b.Value)})
	}
	text, ok := v.(slice)
	if !ok || !text.length.IsConst() || text.length.Int() > mostCompared || text.array.copied.Has(term.Data) {
		return ""
	}
	for i := range text.length.Int() {
		b := m.byteAt(text, i)
		if !b.IsConst() {
			return ""
		}
		spelled += string([]byte{byte(b.Value)})
	}
	return spelled
}

// ban keeps some bytes out of the input from a place on, but for the separators that lie at or after an end.
// Bytes that are not looked at are zero, so that one cannot be banned.
func (m *library) ban(text slice, banned string, end int64) (from *Source, start int64, ok bool) {
	from, start, ok = m.untouched(text, 0)
	isWhole := ok && text.array.sourceTo == math.MaxInt64
	if !isWhole || banned == "" || strings.Contains(banned, "\x00") {
		return nil, 0, false
	}
	for index, c := range text.array.cells {
		if held, _ := c.content.(number); held.Term != from.bytes[index] {
			return nil, 0, false // the package has written there
		}
	}
	for _, index := range slices.Sorted(maps.Keys(from.bytes)) {
		isLater := index-start >= end && from.bytes[index].IsConst()
		if index >= start && !isLater && !m.Insist(m.isNoneOf(from.bytes[index], banned)) {
			return nil, 0, false
		}
	}
	from.banned += banned
	return from, start, true
}

func (m *library) isNoneOf(b *term.Term, banned string) *term.Term {
	holds := term.Bool(true)
	for i := range len(banned) {
		holds = m.Apply(ir.And, holds, m.Apply(ir.Ne, b, b.Like(int64(banned[i]))))
	}
	return holds
}

// trim takes off the separator that ends a field, and lets no other byte be one that would go.
func (m *library) trim(text slice, cutset string) value {
	end := int64(math.MaxInt64)
	if from, start, ok := m.untouched(text, 0); ok && text.length.IsConst() {
		end = text.length.Int()
		if last := from.bytes[start+end-1]; last != nil && last.IsConst() && strings.IndexByte(cutset, byte(last.Value)) >= 0 {
			end--
		}
		text.length = m.word(end)
	}
	from, _, ok := m.ban(text, cutset, end)
	if !ok || !m.Insist(m.Apply(ir.Gt, text.length, m.word(0))) { // nothing may come back as nil
		return nil
	}
	from.trimmed += cutset
	return text
}

func (m *library) trimSuffix(text, suffix slice) value {
	if !text.length.IsConst() || !suffix.length.IsConst() || text.length.Int() < suffix.length.Int() {
		return nil
	}
	kept := m.Apply(ir.Sub, text.length, suffix.length)
	if has := m.hasPrefix(m.skip(text, kept), suffix); has == nil || !m.Insist(has) {
		return nil
	}
	text.length = kept
	return text
}

// cut puts the first separator of some input behind one field, and reports whether it can.
func (m *library) cut(text slice, separator string) bool {
	if separator == "" {
		return false
	}
	from, start, ok := m.ban(text, separator[:1], fieldWidth)
	return ok && m.Insist(m.Apply(ir.Ge, text.length, m.word(fieldWidth+int64(len(separator))))) &&
		from.put(start+fieldWidth, separator)
}

// put places a separator, unless that would change what the run has seen, cut or trimmed.
func (s *Source) put(at int64, text string) bool {
	if at < s.cutTo || strings.ContainsAny(text, s.trimmed) {
		return false
	}
	for i := range int64(len(text)) {
		if s.bytes[at+i] != nil || s.numeralAt(at+i) != nil {
			return false
		}
	}
	for i := range len(text) {
		s.bytes[at+int64(i)] = term.Const(8, lattice.Unsigned, uint64(text[i]))
	}
	s.cutTo = at
	return true
}

func (m *library) firstField(text slice) slice {
	text.length = m.word(fieldWidth)
	return text
}

// split leaves the number of fields to the run.
func (m *library) split(text slice, separator string) value {
	if len(separator) != 1 || text.length.IsConst() {
		return nil
	}
	from, start, ok := m.ban(text, separator, math.MaxInt64)
	for i := int64(1); ok && i < mostFields; i++ {
		ok = from.put(start+i*(fieldWidth+1)-1, separator)
	}
	count := m.Variable("", lattice.UnsignedRange(m.WordSize, 1, mostFields), lattice.Signed, term.Length)
	length := m.Apply(ir.Sub, m.Apply(ir.Mul, count, m.word(fieldWidth+1)), m.word(1))
	if !ok || !m.Insist(m.Apply(ir.Eq, text.length, length)) {
		return nil
	}
	from.cutTo = math.MaxInt64
	fields := m.newArray(elementOf(m.calling.Type()), origin{})
	fields.copied = term.Data
	fields.fill = func(index int64) value {
		field := m.firstField(m.skip(text, m.word(index*(fieldWidth+1))))
		field.capacity = field.length
		return field
	}
	return m.sliceOf(fields, count)
}

// readLine reads one field, with its separator.
func (m *library) readLine(from *Stream, separator string) value {
	if from.rest != nil {
		if !m.cut(*from.rest, separator) {
			return nil
		}
		line := m.take(from, m.word(fieldWidth+1))
		line.array, line.capacity = line.array.clone(), m.withSpare(line.length)
		return tuple{line, null{}}
	}
	line := m.take(from, m.word(fieldWidth+1))
	if line.capacity = m.withSpare(line.length); !m.cut(line, separator) {
		m.Stop() // the bytes are taken
	}
	return tuple{line, null{}}
}
