package summary

import (
	"cmp"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
	"github.com/bitlint/bitlint/lattice"
)

// A function is a function of this package that has results with facts.
type function struct {
	unit *source.Unit
	// code is nil if the function could not be built.
	code    *ir.Func
	results map[flow.World][]lattice.Value
	// group holds the functions that it calls and that call it, itself included.
	group     []*function
	recursive bool
	// isMeasured is set if its skeleton is not plain.
	isMeasured bool
	// size counts its steps, and those of the helpers that would be evaluated with it.
	size int

	index, lowest int
}

// groupSearch is the state of Tarjan's algorithm. Working by groups makes a
// summary the same whichever function is asked about first.
type groupSearch struct {
	stack   []*function
	visited int
}

func (p *Package) function(unit *source.Unit) *function {
	if f := p.functions[unit]; f != nil {
		return f
	}
	p.search.visited++
	f := &function{unit: unit, results: map[flow.World][]lattice.Value{}, index: p.search.visited, lowest: p.search.visited}
	p.functions[unit], f.isMeasured = f, p != p.plain
	p.Guard(unit, func() { f.code = p.builder.Build(unit) })
	depth := len(p.search.stack)
	p.search.stack = append(p.search.stack, f)
	if f.code != nil {
		f.size = len(f.code.Steps) - len(f.code.Variables) + len(f.code.Blocks)
		if f.isMeasured {
			f.size = f.size * 2 / 3 // measures add steps
		}
		for _, call := range f.code.Calls {
			if calleeUnit := p.Source.Unit(call.Callee); calleeUnit != nil && p.looksInto(calleeUnit) {
				f.noteCallee(p.function(calleeUnit))
			}
		}
	}
	if f.lowest == f.index {
		group := slices.Clone(p.search.stack[depth:])
		p.search.stack = p.search.stack[:depth]
		slices.SortFunc(group, func(a, b *function) int { return cmp.Compare(a.unit.Name(), b.unit.Name()) })
		for _, member := range group {
			member.group = group
		}
	}
	return f
}

func (f *function) noteCallee(callee *function) {
	switch {
	case callee.group == nil: // still on the stack
		f.lowest, f.recursive = min(f.lowest, callee.lowest), true
	case callee.isHelper():
		f.size += callee.size
	}
}

// solveGroup finds the results of functions that call each other: it assumes
// that they return nothing, and grows that until it holds.
func (p *Package) solveGroup(group []*function, world flow.World) {
	const largestGroup, joins, widenings = 8, 3, 6
	for _, f := range group {
		if f.results[world] = nil; len(group) <= largestGroup {
			f.results[world] = f.nothing(world)
		}
	}
	if len(group) > largestGroup {
		// One pass, in which calls within the group can return anything.
		found := make([][]lattice.Value, len(group))
		for i, f := range group {
			found[i] = informative(p.evaluate(f, world))
		}
		for i, f := range group {
			f.results[world] = found[i]
		}
		return
	}
	for round, changed := 0, true; changed; round++ {
		changed = false
		for _, f := range group {
			assumed := f.results[world]
			next := slices.Clone(assumed)
			joinInto(next, p.evaluate(f, world))
			for i := range next {
				switch {
				case next[i] == assumed[i] || round < joins:
				case round < joins+widenings:
					next[i] = assumed[i].Widen(next[i], nil)
				default:
					next[i] = lattice.Top(next[i].Width())
				}
			}
			changed = changed || !slices.Equal(next, assumed)
			f.results[world] = next
		}
	}
	for _, f := range group {
		f.results[world] = informative(f.results[world])
	}
}
