package prover

import (
	"math/bits"
	"slices"

	"github.com/bitlint/bitlint/lattice"
)

// A word is an integer whose bits, lowest first, are functions of the inputs.
type word []fn

func constant(width int, x uint64) word {
	w := make(word, width)
	for i := range w {
		w[i] = fn(x >> i & 1)
	}
	return w
}

func (w word) top() fn { return w[len(w)-1] }

// fill returns the bit that extends w.
func (w word) fill(sign lattice.Sign) fn {
	if sign == lattice.Signed {
		return w.top()
	}
	return never
}

func (w word) resize(width int, sign lattice.Sign) word {
	resized := slices.Repeat(word{w.fill(sign)}, width)
	copy(resized, w)
	return resized
}

func zip(x, y word, gate func(f, g fn) fn) word {
	w := make(word, len(x))
	for i := range w {
		w[i] = gate(x[i], y[i])
	}
	return w
}

func (d *diagram) invert(x word) word { return zip(x, x, func(f, _ fn) fn { return d.not(f) }) }

func (d *diagram) pick(condition fn, x, y word) word {
	return zip(x, y, func(f, g fn) fn { return d.choose(condition, f, g) })
}

func (d *diagram) add(x, y word, carry fn) (word, fn) {
	sum := make(word, len(x))
	for i := range sum {
		differ := d.xor(x[i], y[i])
		sum[i], carry = d.xor(differ, carry), d.choose(differ, carry, x[i])
	}
	return sum, carry
}

func (d *diagram) subtract(x, y word, borrow fn) (word, fn) {
	diff := make(word, len(x))
	for i := range diff {
		differ := d.xor(x[i], y[i])
		diff[i], borrow = d.xor(differ, borrow), d.choose(differ, y[i], borrow)
	}
	return diff, borrow
}

func (d *diagram) multiply(x, y word) word {
	zeros := func(w word) int {
		return len(w) - len(slices.DeleteFunc(slices.Clone(w), func(f fn) bool { return f == never }))
	}
	if zeros(x) > zeros(y) {
		x, y = y, x
	}
	product := make(word, len(x))
	for i, bit := range y {
		if bit != never && !d.exhausted() {
			product, _ = d.add(product, d.pick(bit, shifted(x, i, never), make(word, len(x))), never)
		}
	}
	return product
}

func (d *diagram) equal(x, y word) fn {
	same := always
	for i := range x {
		same = d.andNot(same, d.xor(x[i], y[i]))
	}
	return same
}

func (d *diagram) less(x, y word, sign lattice.Sign) fn {
	result := never
	for i := range x {
		decider := y[i]
		if sign == lattice.Signed && i == len(x)-1 {
			decider = x[i]
		}
		result = d.choose(d.xor(x[i], y[i]), decider, result)
	}
	return result
}

// shifted moves x left by n, or right if n is negative, and brings in fill.
func shifted(x word, n int, fill fn) word {
	w := slices.Repeat(word{fill}, len(x))
	if n >= 0 {
		copy(w[min(n, len(x)):], x)
	} else {
		copy(w, x[min(-n, len(x)):])
	}
	return w
}

// shift is a barrel shifter. direction is 1 for left and -1 for right.
func (d *diagram) shift(x, count word, direction int, fill fn) word {
	stages := min(bits.Len(uint(len(x)-1)), len(count))
	for stage, bit := range count[:stages] {
		x = d.pick(bit, shifted(x, direction<<stage, fill), x)
	}
	beyond := never
	for _, bit := range count[stages:] {
		beyond = d.or(beyond, bit)
	}
	return d.pick(beyond, slices.Repeat(word{fill}, len(x)), x)
}

// rotate needs a width that is a power of two.
func (d *diagram) rotate(x, count word) word {
	for stage, bit := range count[:min(bits.Len(uint(len(x)-1)), len(count))] {
		split := len(x) - 1<<stage
		x = d.pick(bit, slices.Concat(x[split:], x[:split]), x)
	}
	return x
}

// within returns the condition under which x is a member of v.
func (d *diagram) within(x word, v lattice.Value) fn {
	mask, value, ok := v.Bits().Known()
	if !ok {
		return never
	}
	width, result := len(x), always
	for i := range x {
		if mask>>i&1 != 0 {
			result = d.andNot(result, d.xor(x[i], fn(value>>i&1)))
		}
	}
	if v == lattice.FromBits(v.Bits()) {
		return result
	}
	inRange := never
	nonNegative, negative := v.Halves()
	for _, half := range [...]lattice.Value{nonNegative, negative} {
		if lo, hi := half.Unsigned(); !half.IsEmpty() {
			below := d.less(x, constant(width, lo), lattice.Unsigned)
			above := d.less(constant(width, hi), x, lattice.Unsigned)
			inRange = d.or(inRange, d.not(d.or(below, above)))
		}
	}
	return d.and(result, inRange)
}

// extreme returns the smallest or largest x, as unsigned, where care holds.
func (d *diagram) extreme(x word, care fn, largest bool) (result uint64) {
	for i, bit := range slices.Backward(x) {
		wanted := d.andNot
		if largest {
			wanted = d.and
		}
		narrowed := wanted(care, bit)
		if narrowed != never {
			care = narrowed
		}
		if (narrowed != never) == largest {
			result |= 1 << i
		}
	}
	return result
}

// describe returns the smallest Value that holds x wherever care holds. seen
// holds some of those values, and bound all of them; both only save work.
func (d *diagram) describe(x word, care fn, seen, bound lattice.Value) lattice.Value {
	width := len(x)
	var seenHalves, boundHalves [2]lattice.Value
	seenHalves[0], seenHalves[1] = seen.Halves()
	boundHalves[0], boundHalves[1] = bound.Halves()
	for i, half := range [...]fn{d.andNot(care, x.top()), d.and(care, x.top())} {
		if half == never {
			continue
		}
		lo, hi := seenHalves[i].Unsigned()
		least, most := boundHalves[i].Unsigned()
		if seenHalves[i].IsEmpty() || lo != least {
			lo = d.extreme(x, half, false)
		}
		if seenHalves[i].IsEmpty() || hi != most {
			hi = d.extreme(x, half, true)
		}
		seen = seen.Join(lattice.Const(width, lo)).Join(lattice.Const(width, hi))
	}
	z, o := seen.Bits().Z(), seen.Bits().O()
	for i, bit := range x {
		if z>>i&1 == 0 && d.andNot(care, bit) != never {
			z |= 1 << i
		}
		if o>>i&1 == 0 && d.and(care, bit) != never {
			o |= 1 << i
		}
	}
	umin, umax := seen.Unsigned()
	smin, smax := seen.Signed()
	return lattice.New(lattice.NewBits(width, z, o), umin, umax, smin, smax)
}
