package overlap

func masksShareBit(kind, size uint16) uint16 {
	return (kind&0x0f)<<4 | size&0x1f // want `\(kind&0x0f\)<<4 and size&0x1f can both set bit 4`
}

func overStatements(kind, size uint32) (word uint32) {
	word |= (kind & 0xff) << 8
	word |= (size & 0xff) << 12 // want `can both set the bits 0xf000`
	return word
}

func signSmears(hi, lo int8) uint16 {
	// want +1 `sign extension of a negative value in uint16\(lo\) covers uint16\(hi\)<<8; convert it to uint8 first`
	return uint16(hi)<<8 | uint16(lo)
}

func signSmearsWide(hi, lo int32) int64 {
	return int64(hi)<<32 | int64(lo) // want `overlap`
}

func adjacent(kind, size uint16) uint16 { return (kind&0x0f)<<5 | size&0x1f }

func mergedFlags(a, b uint8) uint8 { return a&0x0f | b&0x0f }

func mergedScatteredFlags(a, b uint8) uint8 { return a&0x45 | b&0x48 }

func signOnTop(hi int8, lo uint8) int16 { return int16(hi)<<8 | int16(lo) }

func knownNotNegative(hi, lo int8) uint16 {
	if lo < 0 {
		return 0
	}
	return uint16(hi)<<8 | uint16(lo)
}

func runes(a, b rune) uint64 { return uint64(a)<<32 | uint64(b) }

func mix(a, b uint32) uint32 { return a<<5 ^ b<<3 | b>>29 }

func maskOnTheLeft(a, b uint32) uint32 {
	return (a&0xff)<<8 | 0x1ff&b // want `overlap`
}

func sizes(extra, frameSize int32) int64 { return int64(extra)<<32 | int64(frameSize) }

func repeatedShift(p [3]byte) uint32 {
	return uint32(p[0])<<24 | uint32(p[1])<<16 | uint32(p[2])<<16 // want `can both set the bits 0xff0000`
}

func signUnderDistantField(x int32, y int16) int64 {
	return int64(x)<<32 | int64(y) // want `sign extension`
}
