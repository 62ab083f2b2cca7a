package bittest

import (
	"errors"
	"io/fs"
	"iter"
	"os"
)

func wrongConstant(status byte) bool {
	return status&0x08 == 1 // want `^bittest: status&0x08 == 1 is always false: status&0x08 is 0 or 0x08; did you mean != 0\?$`
}

func constantFirst(status byte) bool {
	return 1 != status&0x08 // want `is always true: .* did you mean == 0\?`
}

func savedTest(status byte) bool {
	ready := status & 0x08
	return ready == 1 // want `bittest: ready == 1 is always false: ready is 0 or 0x08`
}

func precedence(ctl uint16) bool {
	return ctl&1<<5 == 1 // want `it means \(ctl&1\)<<5; did you mean ctl&\(1<<5\) != 0\?`
}

func unshiftedField(format uint32) bool {
	return format&0xff00 == 48 // want `did you mean to shift it right by 8 first\?`
}

func flagOrdered(status byte) bool {
	return status&1 > 1 // want `bittest: status&1 > 1 is always false`
}

func beyondField(header byte) bool {
	return header&0x0f >= 20 // want `bittest: header&0x0f >= 20 is always false`
}

func carryAfterTruncation(a, b uint8) bool {
	return uint16(a+b)&0x100 != 0 // want `bittest: .* is always false`
}

func byteIsNeverEOF(b byte) bool {
	return int(b) == -1 // want `bittest: int\(b\) == -1 is always false: int\(b\) is in \[0, 255\]`
}

func remainderTooLarge(n uint32) bool {
	return n%8 == 8 // want `bittest: n%8 == 8 is always false`
}

func orAsTest(how int) bool {
	return how|os.O_CREATE != 0 // want `\| sets bits and does not test them; did you mean &\?`
}

func readOnlyIsZero(how int) bool {
	return how&os.O_RDONLY == os.O_RDONLY // want `os.O_RDONLY is 0, so it has no bit to test`
}

type access uint8

const (
	view access = iota
	edit
)

func zeroFlag(a access) bool {
	return a&view != 0 // want `did you mean to declare it with 1 << iota\?`
}

func justSet(flags uint8) bool {
	flags |= 0x10
	return flags&0x10 != 0 // want `is always true: flags has the bits \?\?\?1\?\?\?\? here`
}

func afterMerge(fast bool, x uint32) bool {
	mode := x<<2 | 1
	if fast {
		mode = 3
	}
	return mode&1 == 1 // want `bittest`
}

func afterLoop(steps int) bool {
	offset := uint32(8)
	for range steps {
		offset += 4
	}
	return offset&3 == 0 // want `bittest`
}

func afterGoto(more func() bool) bool {
	offset := uint32(8)
again:
	offset += 4
	if more() {
		goto again
	}
	return offset&3 == 0 // want `bittest`
}

func inIrreducibleLoop(skip bool, more func() bool) bool {
	offset := uint32(8)
	if skip {
		goto second
	}
first:
	offset += 4
second:
	offset += 8
	if more() {
		goto first
	}
	return offset&3 == 0 // want `bittest`
}

func impliedByGuard(x uint16) bool {
	if x&0xc0 == 0x80 {
		return x&0x80 != 0 // want `bittest`
	}
	return false
}

func inCaseList(op uint8) bool {
	switch op {
	case 1, 3, 7:
		return op&1 == 0 // want `bittest`
	}
	return false
}

func overString(text string) (n int) {
	for _, r := range text {
		if r&0x400000 != 0 { // want `bittest`
			n++
		}
	}
	return n
}

func overFunction(seq iter.Seq[uint8], x uint8) (n int) {
	low := x & 0x0f
	for v := range seq {
		if (v&1|low)&0x10 != 0 { // want `bittest`
			n++
		}
	}
	return n
}

var inInitialiser = func(x uint8) bool {
	return x&0xf0 == 0x0f // want `bittest`
}

func forEveryType[T ~uint8 | ~int32](x T) bool {
	return x&8 == 1 // want `bittest`
}

func throughLibrary(m fs.FileMode) bool {
	return m.Perm()&fs.ModeSymlink != 0 // want `bittest`
}

func deadCase(kind uint32) int {
	switch kind & 0xf0 {
	case 0x10:
		return 1
	case 0x21: // want `bittest: case 0x21 never matches: kind & 0xf0 has the bits …0000\?\?\?\?0000`
		return 2
	}
	return 0
}

func tautology(k int) bool {
	return k != 1 || k != 2 // want `k != 1 \|\| k != 2 is always true: its parts cannot both fail; did you mean &&\?`
}

func contradiction(c uint8) bool {
	return c < 1 && c > 64 // want `its parts cannot both hold; did you mean \|\|\?`
}

