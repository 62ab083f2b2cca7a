package ir

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// A loopPhi waits for the values that its loop has yet to define.
type loopPhi struct {
	id    ID
	edges []ssa.Value
}

func (l *lowerer) lowerPhi(t types.Type, edges []ssa.Value) ID {
	if l.IsLoopHead(l.block) {
		varies := slices.ContainsFunc(edges, func(v ssa.Value) bool { return l.Nodes[l.ids[v]].TypeVaries })
		id := l.newPhi(l.typeOf(t), varies || l.typeVaries(t), nil)
		l.loopPhis = append(l.loopPhis, loopPhi{id, edges})
		return id
	}
	return l.merge(l.typeOf(t), l.typeVaries(t), l.phiEdges(edges, l.block))
}

// merge returns the value that has the given value on each link into the block.
func (l *lowerer) merge(typ Type, varies bool, edges []ID) ID {
	if !slices.ContainsFunc(edges, func(id ID) bool { return id != edges[0] }) {
		return edges[0]
	}
	varies = varies || slices.ContainsFunc(edges, func(id ID) bool { return l.Nodes[id].TypeVaries })
	return l.newPhi(typ, varies, edges)
}

func (l *lowerer) newPhi(typ Type, varies bool, edges []ID) ID {
	id := l.add(Node{Op: Phi, Type: typ, TypeVaries: varies, Edges: edges})
	if typ.Tracked() {
		l.Blocks[l.block].Phis = append(l.Blocks[l.block].Phis, id)
	}
	return id
}

func (l *lowerer) phiEdges(values []ssa.Value, block int32) []ID {
	// Where a block comes twice among the predecessors, both values are the same.
	preds := l.fn.Blocks[l.origin[block]].Preds
	if len(l.slotOf) == 0 {
		l.slotOf = make([]int32, len(l.fn.Blocks))
	}
	for slot, pred := range preds {
		l.slotOf[pred.Index] = int32(slot)
	}
	edges := make([]ID, len(l.Blocks[block].Preds))
	for i, edge := range l.Blocks[block].Preds {
		v := values[l.slotOf[l.origin[l.Links[edge].From]]]
		if literal, ok := v.(*ssa.Function); ok && literal.Parent() == l.fn {
			l.Closures[l.closureOf[literal]].Untraced = true
		}
		edges[i] = l.value(v)
	}
	return edges
}
