// Package example holds one case of each of bitlint's three headline reports.
package example

// Ready means to test bit 3, and can never succeed.
func Ready(status byte) bool {
	return status&0x08 == 1
}

// Version masks bits that the shift has already cleared.
func Version(header uint32) uint32 {
	return header >> 28 & 0x0f
}

// Checksum adds two nibbles, which cannot overflow a byte.
func Checksum(a, b uint8) uint8 {
	return a&0x0f + b&0x0f
}
