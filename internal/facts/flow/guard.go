package flow

import (
	"github.com/bitlint/bitlint/internal/facts/prover"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

// An OverflowTest is a comparison that asks whether X Op Y overflows.
type OverflowTest struct {
	Op   ir.Op
	X, Y ir.ID
	// Node is the operation, or None if the test comes before it.
	Node ir.ID
}

// OverflowTest recognises the comparison of a reached step as an overflow test.
func (s *Facts) OverflowTest(step int32) (OverflowTest, bool) {
	s.goTo(step)
	id := s.Steps[step].Node
	if _, ok := s.Operation(id); !ok {
		return OverflowTest{}, false
	}
	n := &s.Nodes[id]
	for _, sides := range [...][2]ir.ID{{n.X, n.Y}, {n.Y, n.X}} {
		if test, ok := s.testOfFlag(sides[0], sides[1]); ok {
			return test, true
		}
		if test, ok := s.testOfRoom(sides[0], sides[1]); ok && n.Op.IsOrder() {
			return test, true
		}
	}
	behind := []ir.ID{id}
	for i := 0; i < len(behind) && i < mostOperations; i++ {
		m := &s.Nodes[behind[i]]
		if _, ok := s.Operation(behind[i]); !ok {
			continue
		}
		if (m.Op == ir.Add || m.Op == ir.Sub || m.Op == ir.Mul) && s.firesOnlyOnOverflow(id, behind[i]) {
			return OverflowTest{m.Op, m.X, m.Y, behind[i]}, true
		}
		behind = append(behind, m.X, m.Y)
	}
	return OverflowTest{}, false
}

// testOfFlag recognises a test of the carry or high word from math/bits.
func (s *Facts) testOfFlag(flag, against ir.ID) (OverflowTest, bool) {
	n := &s.Nodes[flag]
	op, ok := map[ir.Op]ir.Op{ir.Carry: ir.Add, ir.Borrow: ir.Sub, ir.MulHigh: ir.Mul}[n.Op]
	return OverflowTest{op, n.X, n.Y, flag}, ok && s.IsConst(against) && s.Nodes[against].Aux <= 1
}

// testOfRoom recognises a against ^b, Max - b, Min - b, Max / b, Max + b or Min + b.
func (s *Facts) testOfRoom(room, a ir.ID) (OverflowTest, bool) {
	n := &s.Nodes[room]
	if _, pure := s.Operation(room); pure && n.Op == ir.Not && s.Sign(room) == lattice.Unsigned {
		return OverflowTest{ir.Add, a, n.X, ir.None}, !s.IsConst(a)
	}
	op, ok := map[ir.Op]ir.Op{ir.Sub: ir.Add, ir.Div: ir.Mul, ir.Add: ir.Sub}[n.Op]
	if _, pure := s.Operation(room); !ok || !pure || !s.IsConst(n.X) {
		return OverflowTest{}, false
	}
	largest := ir.Ones(s.Width(room)) >> s.Sign(room)
	limit, _ := s.get(n.X).Const()
	isLimit := limit == largest || s.Sign(room) == lattice.Signed && limit == largest+1
	return OverflowTest{op, a, n.Y, ir.None}, isLimit && (op != ir.Sub || s.Sign(room) == lattice.Signed)
}

// IsSafe reports whether the operation that the step tests cannot overflow.
func (s *Facts) IsSafe(step int32, test OverflowTest) bool {
	s.goTo(step)
	switch op := s.Nodes[test.Node].Op; {
	case test.Node == ir.None:
		o := ir.Operation{Op: test.Op, Sign: s.Sign(test.X)}
		return o.Overflow(s.get(test.X), s.get(test.Y)) == transfer.Impossible
	case op != test.Op:
		return s.get(test.Node) == lattice.Const(s.Width(test.Node), 0)
	}
	return s.safeHere(test.Node, prover.Quick)
}

// firesOnlyOnOverflow tries the comparison on extreme operands of the
// operation, whatever is known of them but their signs. It is an overflow test
// if one of its outcomes occurs, and occurs only with an overflow. So every
// way of writing one is recognised, without a list of patterns.
func (s *Facts) firesOnlyOnOverflow(comparison, operation ir.ID) bool {
	n := &s.Nodes[operation]
	o, _ := s.Operation(operation)
	t := trial{cursor: &s.cursor, inputs: [2]ir.ID{n.X, n.Y}}
	var occurs, occursWithout [2]bool
	for _, t.x = range s.extremes(n.X) {
		for _, t.y = range s.extremes(n.Y) {
			t.open = false
			outcome, ok := t.eval(comparison, guardSize/2)
			if t.open {
				return false
			}
			if ok && t.passesSignTests(comparison) {
				occurs[outcome] = true
				occursWithout[outcome] = occursWithout[outcome] || !o.Overflows(t.x, t.y)
			}
		}
	}
	return occurs[0] && !occursWithout[0] && occursWithout[1] || occurs[1] && !occursWithout[1] && occursWithout[0]
}

func (s *Facts) extremes(id ir.ID) []uint64 {
	if id == ir.None {
		return []uint64{0}
	}
	if s.IsConst(id) {
		if c, ok := s.get(id).Const(); ok {
			return []uint64{c}
		}
	}
	all := ir.Ones(s.Width(id))
	half := all >> 1
	values := []uint64{0, 1, 2, 3, half >> 1, half - 1, half}
	if s.Sign(id) == lattice.Unsigned || !s.isNonNegative(id) {
		values = append(values, half+1, half+2, all-1, all)
	}
	return values
}

// passesSignTests reports whether the operands agree with the guards above
// that look only at signs, such as `(a < 0) == (b < 0)`.
func (t *trial) passesSignTests(except ir.ID) bool {
	for _, e := range t.guards[max(0, len(t.guards)-mostGuards):] {
		r := &t.refinements[e]
		if r.node == except || !t.isSignTest(r.node) {
			continue
		}
		if outcome, ok := t.eval(r.node, guardSize/2); ok && !r.value.Contains(outcome) {
			return false
		}
	}
	return true
}

func (s *table) isSignTest(id ir.ID) bool {
	n := &s.Nodes[id]
	isZero := func(id ir.ID) bool { return s.IsConst(id) && s.Nodes[id].Aux == 0 }
	return n.Op.IsComparison() && (isZero(n.X) || isZero(n.Y) || s.isSignTest(n.X) && s.isSignTest(n.Y))
}
