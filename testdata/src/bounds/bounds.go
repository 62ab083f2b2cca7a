package bounds

import (
	"bytes"
	"encoding/binary"
	"strconv"
)

var rates = [...]int{48000, 44100, 32000}

func rate(b []byte) int {
	return rates[b[0]>>6] // want `rates\[b\[0\]>>6\] panics for b = c0: the index is 3 and the length is 3; check that b\[0\]>>6 < 3 first`
}

func guardedRate(b []byte) int {
	if i := b[0] >> 6; int(i) < len(rates) {
		return rates[i]
	}
	return 0
}

func rateOfArray(b *[2]byte) int { return rates[b[1]&3] } // want `the index is 3`

func negativeSize(r *bytes.Reader) []byte {
	var n int16
	if binary.Read(r, binary.BigEndian, &n) != nil || n > 100 {
		return nil
	}
	return make([]byte, n) // want `the size is -\d+; check that n >= 0 first`
}

func parsedIndex(s string) int {
	i, err := strconv.Atoi(s)
	if err != nil || i >= len(rates) {
		return 0
	}
	return rates[i] // want `for s = "-\d+"`
}

func shift(b []byte) int { return 1 << int8(b[0]) } // want `the shift count is -`

func divisor(b []byte) int { return len(b) / int(b[0]) } // want `the divisor is 0`

func missingLengthCheck(b []byte) byte { return b[7] }

func argumentHasAPrecondition(i int) int { return rates[i] }

var registers [16]uint32

func maskTooWide(op uint16) uint32 { return registers[op>>8&0x1f] } // want `the length is 16`

var lowBits [8]byte

// A remainder that fits is not too wide, though a negative number would leave it.
func remainderFits(size func() int) byte { return lowBits[size()%8] }

func wholeArray() []uint32 { return registers[:] }

// A condition that grows too large to follow must not be taken for one that can be met.
func longSum(b []byte) byte {
	at := int(b[0])
	for i := range 40 {
		at += int(b[i]&1) + int(b[i+1]&1)
	}
	if at >= len(b) {
		return 0
	}
	return b[at+int(b[1])-int(b[1])]
}

func recovers(b []byte) int {
	defer func() { _ = recover() }()
	return rates[b[0]]
}

func volume(b []byte) int {
	cells := 1
	for _, extent := range b {
		cells *= int(int8(extent))
	}
	return cells
}

func grid(b []byte) []byte { return make([]byte, volume(b)) } // want `for b = 80: the size is -128`

type header struct{ kind byte }

func (h *header) parse(b []byte) { h.kind = b[0] }

func (h header) rate() int { return rates[h.kind] } // want `the index is 3`

func repeatKey(key string, i uint8) byte { return key[int(i)%len(key)] } // want `the divisor is 0`
