// Package builds holds code that is redundant or fixed here, and not everywhere.
package builds

import (
	"math"
	"math/bits"
	"os"
	"runtime"
	"strconv"
	"unsafe"
)

func neededOn64Bits(x uint) uint { return x & 0xffffffff }

func neededOn32Bits(x uint32) int { return int(x) >> 24 & 0xff }

func option(opts uint32) bool { return opts&noCache != 0 }

func derived(opts uint32) bool { return opts&derivedFlag != 0 }

const derivedFlag = noCache << 1

func throughVariable(opts uint32) bool {
	flag := uint32(noCache)
	return opts&flag != 0
}

func throughFunction(opts uint32) bool { return opts&cacheFlag() != 0 }

func behindStub(x uint8) bool {
	x &= 1
	if supported() {
		x |= 2
	}
	return x&2 != 0
}

func afterStub(x uint8) bool {
	if x&1 != 0 {
		unsupported()
	}
	return x&1 != 0
}

func platformType(h handle) bool { return h < 0 }

func wordAligned(n uintptr) bool { return n*unsafe.Sizeof(n)&7 == 0 }

func upperWord(n uint64) uint { return uint(n >> bits.UintSize) }

func byIntSize(n uint64) uint64 { return n & (1<<strconv.IntSize - 1) }

func allOnes(n uint64) uint64 { return n & uint64(^uint(0)) }

func largestInt(a, b int64) bool { return a+b > math.MaxInt }

func syncFlag(how int) bool { return how|os.O_SYNC != 0 }

func wordBytes(visit func(int)) {
	var word [unsafe.Sizeof(uintptr(0))]byte
	for i := range word {
		visit(i & 7)
	}
}

const tracing = false

func behindSwitch(flags uint8) bool {
	var mode uint8
	if tracing {
		mode |= 2
		_ = flags&8 == 1
	}
	switch runtime.GOOS {
	case "plan9":
		mode |= 4
	}
	return (mode|flags&1)&6 != 0
}

func someTypeArgument[T ~uint8 | ~uint32](x T) T { return x >> 4 & 0x0f }

func signOfSomeType[T ~uint32 | ~float64](x T) bool { return x < 0 }
