package relations

import "encoding/binary"

// Every writer of a Reader keeps 0 <= pos <= len(buf).
type Reader struct {
	buf []byte
	pos int
}

func NewReader(b []byte) *Reader { return &Reader{buf: b} }

func (r *Reader) Reset(b []byte) { r.buf, r.pos = b, 0 }

func (r *Reader) Len() int { return len(r.buf) - r.pos }

func (r *Reader) Skip(n int) bool {
	if n < 0 || n > r.Len() {
		return false
	}
	r.pos += n // want "safeadd"
	return true
}

func (r *Reader) Uint16() (uint16, bool) {
	end := r.pos + 2 // want "safeadd"
	if end > len(r.buf) {
		return 0, false
	}
	v := binary.BigEndian.Uint16(r.buf[r.pos:end])
	r.pos = end
	return v, true
}

func (r *Reader) Has(n uint16) bool {
	return r.pos+int(n) <= len(r.buf) // want "safeadd"
}

func (r *Reader) Left() uint64 {
	return uint64(len(r.buf) - r.pos)
}

// Move puts the cursor anywhere.
type Rover struct {
	buf []byte
	pos int
}

func NewRover(b []byte) *Rover { return &Rover{buf: b} }

func (r *Rover) Move(to int) { r.pos = to }

func (r *Rover) Has(n uint16) bool {
	return r.pos+int(n) <= len(r.buf) // can overflow
}

func (r *Rover) Left() uint64 {
	return uint64(len(r.buf) - r.pos) // want "conv"
}

// Refill can leave the cursor beyond a shorter buffer.
type Window struct {
	buf []byte
	pos int
}

func (w *Window) Refill(b []byte) { w.buf = b }
func (w *Window) Drain()          { w.pos = len(w.buf) }

func (w *Window) Left() uint64 {
	return uint64(len(w.buf) - w.pos) // want "conv"
}

// Another package can set Pos.
type OpenReader struct {
	buf []byte
	Pos int
}

func (r *OpenReader) Reset(b []byte) { r.buf, r.Pos = b, 0 }

func (r *OpenReader) Has(n uint16) bool {
	return r.Pos+int(n) <= len(r.buf) // can overflow
}
