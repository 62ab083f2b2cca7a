package shape

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// AgainstConstant returns the operand that varies, the other, and the
// comparison as it reads with the one that varies first.
func AgainstConstant(f *view.Func, s view.Site) (variable, limit view.Operand, op ir.Op, ok bool) {
	sides := s.Sides()
	_, yFixed := f.Value(s, s.Y).Const()
	if !f.IsConst(s.X) && (yFixed || f.IsConst(s.Y)) {
		return sides[0][0], sides[0][1], s.Op, true
	}
	_, xFixed := f.Value(s, s.X).Const()
	return sides[1][0], sides[1][1], s.Op.Mirror(), xFixed || f.IsConst(s.X)
}

// Decides reports whether such operands fix the outcome of the comparison.
func Decides(f *view.Func, s view.Site, x, y lattice.Value) bool {
	o, _ := f.Operation(s.Node)
	_, fixed := o.Apply(x, y, lattice.Value{}).Const()
	return fixed
}

// Neighbours returns the other comparisons that a reader sees as one test with
// s: those of its condition, and of the conditions just before and after it.
func Neighbours(f *view.Func, s view.Site) (sites []view.Site) {
	whole := f.Condition(s.Syntax)
	leaves := view.Parts(whole, nil)
	branch := f.Parent(whole)
	near := []ast.Node{f.Parent(branch)}
	if list := f.Statements(branch); list != nil {
		at, _ := slices.BinarySearchFunc(list, branch.Pos(), func(s ast.Stmt, pos token.Pos) int { return int(s.Pos() - pos) })
		near = nil
		for _, stmt := range list[max(at-1, 0):min(at+2, len(list))] {
			near = append(near, stmt)
		}
	}
	if own, ok := branch.(*ast.IfStmt); ok {
		near = append(near, own.Else)
	}
	for _, n := range near {
		switch n := n.(type) {
		case *ast.IfStmt:
			leaves = view.Parts(n.Cond, leaves)
		case *ast.CaseClause:
			for _, e := range n.List {
				leaves = view.Parts(e, leaves)
			}
		}
	}
	for _, leaf := range leaves {
		if other, ok := f.SiteOf(leaf); ok && other.Index != s.Index && other.Op.IsComparison() {
			sites = append(sites, other)
		}
	}
	return sites
}

// HasWorkingNeighbour reports whether a comparison near s that can go either way matches.
func HasWorkingNeighbour(f *view.Func, s view.Site, matches func(other view.Site) bool) bool {
	return slices.ContainsFunc(Neighbours(f, s), func(other view.Site) bool {
		_, fixed := f.Value(other, other.Node).Const()
		return !fixed && matches(other)
	})
}

// IsHalfOfRangeTest reports whether a working comparison nearby bounds the same
// value: `i < 0 || i >= n` is how a range test is written, whatever the type.
func IsHalfOfRangeTest(f *view.Func, s view.Site, variable ir.ID) bool {
	isSame := func(id ir.ID) bool {
		// The first half of a clamp leaves a phi for the second.
		isClamped := !f.IsLoopHead(f.Nodes[id].Block) && slices.Contains(f.Nodes[id].Edges, variable)
		return isClamped || f.Unconverted(id) == f.Unconverted(variable)
	}
	return HasWorkingNeighbour(f, s, func(other view.Site) bool {
		return other.Op.IsOrder() && (isSame(other.X) || isSame(other.Y))
	})
}

// HasWorkingPart reports whether another part of the condition tests the same
// value to some effect, as in `m != 0 && m <= 0x80` or `sum < a || sum > limit`.
func HasWorkingPart(f *view.Func, s view.Site, variable ir.ID) bool {
	return HasWorkingNeighbour(f, s, func(other view.Site) bool {
		testsSame := f.Unconverted(other.X) == variable || f.Unconverted(other.Y) == variable
		return testsSame && f.Condition(other.Syntax) == f.Condition(s.Syntax)
	})
}

// IsTestedOtherwise reports whether a working overflow test stands beside s.
func IsTestedOtherwise(f *view.Func, s view.Site, result ir.ID) bool {
	return HasWorkingNeighbour(f, s, func(other view.Site) bool {
		test, ok := f.OverflowTest(other.Index)
		return ok && test.Node == result
	})
}

// IsSpelledInComparison reports whether s is written as one side of a comparison.
func IsSpelledInComparison(f *view.Func, s view.Site) bool {
	parent, ok := f.Parent(s.Syntax).(*ast.BinaryExpr)
	return ok && ir.BinaryOp(parent.Op).IsComparison()
}
