package flow

import "github.com/bitlint/bitlint/internal/skeleton/ir"

// A trial evaluates expressions for chosen values of two nodes.
type trial struct {
	*cursor
	inputs [2]ir.ID
	x, y   uint64
	// open is set if an expression needs any other variable.
	open bool
}

func (t *trial) eval(id ir.ID, depth int) (uint64, bool) {
	n := &t.Nodes[id]
	switch id {
	case ir.None:
		return 0, true
	case t.inputs[0]:
		return t.x, true
	case t.inputs[1]:
		return t.y, true
	}
	if c, ok := t.defined[id].Const(); ok && n.Op == ir.Const {
		return c, true
	}
	o, ok := t.Operation(id)
	if !ok || depth == 0 || n.Z != ir.None {
		t.open = true
		return 0, false
	}
	x, xOK := t.eval(n.X, depth-1)
	y, yOK := t.eval(n.Y, depth-1)
	result, ok := o.Eval(x, y, 0)
	return result, ok && xOK && yOK
}
