package wrap

import (
	"fmt"
	"go/ast"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

var overflowSilences = kit.Silences[view.Site]{{
	Name:   "arithmetic-in-test",
	Reason: "A test may overflow to see what happens.",
	Covers: func(c *kit.Pass, _ view.Site) bool { return c.File.Test },
}, {
	Name:   "mixing",
	Reason: "A hash, a checksum or a random generator wraps by design.",
	Covers: func(c *kit.Pass, s view.Site) bool {
		return hasMixer(c, s) || isChecksumStep(c, s) || isHashStep(c, s)
	},
}, {
	Name:   "negative-in-unsigned",
	Reason: "An unsigned type may carry a negative number: `0 - x`, `x + 0xffffffff`, `pc + uint64(offset)`, `v -= 0x100`.",
	Covers: func(c *kit.Pass, s view.Site) bool {
		return carriesNegative(c, s) || makesAllOnes(c, s) || extendsSign(c, s)
	},
}, {
	Name:   "stays-modular",
	Reason: "A result that is then masked, mixed, wrapped back or read with the other sign is meant modulo the type.",
	Covers: staysModular,
}, {
	Name:   "distance",
	Reason: "`now - last` is the distance between counters that roll over, and `n - 0x8000` is the far side of their ring.",
	Covers: func(c *kit.Pass, s view.Site) bool {
		return !overflowsByRanges(c, s) && isModularDistance(c, s) || movesByHalf(c, s)
	},
}}

func certainOverflow(c *kit.Pass, s view.Site) {
	if s.Op != ir.Add && s.Op != ir.Sub && s.Op != ir.Mul || c.PlainOverflow(s.Index) != transfer.Certain {
		return
	}
	// In a marked function nooverflow speaks.
	if c.FollowsMistake(s.Node) || c.Marked || overflowSilences.Hold(c, s.Syntax, s) {
		return
	}
	var ranges []string
	for _, sides := range s.Sides() {
		if o := sides[0]; o.Expr != nil && !c.Package.IsConstant(o.Expr) {
			ranges = append(ranges, c.Text(o.Expr)+" is "+wording.InRange(c.Value(s, o.ID), c.Sign(o.ID)))
		}
	}
	reason := strings.Join(slices.Compact(ranges), " and ")
	if !overflowsByRanges(c, s) {
		reason = c.Text(s.Left) + " is less than " + c.Text(s.Right) + " here"
	}
	o, _ := c.Operation(s.Node)
	if o.Overflow(c.Unguarded(s.Index, s.X), c.Unguarded(s.Index, s.Y)) != transfer.Certain {
		reason += wording.Because(c.Func, s, s.Node)
	}
	c.Blame(s.Node)
	c.Report(s.Syntax, fmt.Sprintf("always overflows %s: %s", wording.ResultType(c.Func, s), reason))
}

// overflowsByRanges reports whether the overflow is certain without the order between the operands.
func overflowsByRanges(c *kit.Pass, s view.Site) bool {
	o, _ := c.Operation(s.Node)
	return o.Overflow(c.Value(s, s.X), c.Value(s, s.Y)) == transfer.Certain
}

// isModularDistance recognises now - last for counters that roll over: it is
// written the same where it does not wrap, or is then reduced or compared.
func isModularDistance(c *kit.Pass, s view.Site) bool {
	isTwin := func(other view.Site) bool {
		return other.Index != s.Index && other.Op == ir.Sub && other.X == s.X && other.Y == s.Y
	}
	return slices.ContainsFunc(c.Consumers(s.X, s.Index), isTwin) ||
		c.FlowsTo(s.Node, 0, nil, func(user view.Site, _ ir.ID) bool { return user.Op == ir.Rem || user.Op.IsOrder() })
}

func movesByHalf(c *kit.Pass, s view.Site) bool {
	half := lattice.Const(c.Width(s.Node), 1<<(c.Width(s.Node)-1))
	return s.Op != ir.Mul && c.Sign(s.Node) == lattice.Unsigned && c.Value(s, s.Y) == half
}

// makesAllOnes recognises n - 1 for an n that starts as 0.
func makesAllOnes(c *kit.Pass, s view.Site) bool {
	return s.Op == ir.Sub && c.IsConst(s.Y) && c.Value(s, s.Y).Contains(1) && shape.IsFolded(c.Func, s.X)
}

// isChecksumStep recognises the middle of a run of sum += b.
func isChecksumStep(c *kit.Pass, s view.Site) bool {
	isStep := func(s view.Site, _ ir.ID) bool {
		_, ok := s.Syntax.(*ast.AssignStmt)
		return ok && s.Op == ir.Add
	}
	return isStep(s, s.X) && c.Sign(s.Node) == lattice.Unsigned && c.FlowsTo(s.Node, 0, nil, isStep)
}

// extendsSign recognises `if v&0x80 != 0 { v -= 0x100 }` in an unsigned type.
func extendsSign(c *kit.Pass, s view.Site) bool {
	span, ok := c.Value(s, s.Y).Const()
	least, _ := c.Value(s, s.X).Unsigned()
	return s.Op == ir.Sub && ok && span >= 8 && span&(span-1) == 0 && least >= span/2
}

// isHashStep recognises either operator of h*33 + b.
func isHashStep(c *kit.Pass, s view.Site) bool {
	isOdd := func(id ir.ID) bool { return c.IsConst(id) && c.Nodes[id].Aux&1 == 1 }
	scales := func(id ir.ID) bool {
		n := &c.Nodes[id]
		return n.Op == ir.Mul && (isOdd(n.X) || isOdd(n.Y))
	}
	if s.Op == ir.Mul {
		return scales(s.Node) && c.FlowsTo(s.Node, 0, nil, func(user view.Site, _ ir.ID) bool { return user.Op == ir.Add })
	}
	isShifted := func(id ir.ID) bool { return c.Nodes[id].Op == ir.Shl }
	addsOwnShift := shape.ShareVariable(c.Func, s.X, s.Y) && c.DependsOn(s.Node, isShifted)
	followsShift := c.DependsOn(s.X, func(id ir.ID) bool { return isShifted(id) && id != s.X })
	return scales(s.X) || scales(s.Y) || addsOwnShift || followsShift
}

// hasMixer reports whether an operand is a constant too large to be a count.
func hasMixer(c *kit.Pass, s view.Site) bool {
	const smallestMixer = 1 << 16
	isMixer := func(id ir.ID) bool {
		constant, ok := c.Value(s, id).Const()
		return ok && constant >= smallestMixer
	}
	return (s.Op == ir.Mul || c.Sign(s.Node) == lattice.Unsigned) && (isMixer(s.X) || isMixer(s.Y))
}

func carriesNegative(c *kit.Pass, s view.Site) bool {
	isNegative := func(id ir.ID) bool {
		n := &c.Nodes[id]
		constant, single := c.Value(s, id).Const()
		least, _ := c.Value(s, n.X).Signed()
		isLargeConstant := s.Op != ir.Sub && c.IsConst(id) && single && constant>>(c.Width(s.Node)-2) == 3
		isDisguised := n.Op == ir.Convert && c.Sign(n.X) == lattice.Signed && least < 0
		return isLargeConstant || isDisguised
	}
	isByteFromOne := c.Value(s, s.X) == lattice.Const(8, 1) && c.IsConst(s.X) // the count of a run in PackBits
	negates := s.Op == ir.Sub && (c.IsZero(s, s.X) || isByteFromOne)
	return negates || c.Sign(s.Node) == lattice.Unsigned && (isNegative(s.X) || isNegative(s.Y))
}

func staysModular(c *kit.Pass, s view.Site) bool {
	// c + 0x40 - 0x81 wraps there and back.
	earlier := &c.Nodes[s.X]
	undoesSum := s.Op == ir.Sub && earlier.Op == ir.Add && c.IsConst(s.Y) && c.IsConst(earlier.Y)
	if undoesSum && c.PlainOverflow(c.Definer(s.X)) == transfer.Certain {
		return true
	}
	return c.FlowsTo(s.Node, 0, nil, func(user view.Site, _ ir.ID) bool {
		isMixed := user.Op.IsBitwise() || user.Op == ir.Neg || user.Op == ir.Not
		isReinterpreted := user.Op == ir.Convert && c.Width(user.Node) <= c.Width(s.Node)
		wrapsBack := s.Op == ir.Add && user.Op == ir.Sub && c.PlainOverflow(user.Index) == transfer.Certain
		return isMixed || isReinterpreted || wrapsBack || s.Op == ir.Sub && user.Op == ir.Add
	})
}
