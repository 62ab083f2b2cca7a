package layout

import (
	"encoding/binary"
	"io"
	"slices"
)

// None of these disagrees, once all that happens to the bytes is counted.

func keys(out, key []byte, a, b byte) []byte {
	key[0] = a
	out = append(out, key...)
	key[0] = b
	return append(out, key...)
}

func bounds(address [16]byte, first, last byte) (low, high [16]byte) {
	low, high = address, address
	low[15] = first
	high[15] = last
	return low, high
}

func signalled(b []byte, first, second byte, done chan struct{}) {
	b[0] = first
	<-done
	b[0] = second
}

func wideIfLong(b []byte) bool {
	n := 4
	return n == 8 && binary.BigEndian.Uint64(b[:n]) != 0
}

type refilled struct{ kind, count uint16 }

func (f refilled) encode() []byte {
	return binary.BigEndian.AppendUint16(binary.BigEndian.AppendUint16(nil, f.kind), f.count)
}

func (f *refilled) decode(r io.Reader, room *[2]byte) {
	r.Read(room[:])
	f.kind = binary.BigEndian.Uint16(room[:])
	r.Read(room[:])
	f.count = binary.BigEndian.Uint16(room[:])
}

type wrapped struct{ a, b, c, d uint8 }

func (v wrapped) encode(w, sum io.Writer) {
	both, pad := io.MultiWriter(w, sum), func() { w.Write([]byte{0}) }
	w.Write([]byte{v.a, v.b})
	pad()
	w.Write([]byte{v.c})
	both.Write([]byte{0})
	w.Write([]byte{v.d})
}

func (v *wrapped) decode(b *[6]byte) { v.a, v.b, v.c, v.d = b[0], b[1], b[3], b[5] }

type edited struct {
	tag  uint8
	size uint16
}

func (e edited) encode() []byte {
	b := binary.BigEndian.AppendUint16([]byte{e.tag}, e.size)
	slices.Reverse(b[1:])
	return b
}

func (e *edited) decode(b *[3]byte) { e.tag, e.size = b[0], binary.LittleEndian.Uint16(b[1:]) }

// Only the first version is read, and only the second is written.
type versioned struct{ owner, limit uint8 }

func (v versioned) encode() []byte { return []byte{2, v.owner, 0, v.limit} }

func (v *versioned) decodeFirst(b *[3]byte) {
	if b[0] == 1 {
		v.owner, v.limit = b[1], b[2]
	}
}

type signed struct{ sender, hops, serial uint8 }

func (s signed) hashed() []byte { return []byte{s.sender, s.serial} }

func (s *signed) decode(b *[3]byte) { s.sender, s.hops, s.serial = b[0], b[1], b[2] }

type address uint32

func addressOf(page, offset uint32) address { return address(page<<12 | offset&0xfff) }

func (a address) pageStart() uint32 { return uint32(a) &^ 0xfff }

func (a address) withoutPage() address { return a & 0xffe }

func lengthTwice(b []byte, count int) {
	size := count + 1
	if size > 255 {
		return
	}
	b[1] = byte(size)
	b[2] = byte(size)
}

func keepOneFlag(old, next uint32) uint32 { return next&^0x100 | old&0x400 }

func extended(b byte) int {
	value := int(b & 0x7f)
	return value | (0-value>>6)<<6
}
