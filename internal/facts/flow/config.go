package flow

import (
	"go/ast"
	"go/types"

	"github.com/bitlint/bitlint/internal/facts/contract"
	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/facts/prover"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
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
	// Deep follows relations through bounds checks, loops, merges and calls, and not just through guards.
	// It is for this build, and a skeleton that is not plain.
	Deep bool
	// Whole knows what the package's callers pass, and what its fields and variables can hold.
	Whole bool
}

// Callees knows about the functions that are called. A value of width 0 in a
// list, like a nil list, means that nothing is known.
type Callees interface {
	// Results returns what a call can return, given its arguments.
	Results(call *ir.Call, args []lattice.Value, world World) []lattice.Value
	// Contract returns what holds between these arguments and the results. It may be nil.
	Contract(call *ir.Call, args []lattice.Value, world World) contract.Contract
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
	// Holds returns what a variable can hold, or a value of width 0. It may be nil.
	Holds func(*types.Var) lattice.Value
	// Keeps returns the relations that two fields keep, as forms over the variables 0 and 1. It may be nil.
	Keeps func(ir.Pair) []linear.Form
	// Endless lists loop conditions that cannot fail. Their loops are left all the same.
	Endless []ast.Node
	// Prover may be nil.
	Prover *prover.Prover
	Effort prover.Effort
}
