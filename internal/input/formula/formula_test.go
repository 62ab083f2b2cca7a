package formula

import (
	"go/types"
	"math/rand/v2"
	"testing"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

var (
	int8Type    = ir.TypeOf(types.Typ[types.Int8])
	numberTypes = []ir.Type{Byte, int8Type, ir.TypeOf(types.Typ[types.Uint16]), Int, Int, ir.TypeOf(types.Typ[types.Uint])}
	operators   = []ir.Op{ir.Add, ir.Add, ir.Sub, ir.Sub, ir.Mul, ir.And, ir.Or, ir.Xor, ir.Min, ir.Max}
	comparisons = []ir.Op{ir.Eq, ir.Ne, ir.Lt, ir.Le, ir.Gt, ir.Ge}
)

// A twin is a formula, and what its operations give one by one, without the builder's shortcuts.
type twin struct {
	*Expr
	value func(args [2]uint64) uint64
}

type maker struct {
	*Builder
	*rand.Rand
}

func (m maker) applied(op ir.Op, x, y twin) twin {
	t := x.Type
	if op.IsComparison() {
		t = Bool
	}
	o := m.operation(key{Op: op, Type: t, X: x.Expr, Y: y.Expr})
	return twin{m.Apply(op, x.Expr, y.Expr), func(args [2]uint64) uint64 {
		result, _ := o.Eval(x.value(args), y.value(args), 0)
		return result
	}}
}

func (m maker) converted(x twin, t ir.Type) twin {
	from := x.Type
	return twin{m.Convert(x.Expr, t), func(args [2]uint64) uint64 {
		return ir.Extend(x.value(args), m.Width(from), from.Sign) & ir.Ones(m.Width(t))
	}}
}

func (m maker) constant(t ir.Type, n int) twin {
	return twin{m.Constant(t, uint64(n)), func([2]uint64) uint64 { return uint64(n) & ir.Ones(m.Width(t)) }}
}

func (m maker) number(t ir.Type, depth int) twin {
	switch choice := m.IntN(8); {
	case depth == 0 && choice < 3:
		return m.constant(t, m.IntN(9)-2)
	case depth == 0:
		index := choice % 2
		return m.converted(twin{m.Parameter(index, [...]ir.Type{Byte, int8Type}[index], false), func(args [2]uint64) uint64 {
			return args[index]
		}}, t)
	case choice == 0:
		return m.converted(m.number(numberTypes[m.IntN(len(numberTypes))], depth-1), t)
	case choice == 1:
		return m.applied([]ir.Op{ir.Shl, ir.Shr, ir.Div, ir.Rem}[m.IntN(4)], m.number(t, depth-1), m.constant(t, 1+m.IntN(7)))
	}
	return m.applied(operators[m.IntN(len(operators))], m.number(t, depth-1), m.number(t, m.IntN(depth)))
}

func (b *Builder) evaluate(e *Expr, args [2]uint64) uint64 {
	switch e.Kind {
	case Const:
		return e.Number & ir.Ones(b.Width(e.Type))
	case Param:
		return args[e.Number]
	}
	var y uint64
	if e.Y != nil {
		y = b.evaluate(e.Y, args)
	}
	result, _ := b.Operation(e).Eval(b.evaluate(e.X, args), y, 0)
	return result
}

func (b *Builder) integer(e *Expr, args [2]uint64) linear.Int {
	pattern := ir.Extend(b.evaluate(e, args), b.Width(e.Type), e.Type.Sign)
	if e.Type.Sign == lattice.Signed {
		return linear.Signed(int64(pattern))
	}
	return linear.Unsigned(pattern)
}

// TestNumbersAgainstBruteForce takes every byte for one parameter, and a spread with both ends for the other.
func TestNumbersAgainstBruteForce(t *testing.T) {
	for seed := range uint64(1500) {
		m := maker{NewBuilder(32 << (seed % 2)), rand.New(rand.NewPCG(seed, 0))}
		e := m.number(numberTypes[m.IntN(len(numberTypes))], 1+m.IntN(3))
		if seed%5 == 0 {
			e = m.applied(comparisons[m.IntN(len(comparisons))], e, m.number(e.Type, 1))
		}
		form := m.Form(e.Expr)
		for first := range uint64(256) {
			for _, second := range [...]uint64{0, 1, 0x2b, 0x7f, 0x80, 0xff} {
				args := [2]uint64{first, second}
				if got, want := m.evaluate(e.Expr, args), e.value(args); got != want {
					t.Fatalf("seed %d, %v: the formula gives %#x, and its operations %#x", seed, args, got, want)
				}
				value := m.integer(e.Expr, args)
				exact := linear.Range{Lo: value, Hi: value}
				sum := form.Span(func(v linear.Var) linear.Range {
					atom := m.integer(m.Atom(v), args)
					return linear.Range{Lo: atom, Hi: atom}
				})
				if !e.Span.Covers(exact) || sum != exact {
					t.Fatalf("seed %d, %v: it is %v, its span %v and its form %v", seed, args, value, e.Span, sum)
				}
			}
		}
	}
}

func TestSubstitutedConstantsFold(t *testing.T) {
	for seed := range uint64(2000) {
		m := maker{NewBuilder(64), rand.New(rand.NewPCG(seed, 1))}
		e, args, caller := m.number(numberTypes[m.IntN(len(numberTypes))], 3), [2]uint64{m.Uint64N(256), m.Uint64N(256)}, NewBuilder(64)
		into := Substitution{Builder: caller, Args: []*Expr{caller.Constant(Byte, args[0]), caller.Constant(int8Type, args[1])}}
		if got := into.Number(e.Expr); got != caller.Constant(e.Type, e.value(args)) {
			t.Fatalf("seed %d, %v: got %+v, want %#x", seed, args, got.key, e.value(args))
		}
	}
}

// TestMemoryAgainstAnArray stores elements and copies stretches through windows, and reads each element back.
func TestMemoryAgainstAnArray(t *testing.T) {
	const length = 12
	for seed := range uint64(2000) {
		random, b := rand.New(rand.NewPCG(seed, 2)), NewBuilder(64)
		object := b.Root(Object, ir.Type{}, 1, nil, nil)
		var memory *Memory
		var array [length]byte
		for range 1 + random.IntN(8) {
			start, from, value := random.IntN(length), random.IntN(length), byte(random.Uint32())
			count := random.IntN(length - max(start, from))
			if window := b.Window(object, b.Word(int64(start))); random.IntN(2) == 0 {
				array[start+count] = value
				memory = b.Store(memory, b.ElementAddress(window, b.Word(int64(count))), b.Constant(Byte, uint64(value)))
			} else {
				copy(array[start:start+count], array[from:])
				stretch := b.Cut(b.Load(memory, object, ir.Type{}), b.Word(int64(from)), b.Word(int64(count)))
				memory = b.Store(memory, window, b.Fill(b.Load(memory, window, ir.Type{}), b.Word(0), stretch))
			}
		}
		for i, want := range array {
			if got := b.Load(memory, b.ElementAddress(object, b.Word(int64(i))), Byte); !got.Is(uint64(want)) {
				t.Fatalf("seed %d: element %d is %+v, want %d", seed, i, got.key, want)
			}
		}
	}
}
