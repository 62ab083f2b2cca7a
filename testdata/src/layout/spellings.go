package layout

import "io"

func steppedIndex(b []byte, i int, v uint32) {
	b[i] = byte(v >> 16)
	i++
	b[i] = byte(v >> 16) // want `byte\(v>>8\) never`
	i++
	b[i] = byte(v)
}

func checkedWrites(w io.ByteWriter, v uint32) error {
	if err := w.WriteByte(byte(v)); err != nil {
		return err
	}
	if err := w.WriteByte(byte(v >> 6)); err != nil { // want `did you mean byte\(v>>8\)`
		return err
	}
	return w.WriteByte(byte(v >> 16))
}

func orderOfTheOthers(b []byte, port, size uint16) {
	b[0], b[1] = byte(port>>8), byte(port)
	b[4] = byte(size) // want `byte\(size>>8\) never`
	b[5] = byte(size)
}

func writtenElsewhere(b []byte, v uint32) {
	b[0], b[1], b[2], b[3] = byte(v>>24), byte(v>>16), byte(v>>16), byte(v) // want `is out of step`
	b[9] = byte(v >> 8)
}

func signFill(b []byte, v int32) []byte {
	return append(b, byte(v>>31), byte(v>>16), byte(v>>8), byte(v))
}

func scaledIndex(b []byte, i int) int { return int(b[2*i])<<8 | int(b[2*i]) } // want `did you mean b\[2\*i\+1\]`

func parameterTwice(high, middle, low byte) int {
	return int(high)<<16 | int(high)<<8 | int(low) // want `high is read twice and middle never`
}

func greyWithAlpha(grey, alpha byte) uint32 {
	return uint32(grey)<<24 | uint32(grey)<<16 | uint32(grey)<<8 | uint32(alpha)
}

type pixel struct{ r, g, b, a uint8 }

func (p *pixel) fieldTwice() uint32 {
	return uint32(p.r)<<24 | uint32(p.g)<<16 | uint32(p.g)<<8 | uint32(p.a) // want `p.g is read twice and b never`
}

func (p *pixel) stretchedField() uint16 { return uint16(p.r)<<8 | uint16(p.r) }

func swap(x uint32) uint32 { return x>>24 | x>>8&0xff00 | x&0xff00<<8 | x<<24 }

func brokenSwap(x uint32) uint32 {
	return x>>24 | x>>16&0xff00 | x&0xff00<<8 | x<<24 // want `the other bytes are reversed, and it moves bit 24 to bit 8`
}

func digits(d []byte, v uint16) {
	const hex = "0123456789abcdef"
	d[0], d[1], d[2], d[3] = hex[v>>12], hex[v>>8&15], hex[v>>6&15], hex[v&15] // want `4 bits apart; did you mean a shift by 4`
}

func registers(word uint32) (a, b, c, d uint32) {
	return word & 15, word >> 8 & 15, word >> 12 & 15, word >> 16 & 15
}

func addedIntoHole(reg, mode uint16) uint16 { return reg&^0x70 + mode&0xf<<4 } // want `does not fit the hole`

func offsetInPage(base, offset uint32) uint32 { return base&^0xff + offset&0xfff }

func upperPartOfHole(reg uint32, nibble uint8) uint32 { return reg&^0xff00 | uint32(nibble)<<12 }

func belowItsHole(reg, v uint32) uint32 { return reg&^0x30 | v<<3 } // want `to put it at bit 4`

func smallByContract(reg uint32, v uint8) uint32 { return reg&^0x30 | uint32(v)<<4 }

func maskedBefore(reg uint32) uint32 {
	field := reg & 0x700
	return field >> 9 // want `drops bit 8`
}

func stripes(x uint16) uint16 { return x>>4&0x0f0f ^ x&0x0f0f<<5 } // want `drops bits that the mask has just selected`

func oneFieldFromTwoSources(fixed, chosen uint32) uint32 { return fixed<<12 | chosen<<12 }

func byteRestated(stamp uint64) byte { return byte(stamp&0xff) << 1 }

func wordsAndBytes(b []byte) int { return int(b[0]&0x0f)<<2 + int(b[1]) }

func signOfASum(b []byte) bool {
	v := int32(b[0])*256 + int32(b[1])
	return v <= -1 // want `v <= -1 is always false.*never reaches its sign bit`
}

func mirrored(value, strobe byte) uint16 { return uint16(value)<<8 | uint16(value) }

func thumbFields(op uint16) (rd, rs, rn, high uint16) {
	return op & 7, op >> 3 & 7, op >> 6 & 7, op >> 8 & 7
}

func pageOfAligned(address uint32) uint32 {
	aligned := address & 0xfffffffc
	return aligned >> 12
}

func withoutAnOperator(b []byte, v uint16) {
	b[0] = byte(v)
	b[1] = byte(v) // want `byte\(v>>8\) never`
}

func lastTwo(b []byte, n int) uint16 { return uint16(b[n-1])<<8 | uint16(b[n-1]) } // want `did you mean b\[n-2\]`

func ofAnyText[Text string | []byte](s Text) uint32 {
	return uint32(s[0]) | uint32(s[1])<<8 | uint32(s[1])<<16 | uint32(s[3])<<24 // want `s\[2\] never`
}
