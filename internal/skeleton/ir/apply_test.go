package ir

import (
	"math/bits"
	"math/rand/v2"
	"testing"

	"github.com/bitlint/bitlint/lattice"
)

func TestEvalMatchesGo(t *testing.T) {
	truth := func(b bool) int8 { return int8(BoolBit(b)) }
	real := map[Op]func(x, y int8) int8{
		Add: func(x, y int8) int8 { return x + y }, Sub: func(x, y int8) int8 { return x - y },
		Mul: func(x, y int8) int8 { return x * y }, Div: func(x, y int8) int8 { return x / y },
		Rem: func(x, y int8) int8 { return x % y }, AndNot: func(x, y int8) int8 { return x &^ y },
		Shl: func(x, y int8) int8 { return x << y }, Shr: func(x, y int8) int8 { return x >> y },
		Min: func(x, y int8) int8 { return min(x, y) }, Max: func(x, y int8) int8 { return max(x, y) },
		Lt: func(x, y int8) int8 { return truth(x < y) }, Ge: func(x, y int8) int8 { return truth(x >= y) },
		Rotate: func(x, y int8) int8 { return int8(bits.RotateLeft8(uint8(x), int(y))) },
	}
	for op, f := range real {
		o := Operation{op, 8, lattice.Signed, 8, 8, lattice.Signed, lattice.Signed}
		for pair := range uint64(1 << 16) {
			x, y := pair>>8, pair&0xff
			panics := (op == Div || op == Rem) && y == 0 || (op == Shl || op == Shr) && int8(y) < 0
			if got, ok := o.Eval(x, y, 0); ok == panics || ok && int8(got) != f(int8(x), int8(y)) {
				t.Fatalf("operator %d on %d and %d gives %d, %t", op, int8(x), int8(y), int8(got), ok)
			}
		}
	}
}

// Apply must hold every result of Eval, and Narrow every operand that gives it.
func TestApplyAndNarrowAreSound(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 60_000 {
		width, sign := 8<<r.IntN(4), lattice.Sign(r.IntN(2))
		o := Operation{Add + Op(r.IntN(int(Convert-Add)+1)), width, sign, width, width, sign, sign}
		switch {
		case o.Op.IsComparison():
			o.Width, o.Sign = 1, lattice.Unsigned
		case o.Op == Convert:
			o.Width = 8 << r.IntN(4)
		case MulHigh <= o.Op && o.Op <= Borrow:
			o.Sign, o.XSign, o.YSign = lattice.Unsigned, lattice.Unsigned, lattice.Unsigned
		}
		pick := func(width int) uint64 { return uint64(int64(r.Uint64())>>r.IntN(64)) & Ones(width) }
		around := func(width int, x uint64) lattice.Value {
			if r.IntN(3) == 0 {
				return lattice.Top(width).MeetCongruence(lattice.Unsigned, 2+r.Uint64N(14), x)
			}
			return lattice.Const(width, x).Join(lattice.Const(width, pick(width)))
		}
		x, y, z := pick(width), pick(width), uint64(0)
		if Sum <= o.Op && o.Op <= Borrow {
			z = r.Uint64() & 1
		}
		result, ok := o.Eval(x, y, z)
		if !ok {
			continue
		}
		xs, ys := around(width, x), around(width, y)
		if got := o.Apply(xs, ys, lattice.Const(width, z)); !got.Contains(result) {
			t.Fatalf("%+v on %v and %v gives %v, without %d", o, xs, ys, got, result)
		}
		if nx, ny := o.Narrow(around(o.Width, result), xs, ys); !nx.Contains(x) || !ny.Contains(y) {
			t.Fatalf("%+v narrows to %v and %v, without %d and %d", o, nx, ny, x, y)
		}
	}
}

func TestOperatorsCarryCongruences(t *testing.T) {
	for _, sign := range []lattice.Sign{lattice.Unsigned, lattice.Signed} {
		operation := func(op Op) Operation { return Operation{op, 64, sign, 64, 64, sign, sign} }
		constant := func(c uint64) lattice.Value { return lattice.Const(64, c) }
		apply := func(op Op, x lattice.Value, c uint64) lattice.Value {
			return operation(op).Apply(x, constant(c), lattice.Value{})
		}
		narrow := func(op Op, result, x lattice.Value, c uint64) lattice.Value {
			x, _ = operation(op).Narrow(result, x, constant(c))
			return x
		}
		small := Operation{Op: Convert, Width: 64, XSign: sign}.Apply(lattice.Top(16), lattice.Value{}, lattice.Value{})
		sixes := apply(Mul, small, 6)
		multiples := func(m uint64) lattice.Value { return lattice.Top(64).MeetCongruence(sign, m, 0) }
		for _, c := range []struct {
			name             string
			got              lattice.Value
			modulus, residue uint64
		}{
			{"i*6", sixes, 6, 0},
			{"i*6 + 4", apply(Add, sixes, 4), 6, 4},
			{"i*6 << 2", apply(Shl, sixes, 2), 24, 0},
			{"i*6 >> 1", apply(Shr, sixes, 1), 3, 0},
			{"i*6 / 2", apply(Div, sixes, 2), 3, 0},
			{"i*6 % 3", apply(Rem, sixes, 3), 0, 0},
			{"i*6 % 9", apply(Rem, sixes, 9), 3, 0},
			{"n*6, which may wrap", apply(Mul, lattice.Top(64), 6), 2, 0},
			{"n if n%3 == 0", narrow(Rem, constant(0), lattice.Top(64), 3), 3, 0},
			{"n if n%10 == 7", narrow(Rem, constant(7), lattice.Top(64), 10), 10, 7},
			{"i if (i+1)%3 == 0", narrow(Add, multiples(3), small, 1), 3, 2},
			{"i if i*2%3 == 0", narrow(Mul, multiples(3), small, 2), 3, 0},
			{"i if i<<2%3 == 0", narrow(Shl, multiples(3), small, 2), 3, 0},
		} {
			if m, r := c.got.Congruence(sign); m != c.modulus || r != c.residue {
				t.Errorf("under sign %d, %s is %d modulo %d, want %d modulo %d", sign, c.name, r, m, c.residue, c.modulus)
			}
		}
	}
}
