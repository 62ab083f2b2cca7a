package mask

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

var silences = kit.Silences[needless]{{
	Name: "uniform",
	Reason: "Uniform code stays uniform: the declaration cuts other fields from the same word, or needs the " +
		"same mask elsewhere.",
	Covers: hasNeededSibling,
}, {
	Name:   "restates-guard",
	Reason: "After a test of exactly the bits that it clears, a mask names the payload.",
	Covers: restatesGuard,
}, {
	Name:   "zero-field",
	Reason: "A named zero, or a zero field in a layout, is there to be read.",
	Covers: func(c *kit.Pass, m needless) bool { return c.IsZero(m.Site, m.mask.ID) },
}, {
	Name:   "guards-access",
	Reason: "On an index or a shift count, a mask lets the compiler drop a run-time check.",
	Covers: guardsAccess,
}, {
	Name:   "marks-narrowing",
	Reason: "Directly under a narrowing conversion, as in `byte(x & 0xff)`, a mask says that the loss is meant.",
	Covers: func(c *kit.Pass, m needless) bool { return shape.IsNarrowed(c.Func, m.Site) },
}, {
	Name:   "packed-field",
	Reason: "On one of several fields that are joined into a word, a mask gives the field's width.",
	Covers: isPacked,
}, {
	Name:   "sized-field",
	Reason: "`(n&7) << 4` gives the field's width even where a guard keeps `n` small.",
	Covers: sizesField,
}, {
	Name:   "named-layout",
	Reason: "A named mask with its named shift, or one computed from a named size, stays right when the layout changes.",
	Covers: followsLayout,
}, {
	Name:   "room-for-flags",
	Reason: "On an enum, on flags just ORed together or in a test of flags, a mask would matter if a constant were added.",
	Covers: isOnFlags,
}, {
	Name:   "set-or-clear",
	Reason: "`if on { f |= bit } else { f &^= bit }` is right whatever the bit was.",
	Covers: isHalfOfSetOrClear,
}, {
	Name:   "verdict-bit",
	Reason: "The `& 1` that ends branch-free code says that the result is one bit.",
	Covers: readsVerdict,
}, {
	Name:   "top-bit",
	Reason: "`x>>7&1 == 1` is how any other bit would be tested.",
	Covers: testsTopBit,
}, {
	Name:   "accessors",
	Reason: "One-line methods that cut fields from one word are a series.",
	Covers: isOneOfAccessors,
}, {
	Name:   "tests-identity",
	Reason: "A test may spell out a needless mask to see that it is one.",
	Covers: testsIdentity,
}, {
	Name:   "few-rounds",
	Reason: "A test's loop would need the mask if it ran more rounds.",
	Covers: restsOnLoopCount,
}}

func isTransparent(op ir.Op) bool {
	return op == ir.Convert || op == ir.Add || op == ir.Sub || op == ir.Mul || op == ir.Or || op == ir.Xor || op.IsShift()
}

func guardsAccess(c *kit.Pass, m needless) bool {
	return c.IsIndex(m.Node) || c.FlowsTo(m.Node, 2, isTransparent, func(user view.Site, operand ir.ID) bool {
		isCount := user.Op.IsShift() && user.Y == operand
		return isCount || isTransparent(user.Op) && c.IsIndex(user.Node)
	})
}

func isPacked(c *kit.Pass, m needless) bool {
	places := func(op ir.Op) bool { return op == ir.Convert || op == ir.Shl || op == ir.Mul }
	isPlaced := func(id ir.ID) bool {
		n := &c.Nodes[c.Unconverted(id)]
		return n.Op == ir.Shl || n.Op == ir.Mul && c.IsConst(n.Y)
	}
	return m.Op != ir.Or && c.FlowsTo(m.Node, 3, places, func(user view.Site, operand ir.ID) bool {
		other := c.Nodes[user.Node].Other(operand)
		n := &c.Nodes[c.Unconverted(other)]
		isField := isPlaced(operand) || isPlaced(m.kept.ID)
		joinsFields := (n.Op == ir.Add || n.Op == ir.Xor) && (isPlaced(n.X) || isPlaced(n.Y))
		isBesideField := isPlaced(other) || joinsFields || n.Op == ir.And && m.Op == ir.And
		isSum := (user.Op == ir.Add || user.Op == ir.Xor) && !c.IsConst(other)
		return user.Op == ir.Or || isSum && (isField || isBesideField)
	})
}

func sizesField(c *kit.Pass, m needless) bool {
	isGuarded := len(c.Causes(m.Index, m.kept.ID))+len(c.Nodes[m.kept.ID].Edges) > 0
	isShifted := func(user view.Site, operand ir.ID) bool { return user.Op == ir.Shl && user.X == operand }
	return m.Op == ir.And && isGuarded && !fitsAsSpelled(c, m) && c.FlowsTo(m.Node, 1, shape.IsConversion, isShifted)
}

