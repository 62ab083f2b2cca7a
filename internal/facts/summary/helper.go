package summary

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// A helper is a function small enough to evaluate anew for each call.
const (
	largestHelper  = 96
	mostParameters = 6
	// mostArguments also counts the fields that it reads through them.
	mostArguments = 8
)

func (f *function) isHelper() bool {
	signature := f.unit.Func.Signature()
	hasFewParameters := signature.Params().Len()+int(ir.BoolBit(signature.Recv() != nil)) <= mostParameters
	return f.code != nil && !f.recursive && f.size <= largestHelper && hasFewParameters && len(f.code.Inputs) <= mostArguments
}

type specialKey struct {
	function *function
	world    flow.World
	args     [mostArguments]lattice.Value
	typeArgs [mostArguments]ir.Type
}

// A special is a helper evaluated for certain arguments.
type special struct {
	facts   *flow.Facts
	results []lattice.Value
}

// specialize returns nil if f is no helper, or has no argument that is tracked.
func (p *Package) specialize(f *function, call *ir.Call, args []lattice.Value, world flow.World) *special {
	if !f.isHelper() || len(args) != len(f.code.Inputs) {
		return nil
	}
	key := specialKey{function: f, world: world}
	for i, id := range f.code.Inputs {
		if f.code.Nodes[id].Type.HasFacts() {
			key.args[i] = args[i]
		}
	}
	if key.args == [mostArguments]lattice.Value{} {
		return nil
	}
	typeArgs := f.typeArguments(call)
	copy(key.typeArgs[:], typeArgs)
	s, ok := p.special[key]
	if !ok {
		if facts := p.solve(f, args, typeArgs, world); facts != nil {
			s = &special{facts, informative(f.joinReturns(facts))}
		}
		// Forgetting costs only time, and keeps memory in bounds.
		const mostKept = 1024
		if len(p.special) == mostKept {
			clear(p.special)
		}
		p.special[key] = s
	}
	return s
}

// typeArguments reads a generic helper's type arguments off its call. One that shows in no integer stays untracked.
func (f *function) typeArguments(call *ir.Call) []ir.Type {
	if len(f.code.TypeParams) == 0 || len(f.code.TypeParams) > mostArguments || len(call.Args) != len(f.code.Inputs) {
		return nil
	}
	typeArgs := make([]ir.Type, len(f.code.TypeParams))
	for _, block := range f.code.Blocks {
		for i, id := range slices.Concat(f.code.Inputs, block.Results) {
			// The operators of a helper would take the length of a string for its value.
			if t := f.code.Nodes[id].Type; t.Kind == ir.Generic && i < len(call.Types) && call.Types[i].Tracked() {
				typeArgs[t.Param] = call.Types[i]
			}
		}
	}
	return typeArgs
}

// Arguments implements flow.Callees, so that `if fits(n)` teaches something about n.
func (p *Package) Arguments(
	call *ir.Call, args []lattice.Value, index int, result lattice.Value, world flow.World,
) []lattice.Value {
	unit := p.Source.Unit(call.Callee)
	if unit == nil || !p.looksInto(unit) {
		return nil
	}
	world.Deep = false
	s := p.specialize(p.function(unit), call, args, world)
	if s == nil {
		return nil
	}
	narrowed := make([]lattice.Value, len(args))
	for i, arg := range args {
		if arg.Width() != 0 {
			narrowed[i] = lattice.Empty(arg.Width())
		}
	}
	for b := range int32(len(s.facts.Blocks)) {
		if block := &s.facts.Blocks[b]; block.Returns {
			if inputs, ok := s.facts.InputsIf(b, block.Results[index], result); ok {
				joinInto(narrowed, inputs)
			}
		}
	}
	return informative(narrowed)
}
