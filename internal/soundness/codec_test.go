package soundness

import (
	"fmt"
	"math/rand/v2"
	"strings"
)

// A slot is a field of a generated format: size bits of a big- or little-endian word of some bytes, from the bit low.
type slot struct {
	offset, bytes, low, size int
	isBigEndian, isFlag      bool
}

// A codec is a struct with an encoder and a decoder, which are spelled independently.
type codec struct {
	slots  []slot
	length int
	// slipped is the field that the decoder looks for in the wrong place, or -1.
	slipped int
}

const codecHelpers = `package help

func Get(b []byte, at int) uint16 { return uint16(b[at])<<8 | uint16(b[at+1]) }

func Put(b []byte, v uint16) []byte { return append(b, byte(v>>8), byte(v)) }

func Cut(v uint32, low, size int) uint32 { return v >> low & (1<<size - 1) }

func Flag(on bool) uint32 {
	if on {
		return 1
	}
	return 0
}
`

type codecWriter struct {
	*rand.Rand
	strings.Builder
}

func (w *codecWriter) line(format string, args ...any) { fmt.Fprintf(w, format+"\n", args...) }

func generateCodecs(seed uint64, count int) (codecs []codec, source string) {
	w := &codecWriter{Rand: rand.New(rand.NewPCG(seed, 0))}
	w.line("package codecs\n\nimport (\n\"bytes\"\n\"encoding/binary\"\n\n\"m/help\"\n)\n")
	w.line("var _, _, _ = bytes.Equal, binary.Size, help.Get")
	for i := range count {
		c := w.plan()
		codecs = append(codecs, c)
		w.line("type T%d struct {", i)
		for k, s := range c.slots {
			w.line("F%d %s", k, map[bool]string{true: "bool", false: "uint32"}[s.isFlag])
		}
		w.line("}")
		w.encoder(i, c)
		w.decoder(i, c)
	}
	return codecs, w.String()
}

func (w *codecWriter) plan() (c codec) {
	for range 3 + w.IntN(3) {
		word := slot{offset: c.length + w.IntN(4)/3, bytes: 1 << w.IntN(3), isBigEndian: w.IntN(3) > 0}
		c.length = word.offset + word.bytes
		for isWhole := w.IntN(2) == 0; word.low < 8*word.bytes; word.low += word.size + w.IntN(3)/2 {
			if word.size = 8*word.bytes - word.low; !isWhole {
				word.size = min(word.size, 1+w.IntN(4*word.bytes))
			}
			word.isFlag = word.size == 1
			c.slots = append(c.slots, word)
		}
	}
	if c.slipped = -1; w.IntN(3) == 0 {
		c.slipped = w.IntN(len(c.slots))
	}
	return c
}

func (s slot) order() string {
	return map[bool]string{true: "binary.BigEndian", false: "binary.LittleEndian"}[s.isBigEndian]
}

func (s slot) shiftOf(index int) int {
	if s.isBigEndian {
		return 8 * (s.bytes - 1 - index)
	}
	return 8 * index
}

func (w *codecWriter) encoder(number int, c codec) {
	w.line("func (t *T%d) Encode() []byte {\nvar out []byte\nvar word uint32", number)
	written := 0
	for k, s := range c.slots {
		w.pack(k, s)
		if k+1 == len(c.slots) || c.slots[k+1].offset != s.offset {
			if written < s.offset {
				w.line("out = append(out, %d)", w.IntN(2)*0xff)
			}
			w.emit(s)
			w.line("word = 0")
			written = s.offset + s.bytes
		}
	}
	w.line("return out\n}")
}

func (w *codecWriter) pack(k int, s slot) {
	mask := uint64(1)<<s.size - 1
	switch choice := w.IntN(4); {
	case s.isFlag && choice < 2:
		w.line("if t.F%d {\nword |= %#x\n}", k, mask<<s.low)
	case s.isFlag:
		w.line("word |= help.Flag(t.F%d) << %d", k, s.low)
	case choice == 0:
		w.line("word |= t.F%d << %d", k, s.low)
	case choice == 1:
		w.line("word += (t.F%d & %#x) * %d", k, mask, 1<<s.low)
	case choice == 2:
		w.line("word = word&^%#x | t.F%d<<%d&%#[1]x", mask<<s.low, k, s.low)
	default:
		w.line("word |= t.F%d & %#x << %d", k, mask, s.low)
	}
}

