package relations

import "cmp"

// A slice behind a type parameter has a length and a capacity.

func Unused[S ~[]E, E any](s S) uint {
	return uint(cap(s) - len(s))
}

func UnusedInAByte[S ~[]E, E any](s S) uint8 {
	return uint8(cap(s) - len(s)) // want "conv"
}

// Strings are not ordered by their lengths.

func before[T cmp.Ordered](a, b T) bool { return a < b }

func IfThreeIsBeforeOne(n int) uint8 {
	if before(3, 1) {
		return uint8(n)
	}
	return 0
}

func IfLongIsBeforeShort(n int) uint8 {
	if before("aaa", "b") {
		return uint8(n) // want "conv"
	}
	return 0
}

// Only the text of a number is one rune.

func SizeOfRune(r rune) uint8 {
	return uint8(len(string(r)))
}

func SizeOfRuneOrText[T rune | string](x T) uint8 {
	return uint8(len(string(x))) // want "conv"
}
