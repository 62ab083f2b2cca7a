package transfer_test

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"sync"

	"github.com/bitlint/bitlint/lattice"
)

// An operand is a set with its members listed.
type operand struct {
	lattice.Value
	members []uint64
}

// list returns v with its members, or false if there are more than limit.
func list(v lattice.Value, limit int) (operand, bool) {
	listed := operand{Value: v}
	if v.Width() <= 8 { // trying each word is cheaper than a Meet for each member
		for x, last := v.Unsigned(); x <= last && len(listed.members) <= limit; x++ {
			if v.Contains(x) {
				listed.members = append(listed.members, x)
			}
		}
		return listed, len(listed.members) <= limit
	}
	if isPlainlyLarger(v, limit) {
		return operand{}, false
	}
	for rest := v; !rest.IsEmpty(); {
		if len(listed.members) == limit {
			return operand{}, false
		}
		lo, hi := rest.Unsigned()
		listed.members = append(listed.members, lo)
		if lo == hi {
			break
		}
		rest = rest.Meet(lattice.UnsignedRange(v.Width(), lo+1, hi))
	}
	return listed, true
}

// isPlainlyLarger counts the members of a set that is only a range, or only bits.
func isPlainlyLarger(v lattice.Value, limit int) bool {
	lo, hi := v.Unsigned()
	least, most := v.Signed()
	unknown := bits.OnesCount64(v.Bits().Z() & v.Bits().O())
	return hi-lo >= uint64(limit) && v == lattice.UnsignedRange(v.Width(), lo, hi) ||
		uint64(most-least) >= uint64(limit) && v == lattice.SignedRange(v.Width(), least, most) ||
		unknown >= bits.Len(uint(limit)) && v == lattice.FromBits(v.Bits())
}

func listAll(v lattice.Value) operand {
	listed, _ := list(v, math.MaxInt)
	return listed
}

func values(in []operand) (all sets) {
	for i, x := range in {
		all[i] = x.Value
	}
	return all
}

// A family returns all the sets of some kind at a width, the empty one too.
type family func(width int) []operand

func cached(f family) family {
	var byWidth [9]func() []operand
	for width := range byWidth {
		byWidth[width] = sync.OnceValue(func() []operand { return f(width) })
	}
	return func(width int) []operand { return byWidth[width]() }
}

// everyBits holds the sets that their bits alone describe.
var everyBits = cached(func(width int) []operand {
	all := []operand{{Value: lattice.Empty(width)}}
	for mask := range uint64(1) << width {
		for value := range uint64(1) << width {
			if value&^mask == 0 {
				all = append(all, listAll(lattice.FromBits(lattice.KnownBits(width, mask, value))))
			}
		}
	}
	return all
})

// everyValue holds all Values: each is the join of its members.
var everyValue = cached(func(width int) []operand {
	all := []operand{{Value: lattice.Empty(width)}}
	seen := map[lattice.Value]bool{}
	for i := 0; i < len(all); i++ {
		for x := range uint64(1) << width {
			if v := all[i].Join(lattice.Const(width, x)); !seen[v] {
				seen[v] = true
				all = append(all, listAll(v))
			}
		}
	}
	return all
})

// everyClass holds the constants, and each congruence class with a modulus up to
// 7 under each sign: whole, and cut to the numbers near zero.
var everyClass = cached(func(width int) (all []operand) {
	seen := map[lattice.Value]bool{}
	add := func(v lattice.Value) {
		if !seen[v] {
			seen[v] = true
			all = append(all, listAll(v))
		}
	}
	near := int64(1) << width / 4
	spans := []lattice.Value{
		lattice.Top(width), lattice.SignedRange(width, -near, near), lattice.SignedRange(width, 0, near),
	}
	for _, span := range spans {
		for modulus := uint64(3); modulus <= 7; modulus++ {
			for residue := range modulus {
				add(span.MeetCongruence(lattice.Unsigned, modulus, residue))
				add(span.MeetCongruence(lattice.Signed, modulus, residue))
			}
		}
	}
	for x := range uint64(1) << width {
		add(lattice.Const(width, x))
	}
	return all
})

// eachInput visits every choice of inputs from the family.
func (op *operation) eachInput(s size, from family, visit func(in []operand)) {
	in := make([]operand, len(op.in))
	var fill func(i int)
	fill = func(i int) {
		if i == len(in) {
			visit(in)
			return
		}
		for _, in[i] = range from(s.of(op.in[i])) {
			fill(i + 1)
		}
	}
	fill(0)
}

