package lostbits

func percent(b byte) int { return int(b) / 256 * 100 } // want `int\(b\) / 256 is always 0: int\(b\) is in \[0, 255\]; multiply first`

func hundreds(n uint) uint {
	if n < 100 {
		return n / 100
	}
	return n
}

func pageAndRow(i uint8) (int, int) { return int(i) / 512, int(i) % 500 }
