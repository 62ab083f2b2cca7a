package overflow

import (
	"bufio"
	"encoding/binary"
	"errors"
	"io"
	"time"
)

var errShort = errors.New("short")

func pastTheCheck(b []byte) []byte {
	if len(b) < 4 {
		return nil
	} // want +1 `Uint16\(b\) \+ 4 wraps uint16: 65535 gives 3, which passes the check on line 18; line 21 then panics; widen first`
	end := binary.BigEndian.Uint16(b) + 4
	if int(end) > len(b) {
		return nil
	}
	return b[4:end]
}

func widenedFirst(b []byte) []byte {
	if len(b) < 4 {
		return nil
	}
	end := int(binary.BigEndian.Uint16(b)) + 4
	if end > len(b) {
		return nil
	}
	return b[4:end]
}

func testedAfterwards(b []byte) []byte {
	if len(b) < 4 {
		return nil
	}
	n := binary.BigEndian.Uint16(b)
	end := n + 4
	if end < n || int(end) > len(b) {
		return nil
	}
	return b[4:end]
}

func oneFindingForManyUses(b []byte) (x, y []byte) {
	end := b[0] + 2 // want `b\[0\] \+ 2 wraps byte`
	return b[2:end], b[1:end]
}

func walk(b []byte) (records int) {
	for at := uint32(0); at+4 <= uint32(len(b)); records++ { // want `at\+4 wraps uint32`
		at += binary.BigEndian.Uint32(b[at:]) | 1
	}
	return records
}

func stalls(b []byte) (records int) {
	for len(b) >= 2 {
		size := b[1] + 2 // want `the loop on line 60 then never ends`
		if int(size) > len(b) {
			break
		}
		b = b[size:]
		records++
	}
	return records
}

func allocates(r io.Reader) ([]byte, error) {
	var size uint32
	if err := binary.Read(r, binary.LittleEndian, &size); err != nil {
		return nil, err
	}
	if size > 1024 {
		return nil, errShort
	}
	return make([]byte, size-8), nil // want `then asks for \d+ elements; check that size >= 8 first`
}

func fromBufferedReader(r *bufio.Reader, body []byte) []byte {
	n, err := r.ReadByte()
	if err != nil || int(n) > len(body) {
		return nil
	}
	return body[1 : n+1] // want `n\+1 wraps byte` `length: body`
}

type frame struct {
	length  uint8
	payload []byte
}

func (f *frame) decode(text string, _ ...int) error {
	if len(text) < 2 {
		return errShort
	}
	f.length, f.payload = text[1], []byte(text)
	return f.trim() // want `length: f.trim\(\) panics`
}

func (f *frame) trim() error {
	f.payload = f.payload[2 : 2+f.length] // want `2\+f.length wraps uint8`
	return nil
}

func guardedByCaller(b []byte) []byte {
	if len(b) < 200 || b[0] > 100 {
		return nil
	}
	return cut(b, b[0])
}

func cut(b []byte, n byte) []byte { return b[2 : 2+n] }

func guardedOutOfSight(b []byte, isValid func([]byte) bool) []byte {
	if !isValid(b) {
		return nil
	}
	return b[2 : 2+b[0]]
}

func turnsNegative(b []byte) []byte {
	n := int(binary.BigEndian.Uint64(b)) // want `wraps int: .* which passes the check on line 126; line 129 then panics`
	if n > len(b) {
		return nil
	}
	return b[:n]
}

func widenedLate(b []byte) time.Duration {
	return time.Duration(binary.BigEndian.Uint32(b) * 1000) // want `widens too late`
}

func recovers(b []byte) (body []byte) {
	defer func() { _ = recover() }()
	return b[2 : 2+b[0]]
}

func checksum(b []byte) uint32 { return uint32(b[0]*31) & 0x7f }

func nextSequence(b []byte) int { return int(binary.BigEndian.Uint16(b) + 1) }

var substitution [256]byte

func ringIndex(b []byte) byte { return substitution[b[0]+b[1]] }

func isDigit(b []byte) bool { return b[0]-'0' <= 9 }

func negativeDivisorIsNoPanic(b []byte) int { return len(b) / int(int8(b[0])|1) }

func trustedOffset(b []byte) byte { return b[binary.BigEndian.Uint32(b)*4] }

func byteSum(b []byte) int {
	var sum byte
	for _, each := range b {
		sum += each
	}
	return int(sum)
}

func displaced(memory []byte) byte {
	return memory[binary.BigEndian.Uint16(memory)+uint16(int8(memory[2]))]
}

func inclusiveRange(b []byte) (n int) {
	for at, last := b[0], b[1]; at != last+1; at++ {
		n++
	}
	return n
}

func unsignedAgain(b []byte) []byte {
	n := int16(b[0])<<8 | int16(b[1])
	return b[:uint16(n)]
}

func sizeBeyondInt(b []byte) []byte {
	return make([]byte, uint64(b[0])-8) // want `line \d+ then panics`
}

func sequenceDistance(b []byte) int { return int(b[1] - b[0]) }
