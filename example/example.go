// Package example holds one case of each of bitlint's headline reports.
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

// Payload checks a length that has already wrapped.
func Payload(packet []byte) []byte {
	if len(packet) < 2 {
		return nil
	}
	end := packet[1] + 2
	if int(end) > len(packet) {
		return nil
	}
	return packet[2:end]
}

// A Frame is a message of two bytes.
type Frame struct{ Channel, Mode uint8 }

// Encode puts Mode in bits 5 and 6.
func (f Frame) Encode() []byte { return []byte{f.Channel, f.Mode & 3 << 5} }

// Decode checks for one byte too few, and looks for Mode one bit too low.
func (f *Frame) Decode(b []byte) bool {
	if len(b) < 1 {
		return false
	}
	f.Channel, f.Mode = b[0], b[1]>>4&3
	return true
}
