package shape

import (
	"slices"

	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// Accumulates recognises n*10 in a loop that makes n = n*10 + digit. A signed number
// may also be gathered by shifts: n = n<<8 | b, or n |= b<<shift.
func Accumulates(f *view.Func, s view.Site) bool {
	isFedBack := func(edge ir.ID) bool { return f.DependsOn(edge, func(id ir.ID) bool { return id == s.Node }) }
	isTotal := func(id ir.ID) bool {
		return f.IsLoopHead(f.Nodes[id].Block) && slices.ContainsFunc(f.Nodes[id].Edges, isFedBack)
	}
	isShift := s.Op == ir.Shl && f.Sign(s.Node) == lattice.Signed
	if isShift && !f.IsConst(s.Y) && !f.IsConst(s.X) {
		return f.FlowsTo(s.Node, 0, nil, func(user view.Site, operand ir.ID) bool {
			return (user.Op == ir.Or || user.Op == ir.Add) && isTotal(f.Nodes[user.Node].Other(operand))
		})
	}
	return (s.Op == ir.Mul || isShift) && f.IsConst(s.Y) && isTotal(s.X) || s.Op == ir.Mul && f.IsConst(s.X) && isTotal(s.Y)
}

// MeasuresMemory reports whether a value, perhaps after more arithmetic, is an
// index, a slice bound or a size, or is compared with a length.
func MeasuresMemory(f *view.Func, id ir.ID) bool {
	const deepest = 3
	isArithmetic := func(op ir.Op) bool {
		return op == ir.Convert || op == ir.Add || op == ir.Sub || op == ir.Mul || op == ir.Rem
	}
	isLength := func(id ir.ID) bool { return f.Nodes[id].Op == ir.Len }
	isMeasure := func(id ir.ID) bool { return f.IsIndex(id) || f.IsSize(id) }
	return isMeasure(id) || f.FlowsTo(id, deepest, isArithmetic, func(user view.Site, _ ir.ID) bool {
		return isArithmetic(user.Op) && isMeasure(user.Node) || user.Op.IsComparison() && f.DependsOn(user.Node, isLength)
	})
}
