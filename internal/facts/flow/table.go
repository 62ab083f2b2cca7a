package flow

import (
	"math/bits"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
	"github.com/bitlint/bitlint/lattice"
)

// A table holds each node's type in one world, and its fact where it is defined.
type table struct {
	*ir.Func
	Config
	types []scalar
	// defined holds each node's fact where it is defined, and definer that step.
	defined []lattice.Value
	definer []int32
}

func (s *table) initTable(f *ir.Func, config Config) {
	s.Func, s.Config = f, config
	s.types, s.defined = make([]scalar, len(f.Nodes)), make([]lattice.Value, len(f.Nodes))
	s.definer = make([]int32, len(f.Nodes))
	for id := range f.Nodes {
		s.initNode(ir.ID(id))
	}
	for i := len(f.Steps) - 1; i >= 0; i-- {
		if f.Steps[i].Kind == ir.Eval {
			s.definer[f.Steps[i].Node] = int32(i)
		}
	}
	for i, input := range config.Inputs[:min(len(config.Inputs), len(f.Inputs))] {
		if id := f.Inputs[i]; s.fits(id, input) {
			s.defined[id] = input.Meet(s.top(id))
		}
	}
	if config.Holds != nil {
		for _, read := range f.Reads {
			s.restrict(read.Node, config.Holds(read.Variable))
		}
	}
}

type scalar struct {
	width uint8
	sign  lattice.Sign
}

// restrict narrows a node that no step computes. A call in dead code may pass
// what no caller does; the node is then left as it is.
func (s *table) restrict(id ir.ID, value lattice.Value) {
	if s.fits(id, value) && !s.defined[id].Meet(value).IsEmpty() {
		s.defined[id] = s.defined[id].Meet(value)
	}
}

// instantiate returns a call with this world's type arguments in its Types.
func (s *table) instantiate(call *ir.Call) *ir.Call {
	if call.Types == nil {
		return call
	}
	instance := *call
	instance.Types = slices.Clone(call.Types)
	for i, t := range call.Types {
		instance.Types[i] = s.resolve(t)
	}
	return &instance
}

// resolve returns the argument of a type parameter, and any other type as it is.
func (s *table) resolve(t ir.Type) ir.Type {
	switch {
	case t.Kind != ir.Generic:
		return t
	case s.TypeArgs == nil:
		return ir.Type{}
	}
	return s.TypeArgs[t.Param]
}

func (s *table) initNode(id ir.ID) {
	n := &s.Nodes[id]
	t := s.resolve(n.Type)
	if !t.HasFacts() || s.Portable && n.TypeVaries && t.Kind != ir.Bool {
		return
	}
	width := t.WidthIn(s.WordSize)
	s.types[id] = scalar{uint8(width), t.Sign}
	s.defined[id] = s.top(id)
	switch {
	case n.Op == ir.Phi:
		s.defined[id] = lattice.Empty(width)
	case n.Op != ir.Const || s.Portable && n.Constancy == source.Varying:
	case s.Portable && n.Constancy == source.NonZero:
		s.defined[id] = lattice.SignedRange(width, 1, 1<<31-1)
	default:
		c := n.Aux
		if n.Constancy == source.WordLimit {
			c = wordLimit(c, n.Negative, s.WordSize)
		}
		// A constant that does not fit would not compile in this world.
		if ir.Extend(c&ir.Ones(width), width, t.Sign) == c && n.Negative == (t.Sign == lattice.Signed && int64(c) < 0) {
			s.defined[id] = lattice.Const(width, c)
		}
	}
}

// top returns all that a tracked node can be by its type.
func (s *table) top(id ir.ID) lattice.Value {
	if t := s.Nodes[id].Type; t.Kind == ir.Length {
		return lattice.UnsignedRange(s.WordSize, 0, t.Longest(s.WordSize))
	}
	return lattice.Top(s.Width(id))
}

// wordLimit returns what math.MinInt, MaxInt or MaxUint is with another word size.
func wordLimit(limit uint64, negative bool, wordSize int) uint64 {
	switch {
	case negative:
		return ^(ir.Ones(wordSize) >> 1)
	case bits.Len64(limit)%32 != 0:
		return ir.Ones(wordSize) >> 1
	}
	return ir.Ones(wordSize)
}

// fits reports whether v can describe the node.
func (s *table) fits(id ir.ID, v lattice.Value) bool {
	return s.Tracks(id) && v.Width() == s.Width(id)
}

// Tracks reports whether the node has facts in this world.
func (s *table) Tracks(id ir.ID) bool { return s.types[id].width != 0 }

// Width returns the width of a node in this world.
func (s *table) Width(id ir.ID) int { return int(s.types[id].width) }

// Sign returns the sign of a node in this world.
func (s *table) Sign(id ir.ID) lattice.Sign { return s.types[id].sign }

// Operation returns the operator of a node with its types, and whether it is a
// pure one on tracked operands.
func (s *table) Operation(id ir.ID) (ir.Operation, bool) {
	n := &s.Nodes[id]
	t, x, y := s.types[id], s.types[n.X], s.types[n.Y]
	o := ir.Operation{
		Op: n.Op, Width: int(t.width), Sign: t.sign,
		XWidth: int(x.width), XSign: x.sign, YWidth: int(y.width), YSign: y.sign,
	}
	return o, n.Op.IsPure() && t.width != 0 && x.width != 0 &&
		(n.Y == ir.None || y.width != 0) && (n.Z == ir.None || s.Tracks(n.Z))
}

// Defined returns what is known of a node where it is defined.
func (s *table) Defined(id ir.ID) lattice.Value { return s.defined[id] }

// Definer returns the first step that computes a pure node.
func (s *table) Definer(id ir.ID) int32 { return s.definer[id] }

// trusts reports whether a result comes from a function that is the same in
// every build that the world stands for.
func (s *table) trusts(result ir.ID) bool { return !s.Portable || !s.Nodes[result].TypeVaries }
