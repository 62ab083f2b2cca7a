package relations

// The compiler may make a call before a bounds check that stands to its left.

func checkedPlace(i int) uint { return uint(i) }

func CallAfterIndex(b []uint, i int) uint {
	first := b[i]
	return first ^ checkedPlace(i)
}

func uncheckedPlace(i int) uint { return uint(i) } // want "conv"

func CallBesideIndex(b []uint, i int) uint {
	return b[i] ^ uncheckedPlace(i)
}

// A call that writes nothing leaves a read to its left as it is.
func ReadBesideCall(r *Record) (uint8, uint) {
	if r.Size < 0 || r.Size > 255 {
		return 0, 0
	}
	return uint8(r.Size), checkedPlace(1)
}

func storedPlace(i int) uint { return uint(i) } // want "conv"

func StoreOfCall(b []uint, i int) uint {
	b[i] = storedPlace(i)
	return uint(i)
}

func mixedPlace(i int) uint { return uint(i) } // want "conv"

func MixWithCall(b []uint, i int) {
	b[i] ^= mixedPlace(i)
}

func endAfter(i int) int { return int(uint(i) | 7) } // want "conv" "conv"

func CallInBound(b []byte, i int) ([]byte, uint) {
	part := b[i:endAfter(i)]
	return part, uint(i)
}
