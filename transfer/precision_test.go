package transfer_test

import (
	"math/rand/v2"
	"testing"
)

// A score says, in thousandths of the sampled inputs, how often an operation
// gave the exact answer and how often it gave that answer's known bits.
type score struct{ exact, bits int }

// floors holds the score of every inexact operation, as docs/domain.md does.
var floors = map[string]score{
	"Add":                      {976, 997},
	"AddBackward":              {877, 915},
	"AddCarry":                 {973, 996},
	"AndBackward":              {959, 979},
	"AndNotBackward":           {960, 981},
	"ConvertBackward/signed":   {969, 977},
	"ConvertBackward/unsigned": {969, 977},
	"Div/signed":               {952, 962},
	"Div/unsigned":             {882, 953},
	"DivBackward/signed":       {845, 886},
	"DivBackward/unsigned":     {894, 917},
	"Mul":                      {552, 980},
	"MulBackward":              {334, 436},
	"MulHigh":                  {819, 872},
	"Neg":                      {999, 999},
	"OrBackward":               {957, 978},
	"Rem/signed":               {823, 919},
	"Rem/unsigned":             {845, 926},
	"RemBackward/signed":       {648, 708},
	"RemBackward/unsigned":     {614, 697},
	"RotateLeft":               {790, 1000},
	"Shl":                      {999, 1000},
	"ShlBackward":              {998, 1000},
	"Sub":                      {973, 997},
	"SubBackward":              {875, 916},
	"SubBorrow":                {966, 996},
	"XorBackward":              {923, 935},
}

func (op *operation) measure(t *testing.T) score {
	const width, inputs = 6, 5000
	rng := rand.New(rand.NewPCG(7, 8))
	sizes := op.sizes(width, 3, 4, 8)
	var hits score
	for n := range inputs {
		s := sizes[n%len(sizes)]
		drawn := op.randomInputs(rng, s, op.randomRun(rng, s))
		in := make([]operand, len(op.in))
		for i := range in {
			in[i] = listAll(drawn[i])
		}
		got, exact := op.check(t, s, in)
		if got == exact {
			hits.exact++
		}
		if got[0].Bits() == exact[0].Bits() && got[1].Bits() == exact[1].Bits() {
			hits.bits++
		}
	}
	return score{hits.exact * 1000 / inputs, hits.bits * 1000 / inputs}
}

func TestPrecision(t *testing.T) {
	for _, op := range operations {
		if op.optOut == nil {
			continue
		}
		t.Run(op.name, func(t *testing.T) {
			t.Parallel()
			got, floor := op.measure(t), op.optOut.floor
			t.Logf("%s: exact %.1f%%, bits %.1f%%", op.name, float64(got.exact)/10, float64(got.bits)/10)
			switch {
			case got.exact < floor.exact || got.bits < floor.bits:
				t.Errorf("precision fell from %+v to %+v", floor, got)
			case got != floor:
				t.Errorf("precision rose from %+v to %+v: raise the floor and docs/domain.md", floor, got)
			}
		})
	}
}