// followsLayout recognises word >> kindShift & kindMask, n & (1<<sizeBits - 1) and i % len(table).
func followsLayout(c *kit.Pass, m needless) bool {
	if !c.Package.IsConstant(m.mask.Expr) {
		return false
	}
	switch e := c.Uncast(m.mask.Expr).(type) {
	case *ast.CallExpr:
		return true
	case *ast.BinaryExpr:
		if e.Op == token.SUB && c.MentionsName(e) {
			return true
		}
	}
	shift, ok := c.Definition(c.Unconverted(m.kept.ID))
	return ok && shift.Op.IsShift() && c.MentionsName(m.mask.Expr) && c.MentionsName(shift.Right)
}

func isOnFlags(c *kit.Pass, m needless) bool {
	if m.Op == ir.Or {
		// Required|access says what this use needs, whatever access holds.
		_, isArgument := c.Parent(m.Syntax).(*ast.CallExpr)
		return isArgument && c.NamedConstant(m.mask.Expr) != nil
	}
	if fitsAsSpelled(c, m) {
		return false
	}
	test, isOperand := c.Parent(m.Syntax).(*ast.BinaryExpr)
	isTested := isOperand && m.Op == ir.And && (test.Op == token.EQL || test.Op == token.NEQ || test.Op == token.GTR)
	isOnUnion := shape.GathersFlags(c.Func, m.kept.ID, 4) || c.Nodes[m.kept.ID].Op == ir.Or && c.MentionsName(m.mask.Expr)
	return isTested || isOnUnion || shape.IsEnumLike(c.TypeOf(c.Uncast(m.kept.Expr)))
}

// fitsAsSpelled reports whether the text alone makes the mask needless.
func fitsAsSpelled(c *kit.Pass, m needless) bool {
	return changesNothing(m.Op, shape.Spelled(c.Func, m.kept), c.Value(m.Site, m.mask.ID), c.Sign(m.kept.ID))
}

func isHalfOfSetOrClear(c *kit.Pass, m needless) bool {
	branch, ok := c.Parent(c.Parent(m.Syntax)).(*ast.IfStmt)
	if !ok {
		return false
	}
	otherwise, _ := branch.Else.(*ast.BlockStmt)
	return slices.ContainsFunc([]*ast.BlockStmt{branch.Body, otherwise}, func(arm *ast.BlockStmt) bool {
		if arm == nil || len(arm.List) == 0 {
			return false
		}
		other, ok := c.SiteOf(arm.List[0])
		return ok && other.X == m.X && other.Op.IsLogic() && (other.Op == ir.Or) != (m.Op == ir.Or)
	})
}

// readsVerdict recognises & 1 on a borrow or a carry formula, or on a word that was folded onto itself.
func readsVerdict(c *kit.Pass, m needless) bool {
	n := &c.Nodes[m.kept.ID]
	shifted := &c.Nodes[n.X]
	isFormula := shifted.Op == ir.Sub || shifted.Op.IsLogic() && shape.ShareVariable(c.Func, shifted.X, shifted.Y)
	isFold := n.Op.IsLogic() && c.Nodes[n.Y].Op == ir.Shr && c.Nodes[n.Y].X == n.X
	return m.Op == ir.And && isLowestBit(c, m) && (n.Op == ir.Shr && isFormula || isFold)
}

func isLowestBit(c *kit.Pass, m needless) bool {
	return c.Value(m.Site, m.mask.ID) == lattice.Const(c.Width(m.mask.ID), 1)
}

func testsTopBit(c *kit.Pass, m needless) bool {
	shift, ok := c.SiteOf(m.kept.Expr)
	return ok && shift.Op == ir.Shr && isLowestBit(c, m) && shape.IsSpelledInComparison(c.Func, m.Site)
}

func testsIdentity(c *kit.Pass, m needless) bool {
	minus, ok := m.mask.Expr.(*ast.UnaryExpr)
	isAllOnes := ok && minus.Op == token.SUB
	return c.File.Test && (isAllOnes || shape.IsAssertion(c.Func, c.Parent(m.Syntax)))
}

func restsOnLoopCount(c *kit.Pass, m needless) bool {
	isCounter := func(id ir.ID) bool { return c.Nodes[id].Op == ir.Phi && c.IsLoopHead(c.Nodes[id].Block) }
	return c.File.Test && !fitsAsSpelled(c, m) && c.DependsOn(m.kept.ID, isCounter)
}
