package flow

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// An env is a refinement with all its ancestors: an index into refinements.
type env int32

const (
	unreachable env = 0
	unrefined   env = 1
)

// A refinement narrows one node below what its parent environment knows. With no node, it adds a relation.
type refinement struct {
	value lattice.Value
	node  ir.ID
	// relation is an index into relations.
	relation int32
	parent   env
	// shadowed is the node's previous refinement among the ancestors, or 0.
	shadowed env
	depth    int32
	cause    Cause
}

// A relation says that a form of several atoms is at most 0, or that it differs from 0.
type relation struct {
	form    linear.Form
	differs bool
	// isDefinition is set if it only says what an operation does.
	isDefinition bool
}

// A phase says how far the facts of a loop can be trusted.
type phase uint8

const (
	settled   phase = iota
	guessing        // its invariants
	testing         // them
	ascending       // to its ranges
)

// A CauseKind says what taught a fact.
type CauseKind uint8

// The kinds of cause.
const (
	ByBranch CauseKind = iota // taking link number Index
	ByStep                    // running step number Index
	ByMerge                   // every way into block number Index
	ByLoop                    // every round of the loop at block number Index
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
	relations   []relation
	// The environment after each step, at the end of each block and on each link.
	afterStep, atExit, onLink []env
	// incoming holds, for each phi, its value on each link into its block.
	incoming map[ir.ID][]lattice.Value

	current env
	latest  []env // by node, or 0
	// guards holds the comparisons whose outcome the cursor knows, and related the relations of each atom, oldest first.
	guards  []env
	related [][]env
	path    []env
	// block and step say how far evaluation has come, and cause why it learns.
	block, step int32
	cause       Cause
	phase       phase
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

func (s *cursor) pushRelation(r relation) {
	if s.related == nil {
		s.related = make([][]env, len(s.Nodes))
	}
	s.refinements = append(s.refinements, refinement{
		relation: int32(len(s.relations)), parent: s.current, depth: s.refinements[s.current].depth + 1, cause: s.cause,
	})
	s.relations = append(s.relations, r)
	s.enter(env(len(s.refinements) - 1))
}

func (s *cursor) relationAt(e env) *relation { return &s.relations[s.refinements[e].relation] }

// relationsOf returns the latest relations of an atom, oldest first.
func (s *cursor) relationsOf(v linear.Var) []env {
	if s.related == nil {
		return nil
	}
	return s.related[v][max(0, len(s.related[v])-mostRelations):]
}

// isStated reports whether a relation says f <= 0, or more with the same terms.
func (s *cursor) isStated(f linear.Form) bool {
	return slices.ContainsFunc(s.relationsOf(f.Terms()[0].Var), func(e env) bool {
		r := s.relationAt(e)
		return !r.differs && r.form.IsParallel(&f) && !r.form.Constant().Less(f.Constant())
	})
}

func (s *cursor) enter(e env) {
	id := s.refinements[e].node
	if s.current = e; id == ir.None {
		for _, t := range s.relationAt(e).form.Terms() {
			s.related[t.Var] = append(s.related[t.Var], e)
		}
		return
	}
	s.latest[id] = e
	if n := &s.Nodes[id]; n.Op.IsComparison() && s.Tracks(n.X) && s.Tracks(n.Y) {
		s.guards = append(s.guards, e)
	}
}

func (s *cursor) leave() {
	r := &s.refinements[s.current]
	if r.node == ir.None {
		for _, t := range s.relationAt(s.current).form.Terms() {
			s.related[t.Var] = s.related[t.Var][:len(s.related[t.Var])-1]
		}
	} else if last := len(s.guards) - 1; last >= 0 && s.guards[last] == s.current {
		s.guards = s.guards[:last]
	}
	s.latest[r.node], s.current = r.shadowed, r.parent
}

// A mark is a place to come back to, forgetting all that was learnt since.
type mark struct {
	env                    env
	refinements, relations int
}

func (s *cursor) mark() mark { return mark{s.current, len(s.refinements), len(s.relations)} }

func (s *cursor) backTo(m mark) {
	s.moveTo(m.env)
	s.refinements, s.relations = s.refinements[:m.refinements], s.relations[:m.relations]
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
const mostMerged = 64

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
		if id == ir.None {
			s.joinRelation(*s.relationAt(candidate), envs[1:], base)
			continue
		}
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

// joinRelation keeps a relation that the other environments have too, if perhaps with another constant.
func (s *cursor) joinRelation(shared relation, others []env, base env) {
	var room [mostMerged]env
	for _, e := range others {
		theirs := s.recent(e, base, room[:0])
		i := slices.IndexFunc(theirs, func(e env) bool {
			if s.refinements[e].node != ir.None {
				return false
			}
			r := s.relationAt(e)
			return *r == shared || !r.differs && !shared.differs && r.form.IsParallel(&shared.form)
		})
		if i < 0 {
			return
		}
		if r := s.relationAt(theirs[i]); r.form.Constant().Less(shared.form.Constant()) {
			shared = *r
		}
	}
	if shared.differs || !s.isStated(shared.form) {
		s.pushRelation(shared)
	}
}

func (s *cursor) goToLink(edge ir.Edge, e env) {
	s.moveTo(e)
	s.block = s.Links[edge].From
	s.step = s.Blocks[s.block].End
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
		return s.top(to)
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
