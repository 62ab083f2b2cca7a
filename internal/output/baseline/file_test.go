package baseline

import (
	"encoding/binary"
	"testing"
	"unicode/utf16"

	"github.com/bitlint/bitlint/internal/files/textfile"
)

// PowerShell's > saves as UTF-16.
func TestUTF16Opens(t *testing.T) {
	const text = "\ufeff" + `{"version": 1, "findings": [{"module": "m", "file": "é.go", "check": "mask", "code": "x&0xff", "count": 2}]}`
	for _, order := range []binary.AppendByteOrder{binary.LittleEndian, binary.BigEndian} {
		var content []byte
		for _, unit := range utf16.Encode([]rune(text)) {
			content = order.AppendUint16(content, unit)
		}
		b, err := parse(textfile.AsUTF8(content))
		if err != nil {
			t.Fatal(err)
		}
		if got := b.counts[identity{place{Module: "m", File: "é.go"}, "", "mask", "x&0xff", ""}]; got != 2 {
			t.Errorf("%v: count %d, want 2", order, got)
		}
	}
}
