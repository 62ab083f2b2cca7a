// Package wire has the helpers that other cases reach across packages.
package wire

import (
	"encoding/binary"
	"io"
)

func Get16(b []byte) uint16 { return binary.BigEndian.Uint16(b) }

func Get24(b []byte) uint32 { return uint32(Get16(b))<<8 | uint32(b[2]) }

func Put16(b []byte, at int, v uint16) int {
	b[at], b[at+1] = byte(v>>8), byte(v)
	return at + 2
}

func Has(b byte, bit int) bool { return b>>bit&1 != 0 }

func With(b byte, bit int, on bool) byte {
	if on {
		return b | 1<<bit
	}
	return b &^ (1 << bit)
}

// A Cursor has no more to say than that its bytes have run out.
type Cursor struct {
	data []byte
	at   int
}

func NewCursor(data []byte) *Cursor { return &Cursor{data: data} }

func (c *Cursor) Byte() (byte, error) {
	if c.at >= len(c.data) {
		return 0, io.EOF
	}
	c.at++
	return c.data[c.at-1], nil
}
