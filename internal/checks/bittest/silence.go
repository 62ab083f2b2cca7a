package bittest

import (
	"go/ast"
	"go/token"
	"math/bits"

	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

var testSilences = kit.Silences[fixedTest]{{
	Name:   "limit",
	Reason: "A limit check that merely cannot fire, such as `n>>16 != 0`, is caution.",
	Covers: isLimitCheck,
}, {
	Name:   "aligned-to-one",
	Reason: "`n & (align - 1)` is the right test even where `align` happens to be 1.",
	Covers: hasComputedZeroMask,
}, {
	Name:   "defensive",
	Reason: "An assertion, a test or an error return may check what earlier code has ensured.",
	Covers: unlessMalformed(isDefensive),
}, {
	Name: "uniform",
	Reason: "Uniform code stays uniform: tests of the same shape in the declaration are needed, as in the rows " +
		"of a table or a walk over every bit.",
	Covers: unlessMalformed(hasNeededSibling),
}, {
	Name:   "function-as-switch",
	Reason: "A function that only returns a constant is a switch.",
	Covers: unlessMalformed(readsSwitch),
}, {
	Name:   "last-alternative",
	Reason: "The last alternative of a chain (`else if x&1 != 0`) spells out what the others have left.",
	Covers: unlessMalformed(isLastAlternative),
}}

var caseSilences = kit.Silences[view.Site]{{
	Name:   "defensive-case",
	Reason: "A case that only fails may name a value that earlier code has ruled out.",
	Covers: func(c *kit.Pass, s view.Site) bool { return shape.IsAssertion(c.Func, s.Syntax) },
}}

// unlessMalformed keeps a rule from hiding a test that is impossible by itself.
func unlessMalformed(covers func(*kit.Pass, fixedTest) bool) func(*kit.Pass, fixedTest) bool {
	return func(c *kit.Pass, t fixedTest) bool { return !shape.IsFixedAsSpelled(c.Func, t.Site) && covers(c, t) }
}

func isLimitCheck(c *kit.Pass, t fixedTest) bool {
	inner, direct := shape.BitOperation(c.Func, t.tested)
	if !t.hasLimit || !direct || seeksMaskedCarry(c, t) || seeksUnreachedSign(c, t) {
		return false
	}
	isZero, malformed := c.IsZero(t.Site, t.other.ID), shape.IsFixedAsSpelled(c.Func, t.Site)
	isStrict := t.reading == ir.Gt || t.reading == ir.Le
	_, hasStride := fixedByStride(c, t)
	switch {
	case hasStride:
		return false
	case inner.Op.IsShift() && isZero, inner.Op == ir.Rem && !malformed:
		return true
	case !t.reading.IsOrder():
		return isZero && !malformed && masksHighBits(c, inner)
	case isZero:
		return !inner.Op.IsLogic() || !isStrict && shape.IsHalfOfRangeTest(c.Func, t.Site, t.tested.ID)
	case inner.Op != ir.And || !malformed:
		return true
	}
	// A limit at the edge of the field, or one with a name, states an intent.
	field := shape.Spelled(c.Func, t.tested)
	_, most := field.Unsigned()
	edge, _ := c.Value(t.Site, t.other.ID).Const()
	atEdge := edge == most+1 || edge == most && isStrict
	isFlag := bits.OnesCount64(field.Bits().O()) == 1
	return !isFlag && (atEdge || !c.IsLiteral(t.other.Expr) || shape.IsHalfOfRangeTest(c.Func, t.Site, t.tested.ID))
}

// masksHighBits recognises `n &^ 0xff` and `n & 0xffffff00`, which ask whether n fits.
func masksHighBits(c *kit.Pass, s view.Site) bool {
	mask, ok := c.Value(s, s.Y).Const()
	if s.Op == ir.And {
		mask = ^mask & ir.Ones(c.Width(s.Node))
	}
	return ok && s.Op.IsLogic() && mask&(mask+1) == 0 && bits.Len64(mask) < c.Width(s.Node)-1
}

// validates reports whether a comparison leads to a failure or an error.
func validates(c *kit.Pass, s view.Site) bool {
	return shape.IsAssertion(c.Func, s.Syntax) || shape.Rejects(c.Func, s.Syntax)
}

// isDefensive leaves out a test that always fails, and one that looks for bits
// that a mask has taken out.
func isDefensive(c *kit.Pass, t fixedTest) bool {
	if !validates(c, t.Site) || shape.AlwaysFails(c.Func, t.Syntax, t.outcome) {
		return false
	}
	inner, direct := shape.BitOperation(c.Func, t.tested)
	switch {
	case c.File.Test, !direct && tookProver(c, t):
		return true
	case !direct:
		return c.IsZero(t.Site, t.other.ID)
	}
	isOfResult := c.Nodes[c.Unconverted(inner.X)].Op == ir.Result
	isLostFlag := inner.Op == ir.And && c.NamedConstant(inner.Right) != nil && isOfResult
	return !isLostFlag && (shape.IsAssertion(c.Func, t.Syntax) || !seeksCutBit(c, inner))
}

// seeksCutBit recognises r&0x100 where r was cut to 8 bits before the test.
func seeksCutBit(c *kit.Pass, and view.Site) bool {
	bit, ok := c.Defined(and.Y).Const()
	maker, written := c.Definition(and.X)
	testsOneBit := ok && and.Op == ir.And && bit&(bit-1) == 0
	wasCut := written && (maker.Op == ir.And || maker.Op == ir.Convert) && c.Tracks(maker.X)
	return testsOneBit && wasCut && shape.SpelledResult(c.Func, maker).Bits().O() == bit-1
}

func readsSwitch(c *kit.Pass, t fixedTest) bool {
	return c.DependsOn(t.tested.ID, func(id ir.ID) bool {
		_, single := c.Defined(id).Const()
		n := &c.Nodes[id]
		return n.Op == ir.Result && single && c.Calls[n.Aux].Callee.Signature().Params().Len() == 0
	})
}

func hasComputedZeroMask(c *kit.Pass, t fixedTest) bool {
	mask, ok := zeroMask(c, t.tested)
	if !ok {
		return false
	}
	if constant := c.NamedConstant(mask); constant != nil {
		mask = c.Package.Definition(constant)
	}
	difference, ok := ast.Unparen(mask).(*ast.BinaryExpr)
	return ok && difference.Op == token.SUB
}

func isLastAlternative(c *kit.Pass, t fixedTest) bool {
	afterFailure, onSameBits := false, false
	c.DependsOn(t.tested.ID, func(id ir.ID) bool {
		for _, cause := range c.Causes(t.Index, id) {
			if cause.Kind == flow.ByBranch {
				from := &c.Blocks[c.Links[cause.Index].From]
				failed, test := from.Succs[1] == ir.Edge(cause.Index), &c.Nodes[from.Cond]
				afterFailure = afterFailure || failed
				onSameBits = onSameBits || failed && (test.X == t.tested.ID || test.Y == t.tested.ID)
			}
		}
		return false
	})
	branch := c.Parent(c.Condition(t.Syntax))
	_, isCase := branch.(*ast.CaseClause)
	outer, ok := c.Parent(branch).(*ast.IfStmt)
	isAlternative := isCase || ok && outer.Else == branch
	return t.outcome && (onSameBits || afterFailure && isAlternative)
}
