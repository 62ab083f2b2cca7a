package transfer_test

import (
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

// An optOut says what an inexact operation promises besides soundness.
type optOut struct {
	promises []promise
	floor    score
}

// A promise reports whether got is near enough to the exact answer.
type promise func(in []operand, got, exact lattice.Value) bool

func bestKnownBits(in []operand, got, exact lattice.Value) bool {
	if got.Bits() == exact.Bits() {
		return true
	}
	for _, x := range in {
		if x.Value != lattice.FromBits(x.Bits()) {
			return true
		}
	}
	return false
}

func exactRange(sign lattice.Sign) promise {
	return func(_ []operand, got, exact lattice.Value) bool {
		if sign == lattice.Signed {
			gotLo, gotHi := got.Signed()
			lo, hi := exact.Signed()
			return gotLo == lo && gotHi == hi
		}
		gotLo, gotHi := got.Unsigned()
		lo, hi := exact.Unsigned()
		return gotLo == lo && gotHi == hi
	}
}

func exactCarry(_ []operand, got, exact lattice.Value) bool { return got.Width() > 1 || got == exact }

type overflowFunc func(x, y lattice.Value, sign lattice.Sign) transfer.Overflow

func exactRangeUnless(overflow overflowFunc, sign lattice.Sign) promise {
	return func(in []operand, got, exact lattice.Value) bool {
		return exactRange(sign)(in, got, exact) || overflow(in[0].Value, in[1].Value, sign) != transfer.Impossible
	}
}
