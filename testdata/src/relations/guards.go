package relations

// A guard on a difference bounds a sum.

func fits(b []byte, off, n int) bool { return off >= 0 && n >= 0 && off <= len(b)-n }

func Field(b []byte, off, n int) []byte {
	if !fits(b, off, n) {
		return nil
	}
	return b[off : off+n] // want "safeadd"
}

func FieldBeforeChecksum(b []byte, off, n int) int {
	if n < 0 || n > len(b) || off > len(b)-n-4 {
		return -1
	}
	return off + n // want "safeadd"
}

func FieldOfRest(b []byte, off, n int) int {
	if off < 0 || off > len(b) {
		return -1
	}
	if rest := b[off:]; n > len(rest) {
		return -1
	}
	return off + n // want "safeadd"
}

func Chunks(total, step int, visit func(at, n int)) {
	if step <= 0 {
		return
	}
	for at := 0; at < total; {
		n := min(step, total-at)
		visit(at, n)
		at += n // want "safeadd"
	}
}

func Middle(lo, hi int) int {
	if lo < 0 || hi < lo {
		return 0
	}
	return lo + (hi-lo)/2 // want "safeadd"
}

// Both can be very negative.
func FieldEnd(b []byte, off, n int) int {
	if off > len(b)-n {
		return -1
	}
	return off + n // can overflow
}

func ChunksPastTheEnd(total, step int, visit func(at, n int)) {
	if step <= 0 {
		return
	}
	for at := 0; at < total; {
		visit(at, min(step, total-at))
		at += step // can overflow
	}
}

// The difference can wrap, and then leads below lo.
func MiddleOfAny(lo, hi int) int {
	if hi < lo {
		return 0
	}
	return lo + (hi-lo)/2 // can overflow
}

// The order of two values gives the sign of their difference.

func Steps(a, b int, visit func(uint)) {
	if a < 0 {
		return
	}
	for i := a; i < b; i++ { // want "safeadd"
		visit(uint(i - a))
	}
}

func ordered(a, b int) (lo, hi int) {
	if a > b {
		return b, a
	}
	return a, b
}

func LengthGap(a, b string) uint {
	lo, hi := ordered(len(a), len(b))
	return uint(hi - lo)
}

func Cut(b []byte, from, to int) ([]byte, uint) {
	part := b[from:to]
	return part, uint(to - from)
}

func NameLength(b []byte, start int) uint {
	if start < 0 {
		return 0
	}
	end := start
	for end < len(b) && b[end] != 0 {
		end++ // want "safeadd"
	}
	return uint(end - start)
}

// The difference wraps to a negative number if a is very negative.
func SpanOfAny(a, b int) uint {
	if a > b {
		return 0
	}
	return uint(b - a) // want "conv"
}

func SpanBelow(a, m, b int) uint {
	if a < 0 || b < 0 || a > m || b > m {
		return 0
	}
	return uint(b - a) // want "conv"
}

// A slice may grow up to its capacity.
func Dropped(b []byte, n int) uint {
	head := b[:n]
	return uint(len(b) - len(head)) // want "conv"
}
