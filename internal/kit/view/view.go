// Package view is what a check sees: one solved function, read only, with its
// operations linked to the syntax that spells them.
package view

import (
	"go/ast"
	"go/types"

	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
	"github.com/bitlint/bitlint/lattice"
)

// Summaries answers questions about the functions that are called.
type Summaries interface {
	// NoReturn reports whether fn never returns in the builds that include file.
	NoReturn(fn *types.Func, file *source.File) bool
	// IsBitwise reports whether a result of fn is cut out of a word by masks or shifts.
	IsBitwise(fn *types.Func) bool
}

// A Unit is a function or initialiser that is being checked, in any number of worlds.
type Unit struct {
	*source.Unit
	Package   *source.Package
	Summaries Summaries
	// Marked is set if the unit must be proved free of overflow.
	Marked bool

	parents, wholes map[ast.Node]ast.Node
}

// A Func is one function, or closure, solved in one world.
type Func struct {
	*Unit
	*flow.Facts
	// Family lists the unit's function and its closures that can run, this one included.
	Family []*Func

	stepOf map[ast.Node]int32
	uses   *usage
}

// Views returns the views of a solved unit and its closures, outermost first.
func (u *Unit) Views(facts *flow.Facts) []*Func {
	family := u.appendViews(nil, facts)
	for _, f := range family {
		f.Family = family
	}
	return family
}

func (u *Unit) appendViews(family []*Func, facts *flow.Facts) []*Func {
	family = append(family, &Func{Unit: u, Facts: facts})
	for i := range facts.Closures {
		if closure, runs := facts.SolveClosure(i); runs {
			family = u.appendViews(family, closure)
		}
	}
	return family
}

// Value returns what is known of a node at a site.
func (f *Func) Value(s Site, id ir.ID) lattice.Value { return f.At(s.Index, id) }

// IsZero reports whether a node is 0 at a site.
func (f *Func) IsZero(s Site, id ir.ID) bool { return f.Value(s, id) == lattice.Const(f.Width(id), 0) }

// IsFixed reports whether a node has only one value at a site.
func (f *Func) IsFixed(s Site, id ir.ID) bool {
	_, fixed := f.Value(s, id).Const()
	return fixed
}

// IsOperation reports whether a node is a pure operation on operands that have facts.
func (f *Func) IsOperation(id ir.ID) bool {
	_, ok := f.Operation(id)
	return ok
}
