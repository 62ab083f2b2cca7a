package flow

import (
	"slices"

	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/lattice"
)

// An env is a refinement with all its ancestors: an index into refinements.
type env int32

const (
	unreachable env = 0
	unrefined   env = 1
)

// A refinement narrows one node below what its parent environment knows.
type refinement struct {
	value  lattice.Value
	node   ir.ID
	parent env
	// shadowed is the node's previous refinement among the ancestors, or 0.
	shadowed env
	depth    int32
	cause    Cause
}

// A CauseKind says what taught a fact.
type CauseKind uint8

// The kinds of cause.
const (
	ByBranch CauseKind = iota // taking link number Index
	ByStep                    // running step number Index
	ByMerge                   // every way into block number Index
)

// A Cause is the reason for a refinement.
type Cause struct {
	Kind  CauseKind
	Index int32
}

// environments is the tree of refinements with a cursor. Moving the cursor
// undoes and redoes refinements, so that reading a fact is one lookup.
type environments struct {
	refinements []refinement
	current     env
	latest      []env // by node, or 0
	// guards holds the comparisons whose outcome the cursor knows, oldest
	// first, and orders those of them that have no constant operand.
	guards, orders []env
	path           []env
}

func (e *environments) initEnvironments(nodes, links int) {
	e.refinements = make([]refinement, 2, 2+2*links)
	e.current, e.latest = unrefined, make([]env, nodes)
}

func (s *Facts) get(id ir.ID) lattice.Value {
	if r := s.latest[id]; r != 0 {
		return s.refinements[r].value
	}
	return s.defined[id]
}

func (s *Facts) push(id ir.ID, value lattice.Value) {
	s.refinements = append(s.refinements, refinement{
		value: value, node: id, parent: s.current, shadowed: s.latest[id],
		depth: s.refinements[s.current].depth + 1, cause: s.cause,
	})
	s.enter(env(len(s.refinements) - 1))
}

func (s *Facts) enter(e env) {
	id := s.refinements[e].node
	s.current, s.latest[id] = e, e
	if n := &s.Nodes[id]; n.Op.IsComparison() && s.Tracks(n.X) && s.Tracks(n.Y) {
		s.guards = append(s.guards, e)
		if !s.IsConst(n.X) && !s.IsConst(n.Y) {
			s.orders = append(s.orders, e)
		}
	}
}

func (s *Facts) leave() {
	drop := func(stack []env) []env {
		if last := len(stack) - 1; last >= 0 && stack[last] == s.current {
			return stack[:last]
		}
		return stack
	}
	s.guards, s.orders = drop(s.guards), drop(s.orders)
	r := &s.refinements[s.current]
	s.latest[r.node], s.current = r.shadowed, r.parent
}

func (s *Facts) moveTo(target env) {
	s.path = s.path[:0]
	for s.current != target {
		if s.refinements[s.current].depth >= s.refinements[target].depth {
			s.leave()
		} else {
			s.path, target = append(s.path, target), s.refinements[target].parent
		}
	}
	for _, e := range slices.Backward(s.path) {
		s.enter(e)
	}
}

func (e *environments) commonAncestor(a, b env) env {
	for a != b {
		if e.refinements[a].depth >= e.refinements[b].depth {
			a = e.refinements[a].parent
		} else {
			b = e.refinements[b].parent
		}
	}
	return a
}

// mostMerged bounds how many of a path's refinements are looked at in a merge.
const mostMerged = 48

// recent returns the latest refinements from tip up to base, latest first.
func (e *environments) recent(tip, base env, room []env) []env {
	for ; e.refinements[tip].depth > e.refinements[base].depth && len(room) < mostMerged; tip = e.refinements[tip].parent {
		room = append(room, tip)
	}
	return room
}

// join moves to an environment that holds what all of envs know.
func (s *Facts) join(envs []env) {
	// Latest first, so that the end of a long switch climbs its chain once.
	base := envs[len(envs)-1]
	for _, e := range slices.Backward(envs) {
		base = s.commonAncestor(base, e)
	}
	s.moveTo(base)
	if slices.Contains(envs, base) {
		return
	}
	var room, otherRoom [mostMerged]env
	candidates := s.recent(envs[0], base, room[:0])
	for _, candidate := range slices.Backward(candidates) {
		id := s.refinements[candidate].node
		value := lattice.Empty(s.Width(id))
		for _, e := range envs {
			others := s.recent(e, base, otherRoom[:0])
			i := slices.IndexFunc(others, func(r env) bool { return s.refinements[r].node == id })
			if i < 0 {
				value = s.get(id)
				break
			}
			value = value.Join(s.refinements[others[i]].value)
		}
		if old := s.get(id); value != old && value.SubsetOf(old) {
			s.push(id, value)
		}
	}
}

// Causes returns why a node is narrower after a step than where it is
// defined, oldest first.
func (s *Facts) Causes(step int32, id ir.ID) []Cause {
	s.goTo(step)
	var causes []Cause
	for r := s.latest[id]; r != 0; r = s.refinements[r].shadowed {
		causes = append(causes, s.refinements[r].cause)
	}
	slices.Reverse(causes)
	return slices.Compact(causes)
}
