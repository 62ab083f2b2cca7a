package transfer_test

import (
	"math/rand/v2"
	"testing"
)

// workload returns a mixture of constants, known bits and ranges.
func (op *operation) workload(s size) (inputs [256]sets) {
	rng := rand.New(rand.NewPCG(3, 4))
	for i := range inputs {
		inputs[i] = op.randomInputs(rng, s, op.randomRun(rng, s))
	}
	return inputs
}

func TestNothingAllocates(t *testing.T) {
	for _, op := range operations {
		for _, s := range op.sampleSizes() {
			inputs := op.workload(s)
			allocations := testing.AllocsPerRun(2, func() {
				for _, in := range inputs {
					op.abstract(s, in)
				}
			})
			if allocations != 0 {
				t.Errorf("%s at %+v allocates %v times in %d calls", op.name, s, allocations, len(inputs))
			}
		}
	}
}

func BenchmarkOperations(b *testing.B) {
	for _, op := range operations {
		b.Run(op.name, func(b *testing.B) {
			s := op.sizes(64, 32)[0]
			inputs := op.workload(s)
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				op.abstract(s, inputs[i%len(inputs)])
			}
		})
	}
}
