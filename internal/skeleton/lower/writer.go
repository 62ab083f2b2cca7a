package lower

import (
	"go/ast"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// A writer adds nodes and steps to a skeleton. It knows nothing of go/ssa.
type writer struct {
	*ir.Func
	// block is where they go.
	block  int32
	shared map[nodeKey]ir.ID
}

type nodeKey struct {
	op      ir.Op
	typ     ir.Type
	varies  bool
	x, y, z ir.ID
	aux     uint64
}

func (w *writer) add(n ir.Node) ir.ID {
	n.Block = max(w.block, 0)
	w.Nodes = append(w.Nodes, n)
	return ir.ID(len(w.Nodes) - 1)
}

// share returns an equal node that is already computed on every path, or adds n.
func (w *writer) share(n ir.Node) ir.ID {
	key := nodeKey{n.Op, n.Type, n.TypeVaries, n.X, n.Y, n.Z, n.Aux}
	mayJoinStrings := n.Op == ir.Add && n.Type.Kind == ir.Generic
	if n.Op.Commutes() && !mayJoinStrings && key.x > key.y {
		key.x, key.y = key.y, key.x
	}
	id, ok := w.shared[key]
	if !ok || !w.Dominates(w.Nodes[id].Block, w.block) {
		id = w.add(n)
		w.shared[key] = id
	}
	return id
}

// compute shares n and adds a step that evaluates it.
func (w *writer) compute(n ir.Node, syntax ast.Node) ir.ID {
	id := w.share(n)
	w.step(ir.Step{Kind: ir.Eval, Node: id, X: n.X, Y: n.Y, Syntax: syntax})
	return id
}

func (w *writer) step(s ir.Step) {
	s.Block = w.block
	w.Steps = append(w.Steps, s)
}

// addConstant shares only fixed constants: others that are equal here may
// differ from each other elsewhere.
func (w *writer) addConstant(n ir.Node) ir.ID {
	key := nodeKey{op: ir.Const, typ: n.Type, varies: n.TypeVaries, x: ir.ID(ir.BoolBit(n.Negative)), aux: n.Aux}
	if id, ok := w.shared[key]; ok && n.Constancy == source.Fixed {
		return id
	}
	id := w.add(n)
	w.Nodes[id].Block = 0
	if n.Constancy == source.Fixed {
		w.shared[key] = id
	}
	return id
}

func (w *writer) length(n uint64, varies bool) ir.ID {
	return w.addConstant(ir.Node{Op: ir.Const, Type: intType, Aux: n, Constancy: constancy(varies)})
}

// measure returns a new value that is not a number, and has a fixed measure. Two such are not the same value.
func (w *writer) measure(typ ir.Type, measure uint64) ir.ID {
	id := w.add(ir.Node{Op: ir.Const, Type: typ, Aux: measure})
	w.Nodes[id].Block = 0
	return id
}

// merge returns the value that has the given value on each link into the block.
func (w *writer) merge(typ ir.Type, varies bool, edges []ir.ID) ir.ID {
	if !slices.ContainsFunc(edges, func(id ir.ID) bool { return id != edges[0] }) {
		return edges[0]
	}
	varies = varies || slices.ContainsFunc(edges, func(id ir.ID) bool { return w.Nodes[id].TypeVaries })
	return w.newPhi(typ, varies, edges)
}

func (w *writer) newPhi(typ ir.Type, varies bool, edges []ir.ID) ir.ID {
	id := w.add(ir.Node{Op: ir.Phi, Type: typ, TypeVaries: varies, Edges: edges})
	if typ.HasFacts() {
		w.Blocks[w.block].Phis = append(w.Blocks[w.block].Phis, id)
	}
	return id
}

func (w *writer) asInt(id ir.ID) ir.ID {
	if w.Nodes[id].Type == intType && !w.Nodes[id].TypeVaries {
		return id
	}
	return w.compute(ir.Node{Op: ir.Convert, Type: intType, X: id}, nil)
}