func (w *codecWriter) emit(s slot) {
	switch choice, bits := w.IntN(5), 8*s.bytes; {
	case choice == 0 && bits > 8:
		w.line("out = %s.AppendUint%d(out, uint%[2]d(word))", s.order(), bits)
	case choice == 1 && bits > 8:
		w.line("{\nvar room [4]byte\n%s.PutUint%d(room[:], uint%[2]d(word))\nout = append(out, room[:%d]...)\n}", s.order(), bits, s.bytes)
	case choice == 2:
		w.line("{\nw := bytes.NewBuffer(out)\nbinary.Write(w, %s, uint%d(word))\nout = w.Bytes()\n}", s.order(), bits)
	case choice == 3 && bits == 16 && s.isBigEndian:
		w.line("out = help.Put(out, uint16(word))")
	case choice == 3 && !s.isBigEndian:
		w.line("for range %d {\nout = append(out, byte(word))\nword >>= 8\n}", s.bytes)
	default:
		for i := range s.bytes {
			w.line("out = append(out, byte(word>>%d))", s.shiftOf(i))
		}
	}
}

func (w *codecWriter) decoder(number int, c codec) {
	w.line("func (t *T%d) Decode(b []byte) {\nvar word uint32\nat := 0", number)
	position := 0
	for k, s := range c.slots {
		if k == c.slipped {
			s = w.slip(s)
		}
		if w.IntN(2) == 0 || s.offset < position {
			w.line("at = %d", s.offset-position)
		} else {
			w.line("b, at = b[%d:], 0", max(0, s.offset-position-1))
			w.line("at += %d", min(1, s.offset-position))
			position = max(position, s.offset-1)
		}
		w.load(s)
		w.unpack(k, s)
	}
	w.line("}")
}

func (w *codecWriter) slip(s slot) slot {
	switch {
	case s.bytes > 1 && s.size > 8:
		s.isBigEndian = !s.isBigEndian
	case s.low > 0:
		s.low--
	case s.size < 8*s.bytes:
		s.low++
	default:
		s.offset++
	}
	return s
}

func (w *codecWriter) load(s slot) {
	switch choice := w.IntN(4); {
	case choice == 0 && s.bytes > 1:
		w.line("word = uint32(%s.Uint%d(b[at:]))", s.order(), 8*s.bytes)
	case choice == 1 && s.bytes == 2 && s.isBigEndian:
		w.line("word = uint32(help.Get(b, at))")
	case choice == 2 && s.isBigEndian:
		w.line("word = 0\nfor _, each := range b[at : at+%d] {\nword = word<<8 + uint32(each)\n}", s.bytes)
	default:
		w.line("word = 0")
		for i := range s.bytes {
			w.line("word |= uint32(b[at+%d]) << %d", i, s.shiftOf(i))
		}
	}
}

func (w *codecWriter) unpack(k int, s slot) {
	mask := uint64(1)<<s.size - 1
	switch choice := w.IntN(4); {
	case s.isFlag && choice == 0:
		w.line("if word&%#x == 0 {\nt.F%d = false\n} else {\nt.F%[2]d = true\n}", mask<<s.low, k)
	case s.isFlag:
		w.line("t.F%d = word>>%d&1 %s", k, s.low, []string{"", "== 1", "!= 0", "> 0"}[choice])
	case choice == 0:
		w.line("t.F%d = help.Cut(word, %d, %d)", k, s.low, s.size)
	case choice == 1:
		w.line("t.F%d = word << %d >> %d", k, 32-s.low-s.size, 32-s.size)
	case choice == 2 && s.size < 32:
		w.line("t.F%d = word / %d %% %d", k, 1<<s.low, mask+1)
	default:
		w.line("t.F%d = word & %#x >> %d", k, mask<<s.low, s.low)
	}
}
