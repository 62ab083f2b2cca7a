package calls

import "example.com/cases/calls/dep"

func nibble(x uint32) uint32 { return x & 0xf }

func ofHelper(x uint32) uint32 {
	return nibble(x) & 0xff // want `mask`
}

func ofMethod(h dep.Header) bool {
	return h.Version()&0x40 != 0 // want `bittest`
}

func comparedWithUnshifted(h dep.Header) bool {
	return h.Version() == 0x40 // want `bittest`
}

func ofSecondResult(x uint16) bool {
	_, lo := dep.Split(x)
	return lo&0x100 != 0 // want `bittest`
}

func afterFailure(x uint8) bool {
	if x&1 != 0 {
		dep.Fail("odd")
	}
	return x&1 == 1 // want `bittest`
}

func rangeIsNoPromise(h dep.Header) uint32 { return h.Version() & 0xff }

func wrapsForeign(h dep.Header) uint32 { return h.Version() }

func nestedIsNoPromise(h dep.Header) uint32 { return wrapsForeign(h) & 0xff }

func onlyOn32Bits(x uint) bool { return dep.Top(x)&2 != 0 }
