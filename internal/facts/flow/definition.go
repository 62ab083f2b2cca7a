package flow

import (
	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// A definition collects what an atom's own operation says of it: each form is at most 0.
type definition struct {
	*relater
	id   ir.ID
	list []linear.Constraint
}

// appendDefinition adds what holds between an atom and its operands. The source of each is the atom, negated.
func (s *relater) appendDefinition(list []linear.Constraint, id ir.ID) []linear.Constraint {
	d, n := definition{s, id, list}, &s.Nodes[id]
	if _, isOperation := s.Operation(id); n.Op.IsPure() && !isOperation || !s.Tracks(n.X) {
		return list
	}
	self, x, y := atom(id), s.Form(n.X), s.Form(n.Y)
	switch n.Op {
	case ir.Min:
		d.atMost(self, x)
		d.atMost(self, y)
	case ir.Max:
		d.atMost(x, self)
		d.atMost(y, self)
	case ir.Div, ir.Shr:
		d.quotient(n)
	case ir.Rem:
		d.remainder(n)
	case ir.And, ir.AndNot, ir.Or, ir.Xor:
		d.logic(n)
	case ir.Offset:
		d.atMost(self.Offset(1), x)
	case ir.Cap:
		d.atMost(x, self)
	case ir.Runes:
		d.atMost(self, x)
		d.atMost(x, self.Times(longestRune))
	case ir.Text:
		d.atMost(x, self)
		d.atMost(self, x.Times(longestRune))
	default:
		d.arithmetic(n)
	}
	return d.list
}

const longestRune = 4

func (d *definition) atMost(a, b linear.Form) {
	if f := a.Minus(b); f.IsValid() {
		d.list = append(d.list, linear.Constraint{Form: f, Source: -int32(d.id)})
	}
}

// arithmetic takes an operation that may wrap.
func (d *definition) arithmetic(n *ir.Node) {
	if exact := d.unwrapped(d.id); exact.IsValid() {
		upward, downward := d.mayWrap(d.id, exact)
		if exact = d.expand(exact); !downward {
			d.atMost(atom(d.id), exact)
		}
		if !upward {
			d.atMost(exact, atom(d.id))
		}
		return
	}
	if n.Op != ir.Mul || !d.isNonNegative(n.X) || !d.isNonNegative(n.Y) || !d.isPlainlySafe(d.id) {
		return
	}
	for _, operand := range [...]ir.ID{n.X, n.Y} {
		other := d.rangeOf(linear.Var(n.Other(operand)))
		if other.Lo.Sign() > 0 {
			d.atMost(d.Form(operand).Times(clamp(other.Lo)), atom(d.id))
		}
		if other.Hi.IsWithin(largestShift) {
			d.atMost(atom(d.id), d.Form(operand).Times(clamp(other.Hi)))
		}
	}
}

// mayWrap says whether a node's true value can be above, or below, what the node holds here.
func (s *relater) mayWrap(id ir.ID, unwrapped linear.Form) (upward, downward bool) {
	exact, held, period := s.span(unwrapped), s.rangeOf(linear.Var(id)), linear.Power(s.Width(id))
	return !exact.Hi.Minus(held.Lo).Less(period), !held.Hi.Minus(exact.Lo).Less(period)
}

// clamp returns the nearest factor that is not negative.
func clamp(k linear.Int) int64 {
	return int64(linear.Min(linear.Max(k, linear.Int{}), linear.Signed(linear.LargestFactor)).Pattern())
}

func (d *definition) quotient(n *ir.Node) {
	self, x, y := atom(d.id), d.Form(n.X), d.rangeOf(linear.Var(n.Y))
	least := clamp(y.Lo)
	isFixed := y.Lo == y.Hi && y.Lo == linear.Signed(least)
	if n.Op == ir.Shr {
		isFixed, least = isFixed && least <= largestShift, 1<<min(least, largestShift)
	} else if y.Lo.Sign() < 0 {
		return
	}
	least = max(least, 1) // a divisor of 0 has panicked
	product := self.Times(least)
	if isRoundedDown := d.isNonNegative(n.X) || n.Op == ir.Shr && isFixed; isRoundedDown {
		d.atMost(product, x)
	} else if isFixed {
		d.atMost(product, x.Offset(least-1))
	}
	if isFixed {
		d.atMost(x, product.Offset(least-1))
	}
}

func (d *definition) remainder(n *ir.Node) {
	if d.isNonNegative(n.X) {
		d.atMost(atom(d.id), d.Form(n.X))
	}
	if d.isNonNegative(n.Y) && !d.IsConst(n.Y) {
		d.atMost(atom(d.id).Offset(1), d.Form(n.Y))
	}
}

func (d *definition) logic(n *ir.Node) {
	self := atom(d.id)
	if (n.Op == ir.Or || n.Op == ir.Xor) && d.isNonNegative(n.X) && d.isNonNegative(n.Y) {
		d.atMost(self, d.Form(n.X).Plus(d.Form(n.Y)))
	}
	for _, operand := range [...]ir.ID{n.X, n.Y} {
		if d.IsConst(operand) || n.Op == ir.Xor || n.Op == ir.AndNot && operand != n.X {
			continue
		}
		// The operation only sets, or only clears, some bits of the operand. Unless the sign is among them, that is a sum.
		own, other := d.get(operand).Bits(), d.get(n.Other(operand)).Bits()
		changed, smaller, larger := own.O()&other.Z(), self, d.Form(operand)
		switch n.Op {
		case ir.AndNot:
			changed = own.O() & other.O()
		case ir.Or:
			changed, smaller, larger = own.Z()&other.O(), larger, smaller
		}
		if d.Sign(d.id) == lattice.Unsigned || changed>>(d.Width(d.id)-1) == 0 {
			if d.atMost(smaller, larger); changed <= linear.LargestFactor {
				d.atMost(larger, smaller.Offset(int64(changed)))
			}
		}
	}
}
