// want package:"analysed"

// Package parsers holds ordinary parsers under //bitlint:nooverflow, for a build with a 64-bit int.
// No operation in the first seven can overflow. Each of the last three has one that can.
package parsers

import (
	"bytes"
	"encoding/binary"
	"errors"
	"io"
	"strconv"
)

var errMalformed = errors.New("malformed input")

// Options walks records of a tag, a 16-bit length and a value.
//
//bitlint:nooverflow
func Options(b []byte, visit func(tag byte, value []byte)) error {
	for off := 0; off < len(b); {
		if off+3 > len(b) {
			return io.ErrUnexpectedEOF
		}
		tag, n := b[off], int(binary.BigEndian.Uint16(b[off+1:]))
		off += 3
		if off+n > len(b) {
			return io.ErrUnexpectedEOF
		}
		visit(tag, b[off:off+n])
		off += n
	}
	return nil
}

// Varint reads a number in groups of 7 bits, lowest first, and returns the offset that follows it.
//
//bitlint:nooverflow
func Varint(b []byte, off int) (x uint64, next int, err error) {
	for shift := 0; shift < 64; shift += 7 {
		if off < 0 || off >= len(b) {
			return 0, 0, io.ErrUnexpectedEOF
		}
		c := b[off]
		off++
		if shift == 63 && c > 1 {
			break
		}
		x |= uint64(c&0x7f) << shift
		if c < 0x80 {
			return x, off, nil
		}
	}
	return 0, 0, errMalformed
}

// Strings reads a 16-bit count, and that many strings with 32-bit lengths.
//
//bitlint:nooverflow
func Strings(b []byte) ([]string, error) {
	if len(b) < 2 {
		return nil, io.ErrUnexpectedEOF
	}
	var list []string
	off := 2
	for range binary.LittleEndian.Uint16(b) {
		if len(b)-off < 4 {
			return nil, io.ErrUnexpectedEOF
		}
		n := binary.LittleEndian.Uint32(b[off:])
		off += 4
		if uint64(n) > uint64(len(b)-off) {
			return nil, io.ErrUnexpectedEOF
		}
		end := off + int(n)
		list = append(list, string(b[off:end]))
		off = end
	}
	return list, nil
}

// A Cursor reads fields from the front of a buffer.
type Cursor struct {
	buf []byte
	pos int
}

func NewCursor(b []byte) *Cursor { return &Cursor{buf: b} }

//bitlint:nooverflow
func (c *Cursor) Len() int { return len(c.buf) - c.pos }

//bitlint:nooverflow
func (c *Cursor) Uint32() (uint32, error) {
	if c.pos+4 > len(c.buf) {
		return 0, io.ErrUnexpectedEOF
	}
	v := binary.BigEndian.Uint32(c.buf[c.pos:])
	c.pos += 4
	return v, nil
}

//bitlint:nooverflow
func (c *Cursor) Bytes(n int) ([]byte, error) {
	if n < 0 || n > c.Len() {
		return nil, io.ErrUnexpectedEOF
	}
	b := c.buf[c.pos : c.pos+n]
	c.pos += n
	return b, nil
}

// Lines visits each line without its ending, and numbers them from 1.
//
//bitlint:nooverflow
func Lines(text []byte, visit func(number int, line []byte)) {
	number := 0
	for start := 0; start < len(text); {
		end := len(text)
		if i := bytes.IndexByte(text[start:], '\n'); i >= 0 {
			end = start + i
		}
		line := text[start:end]
		if len(line) > 0 && line[len(line)-1] == '\r' {
			line = line[:len(line)-1]
		}
		number++
		visit(number, line)
		start = end + 1
	}
}

// Dechunk copies to dst the chunks of a body in HTTP's chunked coding, and returns their total size.
//
//bitlint:nooverflow
func Dechunk(dst, body []byte) (int, error) {
	crlf := []byte("\r\n")
	written := 0
	for {
		i := bytes.Index(body, crlf)
		if i < 0 {
			return written, io.ErrUnexpectedEOF
		}
		size, err := strconv.ParseUint(string(body[:i]), 16, 31)
		if err != nil || size == 0 {
			return written, err
		}
		body = body[i+2:]
		n := int(size)
		if n > len(body) || !bytes.HasPrefix(body[n:], crlf) {
			return written, errMalformed
		}
		if n > len(dst)-written {
			return written, io.ErrShortBuffer
		}
		written += copy(dst[written:], body[:n])
		body = body[n+2:]
	}
}

// A BitReader reads fields of up to 32 bits, highest bit first.
type BitReader struct {
	buf []byte
	at  int // in bits
}

func NewBitReader(b []byte) *BitReader { return &BitReader{buf: b} }

//bitlint:nooverflow
func (r *BitReader) Bits(n int) (uint32, error) {
	if n < 0 || n > 32 {
		return 0, errMalformed
	}
	if r.at+n > len(r.buf)*8 {
		return 0, io.ErrUnexpectedEOF
	}
	var v uint32
	for i := n - 1; i >= 0; i-- {
		bit := r.buf[r.at/8] >> (7 - r.at%8) & 1
		v |= uint32(bit) << i
		r.at++
	}
	return v, nil
}

// Section adds two numbers from the input before it tests them.
//
//bitlint:nooverflow
func Section(b []byte) (start, end uint64, err error) {
	if len(b) < 16 {
		return 0, 0, io.ErrUnexpectedEOF
	}
	start = binary.LittleEndian.Uint64(b)
	end = start + binary.LittleEndian.Uint64(b[8:]) // want "nooverflow"
	if end > uint64(len(b)) {
		return 0, 0, io.ErrUnexpectedEOF
	}
	return start, end, nil
}

// LongVarint drops the upper bits of a tenth byte.
//
//bitlint:nooverflow
func LongVarint(b []byte) (x uint64, err error) {
	for i, c := range b {
		if i >= 10 {
			return 0, errMalformed
		}
		x |= uint64(c&0x7f) << (7 * i) // want "nooverflow"
		if c < 0x80 {
			return x, nil
		}
	}
	return 0, io.ErrUnexpectedEOF
}

// A Skipper moves its cursor by any distance that the input names.
type Skipper struct {
	buf []byte
	pos int
}

func NewSkipper(b []byte) *Skipper { return &Skipper{buf: b} }

//bitlint:nooverflow
func (s *Skipper) SkipField() bool {
	if s.pos < 0 || s.pos > len(s.buf) || len(s.buf[s.pos:]) < 8 {
		return false
	}
	size := binary.BigEndian.Uint64(s.buf[s.pos:]) >> 1
	s.pos += int(size) // want "nooverflow"
	return s.pos <= len(s.buf)
}
