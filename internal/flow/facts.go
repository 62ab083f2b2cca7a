// Package flow finds what is known about each value of a function at each place.
//
// Every node has one fact that holds wherever it is defined. What a branch
// adds is kept apart, in a tree of environments that share their ancestors, so
// the cost follows the number of guards and not blocks times values.
package flow

import (
	"math/bits"

	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/internal/prover"
	"github.com/bitlint/bitlint/internal/source"
	"github.com/bitlint/bitlint/lattice"
)

// A World is a set of assumptions about the build.
type World struct {
	// WordSize is the width of int, uint and uintptr.
	WordSize int
	// Portable assumes nothing of constants and types that depend on the
	// build. It also learns nothing from bounds checks.
	Portable bool
	// Isolated assumes nothing of the results of other packages' functions.
	Isolated bool
}

// Callees knows about the functions that are called. A value of width 0 in a
// list, like a nil list, means that nothing is known.
type Callees interface {
	// Results returns what a call can return, given its arguments.
	Results(call *ir.Call, args []lattice.Value, world World) []lattice.Value
	// Arguments returns the arguments for which result number index can be in result.
	Arguments(call *ir.Call, args []lattice.Value, index int, result lattice.Value, world World) []lattice.Value
}

// A Config holds all that Solve depends on.
type Config struct {
	World
	// TypeArgs gives a type to each type parameter. Without it they are untracked.
	TypeArgs []ir.Type
	// Inputs holds what is known of the function's inputs, as for Callees.
	Inputs  []lattice.Value
	Callees Callees
	// Prover may be nil.
	Prover *prover.Prover
	Effort prover.Effort
}

// Facts is what is known about one function in one world. A node that is not
// an integer or a boolean there has a value of width 0. Queries move a shared
// cursor, so Facts is not safe for concurrent use.
type Facts struct {
	*ir.Func
	Config
	// Degraded is set if the loops did not settle within the budget, so that
	// nothing is known of the values that they change.
	Degraded bool

	types []scalar
	// defined holds each node's fact where it is defined, and definer that step.
	defined []lattice.Value
	definer []int32
	environments
	// The environment after each step, at the end of each block and on each link.
	afterStep, atExit, onLink []env
	// incoming holds, for each phi, its value on each link into its block.
	incoming map[ir.ID][]lattice.Value

	// block and step say how far evaluation has come, and cause why it learns.
	block, step int32
	cause       Cause
	// ascending is set while a loop's facts are still guesses.
	ascending bool
	work      int
	growth    map[ir.ID]int
	pending   []bool
	visited   []bool
	tables    map[tableKey]lattice.Value
	proofs
}

type scalar struct {
	width uint8
	sign  lattice.Sign
}

// Solve analyses f, but not its closures.
func Solve(f *ir.Func, config Config) *Facts {
	s := &Facts{
		Func: f, Config: config,
		types:     make([]scalar, len(f.Nodes)),
		defined:   make([]lattice.Value, len(f.Nodes)),
		definer:   make([]int32, len(f.Nodes)),
		afterStep: make([]env, len(f.Steps)),
		atExit:    make([]env, len(f.Blocks)),
		onLink:    make([]env, len(f.Links)),
		pending:   make([]bool, len(f.Blocks)),
		visited:   make([]bool, len(f.Blocks)),
		incoming:  map[ir.ID][]lattice.Value{},
	}
	s.initEnvironments(len(f.Nodes), len(f.Links))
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
			s.defined[id] = input
		}
	}
	s.solve()
	return s
}

