package bounds

import (
	"regexp"
	"strconv"
	"sync/atomic"
	"unsafe"
)

// These variables are no constants, and still have only one value.
var (
	marks     [2]byte
	smallMark = unsafe.Pointer(&marks[0])
	firstMark = uintptr(smallMark)
	isChecked = len(marks[:]) > 1
)

func taggedByAddress(b []byte) int {
	if uintptr(smallMark) >= firstMark {
		return 0
	}
	return rates[b[0]]
}

func behindAWorkedOutSwitch(b []byte) int {
	if isChecked && b[0] > 2 {
		return 0
	}
	return rates[b[0]]
}

var isStrict bool

func init() { isStrict = true }

func behindASwitchOfInit(b []byte) int {
	if isStrict && b[0] > 2 {
		return 0
	}
	return rates[b[0]]
}

var grown = []int{1, 2}

func init() {
	table := &grown
	*table = append(*table, make([]int, 254)...)
}

func inAGrownTable(b []byte) int { return grown[b[0]] }

type sticky struct{ isBad atomic.Bool }

func (s *sticky) rate(b []byte) int {
	if b[0] > 2 {
		s.isBad.Store(true)
	}
	if s.isBad.Load() {
		return 0
	}
	return rates[b[0]]
}

var digit = regexp.MustCompile(`[0-2]`)

func spellRate(match string) string { return strconv.Itoa(rates[match[0]-'0']) }

func spellRates(s string) string { return digit.ReplaceAllStringFunc(s, spellRate) }

type private struct{}

func (private) Rate(b []byte) (rate float64, err error) { return float64(rates[b[0]]), nil }

func beforeAPrivateMethod(b []byte) (float64, error) {
	if len(b) == 0 || b[0] > 2 {
		return 0, nil
	}
	return private{}.Rate(b)
}

func try(work func()) {
	defer func() { _ = recover() }()
	work()
}

func tried(b []byte) (rate int) {
	try(func() { rate = rates[b[0]] })
	return rate
}

type ring struct {
	slots [10]int
	at    uint8
}

func (r *ring) push(v int) {
	if r.at++; r.at == 10 {
		r.at = 0
	}
	r.slots[r.at&0xf] = v
}
