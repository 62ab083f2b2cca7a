package length

import "encoding/binary"

func threeForFour(b *[8]byte, at int) uint32 {
	return binary.BigEndian.Uint32(b[at : at+3]) // want `needs 4 bytes, and b\[at : at\+3\] has 3`
}

func lengthAsEnd(b []byte, at, n int) []byte {
	if at+n > len(b) {
		return nil
	}
	return b[at:n] // want `takes n for its end, and line 10 checks for as many bytes after at; did you mean b\[at : at\+n\]`
}

func beforeItsSum(b []byte, n int) (body []byte, sum uint16) {
	if len(b) < n+2 {
		return nil, 0
	}
	return b[2:n], binary.BigEndian.Uint16(b[n:])
}

func behindALongerHeader(body []byte) []byte {
	out := make([]byte, 3+len(body))
	copy(out[4:], body) // want `always leaves out the end of its source: the target is 1 byte shorter`
	return out
}

func movedUp(b []byte) { copy(b[1:], b) }

func withoutItsLast(b []byte) []byte {
	out := make([]byte, len(b)-1)
	copy(out, b)
	return out
}

func movedToANewSlice(b []byte) []byte {
	out := make([]byte, len(b))
	copy(out[1:], b)
	return out
}

func firstPiece(b []byte) (piece, rest []byte) {
	piece = make([]byte, len(b)+1)
	n := copy(piece[2:], b)
	return piece, b[n:]
}
