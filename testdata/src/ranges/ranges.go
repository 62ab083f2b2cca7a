// Package ranges marks lines with the exact range of their widest expression.
package ranges

import (
	"math/bits"
	"sync"
)

func field(word uint32, from, to int) uint32 { return word >> from & (1<<(to-from+1) - 1) }

func helperWithArguments(word uint32) uint32 {
	return field(word, 4, 7) // range 0 15
}

func digit(n uint) uint {
	if n < 10 {
		return n
	}
	return digit(n / 10)
}

func even(n uint) uint8 {
	if n == 0 {
		return 4
	}
	return odd(n - 1)
}

func odd(n uint) uint8 {
	if n == 0 {
		return 6
	}
	return even(n - 1)
}

func locked(mu *sync.Mutex, x uint8) uint8 {
	mu.Lock()
	defer mu.Unlock()
	return x & 3
}

func summaries(n uint, mu *sync.Mutex) {
	_ = digit(n)            // range 0 9
	_ = even(n)             // range 4 6
	_ = locked(mu, byte(n)) // range 0 3
}

var (
	widths = [4]uint32{1, 2, 4, 8}
	steps  = []int8{-3, 5, 9}
)

func tables(i, j uint8) {
	_ = widths[i&3]        // range 1 8
	_ = widths[i&1]        // range 1 2
	_ = steps[j]           // range -3 9
	_ = "0123456789"[i%10] // range 48 57
	for _, w := range widths {
		_ = w // range 1 8
	}
}

func library(x uint64, p, q []byte) {
	_ = bits.OnesCount64(x & 0xff0)      // range 0 8
	_ = bits.Len32(uint32(x) | 0x100)    // range 9 32
	_ = bits.TrailingZeros64(x<<2 | 128) // range 2 7
	_ = copy(p[:4], q)                   // range 0 4
	_ = min(x, 9)                        // range 0 9
}

func loops(n int, more func() bool) {
	for i := range 10 {
		_ = i // range 0 9
	}
	for i := 100; i > 0; i -= 4 {
		_ = i // range 4 100
	}
	for i := 0; i < 8; i++ {
		for j := i; j < 20; j++ {
			_ = j // range 0 19
		}
	}
	slot := 0
	for range n {
		if more() {
			slot = (slot + 1) % 10
		}
	}
	_ = slot // range 0 9
}

type frame struct{ size, sent uint32 }

func memory(f *frame, x uint32) {
	f.size = x & 7
	f.sent++
	_ = f.size // range 0 7
}

func earlierValue(x uint8) {
	doubled := uint16(x) * 2
	if x < 10 {
		_ = doubled // range 0 18
	}
}

func orderOnlyOnEntry(a int8) {
	v := a & 7
	for i := range v {
		v -= i
		_ = v // range -29 7
	}
}
