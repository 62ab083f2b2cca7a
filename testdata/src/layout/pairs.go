package layout

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
)

var errShort = errors.New("too few bytes")

type probe struct {
	id          uint16
	gain, phase uint8
}

func (p probe) appendTo(out []byte) []byte {
	return append(binary.BigEndian.AppendUint16(out, p.id), p.gain&7<<4|p.phase&3)
}

func parseProbe(b [3]byte) probe {
	// want +1 `parseProbe takes gain from bits 3-5 of byte 2, and appendTo puts it in bits 4-6 of byte 2 \(line 18\)`
	return probe{id: binary.BigEndian.Uint16(b[:]), gain: b[2] >> 3 & 7, phase: b[2] & 3}
}

// One missing byte moves all that follows, and is one finding.
type ticket struct{ kind, zone, row, seat uint8 }

func (t *ticket) write(w *bytes.Buffer) { w.Write([]byte{t.kind, t.zone, 0, t.row, t.seat}) }

func (t *ticket) read(r io.Reader) error {
	var b [24]byte
	if _, err := io.ReadFull(r, b[:]); err != nil {
		return err
	}
	t.kind, t.zone = b[0], b[1]
	t.row = b[2] // want `read takes row from byte 2, and write puts it in byte 3`
	t.seat = b[3]
	return nil
}

type memo struct {
	author string
	lang   uint16
	level  uint8
	body   []byte
}

func (m *memo) encode() []byte {
	out := append([]byte{byte(len(m.author))}, m.author...)
	return append(append(out, byte(m.lang>>8), byte(m.lang), m.level), m.body...)
}

func (m *memo) decode(b []byte) error {
	if len(b) == 0 || len(b) < int(b[0])+5 {
		return errShort
	}
	b = b[1+int(b[0]):]
	m.lang, m.level = binary.BigEndian.Uint16(b), b[2]
	m.body = b[4:] // want `takes body from the bytes from 4 on, and encode puts it in the bytes from 3 on \(line \d+, counting from lang\)`
	return nil
}

type drift struct {
	clock uint8
	parts int32
}

func (d drift) encode() ([]byte, error) {
	if d.parts/10 < -128 {
		return nil, errShort
	}
	steps := d.parts / 10
	if steps < -128 || steps > 127 {
		return nil, errShort
	}
	return []byte{d.clock, byte(steps)}, nil
}

func (d *drift) decode(b [2]byte) {
	d.clock = b[0]
	d.parts = 10 * int32(b[1]) // want `decode reads parts without a sign, and encode writes values down to -128 in its 8 bits`
}

type chunk struct {
	stream, number uint8
	final          bool
}

func (c chunk) encode() [2]byte {
	second := c.number
	if c.final {
		second = 1 << 7
	}
	return [2]byte{c.stream, second}
}

func (c *chunk) decode(b [2]byte) {
	c.stream, c.final = b[0], b[1]>>7 == 1
	c.number = b[1] & 0x7f // want `encode assigns the flag final over it`
}

type window struct {
	slot uint8
	size uint32
}

func (w window) encode() []byte { return binary.LittleEndian.AppendUint32([]byte{w.slot}, w.size) }

func (w *window) decode(b [5]byte) {
	w.slot = b[0]
	w.size = uint32(binary.LittleEndian.Uint16(b[1:])) // want `little-endian bytes 1-2, and encode puts it in the little-endian bytes 1-4`
}

type control struct{ bank, rate uint8 }

func (c control) word() uint16 { return uint16(c.bank&15)<<8 | uint16(c.rate&7)<<1 }

func controlOf(word uint16) control {
	return control{bank: uint8(word >> 8 & 15), rate: uint8(word & 7)} // want `takes rate from bits 0-2, and word puts it in bits 1-3`
}

type status uint16

func (s *status) setCode(code uint16) { *s = *s&^0x0f00 | status(code&15)<<8 }

func (s status) code() uint16 { return uint16(s) & 0x0f00 } // want `code leaves bits 8-11 where they lie, and setCode shifts code there`

func (s status) mustCode() uint16 { return s.code() }

// An element says by its tag what its body holds.
type element struct {
	tag  uint8
	body []byte
}

func newGates(up, down uint8) *element { return &element{tag: 1, body: []byte{up<<2 | down}} }

func newCount(n uint8) *element { return &element{tag: 2, body: []byte{n}} }

func (e *element) up() uint8 {
	if e.tag != 1 {
		return 0
	}
	return e.body[0] >> 2
}

func (e *element) down() uint8 {
	if e.tag != 1 {
		return 0
	}
	return e.body[0] & 0xff // want `down takes its result from byte 0, and newGates puts down in bits 0-1 of byte 0`
}

// The wrong byte order throughout is one mistake.
type sample struct {
	channels            uint8
	skip, rate, decibel uint16
}

func (s sample) encode(b *[7]byte) {
	b[0] = s.channels
	for i, v := range []uint16{s.skip, s.rate, s.decibel} {
		binary.LittleEndian.PutUint16(b[1+2*i:], v)
	}
}

func (s *sample) decode(b *[7]byte) {
	s.channels = b[0]
	s.skip = binary.BigEndian.Uint16(b[1:]) // want `takes skip from the big-endian bytes 1-2`
	s.rate = binary.BigEndian.Uint16(b[3:])
	s.decibel = binary.BigEndian.Uint16(b[5:])
}

type mode [1]byte

func (m *mode) setSpeed(v uint8) { m[0] = m[0]&0xf0 | v&15 }

func (m *mode) speed() uint8 { return m[0] & 7 } // want `speed takes its result from bits 0-2 of byte 0, and setSpeed puts v in bits 0-3`

type reading struct {
	probe   uint8
	degrees int
}

func (r reading) encode() []byte { return []byte{r.probe, byte(int8(r.degrees))} }

func (r *reading) decode(b [2]byte) {
	r.probe, r.degrees = b[0], int(b[1]) // want `reads degrees without a sign`
}
