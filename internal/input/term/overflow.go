package term

import (
	"math/big"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// Overflows returns whether the true result of an operation does not fit its type.
// For a signed 64-bit product it misses those with a negative factor.
func (p *Path) Overflows(t *Term) *Term {
	switch {
	case t.Op == ir.Convert:
		return p.outside(t.X, t)
	case t.Op == ir.Shl && t.Y.IsConst() && t.Y.Value > 0 && t.Y.Value < uint64(t.Width):
		// As a range, this is quick to refute.
		return p.outside(t.X, Const(t.Width-int(t.Y.Value), t.Sign, 0))
	case t.Op == ir.Shl:
		return p.Apply(ir.Ne, p.Apply(ir.Shr, t, t.Y), t.X)
	case t.Op != ir.Add && t.Op != ir.Sub && t.Op != ir.Mul:
		return Bool(false)
	case t.Op == ir.Sub && t.Sign == lattice.Unsigned:
		return p.Apply(ir.Lt, t.X, t.Y)
	case t.Width < 64:
		return p.outside(p.Apply(t.Op, p.Convert(t.X, 64, t.Sign), p.Convert(t.Y, 64, t.Sign)), t)
	case t.Op == ir.Mul:
		return p.productOverflows(t)
	case t.Sign == lattice.Unsigned:
		return p.Apply(ir.Gt, t.X, p.Not(t.Y))
	}
	// The operands pull one way, and the result has the other sign.
	pull := t.Y
	if t.Op == ir.Sub {
		pull = p.Not(pull)
	}
	return p.IsNegative(p.Apply(ir.And, p.Apply(ir.Xor, t, t.X), p.Apply(ir.Xor, t, pull)))
}

// IsNegative returns whether t is below zero.
func (p *Path) IsNegative(t *Term) *Term {
	if t.Sign == lattice.Unsigned {
		return Bool(false)
	}
	return p.Apply(ir.Lt, t, t.Like(0))
}

// outside returns whether a number does not fit the type of like.
func (p *Path) outside(x, like *Term) *Term {
	below, above := Bool(false), Bool(false)
	top := ir.Ones(like.Width) >> like.Sign
	if top < ir.Ones(x.Width)>>x.Sign {
		above = p.Apply(ir.Gt, x, x.Like(int64(top)))
	}
	if like.Sign == lattice.Unsigned {
		below = p.IsNegative(x)
	} else if x.Sign == lattice.Signed && like.Width < x.Width {
		below = p.Apply(ir.Lt, x, x.Like(^int64(top)))
	}
	return p.Apply(ir.Or, above, below)
}

func (p *Path) productOverflows(t *Term) *Term {
	high := p.Apply(ir.MulHigh, p.Convert(t.X, 64, lattice.Unsigned), p.Convert(t.Y, 64, lattice.Unsigned))
	isLarge := p.Apply(ir.Or, p.Apply(ir.Ne, high, high.Like(0)), p.IsNegative(t))
	return p.Apply(ir.And, isLarge, p.Not(p.Apply(ir.Or, p.IsNegative(t.X), p.IsNegative(t.Y))))
}

// Meant returns what t would be if the operation at had kept its true result,
// and so had all arithmetic on that. It is nil if t is not made from at.
// A mask, or a conversion that does not widen, cuts the true result as it does the wrapped one.
func (t *Term) Meant(at *Term) *big.Int {
	if t == nil || t.X == nil {
		return nil
	}
	x, y := t.X.Meant(at), t.Y.Meant(at)
	if t != at && x == nil && y == nil {
		return nil
	}
	if x == nil {
		x = t.X.Big()
	}
	if y == nil && t.Y != nil {
		y = t.Y.Big()
	}
	if t.Op == ir.Or && at.Op == ir.Shl { // it fills the room that the shift has made
		return new(big.Int).Or(x, y)
	}
	if result := t.exactly(x, y); result != nil && (t == at || t.Op != ir.Convert || t.Width > t.XWidth) {
		return result
	}
	return t.Big()
}

// exactly returns nil for an operation that is about bits and not numbers.
func (t *Term) exactly(x, y *big.Int) *big.Int {
	const longestShift = 128
	isCount := y != nil && y.IsUint64() && y.Uint64() < longestShift
	z := new(big.Int)
	switch {
	case t.Op == ir.Convert:
		return x
	case t.Op == ir.Add:
		return z.Add(x, y)
	case t.Op == ir.Sub:
		return z.Sub(x, y)
	case t.Op == ir.Mul:
		return z.Mul(x, y)
	case t.Op == ir.Div && y.Sign() != 0:
		return z.Quo(x, y)
	case t.Op == ir.Rem && y.Sign() != 0 && t.X.Big().Sign() < 0: // otherwise it is a ring's
		return z.Rem(x, y)
	case t.Op == ir.Shl && isCount:
		return z.Lsh(x, uint(y.Uint64()))
	case t.Op == ir.Shr && isCount && t.X.Op != ir.Shl:
		return z.Rsh(x, uint(y.Uint64()))
	case t.roundsDown():
		return z.Sub(x, z.Sub(t.X.Big(), t.Big()))
	}
	return nil
}

// roundsDown recognises x &^ 3, which aligns a number and cuts off no high bit.
func (t *Term) roundsDown() bool {
	const largestAlignment = 1 << 6
	if t.Op != ir.And && t.Op != ir.AndNot || !t.Y.IsConst() {
		return false
	}
	cleared := t.Y.Value
	if t.Op == ir.And {
		cleared ^= ir.Ones(t.Width)
	}
	return cleared > 0 && cleared < largestAlignment && cleared&(cleared+1) == 0
}
