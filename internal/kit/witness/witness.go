// Package witness tells how input gets past every guard to a fault: as the trail that
// was found, or better, as a whole run with its bytes.
package witness

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"github.com/bitlint/bitlint/internal/input/trail"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// A Witness is a trail, or a whole run, that ends in a fault. Numbers are in decimal.
type Witness struct {
	// Trail is nil for a run that needs no input. IsRun is set if a run bears the trail out, and gives the other fields.
	Trail  *trail.Fault
	IsRun  bool
	Effect trail.Effect
	// Fault is where the effect shows, and Passed is a length check that a wrapped value got past, or nil.
	Fault, Passed ast.Node
	// Check is the kind of the run-time check at the fault, with its Value and its Limit, if any.
	Check        ir.Check
	Value, Limit string
	// IsShort is set if the value is less than was meant.
	IsShort bool
	// X and Y are the operands that wrap, and Result is what they give.
	X, Y, Result string
	// Meant is the true result. Width is that of the result in the run, and OperandWidth that of X.
	Meant               string
	Width, OperandWidth int

	// Calls holds the call that has the fault, after the one that sets its object up, if any.
	Calls []Call
	// Streams holds what is read from readers that are no arguments.
	Streams []Bytes
	Steps   []Step
	// IsPartial is set if the steps give numbers that another package decodes or sums, and the bytes do not.
	IsPartial bool
	// IsRecovered is set if some caller recovers from a panic.
	IsRecovered bool

	// question is what it answers.
	question Question
}

// A Call is a call from outside.
type Call struct {
	Func *types.Func
	// Args starts with the receiver.
	Args []Argument
	// Makes is, for a setup, the result that the next call takes, or -1 for the receiver.
	Makes int
}

// An Argument is what is passed for a parameter. With no Number and no Bytes, it is zero or does not matter.
type Argument struct {
	Param  *types.Var
	Number string
	Bytes  *Bytes
	// IsMade is set if it comes from the setup.
	IsMade bool
}

// Bytes is input: some bytes, and then zeros up to a length.
type Bytes struct {
	Start []byte
	Len   int
}

// A Step is one thing that the run does.
type Step struct {
	// At is nil for code of another package, which has a Position.
	At       ast.Node
	Position token.Position
	Text     string
}

// Scope says how much of a run the witness shows.
func (w *Witness) Scope() string {
	if w.IsRun {
		return "run"
	}
	return "trail"
}

// WordSize returns the width of int in the run.
func (w *Witness) WordSize() int { return w.question.WordSize }

// Entries names the functions that are called from outside.
func (w *Witness) Entries() (names []string) {
	for _, call := range w.Calls {
		name := call.Func.Name()
		if receiver := call.Func.Signature().Recv(); receiver != nil {
			owner := types.TypeString(receiver.Type(), func(*types.Package) string { return "" })
			name = strings.TrimPrefix(owner, "*") + "." + name
		}
		names = append(names, name)
	}
	return names
}

// An Input is a name with its value, as a person would read it.
type Input struct{ Name, Value string }

// Inputs lists what the run is given.
func (w *Witness) Inputs() (inputs []Input) {
	for _, call := range w.Calls {
		for _, arg := range call.Args {
			name := cmp.Or(arg.Param.Name(), "_")
			if len(w.Calls) > 1 {
				name += " of " + call.Func.Name()
			}
			isString := types.Identical(arg.Param.Type().Underlying(), types.Typ[types.String])
			switch {
			case arg.Bytes != nil && isString && arg.Bytes.Len == len(arg.Bytes.Start):
				inputs = append(inputs, Input{name, strconv.Quote(string(arg.Bytes.Start))})
			case arg.Bytes != nil:
				inputs = append(inputs, Input{name, arg.Bytes.String()})
			case arg.Number != "":
				inputs = append(inputs, Input{name, arg.Number})
			}
		}
	}
	for _, stream := range w.Streams {
		inputs = append(inputs, Input{"the bytes read", stream.String()})
	}
	if !w.hasBytes() {
		return w.readings()
	}
	if w.IsPartial {
		inputs = append(inputs, Input{"what other packages decode or sum", "as in the steps"})
	}
	return inputs
}

// String spells the bytes in hexadecimal, with a long run of zeros as 00*N.
func (b Bytes) String() string {
	const longestRun = 8
	var words []string
	zeros := 0
	flush := func() {
		if zeros > longestRun {
			words = append(words, "00*"+strconv.Itoa(zeros))
		} else {
			words = append(words, slices.Repeat([]string{"00"}, zeros)...)
		}
		zeros = 0
	}
	for _, each := range b.Start {
		if each == 0 {
			zeros++
			continue
		}
		flush()
		words = append(words, fmt.Sprintf("%02x", each))
	}
	zeros += b.Len - len(b.Start)
	flush()
	return cmp.Or(strings.Join(words, " "), "no bytes")
}