// randomWord favours corners: small numbers, shift counts, and the neighbours
// of the limits and of powers of two.
func randomWord(rng *rand.Rand, width int) uint64 {
	var x uint64
	switch nudge := rng.Uint64N(5) - 2; rng.IntN(6) {
	case 0:
		x = nudge
	case 1:
		x = 1<<(width-1) + nudge
	case 2:
		x = 1<<rng.IntN(width) + nudge
	case 3:
		x = rng.Uint64N(uint64(width) + 3)
	case 4:
		x = rng.Uint64() & ones(width) >> rng.IntN(width)
	default:
		x = rng.Uint64()
	}
	if rng.IntN(4) == 0 {
		x = -x
	}
	return x & ones(width)
}

// randomSet returns a set that holds x: a constant, bits, a range or a mixture.
func randomSet(rng *rand.Rand, width int, x uint64) lattice.Value {
	switch rng.IntN(8) {
	case 0:
		return lattice.Const(width, x)
	case 1, 2:
		return randomBits(rng, width, x)
	case 3, 4:
		return randomRange(rng, width, x)
	case 5:
		return withoutStride(lattice.Const(width, x).Join(lattice.Const(width, randomWord(rng, width))))
	}
	return randomBits(rng, width, x).Meet(randomRange(rng, width, x))
}

// randomStridedSet returns a set that holds x: a random set or a few members, met with a congruence.
func randomStridedSet(rng *rand.Rand, width int, x uint64) lattice.Value {
	set := randomSet(rng, width, x)
	modulus := [...]uint64{3, 3, 5, 6, 7, 9, 10, 12, 15, 63, 65, max(randomWord(rng, width), 1)}[rng.IntN(12)]
	if rng.IntN(2) == 0 {
		// Few members, even at a large width.
		below, above := lattice.Const(width, x-modulus*rng.Uint64N(9)), lattice.Const(width, x+modulus*rng.Uint64N(9))
		set = lattice.Const(width, x).Join(below).Join(above)
	}
	if s := signed(width, x); s < 0 && rng.IntN(2) == 0 {
		return set.MeetCongruence(lattice.Signed, modulus, modulus-(-uint64(s))%modulus)
	}
	return set.MeetCongruence(lattice.Unsigned, modulus, x&ones(width))
}

func randomBits(rng *rand.Rand, width int, x uint64) lattice.Value {
	unknown := randomWord(rng, width)
	if rng.IntN(2) == 0 {
		unknown = 0
		for range 1 + rng.IntN(4) {
			unknown |= 1 << rng.IntN(width)
		}
	}
	return lattice.FromBits(lattice.KnownBits(width, ^unknown, x))
}

func randomRange(rng *rand.Rand, width int, x uint64) lattice.Value {
	below, above := randomWord(rng, width), randomWord(rng, width)
	if rng.IntN(2) == 0 {
		below, above = rng.Uint64N(8), rng.Uint64N(8)
	}
	if rng.IntN(2) == 0 {
		x &= ones(width)
		return lattice.UnsignedRange(width, x-min(below, x), x+min(above, ^x))
	}
	s := signed(width, x)
	rank := uint64(s) ^ 1<<63
	return lattice.SignedRange(width, s-int64(min(below, rank)), s+int64(min(above, ^rank)))
}

// A run is one execution of a concrete function, as its operation sees it.
type run struct{ in, out words }

// execute returns the run on the given operands, or false if Go would panic.
func (op *operation) execute(s size, in words) (run, bool) {
	for i, r := range op.in {
		in[i] &= ones(s.of(r))
	}
	first, second, ok := op.concrete(s, in[0], in[1], in[2])
	if op.backward {
		in[len(op.in)-1] = first
		return run{in, in}, ok
	}
	return run{in, words{first, second}}, ok
}

func (op *operation) randomRun(rng *rand.Rand, s size) run {
	for {
		var in words
		for i, r := range op.in {
			in[i] = randomWord(rng, s.of(r))
		}
		if r, ok := op.execute(s, in); ok {
			return r
		}
	}
}

// randomInputs returns sets that hold the inputs of r.
func (op *operation) randomInputs(rng *rand.Rand, s size, r run) (in sets) {
	for i, role := range op.in {
		in[i] = randomSet(rng, s.of(role), r.in[i])
	}
	return in
}

// stridedInputs is randomInputs with a congruence on most of the sets.
func (op *operation) stridedInputs(rng *rand.Rand, s size, r run) sets {
	in := op.randomInputs(rng, s, r)
	for i, role := range op.in {
		if rng.IntN(4) != 0 {
			in[i] = randomStridedSet(rng, s.of(role), r.in[i])
		}
	}
	return in
}

// A sampler is randomInputs or stridedInputs.
type sampler func(op *operation, rng *rand.Rand, s size, r run) sets

var samplers = [...]sampler{(*operation).randomInputs, (*operation).stridedInputs}
