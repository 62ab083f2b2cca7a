package layout

import "bytes"

func misplaced(b []byte) uint32 {
	// want +1 `uint32\(b\[1\]\)<<12 is out of step: the other parts are 8 bits apart; did you mean a shift by 16\?`
	return uint32(b[0])<<24 | uint32(b[1])<<12 | uint32(b[2])<<8 | uint32(b[3])
}

func misplacedInSteps(b []byte, at int) (v uint32) {
	v = uint32(b[at])
	v += uint32(b[at+1]) << 8
	v += uint32(b[at+2]) << 18 // want `did you mean a shift by 16`
	return v
}

func misplacedGroup(b []byte) uint32 {
	// want +1 `7 bits apart; did you mean a shift by 21`
	return uint32(b[0]&0x7f)<<22 | uint32(b[1]&0x7f)<<14 | uint32(b[2]&0x7f)<<7 | uint32(b[3]&0x7f)
}

func misplacedVariable(a, b, c, d byte) uint32 {
	return uint32(a)<<24 | uint32(b)<<16 | uint32(c)<<9 | uint32(d) // want `did you mean a shift by 8`
}

func misplacedPair(b []byte) int { return int(b[0])<<9 | int(b[1]) } // want `its neighbour has 8 bits`

func readTwice(b []byte) uint32 {
	// want +1 `b\[1\] is read twice and b\[2\] never; did you mean b\[2\]\?`
	return ((uint32(b[0])<<8|uint32(b[1]))<<8|uint32(b[1]))<<8 | uint32(b[3])
}

func pairReadTwice(b []byte) uint16 { return uint16(b[4])<<8 | uint16(b[4]) } // want `b\[5\] never`

func pairsWalked(b []byte) (sum int) {
	for i := 0; i < len(b); i += 2 {
		sum ^= int(b[i])<<8 | int(b[i]) // want `b\[i\+1\] never`
	}
	return sum
}

func listedTwice(b []byte) [4]byte { return [4]byte{b[0], b[1], b[1], b[3]} } // want `b\[2\] never`

func cutTwice(w *bytes.Buffer, v uint32) {
	w.WriteByte(byte(v >> 24))
	w.WriteByte(byte(v >> 16))
	w.WriteByte(byte(v>>16) & 0xff) // want `is written twice and byte\(v>>8\) never`
	w.WriteByte(byte(v))
}

func cutOutOfStep(v uint32) []byte {
	return []byte{byte(v >> 16), byte(v >> 7), byte(v)} // want `did you mean byte\(v>>8\)`
}

func overwritten(b []byte, kind byte, sum uint16) {
	b[0] = kind
	b[1] = 0
	b[1] = byte(sum >> 8) // want `b\[1\] is written twice and b\[2\] never`
	b[3] = byte(sum)
}

func widerThanHole(reg, mode uint32) uint32 {
	return reg&^0x30 | mode&7<<4 // want `does not fit the hole cleared for it: .*did you mean to clear 0x70\?`
}

func besideHole(reg *uint8, gain uint8) {
	*reg &^= 0x0c
	*reg |= gain & 3 << 4 // want `or to put it at bit 2`
}

func pastItsMask(b byte) byte { return b & 0x1c >> 3 } // want `drops bit 2, which the mask has just selected; did you mean a shift by 2`

func signOfThreeBytes(b []byte) int32 {
	v := int32(b[0]) | int32(b[1])<<8 | int32(b[2])<<16
	if v < 0 { // want `v < 0 is always false: v is in \[0, 16777215\], and never reaches its sign bit`
		return 0
	}
	return v
}

func addedFields(b []byte) uint16 {
	return uint16(b[0]&0x0f)<<6 + uint16(b[1]) // want `packs fields that collide`
}

func sevenBitPair(b []byte) uint16 { return uint16(b[0]&0x7f)<<7 | uint16(b[1]) }

func sevenBitGroups(b []byte) int { return int(b[0])<<14 | int(b[1])<<7 | int(b[2]) }

func alphaLast(p []byte, i int) uint32 {
	return uint32(p[i+2]) | uint32(p[i+1])<<8 | uint32(p[i])<<16 | uint32(p[i+3])<<24
}

func movingIndex(b []byte, i int) int {
	v := int(b[i+1]) << 8
	i++
	return v | int(b[i+1])
}

func stretchedSample(pix []byte, i int) uint16 { return uint16(pix[i])<<8 | uint16(pix[i]) }

func stretchedChannels(s []byte) (grey, alpha uint16) {
	return uint16(s[0])<<8 | uint16(s[0]), uint16(s[1])<<8 | uint16(s[1])
}

func stretchedOnce(s []byte) uint32 {
	alpha := uint32(s[3])
	return alpha | alpha<<8
}

func padding(out []byte, pad rune) { out[2], out[3] = byte(pad), byte(pad) }

func aroundAField(b []byte, flags byte) uint32 {
	return uint32(b[0]) | uint32(b[1])<<8 | uint32(flags)<<16 | uint32(b[2])<<24
}

func greenOfPixel(p uint32) uint32 { return p & 0xff00 >> 11 }

func splitField(v uint16) (high, low byte) { return byte(v & 0x3fc >> 8), byte(v & 0x3fc) }

// want +1 `byte has no room for bit 2; did you mean a wider type, or a shift by at most 5`
func pastTheTop(mode byte) byte { return mode & 7 << 6 }

func lastGroup(b []byte) uint32 { return uint32(b[4]&0x7f) << 28 }

func behindAHint(b []byte) uint16 {
	_ = b[1]
	return uint16(b[0]) | uint16(b[0])<<8 // want `b\[1\] never`
}

func onePlaceTwice(rs, rt uint32) uint32 { return rs&31<<5 | rt&31<<5 } // want `packs fields that collide`

func addedBase(b []byte) int { return int(b[0]) + int(b[1])<<8 + int(b[2]) }

func summedNumbers(p []byte) byte { return p[0]>>7&1 + p[1]&0x0f }

func descriptorBase(b []byte) uint32 {
	return uint32(b[2]) | uint32(b[3])<<8 | uint32(b[4])<<16 | uint32(b[7])<<24
}

func stretchedSampleOf24(b []byte) uint32 {
	return uint32(b[0])<<24 | uint32(b[1])<<16 | uint32(b[2])<<8 | uint32(b[0])
}
