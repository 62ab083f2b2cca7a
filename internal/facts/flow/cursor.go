package flow

import (
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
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

// A cursor stands at one place in the tree of refinements. Moving it undoes
// and redoes refinements, so that reading a fact is one lookup.
type cursor struct {
	table
	refinements []refinement
	// The environment after each step, at the end of each block and on each link.
	afterStep, atExit, onLink []env
	// incoming holds, for each phi, its value on each link into its block.
	incoming map[ir.ID][]lattice.Value

	current env
	latest  []env // by node, or 0
	// guards holds the comparisons whose outcome the cursor knows, oldest
	// first, and orders those of them that have no constant operand.
	guards, orders []env
	path           []env
	// block and step say how far evaluation has come, and cause why it learns.
	block, step int32
	cause       Cause
	// ascending is set while a loop's facts are still guesses.
	ascending bool
}

func (s *cursor) initCursor() {
	s.refinements = make([]refinement, 2, 2+2*len(s.Links))
	s.current, s.latest = unrefined, make([]env, len(s.Nodes))
	s.afterStep, s.atExit, s.onLink = make([]env, len(s.Steps)), make([]env, len(s.Blocks)), make([]env, len(s.Links))
	s.incoming = map[ir.ID][]lattice.Value{}
	for _, block := range s.Blocks {
		for _, phi := range block.Phis {
			s.incoming[phi] = make([]lattice.Value, len(s.Nodes[phi].Edges))
		}
	}
}

func (s *cursor) get(id ir.ID) lattice.Value {
	if r := s.latest[id]; r != 0 {
		return s.refinements[r].value
	}
	return s.defined[id]
}

func (s *cursor) push(id ir.ID, value lattice.Value) {
	s.refinements = append(s.refinements, refinement{
		value: value, node: id, parent: s.current, shadowed: s.latest[id],
		depth: s.refinements[s.current].depth + 1, cause: s.cause,
	})
	s.enter(env(len(s.refinements) - 1))
}

func (s *cursor) enter(e env) {
	id := s.refinements[e].node
	s.current, s.latest[id] = e, e
	if n := &s.Nodes[id]; n.Op.IsComparison() && s.Tracks(n.X) && s.Tracks(n.Y) {
		s.guards = append(s.guards, e)
		if !s.IsConst(n.X) && !s.IsConst(n.Y) {
			s.orders = append(s.orders, e)
		}
	}
}

func (s *cursor) leave() {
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

func (s *cursor) moveTo(target env) {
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

func (s *cursor) commonAncestor(a, b env) env {
	for a != b {
		if s.refinements[a].depth >= s.refinements[b].depth {
			a = s.refinements[a].parent
		} else {
			b = s.refinements[b].parent
		}
	}
	return a
}

// mostMerged bounds how many of a path's refinements are looked at in a merge.
const mostMerged = 48

// recent returns the latest refinements from tip up to base, latest first.
func (s *cursor) recent(tip, base env, room []env) []env {
	for ; s.refinements[tip].depth > s.refinements[base].depth && len(room) < mostMerged; tip = s.refinements[tip].parent {
		room = append(room, tip)
	}
	return room
}

// join moves to an environment that holds what all of envs know.
func (s *cursor) join(envs []env) {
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

func (s *cursor) goTo(step int32) {
	s.moveTo(s.afterStep[step])
	s.block, s.step = s.Steps[step].Block, step+1
}

func (s *cursor) getAll(ids []ir.ID) []lattice.Value {
	values := make([]lattice.Value, len(ids))
	for i, id := range ids {
		values[i] = s.get(id)
	}
	return values
}

// getAs returns the value of id, which flows into the tracked node to.
func (s *cursor) getAs(id, to ir.ID) lattice.Value {
	if s.Width(id) != s.Width(to) {
		return lattice.Top(s.Width(to))
	}
	return s.get(id)
}

func truth(b bool) lattice.Value {
	if b {
		return lattice.Const(1, 1)
	}
	return lattice.Const(1, 0)
}

// isComputed reports whether every path to this place has evaluated the node.
func (s *cursor) isComputed(id ir.ID) bool {
	return s.Tracks(id) && s.definer[id] < s.step && s.Dominates(s.Nodes[id].Block, s.block)
}
