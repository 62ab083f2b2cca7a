// Package term holds the integers of one run as formulas over its inputs, and
// finds inputs that make the run go another way.
//
// Every term always has a value: the one under the current inputs. A change of
// inputs keeps all that the run has assumed so far, so the run stays a real one.
package term

import (
	"math/big"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// Traits says what a term is made from.
type Traits uint8

// The traits.
const (
	// Data is the content of input, and Length the length of some.
	Data Traits = 1 << iota
	Length
	// Argument is chosen by a caller, who may have a precondition to keep.
	Argument
	// State is what memory or an unseen function happens to hold, under invariants that are not known.
	State
	// Opaque depends on input in a way that is not known.
	Opaque
)

// Has reports whether any of the given traits is present.
func (t Traits) Has(traits Traits) bool { return t&traits != 0 }

// A Term is a constant, a variable, or an operation on earlier terms.
// The Op of a variable is ir.Unknown.
type Term struct {
	ir.Operation
	X, Y *Term
	// Value is the bit pattern under the current inputs.
	Value  uint64
	Traits Traits

	// index is the term's place in its path, and size counts its operations as a tree.
	index, size int32
	// leaf is nil but for a variable or a lookup, which keeps the others small.
	*leaf
	// stamp and slot belong to the search that is under way.
	stamp, slot int32
}

type leaf struct {
	// key names a variable in every run, and allowed holds its values.
	key     string
	allowed lattice.Value
	// table holds the elements of a lookup.
	table []uint64
}

// IsConst reports whether the term is the same for all inputs.
func (t *Term) IsConst() bool { return t.Op == ir.Const }

// Int returns the value as a number of the term's sign.
func (t *Term) Int() int64 { return int64(ir.Extend(t.Value, t.Width, t.Sign)) }

// String returns the value in decimal.
func (t *Term) String() string { return t.Big().String() }

// Big returns the value as a number of the term's sign.
func (t *Term) Big() *big.Int {
	if t.Sign == lattice.Signed {
		return big.NewInt(t.Int())
	}
	return new(big.Int).SetUint64(t.Value)
}

// Contains reports whether t, or a term that it is made from, matches.
func (t *Term) Contains(matches func(*Term) bool) bool {
	return t != nil && (matches(t) || t.X.Contains(matches) || t.Y.Contains(matches))
}

// SharesData reports whether two terms are made from a common piece of input.
func (t *Term) SharesData(other *Term) bool {
	return t.Contains(func(mine *Term) bool {
		return mine.Op == ir.Unknown && mine.Traits.Has(Data) && other.Contains(func(theirs *Term) bool { return theirs == mine })
	})
}

func (t *Term) evaluate(x, y uint64) uint64 {
	if t.Op != ir.Lookup {
		value, _ := t.Eval(x, y, 0) // the run has assumed that it does not panic
		return value
	}
	if x < uint64(len(t.table)) {
		return t.table[x]
	}
	return 0
}

func valueOf(t *Term) uint64 {
	if t == nil {
		return 0
	}
	return t.Value
}
