package flow

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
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
	isDerived := op.IsPure() && !op.IsComparison() || op == ir.Lookup || op == ir.Len || op == ir.Sequence
	return isDerived && s.latest[id] < first && s.isComputed(id)
}

func (s *reasoner) learn(id ir.ID, value lattice.Value, depth int) bool {
	if !s.fits(id, value) {
		return true
	}
	old := s.get(id)
	if value = old.Meet(value); value == old || value.IsEmpty() {
		return !value.IsEmpty()
	}
	if s.push(id, value); !s.learnRelations(id, old, value, depth) {
		return false
	}
	if depth--; depth == 0 {
		return true
	}
	n := &s.Nodes[id]
	if o, ok := s.Operation(id); ok {
		x, y := o.Narrow(value, s.get(n.X), s.get(n.Y))
		return s.learn(n.X, x, depth) && s.learn(n.Y, y, depth)
	}
	switch n.Op {
	case ir.Len, ir.Sequence:
		// These only pass a number on, so the lesson goes as deep as it would without them.
		return s.learn(n.X, value, depth+1)
	case ir.Phi:
		return s.learnFromPhi(id, value, depth)
	case ir.Result:
		return !s.trusts(id) || s.learnFromCall(id, value, depth)
	}
	return true
}

// learnFromPhi handles `ok := a < 10 && b < 5; if ok`: if only one link can
// have brought the value, all that was known on that link holds.
func (s *reasoner) learnFromPhi(phi ir.ID, value lattice.Value, depth int) bool {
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
	return taken >= 0 && s.replayLink(block, taken) && s.learn(s.Nodes[phi].Edges[taken], value, depth) && s.equatePhis(block, taken)
}

// assumeLink learns that a block was entered by its link number slot.
func (s *reasoner) assumeLink(block int32, slot int) bool {
	isPossible := s.replayLink(block, slot)
	s.cause = Cause{ByMerge, block}
	return isPossible && s.equatePhis(block, slot)
}

// replayLink learns what was learnt on the way to a link, since the dominator of its block.
func (s *reasoner) replayLink(block int32, slot int) bool {
	b := &s.Blocks[block]
	var room [mostMerged]env
	for _, e := range slices.Backward(s.recent(s.onLink[b.Preds[slot]], s.atExit[b.Dominator], room[:0])) {
		if len(s.forks) > 0 {
			s.cause = s.refinements[e].cause // the case is gone again before anything else asks
		}
		switch r := s.refinements[e]; {
		case r.node != ir.None:
			if !s.learn(r.node, r.value, 1) {
				return false
			}
		case s.relationAt(e).differs || !s.isStated(s.relationAt(e).form):
			s.pushRelation(*s.relationAt(e))
		}
	}
	return true
}

func (s *reasoner) equatePhis(block int32, slot int) bool {
	for _, phi := range s.Blocks[block].Phis {
		edge := s.Nodes[phi].Edges[slot]
		if s.Tracks(phi) && !s.learn(phi, s.getAs(edge, phi), 1) {
			return false
		}
		if s.Deep && s.Width(phi) > 1 && !s.stateEqual(atom(phi), s.onSlot(atom(phi), block, slot)) {
			return false
		}
	}
	return true
}

// onSlot takes a form over any nodes, and gives the phis of a block their values on its link number slot.
func (s *relater) onSlot(f linear.Form, block int32, slot int) linear.Form {
	return f.Substitute(func(v linear.Var) linear.Form {
		n := &s.Nodes[v]
		switch {
		case n.Op != ir.Phi || n.Block != block:
			return s.Form(ir.ID(v))
		case s.types[n.Edges[slot]] != s.types[v]:
			return linear.Invalid
		}
		return s.Form(n.Edges[slot])
	})
}
