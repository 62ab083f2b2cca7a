package lower

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// A loopPhi waits for the values that its loop has yet to define.
type loopPhi struct {
	id    ir.ID
	edges []ssa.Value
}

func (l *lowerer) lowerPhi(t types.Type, edges []ssa.Value) ir.ID {
	if l.IsLoopHead(l.block) {
		varies := slices.ContainsFunc(edges, func(v ssa.Value) bool { return l.Nodes[l.ids[v]].TypeVaries })
		id := l.newPhi(l.typeOf(t), varies || l.typeVaries(t), nil)
		l.loopPhis = append(l.loopPhis, loopPhi{id, edges})
		return id
	}
	return l.merge(l.typeOf(t), l.typeVaries(t), l.phiEdges(edges, l.block))
}

func (l *lowerer) phiEdges(values []ssa.Value, block int32) []ir.ID {
	// Where a block comes twice among the predecessors, both values are the same.
	preds := l.fn.Blocks[l.origin[block]].Preds
	if len(l.slotOf) == 0 {
		l.slotOf = make([]int32, len(l.fn.Blocks))
	}
	for slot, pred := range preds {
		l.slotOf[pred.Index] = int32(slot)
	}
	edges := make([]ir.ID, len(l.Blocks[block].Preds))
	for i, edge := range l.Blocks[block].Preds {
		v := values[l.slotOf[l.origin[l.Links[edge].From]]]
		if literal, ok := v.(*ssa.Function); ok && literal.Parent() == l.fn {
			l.Closures[l.closureOf[literal]].Untraced = true
		}
		edges[i] = l.value(v)
	}
	return edges
}
