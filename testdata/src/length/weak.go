package length

import (
	"encoding/binary"
	"errors"
	"strings"
)

var errShort = errors.New("short")

func HeaderHasGrown(b []byte) (kind byte, stamp uint32, err error) {
	if len(b) < 3 {
		return 0, 0, errShort
	}
	kind = b[3] // want `b\[3\] panics for a length of 3: it needs 8, and line 12 tests only len\(b\) < 3; check for a length of 8 first`
	return kind, binary.BigEndian.Uint32(b[4:]), nil
}

func BlindToItsHeader(b []byte) []byte {
	if len(b) == 0 || int(b[0]) > len(b) {
		return nil
	}
	return b[1 : 1+int(b[0])] // want `if b\[0\] on line 20 reads 1: it needs 2, .*; check that 1\+int\(b\[0\]\) <= len\(b\) first`
}

func Covered(b []byte) []byte {
	if len(b) == 0 || 1+int(b[0]) > len(b) {
		return nil
	}
	return b[1 : 1+int(b[0])]
}

func NoCheck(line string) (string, error) {
	return strings.Split(line, ":")[1], nil // want `nothing tests the length`
}

func Precondition(b []byte) byte { return b[2] }

func Encode(b []byte, kind byte) error {
	b[2] = kind
	return nil
}

func TwoArguments(dst, src []byte) []byte {
	if len(src) == 0 {
		return nil
	}
	return dst[:len(src)]
}

func Recovers(b []byte) (kind byte, err error) {
	defer func() {
		if recover() != nil {
			err = errShort
		}
	}()
	return b[2], nil
}

var isWellFormed func([]byte) bool

func ValidatedOutOfSight(b []byte) (byte, error) {
	if len(b) == 0 || !isWellFormed(b) {
		return 0, errShort
	}
	return b[2], nil
}

func AfterASearch(s string) (string, error) {
	if i := strings.IndexByte(s, ','); i != -1 {
		return s[i+1:], nil
	}
	return "", errShort
}

type cursor struct {
	data []byte
	at   int
}

func (c *cursor) Word() (uint16, bool) {
	if c.at >= len(c.data) {
		return 0, false
	}
	return uint16(c.data[c.at])<<8 | uint16(c.data[c.at+1]), true // want `check that c.at\+1 < len\(c.data\) first`
}

func Words(b []byte) (sum func() uint16) {
	return func() (total uint16) {
		for i := 0; i < len(b); i += 2 {
			total += binary.BigEndian.Uint16(b[i:]) // want `check that len\(b\[i:\]\) >= 2 first`
		}
		return total
	}
}

func (c *cursor) Option(wanted byte) []byte {
	for i := 0; i+1 < len(c.data); i += 2 + int(c.data[i+1]) {
		if c.data[i] == wanted {
			return c.data[i+2 : i+2+int(c.data[i+1])] // want `length: `
		}
	}
	return nil
}

func TwoMistakes(b []byte) []byte {
	if len(b) < 2 {
		return nil
	}
	return b[2:b[1]] // want `length: ` `bounds: .* it starts at 2`
}

var step func(state int, c byte) int

func isComplete(b []byte) bool {
	state := 0
	for _, c := range b {
		state = step(state, c)
	}
	return state == 0
}

func AfterAScan(b []byte) (byte, error) {
	if len(b) == 0 || !isComplete(b) {
		return 0, errShort
	}
	return b[1], nil
}

// FromTheEnd relies on its caller for taken < total.
func (c *cursor) FromTheEnd(total, taken int) byte {
	back := total - 1 - taken
	if back >= len(c.data) {
		return 0
	}
	return c.data[len(c.data)-1-back]
}