func contradictoryOrder(a, b int) bool {
	return a < b && b < a // want `its parts cannot both hold`
}

func contradictionThroughMask(x int, ok bool) bool {
	return x&3 == 1 && ok && x == 2 // want `the parts before x == 2 leave it no other outcome`
}

func repeatedValidation(bind uint8) bool {
	if bind != 1 && bind != 2 {
		return false
	}
	return bind != 1 && bind != 2
}

func coversEveryValue(x uint8) bool {
	top := x >> 7
	return top == 0 || top == 1
}

func settledByEarlierOrder(a, b int) bool {
	if a == b {
		return false
	}
	return a <= b && b <= a
}

func malformedAssertion(status byte) {
	if status&8 == 1 { // want `bittest`
		panic("busy")
	}
}

func liveTest(steps int) bool {
	offset := uint32(8)
	for range steps {
		offset += 2
	}
	return offset&3 == 0
}

func exhaustiveSwitch(sel uint8) int {
	switch sel & 1 {
	case 0:
		return 1
	case 1:
		return 4
	default:
		panic("unreachable")
	}
}

func lastAlternative(x uint8) int {
	if x&1 == 0 {
		return 0
	} else if x&1 != 0 {
		return 1
	}
	return 2
}

func assertion(n uint32) error {
	size := n * 8
	if size&7 != 0 {
		panic("unaligned")
	}
	if size&3 != 0 {
		return errors.New("unaligned")
	}
	return nil
}

func limitsThatCannotFire(b byte, names []string) bool {
	n := uint32(b)
	return n>>16 != 0 || n&^0xffff != 0 || n > 1<<24-1 || b&0x0f > 15
}

const alignment = 1

func alignedToOne(n uintptr) bool { return n&(alignment-1) != 0 }

func rejectsEverything(p *[20]byte) error {
	version := p[0] & 0xf0
	if version != 4 { // want `bittest`
		return errors.New("not IPv4")
	}
	return nil
}

func rejectsNothing(m fs.FileMode) error {
	if m.Perm()&fs.ModeSymlink != 0 { // want `bittest`
		return errors.New("symbolic link")
	}
	return nil
}

func oneMaskManyTests(value byte) bool {
	bank := value & 0x0f
	return bank == 0x20 || bank == 0x40 // want `bank == 0x20`
}

func movingBit(set []byte, n uint) bool {
	bit := byte(1) << (n % 8)
	return set[n/8]&bit == 1 // want `works only for bit 0`
}

func shiftOfMask(frac uint64) bool {
	return frac&1<<40 == 0 // want `tests only bit 0: it means \(frac&1\)<<40; did you mean frac&\(1<<40\) == 0\?`
}

func bitTestsThatWork(x uint64, n uint) (bool, bool, bool) {
	return x>>n&1 == 1, x&(1<<n) != 0, x&1<<0 != 0
}

const (
	reads = 1 << iota
	writes
)

func effects(loads bool) uint8 {
	if loads {
		return reads
	}
	return 0
}

func flagNotSetYet(loads bool) bool {
	e := effects(loads)
	return e&reads != 0 || e&writes != 0
}

const lowest, highest = 3, 3

func emptyNamedRange(v int) bool { return v > lowest && v <= highest }

func halfCarry(a, b uint8) bool {
	return (a+b)&0xf > 0xf // want `bittest`
}

func carryAfterMask(a, b uint8) (uint16, bool) {
	sum := uint16(a) + uint16(b)
	sum &= 0xff
	return sum, sum > 0xff // want `bittest`
}

func otherBitZeroTests(x uint8, n uint, visit func(bool)) {
	visit(x&1<<n > 0)       // want `tests only bit 0`
	visit(x&(0x80>>n) == 1) // want `works only for bit 0`
	for m := uint8(0x80); m != 0; m >>= 1 {
		visit(x&m == 1) // want `works only for bit 0`
		visit(x&m == m)
	}
}

func savedEndOfInput(b byte) (bool, bool) {
	c := rune(b)
	return c == -1, c == 0x2028 // want `c == -1 is always false`
}

func errorForCutBit(b byte) error {
	tag := b & 0x7f
	if tag&0x80 != 0 { // want `bittest`
		return fs.ErrInvalid
	}
	return nil
}

func validatedTwice(x uint32, log func()) error {
	if x&3 != 0 {
		return fs.ErrInvalid
	}
	if x&3 != 0 {
		log()
		return &fs.PathError{}
	}
	return nil
}

func features() uint32 { return 1 | 2 }

func functionAsSwitch() (bool, bool) { return features()&4 != 0, features()&2 != 0 }

func runOverGatheredFlags(write bool) (bool, bool) {
	flags := reads
	if write {
		flags |= writes
	}
	return flags&reads != 0, flags&writes != 0
}
