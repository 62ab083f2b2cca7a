package machine

import (
	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// A Check is a test that panics if it fails.
type Check struct {
	Kind         ir.Check
	At           ssa.Instruction
	Value, Limit *term.Term
	// Start is the low bound of a slice whose high bound this is, or nil.
	Start *term.Term
	// IsFixed is set if Limit is the length of an array or a table, and OfInput if the elements are input.
	IsFixed, OfInput bool
	// IsCapacity is set for a size that is only room to grow in.
	IsCapacity bool
}

// Exceeds returns whether a check that has a limit fails for a value that is too large.
func (m *heap) Exceeds(c Check) *term.Term {
	op := ir.Gt
	if c.Kind == ir.IndexCheck {
		op = ir.Ge
	}
	// With a value that is not negative, the unsigned order is right for every pair of types.
	wide := func(t *term.Term) *term.Term { return m.Convert(t, 64, lattice.Unsigned) }
	if c.Value.Width == c.Limit.Width && c.Value.Sign == c.Limit.Sign {
		return m.Apply(op, c.Value, c.Limit)
	}
	return m.Apply(ir.And, m.Not(m.IsNegative(c.Value)), m.Apply(op, wide(c.Value), wide(c.Limit)))
}

// Passes returns whether a check does not panic.
func (m *heap) Passes(c Check) *term.Term {
	if c.Kind == ir.DivisorCheck {
		return m.Apply(ir.Ne, c.Value, c.Value.Like(0))
	}
	passes := m.Not(m.IsNegative(c.Value))
	if c.Limit != nil {
		passes = m.Apply(ir.And, passes, m.Not(m.Exceeds(c)))
	}
	return passes
}

// check shows a check to the observer, and then passes it.
func (m *library) check(c Check) {
	if !c.At.Pos().IsValid() && c.Kind == ir.IndexCheck {
		return // a literal or a range loop cannot fail
	}
	passes := m.Passes(c)
	if passes.Traits.Has(term.Opaque | term.State) {
		m.guess()
	}
	if !m.top().code.IsUnevaluated(c.At.Pos()) {
		m.Observer.Checking(c)
	}
	m.require(passes)
}
