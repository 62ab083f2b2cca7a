// want package:"analysed"

package relations

// A counter that steps at most once in a round is bounded by the number of rounds.

func CountLines(b []byte) int {
	n := 0
	for _, c := range b {
		if c == '\n' {
			n++ // want "safeadd"
		}
	}
	return n
}

func CountRunes(s string) int {
	n := 0
	for range s {
		n++ // want "safeadd"
	}
	return n
}

func CountSet(flags []bool) (n uint8) {
	if len(flags) > 255 {
		return 0
	}
	for _, set := range flags {
		if set {
			n++ // want "safeadd"
		}
	}
	return n
}

func EscapedSize(b []byte) int {
	size := 0
	for _, c := range b {
		width := 1
		if c < ' ' {
			width = 4
		}
		size += width // want "safeadd"
	}
	return size
}

func CountLinesFrom(b []byte, n int) int {
	for _, c := range b {
		if c == '\n' {
			n++ // can overflow
		}
	}
	return n
}

func CountOneTooMany(flags []bool) (n uint8) {
	if len(flags) > 256 {
		return 0
	}
	for _, set := range flags {
		if set {
			n++ // can overflow
		}
	}
	return n
}

func CountSetInRows(rows [][]bool) (n uint8) {
	if len(rows) > 255 {
		return 0
	}
	for _, row := range rows {
		for _, set := range row {
			if set {
				n++ // can overflow
			}
		}
	}
	return n
}

func SizeOfMarks(marks []struct{}) int {
	size := 0
	for range marks {
		size += 1 << 12 // can overflow
	}
	return size
}
