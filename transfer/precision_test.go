package transfer_test

import (
	"math/rand/v2"
	"testing"
)

// A score says, in thousandths of the sampled inputs, how often an operation
// gave the exact bits and bounds, how often the exact bits, and how often the
// whole exact answer for operands with congruences.
type score struct{ exact, bits, strided int }

// floors holds the score of every operation that is not always exact. docs/domain.md sums them up.
var floors = map[string]score{
	"Add":                       {977, 997, 955},
	"AddBackward":               {888, 926, 937},
	"AddCarry":                  {974, 997, 947},
	"And":                       {1000, 1000, 953},
	"AndBackward":               {959, 979, 936},
	"AndNot":                    {1000, 1000, 943},
	"AndNotBackward":            {960, 981, 945},
	"Convert/signed":            {1000, 1000, 994},
	"Convert/unsigned":          {1000, 1000, 994},
	"ConvertBackward/signed":    {996, 997, 996},
	"ConvertBackward/unsigned":  {996, 997, 998},
	"Div/signed":                {952, 962, 900},
	"Div/unsigned":              {882, 953, 903},
	"DivBackward/signed":        {847, 888, 914},
	"DivBackward/unsigned":      {895, 919, 932},
	"Mul":                       {596, 985, 675},
	"MulBackward":               {387, 487, 476},
	"MulHigh":                   {819, 872, 690},
	"Neg":                       {1000, 1000, 1000},
	"Or":                        {1000, 1000, 928},
	"OrBackward":                {957, 978, 947},
	"Rem/signed":                {827, 923, 823},
	"Rem/unsigned":              {851, 930, 864},
	"RemBackward/signed":        {648, 708, 721},
	"RemBackward/unsigned":      {614, 697, 680},
	"RemBackwardUnder/signed":   {833, 882, 925},
	"RemBackwardUnder/unsigned": {763, 828, 911},
	"RotateLeft":                {790, 1000, 700},
	"Shl":                       {999, 1000, 980},
	"ShlBackward":               {998, 1000, 997},
	"Shr/signed":                {1000, 1000, 993},
	"Shr/unsigned":              {1000, 1000, 993},
	"ShrBackward/signed":        {1000, 1000, 998},
	"ShrBackward/unsigned":      {1000, 1000, 999},
	"Sub":                       {974, 997, 943},
	"SubBackward":               {885, 925, 940},
	"SubBorrow":                 {967, 996, 951},
	"Xor":                       {1000, 1000, 863},
	"XorBackward":               {924, 937, 865},
}

// measure returns the share of the sampled inputs for which each test holds of all outputs.
func (op *operation) measure(t *testing.T, sample sampler, inputs int, tests ...promise) []int {
	const width = 6
	rng := rand.New(rand.NewPCG(7, 8))
	sizes := op.sizes(width, 3, 4, 8)
	hits := make([]int, len(tests))
	for n := range inputs {
		s := sizes[n%len(sizes)]
		drawn := sample(op, rng, s, op.randomRun(rng, s))
		in := make([]operand, len(op.in))
		for i := range in {
			in[i] = listAll(drawn[i])
		}
		got, exact := op.check(t, s, in)
		for i, holds := range tests {
			if holds(in, got[0], exact[0]) && (len(op.out) == 1 || holds(in, got[1], exact[1])) {
				hits[i]++
			}
		}
	}
	for i := range hits {
		hits[i] = hits[i] * 1000 / inputs
	}
	return hits
}

func (op *operation) score(t *testing.T) score {
	sameBits := func(_ []operand, got, exact value) bool { return got.Bits() == exact.Bits() }
	same := func(_ []operand, got, exact value) bool { return got == exact }
	plain := op.measure(t, (*operation).randomInputs, 5000, forStride, sameBits)
	return score{plain[0], plain[1], op.measure(t, (*operation).stridedInputs, 2000, same)[0]}
}

func TestPrecision(t *testing.T) {
	for _, op := range operations {
		if op.optOut == nil && op.nearly == nil {
			continue
		}
		t.Run(op.name, func(t *testing.T) {
			t.Parallel()
			got, floor := op.score(t), floors[op.name]
			t.Logf("%s: exact %.1f%%, bits %.1f%%, with congruences %.1f%%",
				op.name, float64(got.exact)/10, float64(got.bits)/10, float64(got.strided)/10)
			switch {
			case got.exact < floor.exact || got.bits < floor.bits || got.strided < floor.strided:
				t.Errorf("precision fell from %+v to %+v", floor, got)
			case got != floor:
				t.Errorf("precision rose from %+v to %+v: raise the floor and docs/domain.md", floor, got)
			}
		})
	}
}
