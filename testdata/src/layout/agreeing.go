package layout

import "encoding/binary"

// A badge has one format on the wire and another in a file.
type badge struct {
	site, door uint8
	serial     uint16
}

func (b badge) wire() []byte { return binary.BigEndian.AppendUint16([]byte{b.site, b.door}, b.serial) }

func (b *badge) fromWire(data [4]byte) {
	b.site, b.door, b.serial = data[0], data[1], binary.BigEndian.Uint16(data[2:])
}

func (b *badge) fromFile(data [4]byte) {
	b.site, b.door, b.serial = data[0], data[1], binary.LittleEndian.Uint16(data[2:])
}

type link struct{ here, there, lane, credit uint8 }

func (l *link) send() []byte { return []byte{l.here, l.there, l.lane, l.credit} }

func (l *link) receive(b [4]byte) { l.there, l.lane, l.credit = b[0], b[2], b[3] }

// A cartridge is read from an image, and copied to memory that is laid out in another way.
type cartridge struct{ low, high, mode uint8 }

func (c *cartridge) load(image *[256]byte) { c.low, c.high, c.mode = image[1], image[2], image[3] }

func (c *cartridge) boot(memory *[256]byte) {
	memory[1], memory[2], memory[0x80] = c.low, c.high, c.mode
}

// The encoder cuts off the fourth byte.
type countdown struct{ seconds uint32 }

func (c countdown) encode() []byte {
	b := make([]byte, 4)
	binary.LittleEndian.PutUint32(b, c.seconds)
	return b[:3]
}

func (c *countdown) decode(b [3]byte) { c.seconds = uint32(b[0]) | uint32(b[1])<<8 | uint32(b[2])<<16 }

// The encoder clears flags that are not defined yet, and leaves the top of a number to its callers.
type metric struct {
	flags uint8
	id    uint16
	isOn  bool
}

func (m metric) encode() []byte {
	top := byte(m.id>>8) &^ 0x80
	if m.isOn {
		top |= 0x80
	}
	return []byte{m.flags & 0x80, byte(m.id), top}
}

func (m *metric) decode(b [3]byte) {
	m.flags, m.id, m.isOn = b[0], uint16(b[2]&15)<<8|uint16(b[1]), b[2]&0x80 != 0
}

// The decoder extends the sign with a branch.
type position struct {
	steps    int
	isMoving bool
}

func (p position) value() byte {
	b := byte(p.steps & 0x7f)
	if p.isMoving {
		b |= 0x80
	}
	return b
}

func positionOf(b byte) position {
	p := position{isMoving: b&0x80 != 0, steps: int(b & 0x3f)}
	if b&0x40 != 0 {
		p.steps = int(b) | ^0x3f
	}
	return p
}

// The scratch bytes are filled again between the fields.
type trailer struct{ first, second, third uint8 }

func (t trailer) encode() []byte { return []byte{t.first, t.second, t.third} }

func (t *trailer) decode(fill func([]byte)) {
	var scratch [2]byte
	fill(scratch[:])
	t.first, t.second = scratch[0], scratch[1]
	fill(scratch[:1])
	t.third = scratch[0]
}

// A header's length is set in words and read in bytes.
type header []byte

func (h header) setWords(n uint8) { h[0] = h[0]&0xf0 | n&15 }

func (h header) size() int { return int(h[0]&15) * 4 }

// One reserved bit lies between the first two of four equal fields.
type lanes struct{ a, b, c, d uint32 }

func (l lanes) word() uint32 { return l.a&15 | l.b&15<<5 | l.c&15<<9 | l.d&15<<13 }

func lanesOf(w uint32) lanes { return lanes{w & 15, w >> 5 & 15, w >> 9 & 15, w >> 13 & 15} }
