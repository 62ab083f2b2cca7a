package check

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/bitlint/bitlint/internal/flow"
	"github.com/bitlint/bitlint/internal/ir"
)

// isDefensive reports whether a fixed test only confirms what earlier code has
// ensured. One that always fails does not, nor does one that looks for bits
// that a mask has taken out.
func (c *context) isDefensive(s site, outcome bool, tested, other operand) bool {
	if !c.isAssertion(s.Syntax) && !c.rejects(s.Syntax) {
		return false
	}
	if c.alwaysFails(s.Syntax, outcome) {
		return false
	}
	inner, direct := c.bitOperation(tested)
	if !direct {
		return c.File.Test || c.isZero(s, other.id)
	}
	isLostFlag := inner.op == ir.And && c.namedConstant(inner.y) != nil && c.Nodes[c.Unconverted(inner.X)].Op == ir.Result
	return c.File.Test || !isLostFlag && (c.isAssertion(s.Syntax) || !c.seeksCutBit(inner))
}

// seeksCutBit recognises r&0x100 where r was cut to 8 bits before the test.
func (c *context) seeksCutBit(and site) bool {
	bit, ok := c.Defined(and.Y).Const()
	maker, written := c.definition(and.X)
	return ok && written && and.op == ir.And && bit&(bit-1) == 0 && (maker.op == ir.And || maker.op == ir.Convert) &&
		c.Tracks(maker.X) && c.siteShape(maker, 8).Bits().O() == bit-1
}

// readsSwitch reports whether a value comes from a function that is a constant in all but form.
func (c *context) readsSwitch(id ir.ID) bool {
	return c.DependsOn(id, func(id ir.ID) bool {
		_, single := c.Defined(id).Const()
		n := &c.Nodes[id]
		return n.Op == ir.Result && single && c.Calls[n.Aux].Callee.Signature().Params().Len() == 0
	})
}

// isUnusedFlag recognises one of several tests of flags that a function returns
// or that were just gathered, for a named flag that does not vary today.
func (c *context) isUnusedFlag(tested operand) bool {
	and, ok := c.bitOperation(tested)
	if !ok || and.op != ir.And || c.namedConstant(and.y) == nil {
		return false
	}
	if isReturned := c.Nodes[and.X].Op == ir.Result && !c.holdsBits(and.X); !isReturned && !c.gathersFlags(and.X, 4) {
		return false
	}
	return slices.ContainsFunc(c.consumers(and.X, and.index), func(other site) bool {
		_, fixed := c.Defined(other.Node).Const()
		return other.op == ir.And && !fixed
	})
}

// hasComputedZeroMask recognises `n & (align - 1)` where align happens to be 1.
func (c *context) hasComputedZeroMask(tested operand) bool {
	mask, ok := c.zeroMask(tested)
	if !ok {
		return false
	}
	if constant := c.namedConstant(mask); constant != nil {
		mask = c.pkg.Definition(constant)
	}
	difference, ok := ast.Unparen(mask).(*ast.BinaryExpr)
	return ok && difference.Op == token.SUB
}

// isLastAlternative recognises a test that spells out what the failed tests
// before it have left, as documentation.
func (c *context) isLastAlternative(s site, tested operand) bool {
	afterFailure, onSameBits := false, false
	c.DependsOn(tested.id, func(id ir.ID) bool {
		for _, cause := range c.Causes(s.index, id) {
			if cause.Kind == flow.ByBranch {
				from := &c.Blocks[c.Links[cause.Index].From]
				failed := from.Succs[1] == ir.Edge(cause.Index)
				afterFailure = afterFailure || failed
				onSameBits = onSameBits || failed && (c.Nodes[from.Cond].X == tested.id || c.Nodes[from.Cond].Y == tested.id)
			}
		}
		return false
	})
	branch := c.parent(c.condition(s.Syntax))
	_, isCase := branch.(*ast.CaseClause)
	outer, ok := c.parent(branch).(*ast.IfStmt)
	return onSameBits || afterFailure && (isCase || ok && outer.Else == branch)
}
