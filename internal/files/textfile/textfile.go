// Package textfile reads text as editors and shells save it.
package textfile

import (
	"bytes"
	"encoding/binary"
	"unicode/utf16"
)

// AsUTF8 undoes what editors do on saving: a byte-order mark, or UTF-16 with one.
func AsUTF8(content []byte) []byte {
	for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
		if len(content) >= 2 && len(content)%2 == 0 && order.Uint16(content) == 0xfeff {
			var units []uint16
			for rest := content[2:]; len(rest) > 0; rest = rest[2:] {
				units = append(units, order.Uint16(rest))
			}
			return []byte(string(utf16.Decode(units)))
		}
	}
	return bytes.TrimPrefix(content, []byte("\ufeff"))
}
