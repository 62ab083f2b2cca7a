package ir

import (
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

// An Operation is a pure operator with its types settled.
type Operation struct {
	Op Op
	// Width and Sign describe the result.
	Width int
	Sign  lattice.Sign
	// The rest describe the operands.
	XWidth, YWidth int
	XSign, YSign   lattice.Sign
}

// count leaves out the negative counts of a shift, which panic.
func (o Operation) count(y lattice.Value) lattice.Value {
	if o.YSign == lattice.Signed {
		y, _ = y.Halves()
	}
	return y
}

// Apply returns the operation's result. Operands that it lacks are ignored.
func (o Operation) Apply(x, y, z lattice.Value) lattice.Value {
	switch o.Op {
	case Add:
		return transfer.Add(x, y)
	case Sub:
		return transfer.Sub(x, y)
	case Mul:
		return transfer.Mul(x, y)
	case Div:
		return transfer.Div(x, y, o.Sign)
	case Rem:
		return transfer.Rem(x, y, o.Sign)
	case And:
		return transfer.And(x, y)
	case Or:
		return transfer.Or(x, y)
	case Xor:
		return transfer.Xor(x, y)
	case AndNot:
		return transfer.AndNot(x, y)
	case Shl:
		return transfer.Shl(x, o.count(y))
	case Shr:
		return transfer.Shr(x, o.count(y), o.Sign)
	case Rotate:
		return transfer.RotateLeft(x, y)
	case Min:
		return transfer.Min(x, y, o.Sign)
	case Max:
		return transfer.Max(x, y, o.Sign)
	case MulHigh:
		return transfer.MulHigh(x, y)
	case Sum, Carry, Diff, Borrow:
		return o.withCarry(x, y, z)
	case Eq:
		return transfer.Equal(x, y)
	case Ne:
		return transfer.Not(transfer.Equal(x, y))
	case Lt:
		return transfer.Less(x, y, o.XSign)
	case Gt:
		return transfer.Less(y, x, o.XSign)
	case Le:
		return transfer.Not(transfer.Less(y, x, o.XSign))
	case Ge:
		return transfer.Not(transfer.Less(x, y, o.XSign))
	case Neg:
		return transfer.Neg(x)
	case Not:
		return transfer.Not(x)
	case Convert:
		return transfer.Convert(x, o.XSign, o.Width)
	}
	return lattice.Top(o.Width)
}

func (o Operation) withCarry(x, y, z lattice.Value) lattice.Value {
	isFlag := o.Op == Carry || o.Op == Borrow
	// math/bits leaves the result undefined for a carry above 1.
	if _, most := z.Unsigned(); most > 1 {
		if isFlag {
			return lattice.UnsignedRange(o.Width, 0, 1)
		}
		return lattice.Top(o.Width)
	}
	operate := transfer.AddCarry
	if o.Op == Diff || o.Op == Borrow {
		operate = transfer.SubBorrow
	}
	result, flag := operate(x, y, transfer.Convert(z, lattice.Unsigned, 1))
	if isFlag {
		return transfer.Convert(flag, lattice.Unsigned, o.Width)
	}
	return result
}

// Narrow returns x and y without members that cannot give a value in result.
func (o Operation) Narrow(result, x, y lattice.Value) (lattice.Value, lattice.Value) {
	switch o.Op {
	case Add:
		return transfer.AddBackward(result, x, y)
	case Sub:
		return transfer.SubBackward(result, x, y)
	case Mul:
		return transfer.MulBackward(result, x, y)
	case Div:
		return transfer.DivBackward(result, x, y, o.Sign), y
	case Rem:
		return transfer.RemBackwardUnder(result, x, y, o.Sign), y
	case And:
		return transfer.AndBackward(result, x, y)
	case Or:
		return transfer.OrBackward(result, x, y)
	case Xor:
		return transfer.XorBackward(result, x, y)
	case AndNot:
		return transfer.AndNotBackward(result, x, y)
	case Shl:
		return transfer.ShlBackward(result, x, o.count(y)), y
	case Shr:
		return transfer.ShrBackward(result, x, o.count(y), o.Sign), y
	case Min, Max:
		return o.beyond(result, x), o.beyond(result, y)
	case Eq:
		return transfer.EqualBackward(result, x, y)
	case Ne:
		return transfer.EqualBackward(transfer.Not(result), x, y)
	case Lt:
		return transfer.LessBackward(result, x, y, o.XSign)
	case Ge:
		return transfer.LessBackward(transfer.Not(result), x, y, o.XSign)
	case Gt, Le:
		o.Op = o.Op.Mirror()
		y, x = o.Narrow(result, y, x)
	case Neg:
		x = x.Meet(transfer.Neg(result))
	case Not:
		x = x.Meet(transfer.Not(result))
	case Convert:
		x = transfer.ConvertBackward(result, x, o.XSign)
	}
	return x, y
}

// beyond narrows an operand of min or max, which is never past the result.
func (o Operation) beyond(result, x lattice.Value) lattice.Value {
	order := Operation{Op: Ge, XSign: o.Sign}
	if o.Op == Max {
		order.Op = Le
	}
	x, _ = order.Narrow(lattice.Const(1, 1), x, result)
	return x
}

// CanOverflow reports whether op has results that its type cannot hold.
func (op Op) CanOverflow() bool {
	switch op {
	case Add, Sub, Mul, Div, Shl, Neg, Convert:
		return true
	}
	return false
}

// Overflow says whether the true result can fail to fit the type.
func (o Operation) Overflow(x, y lattice.Value) transfer.Overflow {
	switch o.Op {
	case Add:
		return transfer.AddOverflow(x, y, o.Sign)
	case Sub:
		return transfer.SubOverflow(x, y, o.Sign)
	case Mul:
		return transfer.MulOverflow(x, y, o.Sign)
	case Div:
		return transfer.DivOverflow(x, y, o.Sign)
	case Shl:
		return transfer.ShlOverflow(x, o.count(y), o.Sign)
	case Neg:
		return transfer.NegOverflow(x, o.Sign)
	case Convert:
		return transfer.ConvertOverflow(x, o.XSign, o.Width, o.Sign)
	}
	return transfer.Impossible
}
