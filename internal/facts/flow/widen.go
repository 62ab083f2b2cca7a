package flow

import (
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// A phi that keeps growing is first joined, then widened to thresholds, then
// widened to the limits of its type, and at last given up.
const (
	lastJoin      = 4
	lastThreshold = lastJoin + 6
	lastWidening  = lastThreshold + 6
)

// widen returns the next guess for a phi at the head of a loop.
func (s *solver) widen(phi ir.ID) lattice.Value {
	// What comes from outside grows only with an outer loop, which has its own widening.
	guess, next := s.defined[phi].Join(s.inflow(phi, false)), s.inflow(phi, true)
	if s.Degraded {
		return lattice.Top(s.Width(phi))
	}
	if next.SubsetOf(guess) {
		return guess
	}
	if s.growth == nil {
		s.growth = map[ir.ID]int{}
	}
	growth := s.growth[phi] + 1
	if growth <= lastJoin && s.isCounter(phi) {
		growth = lastJoin + 1
	}
	s.growth[phi] = growth
	switch {
	case growth <= lastJoin:
		return guess.Join(next)
	case growth <= lastThreshold:
		return guess.Widen(next, s.thresholds(phi))
	case growth <= lastWidening:
		return guess.Widen(next, nil)
	}
	return lattice.Top(s.Width(phi))
}

// isCounter reports whether a phi is stepped on its last link, so that plain
// joins would never catch up with it.
func (s *solver) isCounter(phi ir.ID) bool {
	edges := s.Nodes[phi].Edges
	next := &s.Nodes[edges[len(edges)-1]]
	return (next.Op == ir.Add || next.Op == ir.Sub) && next.X == phi
}

// thresholds returns the function's constants that could stop a phi: those
// that it, or a value on its way round the loop, is compared with or cut to.
// A variable limit gives its bounds.
func (s *solver) thresholds(phi ir.ID) []uint64 {
	const mostNodes, mostUsers = 24, 16
	var thresholds []uint64
	addBounds := func(id ir.ID) {
		if v := s.defined[id]; s.Tracks(id) && !v.IsTop() && !v.IsEmpty() {
			lo, hi := v.Signed()
			if s.Sign(id) == lattice.Unsigned {
				ulo, uhi := v.Unsigned()
				lo, hi = int64(ulo), int64(uhi)
			}
			thresholds = append(thresholds, uint64(lo-1), uint64(lo), uint64(hi-1), uint64(hi), uint64(hi+1))
		}
	}
	cycle := []ir.ID{phi}
	follow := func(id ir.ID) {
		if id != ir.None && len(cycle) < mostNodes && !slices.Contains(cycle, id) {
			cycle = append(cycle, id)
		}
	}
	for i := 0; i < len(cycle); i++ {
		id := cycle[i]
		n := &s.Nodes[id]
		if n.Op == ir.Const || n.Block < s.Nodes[phi].Block {
			continue
		}
		users := s.Users(id)
		for _, user := range users[:min(len(users), mostUsers)] {
			switch u := &s.Nodes[user]; {
			case u.Op.IsComparison(), u.Op == ir.Min, u.Op == ir.Max, u.Op == ir.Rem, u.Op == ir.And:
				addBounds(u.Other(id))
			case u.Op == ir.Convert:
				follow(user)
			}
		}
		for _, edge := range n.Edges {
			if id != phi && s.IsConst(edge) {
				addBounds(edge)
			}
			follow(edge)
		}
		if n.Op.IsPure() {
			follow(n.X)
			follow(n.Y)
		}
	}
	return thresholds
}
