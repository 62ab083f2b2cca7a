package check

import (
	"fmt"
	"go/ast"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

func (c *context) certainOverflow(s site) {
	if s.op != ir.Add && s.op != ir.Sub && s.op != ir.Mul || c.PlainOverflow(s.index) != transfer.Certain {
		return
	}
	if c.wrapsOnPurpose(s) || c.followsMistake(s.Node) || c.Marked && c.enabled[NoOverflow] {
		return
	}
	var ranges []string
	for _, sides := range s.sides() {
		if o := sides[0]; o.expr != nil && !c.pkg.IsConstant(o.expr) {
			ranges = append(ranges, c.text(o.expr)+" is "+inRange(c.value(s, o.id), c.Sign(o.id)))
		}
	}
	reason := strings.Join(slices.Compact(ranges), " and ")
	if o, _ := c.Operation(s.Node); o.Overflow(c.value(s, s.X), c.value(s, s.Y)) != transfer.Certain {
		if c.isModularDistance(s) {
			return
		}
		reason = c.text(s.x) + " is less than " + c.text(s.y) + " here"
	}
	c.blame(s.Node)
	c.report(Wrap, s.Syntax, fmt.Sprintf("always overflows %s: %s", c.typeName(s), reason))
}

// isModularDistance recognises now - last for counters that roll over: it is
// written the same where it does not wrap, or is then reduced or compared.
func (c *context) isModularDistance(s site) bool {
	isTwin := func(other site) bool {
		return other.index != s.index && other.op == ir.Sub && other.X == s.X && other.Y == s.Y
	}
	return slices.ContainsFunc(c.consumers(s.X, s.index), isTwin) ||
		c.flowsTo(s.Node, 0, nil, func(user site, _ ir.ID) bool { return user.op == ir.Rem || user.op.IsOrder() })
}

// makesAllOnes recognises n - 1 for an n that starts as 0.
func (c *context) makesAllOnes(s site) bool {
	return s.op == ir.Sub && c.IsConst(s.Y) && c.value(s, s.Y).Contains(1) && c.isFolded(s.X)
}

// isChecksumStep recognises the middle of a run of sum += b.
func (c *context) isChecksumStep(s site) bool {
	isStep := func(s site) bool {
		_, ok := s.Syntax.(*ast.AssignStmt)
		return ok && s.op == ir.Add
	}
	return isStep(s) && c.Sign(s.Node) == lattice.Unsigned && c.flowsTo(s.Node, 0, nil, func(user site, _ ir.ID) bool { return isStep(user) })
}

// extendsSign recognises `if v&0x80 != 0 { v -= 0x100 }` in an unsigned type.
func (c *context) extendsSign(s site) bool {
	span, ok := c.value(s, s.Y).Const()
	least, _ := c.value(s, s.X).Unsigned()
	return s.op == ir.Sub && ok && span >= 8 && span&(span-1) == 0 && least >= span/2
}

// isHashStep recognises either operator of h*33 + b.
func (c *context) isHashStep(s site) bool {
	scales := func(id ir.ID) bool {
		n := &c.Nodes[id]
		return n.Op == ir.Mul && (c.IsConst(n.X) && c.Nodes[n.X].Aux&1 == 1 || c.IsConst(n.Y) && c.Nodes[n.Y].Aux&1 == 1)
	}
	if s.op == ir.Mul {
		return scales(s.Node) && c.flowsTo(s.Node, 0, nil, func(user site, _ ir.ID) bool { return user.op == ir.Add })
	}
	isShifted := func(id ir.ID) bool { return c.Nodes[id].Op == ir.Shl }
	return scales(s.X) || scales(s.Y) || c.shareVariable(s.X, s.Y) && c.DependsOn(s.Node, isShifted) ||
		c.DependsOn(s.X, func(id ir.ID) bool { return isShifted(id) && id != s.X })
}

func (c *context) wrapsOnPurpose(s site) bool {
	const smallestMixer = 1 << 16
	width := c.Width(s.Node)
	for i, sides := range s.sides() {
		constant, ok := c.value(s, sides[0].id).Const()
		isLarge := constant >= smallestMixer && (s.op == ir.Mul || c.Sign(s.Node) == lattice.Unsigned)
		// 0 - x negates, and adding a large constant subtracts.
		isNegation := s.op == ir.Sub && i == 0 && constant == 0 ||
			s.op != ir.Sub && c.IsConst(sides[0].id) && c.Sign(s.Node) == lattice.Unsigned && constant>>(width-2) == 3
		// pc + 2*uint64(offset) carries a negative number in an unsigned type.
		n := &c.Nodes[sides[0].id]
		least, _ := c.value(s, n.X).Signed()
		isDisguised := n.Op == ir.Convert && c.Sign(n.X) == lattice.Signed && c.Sign(s.Node) == lattice.Unsigned && least < 0
		if ok && (isLarge || isNegation) || isDisguised {
			return true
		}
	}
	if c.File.Test || c.makesAllOnes(s) || c.isChecksumStep(s) || c.isHashStep(s) || c.extendsSign(s) {
		return true
	}
	if earlier := &c.Nodes[s.X]; s.op == ir.Sub && earlier.Op == ir.Add && c.IsConst(s.Y) && c.IsConst(earlier.Y) &&
		c.PlainOverflow(c.Definer(s.X)) == transfer.Certain {
		return true // c + 0x40 - 0x81 wraps there and back
	}
	// Modular arithmetic goes on: the result is masked, mixed, summed or read with the other sign.
	return c.flowsTo(s.Node, 0, nil, func(user site, _ ir.ID) bool {
		isReinterpreted := user.op == ir.Convert && c.Width(user.Node) <= width
		return user.op.IsBitwise() || user.op == ir.Neg || user.op == ir.Not || isReinterpreted ||
			s.op == ir.Sub && user.op == ir.Add || s.op == ir.Add && user.op == ir.Sub && c.PlainOverflow(user.index) == transfer.Certain
	})
}
