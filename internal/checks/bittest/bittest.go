// Package bittest reports tests of bits whose outcome is fixed.
package bittest

import (
	_ "embed"
	"fmt"
	"go/ast"
	"math/bits"
	"slices"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

//go:embed bittest.md
var page string

// Check is the bittest check.
var Check = &kit.Check{
	Page: kit.ReadPage(page), Severity: kit.Error, Default: true,
	Rules:     slices.Concat(testSilences.Rules(), caseSilences.Rules(), conditionSilences.Rules(), suspectSilences.Rules()),
	Operation: suspectTest, Fixed: inspect,
	Profile: kit.Profile{
		Title: "FixedBitTest", Precision: kit.High,
		Tags: []string{"correctness", "external/cwe/cwe-570", "external/cwe/cwe-571"},
	},
}

// A fixedTest is a comparison that has one outcome, read with the operand that varies first.
type fixedTest struct {
	view.Site
	outcome       bool
	tested, other view.Operand
	reading       ir.Op
	// hasLimit is set if the other operand has one value.
	hasLimit bool
}

func inspect(c *kit.Pass, s view.Site, outcome bool) bool {
	if _, isCase := s.Syntax.(*ir.Case); isCase {
		return !outcome && deadCase(c, s)
	}
	return bitTest(c, s, outcome) || wholeCondition(c, s, outcome)
}

func bitTest(c *kit.Pass, s view.Site, outcome bool) bool {
	if !c.Nodes[s.X].Type.IsInteger() {
		return false
	}
	t := fixedTest{Site: s, outcome: outcome}
	if t.tested, t.other, t.reading, t.hasLimit = shape.AgainstConstant(c.Func, s); !t.hasLimit {
		if t.tested, t.other = s.First(), s.Second(); !shape.SpellsBits(c.Func, t.tested) {
			t.tested, t.other = t.other, t.tested
		}
	}
	if !testsBits(c, t) || testSilences.Hold(c, s.Syntax, t) {
		return false
	}
	// In v == 0x20 || v == 0x40 the mistake is the mask of v, and there is one.
	isRepeat := slices.ContainsFunc(shape.Neighbours(c.Func, s), func(n view.Site) bool {
		testsSame := n.X == t.tested.ID || n.Y == t.tested.ID
		return testsSame && c.IsReported(n.Syntax) && c.Condition(n.Syntax) == c.Condition(s.Syntax)
	})
	if c.Once(s.Syntax) && !isRepeat {
		c.Report(s.Syntax, wording.Always(outcome)+": "+reason(c, t))
	}
	return true
}

// testsBits reports whether a comparison is about bits at all. One that took the prover is.
func testsBits(c *kit.Pass, t fixedTest) bool {
	inner, direct := shape.BitOperation(c.Func, t.tested)
	isEquality := !t.reading.IsOrder()
	switch {
	case tookProver(c, t):
		return true
	case !t.hasLimit:
		isIdentity := shape.ShareVariable(c.Func, t.X, t.Y) && inner.Op.IsLogic()
		return direct && (isIdentity || isEquality && inner.Op != ir.Rem)
	case direct || seeksMaskedCarry(c, t) || seeksUnreachedSign(c, t):
		return true
	}
	saved := &c.Nodes[t.tested.ID]
	isSavedTest := saved.Op == ir.And && c.HasOneUse(t.tested.ID) && !c.IsConst(saved.X)
	return isEquality && (isSavedTest || neverHolds(c, t.tested, c.Value(t.Site, t.other.ID)))
}

// tookProver leaves tests for overflow to deadguard.
func tookProver(c *kit.Pass, t fixedTest) bool {
	hasProvedSide := !t.Op.IsOrder() && (c.IsProved(t.X) || c.IsProved(t.Y))
	if !c.IsProved(t.Node) && !hasProvedSide {
		return false
	}
	_, testsOverflow := c.OverflowTest(t.Index)
	return !testsOverflow
}

// holdsBits reports whether a variable or a call yields a masked or shifted value.
func holdsBits(c *kit.Pass, id ir.ID) bool {
	n := &c.Nodes[c.Unconverted(id)]
	if n.Op == ir.Result {
		return c.Summaries.IsBitwise(c.Calls[n.Aux].Callee)
	}
	isMasked := func(edge ir.ID) bool { return c.Nodes[c.Unconverted(edge)].Op.IsLogic() }
	return n.Op.IsBitwise() || slices.ContainsFunc(n.Edges, isMasked)
}

// neverHolds reports whether the bits that an operand was given rule out a constant.
func neverHolds(c *kit.Pass, tested view.Operand, constant lattice.Value) bool {
	if holdsBits(c, tested.ID) || isRemainderOfMultiple(c, tested.ID) {
		return c.Defined(tested.ID).Meet(constant).IsEmpty()
	}
	// int(b) == -1, for a byte b
	conversion, ok := c.Definition(tested.ID)
	_, direct := c.SiteOf(tested.Expr)
	least, _ := constant.Signed()
	isWidened := ok && conversion.Op == ir.Convert && (direct || least < 0)
	return isWidened && shape.SpelledResult(c.Func, conversion).Meet(constant).IsEmpty()
}

// seeksMaskedCarry recognises (a+b)&0xf > 0xf, which masks the carry off before it looks for it.
func seeksMaskedCarry(c *kit.Pass, t fixedTest) bool {
	and := &c.Nodes[c.Unconverted(t.tested.ID)]
	sum := &c.Nodes[c.Unconverted(and.X)]
	mask, masked := c.Defined(and.Y).Const()
	edge, _ := c.Value(t.Site, t.other.ID).Const()
	isMaskedSum := and.Op == ir.And && masked && sum.Op == ir.Add && !c.IsConst(sum.Y)
	looksAboveMask := t.reading == ir.Gt && edge == mask || t.reading == ir.Ge && edge == mask+1
	return isMaskedSum && looksAboveMask && !validates(c, t.Site) && !shape.IsHalfOfRangeTest(c.Func, t.Site, t.tested.ID)
}

// zeroMask returns the operand of an & that is the constant zero.
func zeroMask(c *kit.Pass, tested view.Operand) (ast.Expr, bool) {
	and, ok := shape.BitOperation(c.Func, tested)
	if !ok {
		and, ok = c.Definition(c.Unconverted(tested.ID))
	}
	if ok && and.Op == ir.And {
		for _, sides := range and.Sides() {
			if mask := sides[0]; c.Package.IsConstant(mask.Expr) && c.IsZero(and, mask.ID) {
				return mask.Expr, true
			}
		}
	}
	return nil, false
}

func deadCase(c *kit.Pass, s view.Site) bool {
	tag := s.First()
	if !c.Nodes[s.X].Type.IsInteger() || !c.IsConst(s.Y) || shape.IsFolded(c.Func, s.X) {
		return false
	}
	inner, direct := shape.BitOperation(c.Func, tag)
	malformed := direct && shape.IsFixedAsSpelled(c.Func, s)
	if !malformed && (!neverHolds(c, tag, c.Value(s, s.Y)) || caseSilences.Hold(c, s.Syntax, s)) {
		return false
	}
	known, hint := c.Defined(s.X), ""
	if malformed {
		if known = shape.Spelled(c.Func, tag); bits.OnesCount64(known.Bits().O()) > 1 {
			hint = intent(c, s, inner, s.Second(), ir.Eq)
		}
	}
	c.Report(s.Syntax, fmt.Sprintf("never matches: %s %s%s", c.Text(s.Left), wording.Describe(known, c.Sign(s.X)),
		wording.Named(c.Func, s.Second())+hint))
	return true
}
