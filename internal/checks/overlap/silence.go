package overlap

import (
	"go/types"
	"math/bits"
	"regexp"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
)

var collisionSilences = kit.Silences[clash]{{
	Name:   "merged-flags",
	Reason: "One bit taken from two values, or unmoved masks that nest or have gaps, merge flags on purpose.",
	Covers: mergesFlags,
}}

var smearSilences = kit.Silences[field]{{
	Name:   "never-negative",
	Reason: "A rune, a named type, and what is named as a size, count, index or register is signed but hardly ever negative.",
	Covers: isHardlyNegative,
}}

func mergesFlags(_ *kit.Pass, k clash) bool {
	shared := k.aBits & k.bBits
	areNested := shared == k.aBits || shared == k.bBits
	haveGaps := !shape.IsContiguous(k.aBits) || !shape.IsContiguous(k.bBits)
	areOneBit := k.aBits == k.bBits && bits.OnesCount64(shared) == 1
	areUnmoved := k.a.shift == k.b.shift && (k.a.placed == 0 || haveGaps)
	return areOneBit || areUnmoved && (areNested || haveGaps)
}

var neverNegative = regexp.MustCompile(`(?i)(size|len|length|count|index|reg)\d*\)?$`)

func isHardlyNegative(c *kit.Pass, f field) bool {
	basic, ok := types.Unalias(c.TypeOf(f.signed)).(*types.Basic)
	return !ok || basic.Name() == "rune" || neverNegative.MatchString(c.Text(f.signed))
}