func (s *Facts) initNode(id ir.ID) {
	n := &s.Nodes[id]
	t := n.Type
	if t.Kind == ir.Generic {
		if t = (ir.Type{}); s.TypeArgs != nil {
			t = s.TypeArgs[n.Type.Param]
		}
	}
	if !t.Tracked() || s.Portable && n.TypeVaries && t.Kind != ir.Bool {
		return
	}
	width := t.WidthIn(s.WordSize)
	s.types[id], s.defined[id] = scalar{uint8(width), t.Sign}, lattice.Top(width)
	switch {
	case n.Op == ir.Phi:
		s.defined[id] = lattice.Empty(width)
		s.incoming[id] = make([]lattice.Value, len(n.Edges))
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
func (s *Facts) fits(id ir.ID, v lattice.Value) bool {
	return s.Tracks(id) && v.Width() == s.Width(id)
}

// Tracks reports whether the node is an integer or a boolean in this world.
func (s *Facts) Tracks(id ir.ID) bool { return s.types[id].width != 0 }

// Width returns the width of a node in this world.
func (s *Facts) Width(id ir.ID) int { return int(s.types[id].width) }

// Sign returns the sign of a node in this world.
func (s *Facts) Sign(id ir.ID) lattice.Sign { return s.types[id].sign }

// Operation returns the operator of a node with its types, and whether it is a
// pure one on tracked operands.
func (s *Facts) Operation(id ir.ID) (ir.Operation, bool) {
	n := &s.Nodes[id]
	t, x, y := s.types[id], s.types[n.X], s.types[n.Y]
	o := ir.Operation{
		Op: n.Op, Width: int(t.width), Sign: t.sign,
		XWidth: int(x.width), XSign: x.sign, YWidth: int(y.width), YSign: y.sign,
	}
	return o, n.Op.IsPure() && t.width != 0 && x.width != 0 &&
		(n.Y == ir.None || y.width != 0) && (n.Z == ir.None || s.Tracks(n.Z))
}

// Reaches reports whether the step can be run to its end.
func (s *Facts) Reaches(step int32) bool { return s.afterStep[step] != unreachable }

// Runs reports whether the step is reached, and not behind a switch that is off.
func (s *Facts) Runs(step int32) bool { return s.Reaches(step) && !s.Blocks[s.Steps[step].Block].Off }

// At returns what is known of a node after a step that is reached.
func (s *Facts) At(step int32, id ir.ID) lattice.Value {
	s.goTo(step)
	return s.get(id)
}

// Defined returns what is known of a node where it is defined.
func (s *Facts) Defined(id ir.ID) lattice.Value { return s.defined[id] }

// Definer returns the first step that computes a pure node.
func (s *Facts) Definer(id ir.ID) int32 { return s.definer[id] }

// AtExit returns what is known of some nodes at the end of a block, and
// whether that is reached.
func (s *Facts) AtExit(block int32, ids []ir.ID) ([]lattice.Value, bool) {
	if s.atExit[block] == unreachable {
		return nil, false
	}
	s.moveTo(s.atExit[block])
	return s.getAll(ids), true
}

// InputsIf returns what is known of the inputs at the end of a block, if a
// node is in value there, and whether that is possible.
func (s *Facts) InputsIf(block int32, id ir.ID, value lattice.Value) ([]lattice.Value, bool) {
	exit := s.atExit[block]
	if exit == unreachable {
		return nil, false
	}
	s.moveTo(exit)
	s.block, s.step = block, s.Blocks[block].End
	possible := s.assume(id, value)
	return s.getAll(s.Func.Inputs), possible
}

// SolveClosure analyses closure number i, with what is known of the variables
// that it captures. runs is false if this build never makes the closure.
func (s *Facts) SolveClosure(i int) (facts *Facts, runs bool) {
	closure, config := &s.Closures[i], s.Config
	config.Inputs = make([]lattice.Value, len(closure.Func.Inputs))
	captured := config.Inputs[len(config.Inputs)-len(closure.Captured):]
	for _, step := range closure.Steps {
		if s.Runs(step) {
			runs = true
			s.goTo(step)
			copy(captured, s.getAll(closure.Captured))
		}
	}
	return Solve(closure.Func, config), runs || closure.Untraced
}

func (s *Facts) goTo(step int32) {
	s.moveTo(s.afterStep[step])
	s.block, s.step = s.Steps[step].Block, step+1
}

func (s *Facts) getAll(ids []ir.ID) []lattice.Value {
	values := make([]lattice.Value, len(ids))
	for i, id := range ids {
		values[i] = s.get(id)
	}
	return values
}
