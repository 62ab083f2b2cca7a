package machine

import (
	"encoding/binary"
	"fmt"
	"go/types"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// A Source is a run of input bytes.
type Source struct {
	name   string
	length *term.Term
	// bytes holds those that the run has looked at. The rest are zero.
	bytes map[int64]*term.Term
	// numerals lists the parts that are the digits of a number.
	numerals []*numeral
	// banned holds the bytes that the run may not choose, and trimmed those of them that no separator may have either.
	banned, trimmed string
	// cutTo is the place of the last separator.
	cutTo int64
}

// A numeral is input that a library function has read as a number.
type numeral struct {
	value *term.Term
	text  slice
	base  int
	// It lies in its source from start up to end, which is far away if its length is not fixed.
	source     *Source
	start, end int64
}

func (s *Source) numeralAt(index int64) *numeral {
	if at := slices.IndexFunc(s.numerals, func(n *numeral) bool { return n.start <= index && index < n.end }); at >= 0 {
		return s.numerals[at]
	}
	return nil
}

// Len returns how many bytes there are.
func (s *Source) Len() int { return int(s.length.Int()) }

// Bytes returns the bytes, without the zeros at the end.
func (s *Source) Bytes() []byte {
	var content []byte
	put := func(index int64, b byte) {
		if b != 0 && index < int64(s.Len()) {
			content = append(content, make([]byte, max(0, int(index)+1-len(content)))...)
			content[index] = b
		}
	}
	for index, b := range s.bytes {
		put(index, byte(b.Value))
	}
	for _, n := range s.numerals {
		for i, digit := range []byte(n.digits()) {
			put(n.start+int64(i), digit)
		}
	}
	return content
}

// digits fills a field of fixed width with zeros in front.
func (n *numeral) digits() string {
	digits := n.value.Big().Text(n.base)
	if !n.text.length.IsConst() {
		return digits
	}
	magnitude := strings.TrimPrefix(digits, "-")
	return strings.TrimSuffix(digits, magnitude) + strings.Repeat("0", max(0, int(n.end-n.start)-len(digits))) + magnitude
}

// spellNumerals gives each numeral the room that its digits take, and reports whether it can.
func (m *library) spellNumerals() bool {
	for _, n := range m.numerals {
		m.pin(n.value)
		digits := n.digits()
		if strings.ContainsAny(digits, n.source.banned) || !m.Assume(m.Apply(ir.Eq, n.text.length, m.word(int64(len(digits)))), 0) {
			return false
		}
	}
	return true
}

// newInput returns bytes that the run may choose.
func (m *library) newInput(name string, length *term.Term) slice {
	s := &Source{name: name, length: length, bytes: map[int64]*term.Term{}}
	a := m.newArray(types.Typ[types.Byte], origin{})
	a.source, a.sourceTo, a.copied = s, math.MaxInt64, term.Data
	a.fill = func(index int64) value {
		if s.bytes[index] == nil {
			traits := term.Data
			if s.numeralAt(index) != nil {
				traits = term.Opaque
			}
			s.bytes[index] = m.Variable(name+"["+strconv.FormatInt(index, 10)+"]", lattice.Top(8), lattice.Unsigned, traits)
			m.require(m.isNoneOf(s.bytes[index], s.banned))
		}
		return number{s.bytes[index]}
	}
	return m.sliceOf(a, length)
}

func (m *library) newLength(name string) *term.Term {
	return m.Variable("len "+name, lattice.UnsignedRange(m.WordSize, 0, longestInput), lattice.Signed, term.Length)
}

// untouched returns where the first n bytes of a slice lie in their source, if
// they are input that the run has not looked at. It may then define them as it likes.
func (m *library) untouched(s slice, n int64) (from *Source, start int64, ok bool) {
	from = s.array.source
	if from == nil || s.offset.Traits.Has(term.Opaque) {
		return nil, 0, false
	}
	start = m.pin(s.offset)
	for i := start; i < start+n; i++ {
		if from.bytes[i] != nil || s.array.cells[i] != nil || from.numeralAt(i) != nil {
			return nil, 0, false
		}
	}
	return from, start, s.array.sourceFrom <= start && start+n <= s.array.sourceTo
}

// newField returns a number that stands for the bytes of a source from some place on.
// One variable is easier to solve for than its bytes are.
func (m *library) newField(from *Source, start int64, width int) *term.Term {
	return m.Variable(fmt.Sprintf("%s[%d:]%d", from.name, start, width), lattice.Top(width), lattice.Unsigned, term.Data)
}

func (m *library) lowByte(of *term.Term, shift int64) *term.Term {
	return m.Convert(m.Apply(ir.Shr, of, of.Like(shift)), 8, lattice.Unsigned)
}

// place returns how far left byte number i of a word of some size goes.
func place(i, size int64, order byteOrder) int64 {
	if order == bigEndian {
		return 8 * (size - 1 - i)
	}
	return 8 * i
}

// decode reads an unsigned word from the start of a slice.
func (m *library) decode(s slice, width int, order byteOrder) *term.Term {
	size := int64(width / 8)
	m.require(m.Apply(ir.Ge, s.length, m.word(size)))
	from, start, ok := m.untouched(s, size)
	if ok = ok && from.banned == ""; order == unknownOrder && size > 1 {
		return m.decodeInAnyOrder(from, start, width, ok)
	}
	if ok {
		word := m.newField(from, start, width)
		for i := range size {
			from.bytes[start+i] = m.lowByte(word, place(i, size, order))
		}
		return word
	}
	word := term.Const(width, lattice.Unsigned, 0)
	for i := range size {
		part := m.Convert(m.byteAt(s, i), width, lattice.Unsigned)
		word = m.Apply(ir.Or, word, m.Apply(ir.Shl, part, word.Like(place(i, size, order))))
	}
	return word
}

// decodeInAnyOrder chooses a word and not its bytes, if the run has not looked at those.
func (m *library) decodeInAnyOrder(from *Source, start int64, width int, isUntouched bool) *term.Term {
	if m.guess(); !isUntouched {
		return m.Variable("", lattice.Top(width), lattice.Unsigned, term.Opaque)
	}
	m.HasSkippedDecoder = true
	m.obscure(from, start, int64(width/8))
	return m.newField(from, start, width)
}

// obscure gives up some bytes of a source.
func (m *library) obscure(from *Source, start, n int64) {
	for i := range n {
		from.bytes[start+i] = m.Variable("", lattice.Top(8), lattice.Unsigned, term.Opaque)
	}
}

// decodeVarint reads a varint, or returns nil. The run always pads one to its longest form.
func (m *library) decodeVarint(s slice, sign lattice.Sign) *term.Term {
	from, start, ok := m.untouched(s, binary.MaxVarintLen64)
	if !ok || from.banned != "" || !m.Insist(m.Apply(ir.Ge, s.length, m.word(binary.MaxVarintLen64))) {
		return nil
	}
	result := m.newField(from, start, 64)
	encoded := result
	if sign == lattice.Signed {
		result = m.Convert(result, 64, lattice.Signed)
		zigzag := m.Apply(ir.Xor, m.Apply(ir.Shl, result, result.Like(1)), m.Apply(ir.Shr, result, result.Like(63)))
		encoded = m.Convert(zigzag, 64, lattice.Unsigned)
	}
	for i := range int64(binary.MaxVarintLen64) {
		group := m.lowByte(encoded, 7*i)
		if i < binary.MaxVarintLen64-1 {
			group = m.Apply(ir.Or, group, group.Like(0x80))
		}
		from.bytes[start+i] = group
	}
	return result
}

// parse reads text as a number in a range, or returns nil.
func (m *library) parse(text slice, base int, allowed lattice.Value, sign lattice.Sign) *term.Term {
	const longestNumeral = 20
	size, reach := int64(longestNumeral), int64(longestInput)
	if text.length.IsConst() {
		size, reach = text.length.Int(), text.length.Int()
	}
	from, start, ok := m.untouched(text, size)
	if !ok || slices.ContainsFunc(from.numerals, func(n *numeral) bool { return n.start < start+reach && start < n.end }) {
		return nil
	}
	n := &numeral{text: text, base: base, source: from, start: start, end: start + reach}
	n.value = m.Variable(fmt.Sprintf("%s[%d:] as a number", from.name, start), allowed, sign, term.Data)
	from.numerals, m.numerals = append(from.numerals, n), append(m.numerals, n)
	return n.value
}
