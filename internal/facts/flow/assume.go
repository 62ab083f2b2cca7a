package flow

import (
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// These bound the work of one branch.
const (
	deepestLesson = 8  // operators that a fact travels back through
	mostFollowers = 16 // values computed earlier that are brought up to date
)

// assume narrows a node to value, with all that follows from it. It reports
// whether that is possible.
func (s *reasoner) assume(id ir.ID, value lattice.Value) bool {
	first := len(s.refinements)
	if !s.learn(id, value, deepestLesson) {
		return false
	}
	allowance := mostFollowers
	for r := first; r < len(s.refinements) && allowance > 0; r++ {
		users := s.Users(s.refinements[r].node)
		for _, user := range users[:min(len(users), mostFollowers)] {
			if !s.isFollower(user, env(first)) {
				continue
			}
			allowance--
			old := s.get(user)
			if updated := old.Meet(s.compute(user)); updated.IsEmpty() {
				return false
			} else if updated != old {
				s.push(user, updated)
			}
		}
	}
	return true
}

// isFollower reports whether a node was computed before this place from values
// that have been narrowed since the refinement first, and is worth an update.
func (s *reasoner) isFollower(id ir.ID, first env) bool {
	op := s.Nodes[id].Op
	return (op.IsPure() || op == ir.Lookup || op == ir.Len) && !op.IsComparison() && s.latest[id] < first && s.isComputed(id)
}

func (s *reasoner) learn(id ir.ID, value lattice.Value, depth int) bool {
	if !s.fits(id, value) {
		return true
	}
	old := s.get(id)
	if value = old.Meet(value); value == old || value.IsEmpty() {
		return !value.IsEmpty()
	}
	s.push(id, value)
	if depth--; depth == 0 {
		return true
	}
	n := &s.Nodes[id]
	if o, ok := s.Operation(id); ok {
		x, y := o.Narrow(value, s.get(n.X), s.get(n.Y))
		return s.learn(n.X, x, depth) && s.learn(n.Y, y, depth)
	}
	switch n.Op {
	case ir.Len:
		return s.learn(n.Y, value, depth)
	case ir.Phi:
		return s.learnFromPhi(id, value, depth)
	case ir.Result:
		return !s.trusts(id) || s.learnFromCall(id, value, depth)
	}
	return true
}

func (s *reasoner) learnFromCall(result ir.ID, value lattice.Value, depth int) bool {
	call := &s.Calls[s.Nodes[result].Aux]
	index := slices.Index(call.Results, result)
	for i, arg := range s.Callees.Arguments(s.instantiate(call), s.getAll(call.Args), index, value, s.World) {
		if !s.learn(call.Args[i], arg, depth) {
			return false
		}
	}
	return true
}

// learnFromPhi handles `ok := a < 10 && b < 5; if ok`: if only one link can
// have brought the value, all that was known on that link holds.
func (s *reasoner) learnFromPhi(phi ir.ID, value lattice.Value, depth int) bool {
	const mostLinks = 16
	block := s.Nodes[phi].Block
	b := &s.Blocks[block]
	if s.IsLoopHead(block) || s.Irreducible || len(b.Preds) > mostLinks {
		return true
	}
	taken := -1
	for slot, edge := range b.Preds {
		if s.onLink[edge] != unreachable && !s.incoming[phi][slot].Meet(value).IsEmpty() {
			if taken >= 0 {
				return true
			}
			taken = slot
		}
	}
	if taken < 0 {
		return false
	}
	var room [mostMerged]env
	for _, r := range slices.Backward(s.recent(s.onLink[b.Preds[taken]], s.atExit[b.Dominator], room[:0])) {
		if !s.learn(s.refinements[r].node, s.refinements[r].value, 1) {
			return false
		}
	}
	if !s.learn(s.Nodes[phi].Edges[taken], value, depth) {
		return false
	}
	for _, other := range b.Phis {
		if s.Tracks(other) && !s.learn(other, s.getAs(s.Nodes[other].Edges[taken], other), 1) {
			return false
		}
	}
	return true
}
