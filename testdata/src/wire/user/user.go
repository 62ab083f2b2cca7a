package user // want package:"analysed"

import (
	"encoding/binary"
	"slices"

	"example.com/cases/wire"
)

// The helpers are another package's, and the offset runs.
type grant struct {
	holder, term uint16
	renewable    bool
}

func (g *grant) encode(b []byte) {
	at := wire.Put16(b, 0, g.holder)
	at = wire.Put16(b, at, g.term)
	b[at] = wire.With(0, 6, g.renewable)
}

func (g *grant) decode(b *[5]byte) {
	g.holder = wire.Get16(b[:])
	g.term = binary.LittleEndian.Uint16(b[2:]) // want `from the little-endian bytes 2-3, and encode puts it in the big-endian bytes 2-3`
	g.renewable = wire.Has(b[4], 7)            // want `takes renewable from bit 7 of byte 4, and encode puts it in bit 6 of byte 4`
}

func lastByteUnshifted(b *[4]byte) uint32 {
	return wire.Get24(b[:]) | uint32(b[3]) // want `lands on a byte of wire.Get24\(b\[:\]\), .*did you mean a shift by 24`
}

func lengthAndPadding(b *[3]byte) int { return int(wire.Get16(b[:])) + int(b[2]) }

func body(c *wire.Cursor) ([]byte, error) {
	size, err := c.Byte()
	if err != nil {
		return nil, err
	}
	return make([]byte, int(size)-2), nil // want `bounds: make\(\[\]byte, int\(size\)-2\) panics`
}

func Parse(packets [][]byte) ([]byte, error) { return body(wire.NewCursor(slices.Concat(packets...))) }
