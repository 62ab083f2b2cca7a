// Package whole finds what holds across a package in this build: what the
// callers of an unexported function pass, what an unexported field or
// variable can hold, and how two such fields of a struct relate.
//
// It works on demand. A question about one variable solves only the functions
// that write it, and those that they depend on. Variables that depend on each
// other are settled together, so no answer depends on the order of the questions.
package whole

import (
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/facts/summary"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
	"github.com/bitlint/bitlint/lattice"
)

// A Package is not safe for concurrent use.
type Package struct {
	// Summaries builds and solves functions with these facts, in World.
	Summaries *summary.Package
	World     flow.World

	variables map[*types.Var]*variable
	pairs     map[ir.Pair]*pair
	writers   map[*source.Unit]*writer
	search    search
}

// A variable is a field, parameter or variable of the package, an integer or a sequence, whose writers are all known.
type variable struct {
	vertex
	object *types.Var
	value  lattice.Value
	// growth counts how often the value has changed.
	growth int
}

// A writer is a unit that gives a value to some variable.
type writer struct {
	vertex
	unit *source.Unit
	// code is nil if the unit could not be built.
	code *ir.Func
	// gives holds what it gave each variable when it was last solved.
	gives map[*types.Var]lattice.Value
	// excesses lists the relations that it then broke.
	excesses []excess
}

// New returns the facts of the package that summaries describes.
func New(summaries *summary.Package) *Package { return newPackage(summaries, true) }

// Quick is New for integers alone, with only the relations that guards give. It costs a fraction.
func Quick(summaries *summary.Package) *Package { return newPackage(summaries, false) }

func newPackage(summaries *summary.Package, isDeep bool) *Package {
	p := &Package{
		World:     flow.World{WordSize: summaries.Source.WordSize, Deep: isDeep, Whole: true},
		variables: map[*types.Var]*variable{}, pairs: map[ir.Pair]*pair{}, writers: map[*source.Unit]*writer{},
	}
	p.Summaries = summaries.Whole(p, isDeep)
	return p
}

// For returns how a file's functions are solved with all that is known. Tests may write what the other files never do.
func (p *Package) For(file *source.File) (*summary.Package, flow.World) {
	if measured := p.Summaries.Measured(); file.Test {
		return measured, measured.ThisBuild()
	}
	return p.Summaries, p.World
}

// Holds returns what a field, parameter or variable can hold, or a value of width 0 if nothing is known.
func (p *Package) Holds(v *types.Var) lattice.Value {
	known := p.variable(v)
	if known == nil {
		return lattice.Value{}
	}
	p.search.visit(&known.vertex, p.settle)
	// What only dead code calls is checked as if anyone could.
	if known.value.IsEmpty() {
		return lattice.Value{}
	}
	return known.value
}

// variable returns nil for one that is not tracked.
func (p *Package) variable(v *types.Var) *variable {
	known, seen := p.variables[v]
	if seen {
		return known
	}
	t := ir.MeasureOf(v.Type())
	if isFollowed := t.IsInteger() || t.Kind == ir.Length && p.World.Deep; isFollowed && p.Summaries.Census.IsClosed(v) {
		known = &variable{object: v, value: lattice.Const(t.WidthIn(p.World.WordSize), 0)}
		if p.Summaries.Census.Owner(v) != nil {
			known.value = lattice.Empty(known.value.Width())
		}
		known.vertex = vertex{variable: known, findNeeds: func() []*vertex { return p.writersOf(v) }}
	}
	p.variables[v] = known
	return known
}

func (p *Package) writersOf(v *types.Var) (needs []*vertex) {
	for _, s := range p.Summaries.Census.Sources(v) {
		w := p.writers[s.Unit]
		if w == nil {
			w = &writer{unit: s.Unit}
			w.vertex = vertex{writer: w, findNeeds: func() []*vertex { return p.readBy(w) }}
			p.writers[s.Unit] = w
		}
		needs = append(needs, &w.vertex)
	}
	return slices.Compact(needs)
}

func (p *Package) readBy(w *writer) (needs []*vertex) {
	p.Summaries.Guard(w.unit, func() { w.code = p.Summaries.Build(w.unit) })
	var gather func(code *ir.Func)
	gather = func(code *ir.Func) {
		for _, read := range code.Reads {
			if known := p.variable(read.Variable); known != nil {
				needs = append(needs, &known.vertex)
			}
		}
		for _, fields := range code.Pairs {
			needs = append(needs, &p.pair(fields).vertex)
		}
		for _, closure := range code.Closures {
			gather(closure.Func)
		}
	}
	if w.code != nil {
		gather(w.code)
	}
	return needs
}
