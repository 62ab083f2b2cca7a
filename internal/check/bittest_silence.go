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
	return c.File.Test || !isLostFlag
}

// isUnusedFlag recognises one of several tests of the flags that a function
// returns, for a named flag that the function does not set today.
func (c *context) isUnusedFlag(tested operand) bool {
	and, ok := c.bitOperation(tested)
	if !ok || and.op != ir.And || c.namedConstant(and.y) == nil || c.Nodes[and.X].Op != ir.Result || c.holdsBits(and.X) {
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
