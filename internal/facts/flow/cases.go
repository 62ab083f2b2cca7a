package flow

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// Where branches meet, only the relations that all of them have are kept. A question about
// a phi is instead asked once for each way in, and one about min or max for each operand.

// mostSplits bounds the cases of one question, and mostLinks the ways into a block that are told apart.
const (
	mostSplits = 32
	mostLinks  = 16
)

// A splitter holds the state of one question.
type splitter struct {
	// forks lists the nodes whose way is assumed, and spare how many more cases may be made.
	forks []ir.ID
	spare int
}

func (s *reasoner) splitsCases() bool { return s.Deep && s.phase != ascending && !s.Irreducible }

// proves reports whether f <= 0 on every way here.
func (s *reasoner) proves(f linear.Form) bool {
	return s.inCases(f, s.isAtMostZero, func() bool { return false })
}

// mostInCases is most, on every way here. It gives up if some way may reach hopeless.
func (s *reasoner) mostInCases(f linear.Form, hopeless linear.Int) linear.Int {
	plain, worst, latest := s.most(f, linear.Everything.Lo), linear.Everything.Lo, linear.Int{}
	isNoWorse := func(f linear.Form) bool {
		latest = s.most(f, worst)
		return !worst.Less(latest)
	}
	isWorthGoingOn := func() bool {
		worst = latest
		return worst.Less(linear.Min(plain, hopeless))
	}
	if s.nextFork(&f) != ir.None && s.inCases(f, isNoWorse, isWorthGoingOn) {
		return worst
	}
	return plain
}

// inCases splits the ways here until isSettled, which must run a search, accepts f as it is on that way.
// Where no split is left, goesOn says whether to look at the other cases. It reports whether all were looked at.
func (s *reasoner) inCases(f linear.Form, isSettled func(linear.Form) bool, goesOn func() bool) bool {
	if len(s.forks) == 0 {
		s.spare = mostSplits
	}
	if isSettled(f) {
		return true
	}
	fork := s.nextFork(&f)
	ways := max(len(s.Nodes[fork].Edges), 2)
	if fork == ir.None || ways > s.spare {
		return goesOn()
	}
	s.spare, s.forks = s.spare-(ways-1), append(s.forks, fork)
	goOn, cause := true, s.cause
	for way := 0; way < ways && goOn; way++ {
		before := s.mark()
		if s.assumeWay(fork, way) {
			goOn = s.inCases(s.onWay(f, fork, way), isSettled, goesOn)
		}
		s.backTo(before)
		s.cause = cause
	}
	s.forks = s.forks[:len(s.forks)-1]
	return goOn
}

// nextFork returns the latest atom of f that has ways, or else one that the last search came by.
func (s *reasoner) nextFork(f *linear.Form) ir.ID {
	const mostIndirect = 2
	if !s.splitsCases() {
		return ir.None
	}
	latest := func(f *linear.Form) ir.ID {
		for _, t := range slices.Backward(f.Terms()) {
			if s.isFork(ir.ID(t.Var)) {
				return ir.ID(t.Var)
			}
		}
		return ir.None
	}
	if fork := latest(f); fork != ir.None || len(s.forks) >= mostIndirect {
		return fork
	}
	for _, reached := range s.search.Reached() {
		if fork := latest(&reached); fork != ir.None {
			return fork
		}
	}
	return ir.None
}

func (s *reasoner) isFork(id ir.ID) bool {
	switch n := &s.Nodes[id]; n.Op {
	case ir.Phi:
		isSplit := func(fork ir.ID) bool { return s.Nodes[fork].Op == ir.Phi && s.Nodes[fork].Block == n.Block }
		return !s.IsLoopHead(n.Block) && len(n.Edges) <= mostLinks && !slices.ContainsFunc(s.forks, isSplit)
	case ir.Min, ir.Max:
		_, ok := s.Operation(id)
		return ok && !slices.Contains(s.forks, id)
	}
	return false
}

// chosen returns the operand of min or max that a way takes, and the other.
func chosen(n *ir.Node, way int) (taken, other ir.ID) {
	if way == 0 {
		return n.X, n.Y
	}
	return n.Y, n.X
}

// assumeWay reports whether a way can have been taken.
func (s *reasoner) assumeWay(fork ir.ID, way int) bool {
	n := &s.Nodes[fork]
	if n.Op == ir.Phi {
		return s.onLink[s.Blocks[n.Block].Preds[way]] != unreachable && s.assumeLink(n.Block, way)
	}
	taken, other := chosen(n, way)
	order := s.Form(taken).Minus(s.Form(other))
	if n.Op == ir.Max {
		order = order.Negated()
	}
	s.cause = Cause{ByMerge, n.Block}
	return s.state(order) && s.stateEqual(atom(fork), s.Form(taken))
}

// onWay returns f with the fork, and the other phis of its block, replaced by their values on one way.
func (s *reasoner) onWay(f linear.Form, fork ir.ID, way int) linear.Form {
	n := &s.Nodes[fork]
	var replaced linear.Form
	if n.Op == ir.Phi {
		replaced = s.onSlot(f, n.Block, way)
	} else {
		taken, _ := chosen(n, way)
		replaced = f.Plus(s.Form(taken).Minus(atom(fork)).Times(f.Factor(linear.Var(fork))))
	}
	if !replaced.IsValid() {
		return f
	}
	return replaced
}
