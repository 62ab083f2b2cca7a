package wordsize

func clock(next func() []byte) (ticks, quarters int) {
	b := next()
	wide := uint64(b[0]&1)<<32 | uint64(b[1])<<24 | uint64(b[2])<<16 | uint64(b[3])<<8 | uint64(b[4])
	return int(wide), int(wide >> 2) // want `int\(wide\) cuts a number of 33 bits to a 32-bit int`
}
