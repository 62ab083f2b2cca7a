package relations

import (
	"bytes"
	"os"
	"strings"
	"unicode/utf8"
)

// copy returns no more than the length of either operand.

func CopyBoth(dst, head, tail []byte) int {
	n := copy(dst, head)
	n += copy(dst[n:], tail) // want "safeadd"
	return n
}

func CopyAll(dst []byte, parts []string) int {
	n := 0
	for _, part := range parts {
		n += copy(dst[n:], part) // want "safeadd"
	}
	return n
}

func CopyOnTopOf(total int, dst, src []byte) int {
	if total < 0 {
		return 0
	}
	return total + copy(dst, src) // can overflow
}

func CopyNothingTwice(dst, head, tail []struct{}) int {
	n := copy(dst, head)
	n += copy(dst, tail) // can overflow
	return n
}

// An index lies within what was searched.

func AfterColon(line []byte) []byte {
	i := bytes.IndexByte(line, ':')
	if i < 0 {
		return nil
	}
	return line[i+1:] // want "safeadd"
}

func IndexFrom(b, sep []byte, from int) int {
	i := bytes.Index(b[from:], sep)
	if i < 0 {
		return -1
	}
	return from + i // want "safeadd"
}

func IndexInShort(s, sep string) uint8 {
	if len(s) > 255 {
		return 0
	}
	i := strings.LastIndex(s, sep)
	if i < 0 {
		return 0
	}
	return uint8(i)
}

func IndexFromElsewhere(b, sep []byte, from int) int {
	i := bytes.Index(b, sep)
	if i < 0 || from < 0 {
		return -1
	}
	return from + i // can overflow
}

// An empty separator is found at len(s).
func IndexAtTheEnd(s, sep string) uint8 {
	if len(s) > 256 {
		return 0
	}
	i := strings.LastIndex(s, sep)
	if i < 0 {
		return 0
	}
	return uint8(i) // want "conv"
}

// Read returns no more than the length of its buffer.

func Fill(f *os.File, buf []byte) (int, error) {
	got := 0
	for got < len(buf) {
		n, err := f.Read(buf[got:])
		got += n // want "safeadd"
		if err != nil {
			return got, err
		}
	}
	return got, nil
}

func ReadBlock(r *bytes.Reader, block *[255]byte) uint8 {
	n, _ := r.Read(block[:])
	return uint8(n)
}

func ReadLongBlock(r *bytes.Reader, block *[256]byte) uint8 {
	n, _ := r.Read(block[:])
	return uint8(n) // want "conv"
}

// This Read is not that of io.Reader, and promises nothing.
type Meter interface {
	Read(channel []byte) (level int, ok bool)
}

func ReadMeter(m Meter, channel *[8]byte) int {
	level, _ := m.Read(channel[:])
	return level + 1 // can overflow
}

// A rune's size is no more than the length of what was decoded.

func LastRune(s string) (r rune) {
	for i := 0; i < len(s); {
		var size int
		r, size = utf8.DecodeRuneInString(s[i:])
		i += size // want "safeadd"
	}
	return r
}

func NextRune(b []byte, at int) int {
	_, size := utf8.DecodeRune(b[at:])
	return at + size // want "safeadd"
}

func NextColumn(b []byte, column int) int {
	if column < 0 {
		return 0
	}
	_, size := utf8.DecodeRune(b)
	return column + size // can overflow
}
