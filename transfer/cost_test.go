package transfer_test

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// workload returns a mixture of constants, known bits and ranges, or of congruences.
func (op *operation) workload(s size, sample sampler) (inputs [256]sets) {
	rng := rand.New(rand.NewPCG(3, 4))
	for i := range inputs {
		inputs[i] = sample(op, rng, s, op.randomRun(rng, s))
	}
	return inputs
}

func TestNothingAllocates(t *testing.T) {
	for _, op := range operations {
		for _, s := range op.sampleSizes() {
			plain, strided := op.workload(s, (*operation).randomInputs), op.workload(s, (*operation).stridedInputs)
			inputs := slices.Concat(plain[:], strided[:32])
			allocations := testing.AllocsPerRun(1, func() {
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

func BenchmarkOperations(b *testing.B) { benchmark(b, (*operation).randomInputs) }

func BenchmarkStrides(b *testing.B) { benchmark(b, (*operation).stridedInputs) }

func benchmark(b *testing.B, sample sampler) {
	for _, op := range operations {
		b.Run(op.name, func(b *testing.B) {
			s := op.sizes(64, 32)[0]
			inputs := op.workload(s, sample)
			b.ReportAllocs()
			for i := 0; b.Loop(); i++ {
				op.abstract(s, inputs[i%len(inputs)])
			}
		})
	}
}
