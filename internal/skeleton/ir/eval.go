package ir

import (
	"math/bits"

	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

// Ones returns a word with its low width bits set.
func Ones(width int) uint64 { return ^uint64(0) >> (64 - width) }

// Extend widens a bit pattern to 64 bits as its sign demands.
func Extend(x uint64, width int, sign lattice.Sign) uint64 {
	if sign == lattice.Signed {
		return uint64(int64(x<<(64-width)) >> (64 - width))
	}
	return x
}

// Eval runs the operation on bit patterns. It fails where Go would panic or
// leaves the result undefined.
func (o Operation) Eval(x, y, z uint64) (result uint64, ok bool) {
	x, y = Extend(x, o.XWidth, o.XSign), Extend(y, max(o.YWidth, 1), o.YSign)
	switch {
	case (o.Op == Div || o.Op == Rem) && y == 0,
		(o.Op == Shl || o.Op == Shr) && o.YSign == lattice.Signed && int64(y) < 0,
		z > 1:
		return 0, false
	case o.Op.IsComparison():
		return BoolBit(o.compare(x, y)), true
	}
	return o.compute(x, y, z) & Ones(o.Width), true
}

func (o Operation) less(x, y uint64) bool {
	if o.XSign == lattice.Signed {
		return int64(x) < int64(y)
	}
	return x < y
}

func (o Operation) compare(x, y uint64) bool {
	switch o.Op {
	case Eq:
		return x == y
	case Ne:
		return x != y
	case Lt:
		return o.less(x, y)
	case Le:
		return !o.less(y, x)
	case Gt:
		return o.less(y, x)
	}
	return !o.less(x, y)
}

func (o Operation) compute(x, y, z uint64) uint64 {
	if o.Sign == lattice.Signed {
		switch o.Op {
		case Div:
			return uint64(int64(x) / int64(y))
		case Rem:
			return uint64(int64(x) % int64(y))
		case Shr:
			return uint64(int64(x) >> y)
		}
	}
	switch o.Op {
	case Add, Sum:
		return x + y + z
	case Sub, Diff:
		return x - y - z
	case Mul:
		return x * y
	case Div:
		return x / y
	case Rem:
		return x % y
	case And:
		return x & y
	case Or:
		return x | y
	case Xor:
		return x ^ y
	case AndNot:
		return x &^ y
	case Shl:
		return x << y
	case Shr:
		return x >> y
	case Rotate:
		n := y % uint64(o.Width)
		return x<<n | x&Ones(o.Width)>>(uint64(o.Width)-n)
	case Min, Max:
		if o.less(x, y) != (o.Op == Min) {
			return y
		}
	case MulHigh:
		high, low := bits.Mul64(x, y)
		return high<<(64-o.Width) | low>>o.Width
	case Carry:
		sum, carry := bits.Add64(x, y, z)
		return carry | sum>>o.Width
	case Borrow:
		_, borrow := bits.Sub64(x, y, z)
		return borrow
	case Neg:
		return -x
	case Not:
		return ^x
	}
	return x
}

// Overflows reports whether the operation overflows on these bit patterns.
func (o Operation) Overflows(x, y uint64) bool {
	return o.Overflow(lattice.Const(o.XWidth, x), lattice.Const(max(o.YWidth, 1), y)) == transfer.Certain
}

// BoolBit returns a truth value as a bit pattern.
func BoolBit(b bool) uint64 {
	if b {
		return 1
	}
	return 0
}
