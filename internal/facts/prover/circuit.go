package prover

import (
	"math/bits"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// A circuit is a graph with every bit of every term as a diagram.
type circuit struct {
	*diagram
	graph Graph
	words []word
	// care holds for the inputs that the graph allows.
	care fn
}

// newCircuit builds all terms but skip, whose value is not needed.
func newCircuit(d *diagram, g Graph, skip int) *circuit {
	c := &circuit{diagram: d, graph: g, words: make([]word, len(g)), care: always}
	levels := g.levels()
	for i := range g {
		t := &g[i]
		switch {
		case i == skip:
			continue
		case t.isInput():
			c.words[i] = c.input(t.Known, levels[i])
		default:
			c.words[i] = c.operate(t)
		}
		if t.isInput() || t.Assumed {
			c.care = c.and(c.care, c.within(c.words[i], t.Known))
		}
	}
	return c
}

func (c *circuit) input(known lattice.Value, level int32) word {
	mask, value, _ := known.Bits().Known()
	w := constant(known.Width(), value)
	for i := range w {
		if mask>>i&1 == 0 {
			w[i] = c.decide(level-int32(i*len(c.graph)), never, always)
		}
	}
	return w
}

func (c *circuit) operands(t *Term) (x, y word, carry fn) {
	x = c.words[t.X]
	if t.Y != Absent {
		y = c.words[t.Y]
	}
	if t.Z != Absent {
		carry = c.words[t.Z][0]
	}
	// A negative count panics, so nothing after it sees those inputs.
	if (t.Op == ir.Shl || t.Op == ir.Shr) && t.YSign == lattice.Signed {
		c.care = c.andNot(c.care, y.top())
	}
	return x, y, carry
}

func (c *circuit) operate(t *Term) word {
	x, y, carry := c.operands(t)
	if t.Op.IsComparison() {
		return word{c.compare(t, x, y)}
	}
	switch t.Op {
	case ir.Add, ir.Sum, ir.Carry:
		sum, out := c.add(x, y, carry)
		return resultOrFlag(t.Op == ir.Carry, sum, out)
	case ir.Sub, ir.Diff, ir.Borrow:
		diff, out := c.subtract(x, y, carry)
		return resultOrFlag(t.Op == ir.Borrow, diff, out)
	case ir.Neg:
		diff, _ := c.subtract(make(word, len(x)), x, never)
		return diff
	case ir.Mul:
		return c.multiply(x, y)
	case ir.Div, ir.Rem:
		return c.divide(t, x)
	case ir.And:
		return zip(x, y, c.and)
	case ir.Or:
		return zip(x, y, c.or)
	case ir.Xor:
		return zip(x, y, c.xor)
	case ir.AndNot:
		return zip(x, y, c.andNot)
	case ir.Not:
		return c.invert(x)
	case ir.Shl:
		return c.shift(x, y, 1, never)
	case ir.Shr:
		return c.shift(x, y, -1, x.fill(t.Sign))
	case ir.Rotate:
		return c.rotate(x, y.resize(64, t.YSign))
	case ir.Min:
		return c.pick(c.less(x, y, t.Sign), x, y)
	case ir.Max:
		return c.pick(c.less(x, y, t.Sign), y, x)
	}
	return x.resize(t.Width, t.XSign)
}

func resultOrFlag(wantFlag bool, result word, flag fn) word {
	if wantFlag {
		return word{flag}.resize(len(result), lattice.Unsigned)
	}
	return result
}

func (c *circuit) compare(t *Term, x, y word) fn {
	switch t.Op {
	case ir.Eq:
		return c.equal(x, y)
	case ir.Ne:
		return c.not(c.equal(x, y))
	case ir.Lt:
		return c.less(x, y, t.XSign)
	case ir.Gt:
		return c.less(y, x, t.XSign)
	case ir.Le:
		return c.not(c.less(y, x, t.XSign))
	}
	return c.not(c.less(x, y, t.XSign))
}

// divide handles a divisor that is a positive power of two.
func (c *circuit) divide(t *Term, x word) word {
	divisor, _ := c.graph[t.Y].Known.Const()
	n, width := bits.TrailingZeros64(divisor), len(x)
	// Adding divisor-1 to a negative number makes the shift round toward zero.
	biased, _ := c.add(x, c.pick(x.fill(t.Sign), constant(width, divisor-1), make(word, width)), never)
	quotient := shifted(biased, -n, biased.fill(t.Sign))
	if t.Op == ir.Div {
		return quotient
	}
	remainder, _ := c.subtract(x, shifted(quotient, n, never), never)
	return remainder
}

// overflow returns the condition under which t overflows.
func (c *circuit) overflow(t *Term) fn {
	x, y, _ := c.operands(t)
	wide := t.Width + 1
	var exact word
	switch t.Op {
	case ir.Add:
		exact, _ = c.add(x.resize(wide, t.Sign), y.resize(wide, t.Sign), never)
	case ir.Sub:
		exact, _ = c.subtract(x.resize(wide, t.Sign), y.resize(wide, t.Sign), never)
	case ir.Neg:
		exact, _ = c.subtract(make(word, wide), x.resize(wide, t.Sign), never)
	case ir.Mul:
		exact = c.multiply(x.resize(2*t.Width, t.Sign), y.resize(2*t.Width, t.Sign))
	case ir.Convert:
		exact = x.resize(max(len(x)+1, wide), t.XSign)
	case ir.Shl:
		result := c.shift(x, y, 1, never)
		return c.not(c.equal(x, c.shift(result, y, -1, result.fill(t.Sign))))
	case ir.Div:
		if t.Sign == lattice.Signed {
			return c.and(c.equal(x, constant(t.Width, 1<<(t.Width-1))), c.equal(y, constant(t.Width, ir.Ones(t.Width))))
		}
		return never
	default:
		return never
	}
	return c.not(c.equal(exact, exact[:t.Width].resize(len(exact), t.Sign)))
}

// example returns the values of some terms for one input that makes f hold.
func (c *circuit) example(f fn, terms ...int) []uint64 {
	set := c.satisfy(f)
	values := make([]uint64, len(terms))
	for i, term := range terms {
		if term == Absent {
			continue
		}
		for position, bit := range c.words[term] {
			if c.holds(bit, set) {
				values[i] |= 1 << position
			}
		}
	}
	return values
}
