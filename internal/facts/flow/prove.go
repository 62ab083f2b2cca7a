package flow

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/prover"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// These bound what is put to the prover.
const (
	mostOperations = 32 // in one question, guards aside
	guardSize      = 12 // operations in each guard
	// mostUnanswered is how often a function may exhaust the budget. Code that
	// does so, such as the rounds of a hash, tends to go on doing it.
	mostUnanswered = 3
)

type proofs struct {
	unanswered int
	// sharpened marks the nodes of which the prover has shown more than the transfer functions.
	sharpened map[ir.ID]bool
	// term gives each node's index in the graph being built, plus one.
	term  []int32
	nodes []ir.ID
	graph prover.Graph
	// repeats is set if the graph being built uses a variable twice.
	repeats bool
}

// sharpen improves a value with the prover, if the node uses a variable twice.
func (s *reasoner) sharpen(id ir.ID, value lattice.Value) lattice.Value {
	if _, single := value.Const(); single || value.IsEmpty() || !s.canProve() || !s.isProvable(id) {
		return value
	}
	if s.Effort == prover.Quick && !s.mayGain(id) {
		return value
	}
	for size := mostOperations; size > 0; size /= 4 {
		root := s.extract(id, size)
		// Guards bring in more variables, and seldom pay for anything but a comparison.
		if s.Effort == prover.Thorough || s.repeats && s.Nodes[id].Op.IsComparison() {
			s.addGuards()
		}
		if !s.repeats {
			break
		}
		s.graph[root].Known = value
		var answered bool
		value, answered = s.Prover.Value(s.graph, root, s.Effort)
		// A smaller part of the expression may fit where the whole did not.
		if s.account(answered); answered || len(s.graph) <= size/4 || s.Effort == prover.Quick {
			break
		}
	}
	return value
}

func (s *reasoner) noteProof(id ir.ID, gained bool) {
	if gained {
		if s.sharpened == nil {
			s.sharpened = map[ir.ID]bool{}
		}
		s.sharpened[id] = true
	}
}

func (s *reasoner) account(answered bool) {
	if !answered {
		s.unanswered++
	}
}

func (s *reasoner) canProve() bool { return s.Prover != nil && s.unanswered < mostUnanswered }

// mayGain leaves out the hidden arithmetic of slices and loops, and operations
// that can know little more than their operands do.
func (s *reasoner) mayGain(id ir.ID) bool {
	n := &s.Nodes[id]
	isPlumbing := s.Steps[s.step].Syntax == nil && (n.Op == ir.Add || n.Op == ir.Sub)
	return n.Op.IsComparison() || !isPlumbing && n.Y != ir.None && (!s.IsConst(n.X) && !s.IsConst(n.Y) || n.Op == ir.And)
}

func (s *reasoner) isProvable(id ir.ID) bool {
	n := &s.Nodes[id]
	o, ok := s.Operation(id)
	return ok && prover.Handles(o, s.get(n.X), s.get(n.Y), s.get(n.Z))
}

// extract starts a graph with at most size of the operations nearest to root,
// and returns the root's term. All else is an input.
func (s *reasoner) extract(root ir.ID, size int) int {
	if s.term == nil {
		s.term = make([]int32, len(s.Nodes))
	}
	s.truncateGraph(0)
	s.repeats = false
	var room [mostOperations]ir.ID
	return s.addTerm(root, s.nearest(append(room[:0], root), size))
}

func (s *reasoner) truncateGraph(size int) {
	for _, id := range s.nodes[size:] {
		s.term[id] = 0
	}
	s.nodes, s.graph = s.nodes[:size], s.graph[:size]
}

// nearest extends operations, breadth first, with the operations behind them.
func (s *reasoner) nearest(operations []ir.ID, size int) []ir.ID {
	for i := 0; i < len(operations); i++ {
		n := &s.Nodes[operations[i]]
		for _, operand := range [...]ir.ID{n.X, n.Y, n.Z} {
			if len(operations) < size && s.term[operand] == 0 && s.Nodes[operand].Op.IsPure() &&
				!slices.Contains(operations, operand) && s.isProvable(operand) {
				operations = append(operations, operand)
			}
		}
	}
	return operations
}

func (s *reasoner) addTerm(id ir.ID, operations []ir.ID) int {
	if id == ir.None {
		return prover.Absent
	}
	if known := s.term[id]; known != 0 {
		_, single := s.get(id).Const()
		s.repeats = s.repeats || !single
		return int(known - 1)
	}
	t := prover.Term{Known: s.get(id)}
	if n := &s.Nodes[id]; slices.Contains(operations, id) {
		t.Operation, _ = s.Operation(id)
		t.X, t.Y, t.Z = s.addTerm(n.X, operations), s.addTerm(n.Y, operations), s.addTerm(n.Z, operations)
		t.Assumed = s.latest[id] != 0
	}
	s.nodes, s.graph = append(s.nodes, id), append(s.graph, t)
	s.term[id] = int32(len(s.graph))
	return len(s.graph) - 1
}

// addGuards adds the nearest guards that tie a variable of the graph to
// something else. A plain comparison with a constant is in the ranges already.
func (s *reasoner) addGuards() {
	const mostAdded = 6
	added := 0
	for _, e := range slices.Backward(s.guards[max(0, len(s.guards)-mostGuards):]) {
		id := s.refinements[e].node
		if n := &s.Nodes[id]; s.term[id] != 0 || added == mostAdded || n.Op.IsOrder() && s.isPlainLimit(n) {
			continue
		}
		size, repeats := len(s.graph), s.repeats
		var room [guardSize]ir.ID
		s.addTerm(id, s.nearest(append(room[:0], id), guardSize))
		if s.reachesBelow(size) {
			added++
		} else {
			s.truncateGraph(size)
			s.repeats = repeats
		}
	}
}

func (s *reasoner) isPlainLimit(n *ir.Node) bool {
	settled := func(id ir.ID) bool { return s.term[id] != 0 || !s.Nodes[id].Op.IsPure() }
	return s.IsConst(n.Y) && settled(n.X) || s.IsConst(n.X) && settled(n.Y)
}

// reachesBelow reports whether a term from size on uses an earlier variable.
func (s *reasoner) reachesBelow(size int) bool {
	for _, t := range s.graph[size:] {
		for _, operand := range [...]int{t.X, t.Y, t.Z} {
			if t.Op.IsPure() && operand != prover.Absent && operand < size {
				if _, single := s.graph[operand].Known.Const(); !single {
					return true
				}
			}
		}
	}
	return false
}
