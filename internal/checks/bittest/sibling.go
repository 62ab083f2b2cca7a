package bittest

import (
	"go/ast"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// hasNeededSibling never hides a row that the rows before it shadow, nor a test
// of bits that were cut away just before: those are mistakes in any company.
func hasNeededSibling(c *kit.Pass, t fixedTest) bool {
	inner, direct := shape.BitOperation(c.Func, t.tested)
	if !direct || !t.hasLimit || seeksRemovedBits(c, inner) {
		return false
	}
	table := tableOf(c, t.Syntax)
	var elsewhere []ast.Node // the deciding guards that are no rows of its table
	for _, guard := range c.Guards(t.Index, t.Node) {
		test := c.Steps[guard.Step].Syntax
		isRow := table != nil && tableOf(c, test) == table
		if isRow && !t.outcome && !isFixedUnguarded(c, t.Site) {
			return false
		}
		if !isRow && (inner.Op == ir.Rem || sharesBits(c, guard, t)) {
			elsewhere = append(elsewhere, test)
		}
	}
	return shape.HasSibling(c.Func, t.Site, func(f *view.Func, other view.Site) bool {
		if !other.Op.IsComparison() || other.Op.IsOrder() != t.Op.IsOrder() || slices.Contains(elsewhere, other.Syntax) {
			return false
		}
		tested, _, _, hasLimit := shape.AgainstConstant(f, other)
		return hasLimit && !f.IsFixed(other, other.Node) && shape.AreAlike(f, tested.Expr, t.tested.Expr)
	})
}

func isFixedUnguarded(c *kit.Pass, s view.Site) bool {
	_, fixed := c.Unguarded(s.Index, s.Node).Const()
	return fixed
}

// sharesBits reports whether a guard looks at any of the bits that a test does.
func sharesBits(c *kit.Pass, guard flow.Guard, t fixedTest) bool {
	touched := func(s view.Site) (set uint64) {
		tested, _, _, _ := shape.AgainstConstant(c.Func, s)
		if n := &c.Nodes[tested.ID]; n.Op == ir.And && c.IsConst(n.Y) {
			shift := &c.Nodes[n.X]
			if set = c.Nodes[n.Y].Aux; shift.Op == ir.Shr && c.IsConst(shift.Y) {
				set <<= c.Nodes[shift.Y].Aux
			}
			return set
		}
		return ^uint64(0)
	}
	return touched(c.Site(guard.Step))&touched(t.Site) != 0
}

// seeksRemovedBits reports whether the tested value comes straight from a mask.
func seeksRemovedBits(c *kit.Pass, test view.Site) bool {
	if !c.Tracks(test.X) || test.Op != ir.And {
		return false
	}
	maker := &c.Nodes[c.Unconverted(test.X)]
	isMasked := maker.Op == ir.And || maker.Op == ir.Result && holdsBits(c, test.X)
	isGone := c.Defined(test.X).Bits().O()&c.Defined(test.Y).Bits().O() == 0
	return isMasked && isGone || seeksCutBit(c, test)
}

// tableOf returns the switch, or the first if of the chain, of which a test is a row, or nil.
func tableOf(c *kit.Pass, test ast.Node) ast.Node {
	switch row := c.Parent(c.Condition(test)).(type) {
	case *ast.CaseClause:
		return c.Parent(row)
	case *ast.IfStmt:
		for {
			outer, ok := c.Parent(row).(*ast.IfStmt)
			if !ok {
				return row
			}
			row = outer
		}
	}
	return nil
}
