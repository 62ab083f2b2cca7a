package flow

import (
	"iter"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

// A comparer knows the order between values at the cursor.
type comparer struct{ cursor }

// An ordering is the set of ways in which one number can compare with another.
type ordering uint8

const (
	less ordering = 1 << iota
	equal
	greater
	anyOrder = less | equal | greater
)

func orderingOf(op ir.Op) ordering {
	return [...]ordering{equal, less | greater, less, less | equal, greater, greater | equal}[op-ir.Eq]
}

// orderingGiven returns the orders that a comparison's outcome leaves.
func orderingGiven(op ir.Op, holds bool) ordering {
	if holds {
		return orderingOf(op)
	}
	return orderingOf(op) ^ anyOrder
}

func (o ordering) mirror() ordering { return o&equal | o&less<<2 | o&greater>>2 }

// mostGuards is how many of the nearest guards a question looks at.
const mostGuards = 16

// A relation is what a guard says of two nodes.
type relation struct {
	x, y  ir.ID
	order ordering
}

// relations yields each of the nearest guards twice, once in each direction.
func (s *comparer) relations(guards []env) iter.Seq[relation] {
	return func(yield func(relation) bool) {
		for _, e := range slices.Backward(guards[max(0, len(guards)-mostGuards):]) {
			r := &s.refinements[e]
			n := &s.Nodes[r.node]
			order := orderingGiven(n.Op, !r.value.Contains(0))
			x, y := s.plain(n.X), s.plain(n.Y)
			if !yield(relation{x, y, order}) || !yield(relation{y, x, order.mirror()}) {
				return
			}
		}
	}
}

// plain looks through whatever leaves a number as it is, so that orders are
// between numbers and not between values of one type.
func (s *comparer) plain(id ir.ID) ir.ID {
	for range deepestLesson {
		switch n := &s.Nodes[id]; {
		case n.Op == ir.Len && s.Tracks(n.Y):
			id = n.Y
		case n.Op == ir.Convert && s.plainOverflow(id) == transfer.Impossible:
			id = n.X
		default:
			return id
		}
	}
	return id
}

// plainOverflow takes a node's operands one at a time.
func (s *comparer) plainOverflow(id ir.ID) transfer.Overflow {
	o, ok := s.Operation(id)
	if !ok {
		return transfer.Possible
	}
	return o.Overflow(s.get(s.Nodes[id].X), s.get(s.Nodes[id].Y))
}

func (s *comparer) isNonNegative(id ir.ID) bool {
	lo, _ := s.get(id).Signed()
	return s.Tracks(id) && (s.Sign(id) == lattice.Unsigned || lo >= 0)
}

// guarded returns how guards allow x to compare with y.
func (s *comparer) guarded(x, y ir.ID) ordering {
	guards := s.orders
	if s.IsConst(x) || s.IsConst(y) {
		guards = s.guards
	}
	x, y = s.plain(x), s.plain(y)
	if x == y || s.undoesProduct(x, y) || s.undoesProduct(y, x) {
		return equal
	}
	order := anyOrder
	for r := range s.relations(guards) {
		if r.x == x && r.y == y {
			order &= r.order
		}
	}
	return order
}

// atMost reports whether x <= y is known, looking through depth operators or guards.
func (s *comparer) atMost(x, y ir.ID, depth int) bool {
	if !s.Tracks(x) || !s.Tracks(y) {
		return false
	}
	if x, y = s.plain(x), s.plain(y); x == y {
		return true
	}
	_, most := s.get(x).Unsigned()
	if least, _ := s.get(y).Unsigned(); most <= least && s.isNonNegative(y) && s.isNonNegative(x) {
		return true
	}
	for r := range s.relations(s.orders) {
		if r.x == x && r.order&greater == 0 && (r.y == y || depth > 0 && s.atMost(r.y, y, 0)) {
			return true
		}
	}
	return depth > 0 && (s.shrinksTo(x, y, depth-1) || s.growsFrom(x, y, depth-1))
}

// shrinksTo reports whether x is made from a value at most y by an operation
// that cannot enlarge it.
func (s *comparer) shrinksTo(x, y ir.ID, depth int) bool {
	n := &s.Nodes[x]
	from := func(operand ir.ID) bool { return s.isNonNegative(operand) && s.atMost(operand, y, depth) }
	switch n.Op {
	case ir.Min:
		return s.atMost(n.X, y, depth) || s.atMost(n.Y, y, depth)
	case ir.And, ir.Rem:
		return from(n.X) || from(n.Y)
	case ir.AndNot, ir.Shr, ir.Div, ir.Offset:
		return from(n.X)
	case ir.Sub:
		return s.isNonNegative(n.Y) && s.plainOverflow(x) == transfer.Impossible && s.atMost(n.X, y, depth)
	case ir.Add:
		// An integer below y is still at most y after an increment.
		step, ok := s.get(n.Y).Const()
		return ok && step == 1 && s.Tracks(n.X) && s.plainOverflow(x) == transfer.Impossible && s.guarded(n.X, y) == less
	case ir.Phi:
		return s.onEveryLink(x, y, func(mine, other ir.ID) bool { return s.atMost(mine, other, depth) })
	}
	return false
}

// growsFrom reports whether y is made from a value at least x by an operation
// that cannot lessen it.
func (s *comparer) growsFrom(x, y ir.ID, depth int) bool {
	n := &s.Nodes[y]
	switch n.Op {
	case ir.Max:
		return s.atMost(x, n.X, depth) || s.atMost(x, n.Y, depth)
	case ir.Add:
		return s.plainOverflow(y) == transfer.Impossible &&
			(s.isNonNegative(n.Y) && s.atMost(x, n.X, depth) || s.isNonNegative(n.X) && s.atMost(x, n.Y, depth))
	case ir.Phi:
		return s.onEveryLink(y, x, func(mine, other ir.ID) bool { return s.atMost(other, mine, depth) })
	}
	return false
}

// onEveryLink reports whether a claim holds for each value of a phi, where that
// value comes in. The other node is older, or a phi of the same block.
func (s *comparer) onEveryLink(phi, other ir.ID, holds func(mine, other ir.ID) bool) bool {
	const mostLinks = 4
	n, o := &s.Nodes[phi], &s.Nodes[other]
	isTwin := o.Op == ir.Phi && o.Block == n.Block
	isOlder := o.Block != n.Block && s.Dominates(o.Block, n.Block)
	if len(n.Edges) > mostLinks || s.Irreducible || s.IsLoopHead(n.Block) && s.ascending || !isTwin && !isOlder {
		return false
	}
	defer s.moveTo(s.current)
	for slot, edge := range s.Blocks[n.Block].Preds {
		mine, theirs := n.Edges[slot], other
		if isTwin {
			theirs = o.Edges[slot]
		}
		if s.onLink[edge] != unreachable && (mine != phi || theirs != other) {
			if s.moveTo(s.onLink[edge]); !holds(mine, theirs) {
				return false
			}
		}
	}
	return true
}
