package relations

// What takes up memory is far shorter than the largest int.

func WithHeader(payload []byte) []byte {
	return make([]byte, 4, len(payload)+4) // want "safeadd"
}

func JoinedLength(a, b string) int {
	return len(a) + len(b) // want "safeadd"
}

func OneMore(words []uint32) int {
	return cap(words) + 1 // want "safeadd"
}

func OneMoreMark(marks []struct{}) int {
	return len(marks) + 1 // can overflow
}

type blank struct {
	_ [0]uint64
	_ struct{}
}

func OneMoreBlank(blanks []blank) int {
	return len(blanks) + 1 // can overflow
}

func OneMoreOfAny[T any](items []T) int {
	return len(items) + 1 // can overflow
}

// append adds the lengths of its operands.

func Terminated(name []byte) ([]byte, uint8) {
	if len(name) > 254 {
		return nil, 0
	}
	name = append(name, 0)
	return name, uint8(len(name))
}

func Push(stack []string, s string) ([]string, uint) {
	stack = append(stack, s)
	return stack, uint(len(stack) - 1)
}

func Concatenated(a, b []byte) ([]byte, uint16) {
	if len(a) > 1000 || len(b) > 1000 {
		return nil, 0
	}
	a = append(a, b...)
	return a, uint16(len(a))
}

func TerminatedTooLong(name []byte) ([]byte, uint8) {
	if len(name) > 255 {
		return nil, 0
	}
	name = append(name, 0)
	return name, uint8(len(name)) // want "conv"
}

func PushPerhapsNone(stack []string, more ...string) ([]string, uint) {
	stack = append(stack, more...)
	return stack, uint(len(stack) - 1) // want "conv"
}

// A string has no more runes than bytes.

func Letters(s string) uint8 {
	if len(s) > 255 {
		return 0
	}
	return uint8(len([]rune(s)))
}

func ExtraBytes(s string) uint {
	runes := []rune(s)
	return uint(len(s) - len(runes))
}

func BytesOfLetters(runes []rune) uint8 {
	if len(runes) > 255 {
		return 0
	}
	return uint8(len(string(runes))) // want "conv"
}

func ExtraRunes(s string) uint {
	runes := []rune(s)
	return uint(len(runes) - len(s)) // want "conv"
}
