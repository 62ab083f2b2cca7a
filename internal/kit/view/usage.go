package view

import (
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// usage indexes where the values of a function go.
type usage struct {
	// steps lists, by node, the operations that have it as an operand.
	steps [][]int32
	// handedOn marks the nodes that go to a phi or to code that is not modelled,
	// and indexing those that are an index or a slice bound.
	// sizing marks those that are the size of a new slice.
	handedOn, indexing, sizing []bool
}

func (f *Func) usage() *usage {
	if f.uses != nil {
		return f.uses
	}
	n := len(f.Nodes)
	f.uses = &usage{make([][]int32, n), make([]bool, n), make([]bool, n), make([]bool, n)}
	for i, step := range f.Steps {
		switch step.Kind {
		case ir.Eval:
			for _, id := range [...]ir.ID{step.X, step.Y} {
				if id != ir.None && !f.IsConst(id) {
					f.uses.steps[id] = append(f.uses.steps[id], int32(i))
				}
			}
		case ir.Use:
			f.uses.handedOn[step.Node] = true
		case ir.Size:
			f.uses.sizing[step.Node] = true
		case ir.Index, ir.Bound:
			f.uses.indexing[step.Node] = true
		}
	}
	for _, node := range f.Nodes {
		for _, edge := range node.Edges {
			f.uses.handedOn[edge] = true
		}
	}
	return f.uses
}

// Consumers returns the operations that have id as an operand. Of very many it
// returns those around a step, which keeps the checks linear.
func (f *Func) Consumers(id ir.ID, near int32) []Site {
	const most = 64
	steps := f.usage().steps[id]
	at, _ := slices.BinarySearch(steps, near)
	steps = steps[max(0, at-most/2):]
	sites := make([]Site, min(len(steps), most))
	for i := range sites {
		sites[i] = f.Site(steps[i])
	}
	return sites
}

// HasOneUse reports whether a value goes to a single operation and nowhere else.
func (f *Func) HasOneUse(id ir.ID) bool {
	u := f.usage()
	return len(u.steps[id]) == 1 && !u.handedOn[id] && !u.indexing[id]
}

// FlowsTo reports whether id, or a value made from it by at most depth
// operations that pass, is an operand of an operation that matches.
func (f *Func) FlowsTo(id ir.ID, depth int, passes func(ir.Op) bool, matches func(Site, ir.ID) bool) bool {
	for _, user := range f.Consumers(id, f.Definer(id)) {
		if matches(user, id) || depth > 0 && passes(user.Op) && f.FlowsTo(user.Node, depth-1, passes, matches) {
			return true
		}
	}
	return false
}

// UseCount returns how many operations have a node as an operand.
func (f *Func) UseCount(id ir.ID) int { return len(f.usage().steps[id]) }

// IsHandedOn reports whether a node goes to a phi, or to code that is not modelled.
func (f *Func) IsHandedOn(id ir.ID) bool { return f.usage().handedOn[id] }

// IsIndex reports whether a node is an index or a slice bound.
func (f *Func) IsIndex(id ir.ID) bool { return f.usage().indexing[id] }

// IsSize reports whether a node is the size of a new slice.
func (f *Func) IsSize(id ir.ID) bool { return f.usage().sizing[id] }
