package bounds

import (
	"bufio"
	"bytes"
	"encoding/binary"
	"io"
	"strconv"
	"strings"
)

func bulkString(r *bufio.Reader) []byte {
	line, err := r.ReadString('\n')
	if err != nil || line[0] != '$' {
		return nil
	}
	n, err := strconv.Atoi(strings.TrimSpace(line[1:]))
	if err != nil || n > 512 {
		return nil
	}
	return make([]byte, n) // want `the size is -1`
}

func netstring(s string) string {
	head, rest, ok := strings.Cut(s, ":")
	n, err := strconv.Atoi(head)
	if !ok || err != nil || n > len(rest) {
		return ""
	}
	return rest[:n] // want `a bound is -1`
}

// A minus sign would be a separator.
func dayOfDate(s string) []byte {
	fields := strings.Split(s, "-")
	if len(fields) != 3 {
		return nil
	}
	day, err := strconv.Atoi(fields[2])
	if err != nil || day > 31 {
		return nil
	}
	return make([]byte, day)
}

func peekedRate(r *bufio.Reader) int {
	head, err := r.Peek(1)
	if err != nil {
		return 0
	}
	return rates[head[0]&3] // want `the index is 3`
}

func decodedRate(b []byte) int {
	var header struct{ Kind, Rate uint8 }
	if _, err := binary.Decode(b, binary.BigEndian, &header); err != nil {
		return 0
	}
	return rates[header.Rate] // want `the index is 3`
}

var kilobits = [4]int{0, 32, 64, 96}

func duration(b []byte) int { return len(b) / kilobits[b[0]&3] } // want `the divisor is 0`

var handlers = []func([]byte) (int, bool){handled}

func handled(b []byte) (int, bool) { return rates[b[0]], true }

func dispatch(b []byte) (int, bool) {
	if b[0] > 2 {
		return 0, false
	}
	return handlers[0](b)
}

func rateFrom(r io.Reader) int {
	var code [1]byte
	io.ReadFull(r, code[:])
	return rates[code[0]]
}

func checkedBeforeItIsRead(b []byte) int {
	if b[0] > 2 {
		return 0
	}
	return rateFrom(bytes.NewReader(b))
}

// The buffer may have taken the second byte, so no run says where the code is.
func behindABuffer(r io.Reader) int {
	var code [1]byte
	bufio.NewReader(r).ReadByte()
	io.ReadFull(r, code[:])
	return rates[code[0]] // want `if code\[0\] on line \d+ reads 3`
}

func inNativeOrder(b []byte) int {
	var code uint16
	if b[1] != 0 || b[0] > 2 {
		return 0
	}
	binary.Decode(b, binary.NativeEndian, &code)
	return rates[code]
}

func blankAfterItsTag(b []byte) int {
	if bytes.TrimSpace(b[1:]) == nil || len(b) > 1 {
		return 0
	}
	return rates[b[0]]
}

func lineIsACopy(b []byte) int {
	line, err := bytes.NewBuffer(b).ReadBytes('\n')
	if err != nil || b[0] > 2 {
		return 0
	}
	line[0] = line[1]
	return rates[b[0]]
}

func trimsInvalidText(s string) int {
	if s = strings.Trim(s, "\ufffd"); len(s) != 1 || s[0] < 0x80 {
		return 0
	}
	return rates[s[0]]
}

var validated = map[byte]func([]byte) (int, error){1: afterValidation}

func afterValidation(b []byte) (int, error) { return rates[b[1]], nil }

func validate(b []byte) bool { return len(b) > 1 && b[1] < 3 }

func dispatchValid(b []byte) (int, error) {
	if ok := validate(b); !ok {
		return 0, nil
	}
	return validated[b[0]](b)
}

var unguarded = map[byte]func([]byte) [1]int{1: afterDispatch}

func afterDispatch(b []byte) [1]int { return [1]int{rates[b[1]]} } // want `the index is 3`

func dispatchAny(b []byte) [1]int { return unguarded[b[0]](b) }
