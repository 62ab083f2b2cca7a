package length

import (
	"errors"
	"io"
	"os"
	"strings"
)

var errRefused = errors.New("refused")

var exit = os.Exit

func exitOn(err error) {
	if err != nil {
		exit(1)
	}
}

func Command(args []string) string {
	if len(args) < 1 {
		exitOn(errRefused)
	}
	return args[0]
}

type Failer interface{ Fatal(string) }

func Checked(t Failer, b []byte) byte {
	if len(b) != 2 {
		t.Fatal("not a pair")
	}
	return b[1]
}

// Bytes that are only passed on are the caller's own, and so is a list.

func SendPair(w io.Writer, pair []byte) error {
	_, err := w.Write([]byte{1, pair[0], pair[1]})
	return err
}

func First(units [][]byte) ([]byte, error) { return units[0], nil }

// An upper limit is no check of a length.
func afterHeader(b []byte) ([]byte, error) {
	if len(b) > 1500 {
		return nil, errRefused
	}
	return b[12:], nil
}

func Body(b []byte) (body []byte) {
	body, _ = afterHeader(b)
	return body
}

type window struct {
	text []byte
	at   int
}

func (w *window) Drop() {
	if w.at >= len(w.text) {
		w.text, w.at = w.text[w.at:len(w.text):len(w.text)], 0
	}
}

// The package picks the decoder itself, after its own test.
func decodeKind(b []byte) (byte, error) {
	if b[0] == 0 || len(b) < 2 {
		return 0, errRefused
	}
	return b[1], nil
}

var decoders = map[byte]func([]byte) (byte, error){1: decodeKind}

func Dispatch(b []byte) (byte, error) {
	if len(b) == 0 || decoders[b[0]] == nil {
		return 0, errRefused
	}
	return decoders[b[0]](b)
}

func symbolAt(symbols []uint16, next func() int) uint16 {
	at := next() + 1
	if at > len(symbols) {
		return 0
	}
	return symbols[at] // want `tests only at > len\(symbols\)`
}

// The builder is empty in the first round.
func Doubled(text string) (count int) {
	var seen strings.Builder
	for i := range len(text) {
		if text[i] == '-' && seen.Len() > 0 && text[i-1] == '-' {
			count++
		}
		seen.WriteByte('x')
	}
	return count
}

func remember(sizes map[int]int, kind, size int) { sizes[kind] = size }

func Remembered(b *[2]byte, kind int, sizes map[int]int) int {
	remember(sizes, kind, int(b[1]))
	return sizes[1]
}
