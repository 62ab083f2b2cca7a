package flow

import (
	"math"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

// orderDepth is how many operators a question about order looks through.
const orderDepth = 2

// relate narrows the value of an operation by the order between its operands.
func (s *comparer) relate(id ir.ID, value lattice.Value) lattice.Value {
	n := &s.Nodes[id]
	if _, single := value.Const(); single || value.IsEmpty() {
		return value
	}
	if n.Op.IsComparison() {
		switch order, wanted := s.compare(n.X, n.Y), orderingOf(n.Op); {
		case order&wanted == 0:
			return truth(false)
		case order&^wanted == 0:
			return truth(true)
		}
	} else if bound, ok := s.exactResult(id); ok {
		value = value.Meet(bound)
	}
	if step, ok := s.roundsDown(n); ok {
		return value.MeetCongruence(s.Sign(id), step, 0)
	}
	return value
}

// roundsDown recognises x - x%step, for a positive constant.
func (s *comparer) roundsDown(n *ir.Node) (step uint64, ok bool) {
	if n.Op != ir.Sub {
		return 0, false
	}
	remainder := &s.Nodes[n.Y]
	if remainder.Op != ir.Rem || remainder.X != n.X || !s.IsConst(remainder.Y) {
		return 0, false
	}
	step = s.Nodes[remainder.Y].Aux
	return step, step > 1 && step <= ir.Ones(s.Width(n.X))>>s.Sign(n.X)
}

func (s *comparer) compare(x, y ir.ID) ordering {
	order := s.guarded(x, y)
	if order == anyOrder && !s.IsConst(x) && !s.IsConst(y) {
		if s.growsFrom(s.plain(x), s.plain(y), 0) {
			order &^= greater
		}
		if s.growsFrom(s.plain(y), s.plain(x), 0) {
			order &^= less
		}
	}
	return order
}

// exactResult returns a bound on an operation that the order between values
// shows not to overflow.
func (s *comparer) exactResult(id ir.ID) (lattice.Value, bool) {
	n := &s.Nodes[id]
	if n.Op != ir.Add && n.Op != ir.Sub && n.Op != ir.Mul || s.IsConst(n.X) || s.IsConst(n.Y) {
		return lattice.Value{}, false
	}
	xlo, xhi := s.get(n.X).Unsigned()
	ylo, _ := s.get(n.Y).Unsigned()
	largest := ir.Ones(s.Width(id)) >> s.Sign(id)
	lo, hi, ok := uint64(0), largest, false
	switch {
	case n.Op == ir.Sub:
		ok = (s.isNonNegative(n.Y) || s.plainOverflow(id) == transfer.Impossible) && s.atMost(n.Y, n.X, orderDepth)
		if ok && s.guarded(n.X, n.Y)&equal == 0 {
			lo = 1
		}
		if s.isNonNegative(n.X) && s.isNonNegative(n.Y) {
			hi = xhi - min(xhi, ylo)
		}
	case s.isNonNegative(n.X) && s.isNonNegative(n.Y):
		inverse := ir.Div
		if n.Op == ir.Add {
			inverse, lo = ir.Sub, min(xlo+ylo, largest)
		}
		hi, ok = s.guardedLimit(n, inverse)
		ok = ok && hi <= largest
	}
	return lattice.UnsignedRange(s.Width(id), lo, hi), ok
}

// guardedLimit finds `a <= limit - b` for a + b, or `a <= limit / b` for a * b,
// and returns the most that limit can be.
func (s *comparer) guardedLimit(n *ir.Node, inverse ir.Op) (uint64, bool) {
	a, b := s.plain(n.X), s.plain(n.Y)
	for r := range s.relations(s.orders) {
		room := &s.Nodes[r.y]
		if r.order&greater != 0 || room.Op != inverse || !s.isNonNegative(room.X) {
			continue
		}
		if other := s.plain(room.Y); (r.x == a && other == b || r.x == b && other == a) && s.leavesRoom(r.y) {
			_, limit := s.get(room.X).Unsigned()
			return limit, true
		}
	}
	return math.MaxUint64, false
}

// leavesRoom reports whether limit - b or limit / b does not wrap.
func (s *comparer) leavesRoom(room ir.ID) bool {
	return s.plainOverflow(room) == transfer.Impossible || s.atMost(s.Nodes[room].Y, s.Nodes[room].X, 0)
}

// overflow says whether a node overflows, from ranges and the order between values.
func (s *comparer) overflow(id ir.ID) transfer.Overflow {
	verdict, n := s.plainOverflow(id), &s.Nodes[id]
	if _, ok := s.Operation(id); !ok || verdict != transfer.Possible {
		return verdict
	}
	if _, ok := s.exactResult(id); ok || n.Op == ir.Mul && (s.passedDivisionTest(id) || s.fitsWhenWider(id)) {
		return transfer.Impossible
	}
	if n.Op == ir.Sub && s.Sign(id) == lattice.Unsigned && s.guarded(n.X, n.Y) == less {
		return transfer.Certain
	}
	return verdict
}

// quotientOf returns the product, if quotient is (factor * y) / y.
func (s *comparer) quotientOf(quotient, factor ir.ID) (product ir.ID, ok bool) {
	q := &s.Nodes[quotient]
	p := &s.Nodes[q.X]
	return q.X, q.Op == ir.Div && p.Op == ir.Mul &&
		(p.X == q.Y && s.plain(p.Y) == factor || p.Y == q.Y && s.plain(p.X) == factor)
}

// undoesProduct reports whether quotient is (factor * y) / y without overflow.
func (s *comparer) undoesProduct(quotient, factor ir.ID) bool {
	product, ok := s.quotientOf(quotient, factor)
	return ok && s.plainOverflow(product) == transfer.Impossible
}

// passedDivisionTest reports whether `product / y == x` is known. That misses
// one overflow, the smallest integer times -1, which must be ruled out too.
func (s *comparer) passedDivisionTest(product ir.ID) bool {
	for r := range s.relations(s.guards) {
		tested, ok := s.quotientOf(r.x, r.y)
		if !ok || r.order != equal || s.types[tested] != s.types[product] || !s.sameOperands(tested, product) {
			continue
		}
		n, divisor := &s.Nodes[tested], s.Nodes[r.x].Y
		if transfer.DivOverflow(s.get(n.Other(divisor)), s.get(divisor), s.Sign(product)) == transfer.Impossible {
			return true
		}
	}
	return false
}

func (s *comparer) sameOperands(a, b ir.ID) bool {
	ax, ay, bx, by := s.plain(s.Nodes[a].X), s.plain(s.Nodes[a].Y), s.plain(s.Nodes[b].X), s.plain(s.Nodes[b].Y)
	return ax == bx && ay == by || ax == by && ay == bx
}

// fitsWhenWider reports whether the same product was taken in a wider type, or
// by bits.Mul, and is known to fit.
func (s *comparer) fitsWhenWider(product ir.ID) bool {
	candidates := []ir.ID{s.plain(s.Nodes[product].X)}
	for i := 0; i < len(candidates) && i < mostFollowers; i++ {
		for _, user := range s.Users(candidates[i]) {
			switch op := s.Nodes[user].Op; {
			case op == ir.Convert:
				candidates = append(candidates, user)
			case op != ir.Mul && op != ir.MulHigh || !s.isComputed(user) || !s.sameOperands(user, product):
			case op == ir.MulHigh:
				if s.get(user) == lattice.Const(s.Width(user), 0) && s.Width(user) <= s.Width(product)-int(s.Sign(product)) {
					return true
				}
			case s.plainOverflow(user) == transfer.Impossible:
				if transfer.ConvertOverflow(s.get(user), s.Sign(user), s.Width(product),
					s.Sign(product)) == transfer.Impossible {
					return true
				}
			}
		}
	}
	return false
}
