package flow

import (
	"iter"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

// A product of two variables is no linear form. This file knows the ways in which programs test one.

// mostGuards is how many of the nearest guards a question looks at.
const mostGuards = 16

// relateProduct is relate for what is not linear.
func (s *reasoner) relateProduct(id ir.ID, value lattice.Value) (lattice.Value, linear.Form) {
	if _, ok := s.Operation(id); !ok {
		return value, linear.Invalid
	}
	switch n := &s.Nodes[id]; n.Op {
	case ir.Mul:
		if limit, ok := s.guardedLimit(n); ok && limit <= ir.Ones(s.Width(id))>>s.Sign(id) {
			value = value.Meet(lattice.UnsignedRange(s.Width(id), 0, limit))
		}
	case ir.Div:
		if factor, ok := s.cancelled(n); ok && s.isPlainlySafe(n.X) && s.isPlainlySafe(id) {
			return value, s.Form(factor)
		}
	}
	return value, linear.Invalid
}

// cancelled returns x for (x * y) / y.
func (s *reasoner) cancelled(quotient *ir.Node) (factor ir.ID, ok bool) {
	product := &s.Nodes[quotient.X]
	return product.Other(quotient.Y), quotient.Op == ir.Div && product.Op == ir.Mul && (product.X == quotient.Y || product.Y == quotient.Y)
}

// isTestedProduct reports whether a guard has ruled out that a product overflows.
func (s *reasoner) isTestedProduct(id ir.ID) bool {
	limit, isLimited := s.guardedLimit(&s.Nodes[id])
	return isLimited && limit <= ir.Ones(s.Width(id))>>s.Sign(id) || s.passedDivisionTest(id) || s.fitsWhenWider(id)
}

// quotients yields the divisions that the nearest guards compare.
func (s *reasoner) quotients() iter.Seq[ir.ID] {
	return func(yield func(ir.ID) bool) {
		for _, e := range slices.Backward(s.guards[max(0, len(s.guards)-mostGuards):]) {
			guard := &s.Nodes[s.refinements[e].node]
			for _, side := range [...]ir.ID{s.plain(guard.X), s.plain(guard.Y)} {
				if _, ok := s.Operation(side); ok && s.Nodes[side].Op == ir.Div && !yield(side) {
					return
				}
			}
		}
	}
}

// guardedLimit finds `a <= limit / b` for a * b, and returns the most that limit can be.
func (s *reasoner) guardedLimit(product *ir.Node) (limit uint64, ok bool) {
	if s.IsConst(product.X) || s.IsConst(product.Y) || !s.isNonNegative(product.X) || !s.isNonNegative(product.Y) {
		return 0, false
	}
	for id := range s.quotients() {
		quotient := &s.Nodes[id]
		for _, divisor := range [...]ir.ID{product.X, product.Y} {
			excess := s.Form(product.Other(divisor)).Minus(s.Form(id))
			if s.isNonNegative(quotient.X) && s.isSame(divisor, quotient.Y) && s.isAtMostZero(excess) {
				_, limit = s.get(quotient.X).Unsigned()
				return limit, true
			}
		}
	}
	return 0, false
}

// passedDivisionTest reports whether `product / y == x` is known. That misses
// one overflow, the smallest integer times -1, which must be ruled out too.
func (s *reasoner) passedDivisionTest(product ir.ID) bool {
	for id := range s.quotients() {
		quotient := &s.Nodes[id]
		factor, ok := s.cancelled(quotient)
		if !ok || s.types[quotient.X] != s.types[product] || !s.sameOperands(quotient.X, product) {
			continue
		}
		isEqual := s.bounds(s.Form(id).Minus(s.Form(factor))) == linear.Range{}
		if isEqual && transfer.DivOverflow(s.get(factor), s.get(quotient.Y), s.Sign(product)) == transfer.Impossible {
			return true
		}
	}
	return false
}

// plain looks through the conversions that leave a number as it is.
func (s *relater) plain(id ir.ID) ir.ID {
	for range deepestLesson {
		if s.Nodes[id].Op == ir.Convert && s.isPlainlySafe(id) {
			id = s.Nodes[id].X
		}
	}
	return id
}

func (s *relater) isSame(a, b ir.ID) bool {
	return s.Tracks(a) && s.Form(s.plain(a)) == s.Form(s.plain(b))
}

func (s *relater) sameOperands(a, b ir.ID) bool {
	m, n := &s.Nodes[a], &s.Nodes[b]
	return s.isSame(m.X, n.X) && s.isSame(m.Y, n.Y) || s.isSame(m.X, n.Y) && s.isSame(m.Y, n.X)
}

// fitsWhenWider reports whether the same product was taken in a wider type, or
// by bits.Mul, and is known to fit.
func (s *relater) fitsWhenWider(product ir.ID) bool {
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
			case s.isPlainlySafe(user):
				if transfer.ConvertOverflow(s.get(user), s.Sign(user), s.Width(product), s.Sign(product)) == transfer.Impossible {
					return true
				}
			}
		}
	}
	return false
}
