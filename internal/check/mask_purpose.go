package check

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/lattice"
)

// hasPurpose reports whether a mask that changes nothing should stay.
func (c *context) hasPurpose(s site, kept, mask operand) bool {
	if c.isZero(s, mask.id) {
		return true // a named zero, or a zero field in a layout
	}
	return c.guardsAccess(s) || c.isNarrowed(s) || c.isPacked(s, kept) || c.sizesField(s, kept) || c.followsLayout(kept, mask) ||
		c.isOnFlags(s, kept, mask) || c.isHalfOfSetOrClear(s) || c.readsVerdict(s, kept, mask) || c.testsTopBit(s, kept, mask) ||
		c.isOneOfAccessors(kept) || c.isInSeries(s, kept) ||
		c.File.Test && (c.testsIdentity(s, mask) || c.restsOnLoopCount(s, kept))
}

func isTransparent(op ir.Op) bool {
	return op == ir.Convert || op == ir.Add || op == ir.Sub || op == ir.Mul || op == ir.Or || op == ir.Xor || op.IsShift()
}

// guardsAccess reports whether the result becomes an index or a shift count,
// where the mask lets the compiler drop a check.
func (c *context) guardsAccess(s site) bool {
	indexing := c.usage().indexing
	return indexing[s.Node] || c.flowsTo(s.Node, 2, isTransparent, func(user site, operand ir.ID) bool {
		return user.op.IsShift() && user.Y == operand || isTransparent(user.op) && indexing[user.Node]
	})
}

// isNarrowed recognises byte(x & 0xff), which says that the loss is meant.
func (c *context) isNarrowed(s site) bool {
	call, ok := c.parent(s.Syntax).(*ast.CallExpr)
	if !ok {
		return false
	}
	conversion, ok := c.siteOf(call)
	return ok && conversion.op == ir.Convert && c.Tracks(conversion.Node) && c.Width(conversion.Node) < c.Width(s.Node)
}

// isPacked reports whether the result is one of several fields joined into a word.
func (c *context) isPacked(s site, kept operand) bool {
	places := func(op ir.Op) bool { return op == ir.Convert || op == ir.Shl || op == ir.Mul }
	isPlaced := func(id ir.ID) bool {
		n := &c.Nodes[c.Unconverted(id)]
		return n.Op == ir.Shl || n.Op == ir.Mul && c.IsConst(n.Y)
	}
	return s.op != ir.Or && c.flowsTo(s.Node, 3, places, func(user site, operand ir.ID) bool {
		other := c.Nodes[user.Node].Other(operand)
		n := &c.Nodes[c.Unconverted(other)]
		isSum := n.Op == ir.Add || n.Op == ir.Xor
		hasFields := isPlaced(operand) || isPlaced(kept.id) || isPlaced(other) || isSum && (isPlaced(n.X) || isPlaced(n.Y)) ||
			n.Op == ir.And && s.op == ir.And
		return user.op == ir.Or || (user.op == ir.Add || user.op == ir.Xor) && hasFields && !c.IsConst(other)
	})
}

// sizesField recognises (n&7) << 4, which gives the field's width even where a guard keeps n small.
func (c *context) sizesField(s site, kept operand) bool {
	return s.op == ir.And && !c.fitsByShape(s, kept) && len(c.Causes(s.index, kept.id))+len(c.Nodes[kept.id].Edges) > 0 &&
		c.flowsTo(s.Node, 1, isConversion, func(user site, operand ir.ID) bool { return user.op == ir.Shl && user.X == operand })
}

// followsLayout recognises a mask that stays right when a named size changes:
// word >> kindShift & kindMask, n & (1<<sizeBits - 1), i % len(table).
func (c *context) followsLayout(kept, mask operand) bool {
	if !c.pkg.IsConstant(mask.expr) {
		return false
	}
	switch e := c.unconverted(mask.expr).(type) {
	case *ast.CallExpr:
		return true
	case *ast.BinaryExpr:
		if e.Op == token.SUB && c.mentionsName(e) {
			return true
		}
	}
	shift, ok := c.definition(c.Unconverted(kept.id))
	return ok && shift.op.IsShift() && c.mentionsName(mask.expr) && c.mentionsName(shift.y)
}

