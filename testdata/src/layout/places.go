package layout

import "encoding/binary"

func splitAddress(a uint16) (page, offset uint16) {
	return a >> 10, a & 0xfff // want `a & 0xfff takes bits 10-11, and so does a >> 10`
}

func triples(v uint32) (first, second uint32) { return v & 0xffffff, v >> 8 }

func banks(a uint16) (patterns, program uint16) {
	high := a >> 14 & 1
	return a&0x3f | high<<6, a>>6&0x3f | high<<6
}

func group(main uint8, sub uint16) uint16 {
	return uint16(main)<<8 | sub&0x3ff // want `starts at bit 8, inside sub&0x3ff, .*did you mean a shift by 10`
}

func twelveBits(b *[2]byte) uint16 {
	return uint16(b[1]&15)<<12 | uint16(b[0]) // want `leaves a hole in the result: nothing sets its bits 8-11`
}

type levels struct{ of [2]uint8 }

func (l *levels) pack(out []byte) {
	out[0] = l.of[0]&15 | l.of[1]&15 // want `puts both of\[0\] and of\[1\] in bits 0-3 of byte 0`
}

func ends(b []byte, from, to uint32) {
	binary.BigEndian.PutUint32(b[4:], from)
	binary.BigEndian.PutUint32(b[4:], to) // want `writes over what line \d+ has just put there`
}

func reused(b []byte, first, second uint32, send func([]byte)) {
	binary.BigEndian.PutUint32(b, first)
	send(b)
	binary.BigEndian.PutUint32(b, second)
}

func twoCopies(template [4]byte, a, b uint16) (first, second [4]byte) {
	first, second = template, template
	binary.BigEndian.PutUint16(first[:], a)
	binary.BigEndian.PutUint16(second[:], b)
	return first, second
}

func halfRead(b *[12]byte) uint16 {
	return binary.BigEndian.Uint16(b[4:8]) // want `uses 2 bytes, and b\[4:8\] cuts out 4`
}

const paddedSize = 4

func startOfPadded(b *[12]byte) uint16 { return binary.BigEndian.Uint16(b[:paddedSize]) }

func onlyPixel(b []byte) uint16 {
	if len(b) != 1 {
		return 0
	}
	return uint16(b[0])<<8 | uint16(b[0])
}