// isOnFlags recognises a mask that would matter if a constant were added: on an
// enum, on flags that were just ORed together, or in flags&Only != 0.
func (c *context) isOnFlags(s site, kept, mask operand) bool {
	if s.op == ir.Or {
		// Required|access says what this use needs, whatever access holds.
		_, isArgument := c.parent(s.Syntax).(*ast.CallExpr)
		return isArgument && c.namedConstant(mask.expr) != nil
	}
	if c.fitsByShape(s, kept) {
		return false
	}
	test, isTested := c.parent(s.Syntax).(*ast.BinaryExpr)
	return isTested && s.op == ir.And && (test.Op == token.EQL || test.Op == token.NEQ || test.Op == token.GTR) ||
		isEnumLike(c.typeOf(c.unconverted(kept.expr))) || c.gathersFlags(kept.id, 4) || c.Nodes[kept.id].Op == ir.Or && c.mentionsName(mask.expr)
}

// fitsByShape reports whether the text alone makes the mask redundant.
func (c *context) fitsByShape(s site, kept operand) bool {
	mask := c.value(s, c.Nodes[s.Node].Other(kept.id))
	return changesNothing(s.op, c.shape(kept), mask, c.Sign(kept.id))
}

// gathersFlags reports whether a value is merged from paths that OR in constants.
func (c *context) gathersFlags(id ir.ID, depth int) bool {
	return depth > 0 && slices.ContainsFunc(c.Nodes[id].Edges, func(edge ir.ID) bool {
		return c.Nodes[edge].Op == ir.Or && c.IsConst(c.Nodes[edge].Y) || c.gathersFlags(edge, depth-1)
	})
}

// isHalfOfSetOrClear recognises `if on { f |= bit } else { f &^= bit }`.
func (c *context) isHalfOfSetOrClear(s site) bool {
	branch, ok := c.parent(c.parent(s.Syntax)).(*ast.IfStmt)
	if !ok {
		return false
	}
	otherwise, _ := branch.Else.(*ast.BlockStmt)
	for _, arm := range []*ast.BlockStmt{branch.Body, otherwise} {
		if arm != nil && len(arm.List) > 0 {
			if other, ok := c.siteOf(arm.List[0]); ok && other.X == s.X && other.op.IsLogic() && (other.op == ir.Or) != (s.op == ir.Or) {
				return true
			}
		}
	}
	return false
}

// readsVerdict recognises the & 1 that ends branch-free code: on a borrow or
// a carry formula, or on a word that was folded onto itself.
func (c *context) readsVerdict(s site, kept, mask operand) bool {
	n := &c.Nodes[kept.id]
	shifted := &c.Nodes[n.X]
	isBorrow := n.Op == ir.Shr && (shifted.Op == ir.Sub || shifted.Op.IsLogic() && c.shareVariable(shifted.X, shifted.Y))
	isFold := n.Op.IsLogic() && c.Nodes[n.Y].Op == ir.Shr && c.Nodes[n.Y].X == n.X
	return s.op == ir.And && c.value(s, mask.id) == lattice.Const(c.Width(mask.id), 1) && (isBorrow || isFold)
}

// testsTopBit recognises x>>7&1 == 1, which is how any other bit would be tested.
func (c *context) testsTopBit(s site, kept, mask operand) bool {
	shift, ok := c.siteOf(kept.expr)
	return ok && shift.op == ir.Shr && c.value(s, mask.id) == lattice.Const(c.Width(mask.id), 1) && c.isSpelledInComparison(s)
}

// testsIdentity recognises a test that spells out a redundant mask on purpose.
func (c *context) testsIdentity(s site, mask operand) bool {
	minus, ok := mask.expr.(*ast.UnaryExpr)
	return ok && minus.Op == token.SUB || c.isAssertion(c.parent(s.Syntax))
}

// restsOnLoopCount recognises i%2 in a test that happens to run two rounds.
func (c *context) restsOnLoopCount(s site, kept operand) bool {
	return !c.fitsByShape(s, kept) && c.DependsOn(kept.id, func(id ir.ID) bool { return c.Nodes[id].Op == ir.Phi && c.IsLoopHead(c.Nodes[id].Block) })
}
