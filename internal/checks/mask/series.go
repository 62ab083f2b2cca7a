package mask

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

func hasNeededSibling(c *kit.Pass, m needless) bool {
	guards := c.Guards(m.Index, m.kept.ID)
	return shape.HasSibling(c.Func, m.Site, func(f *view.Func, other view.Site) bool {
		sibling, cuts := asCut(f, other)
		if !cuts || f == c.Func && isBoundUpWith(c, m, other, guards) || !isNeeded(f, sibling) {
			return false
		}
		// A test of a whole word's bits is of another shape than a field that is cut from it.
		isOnlyTested := shape.IsSpelledInComparison(f, other) && !shape.IsSpelledInComparison(c.Func, m.Site)
		isField := m.Op != ir.Or && other.Op != ir.Or && (!isOnlyTested || sibling.kept.ID != m.kept.ID)
		repeatsMask := other.Op == m.Op && c.Value(m.Site, m.mask.ID) == f.Value(other, sibling.mask.ID)
		return repeatsMask || isField && cutsSameWord(c.Func, m, f, sibling)
	})
}

// asCut reads an operation as one that keeps a part of an operand, or sets some bits in it.
func asCut(f *view.Func, s view.Site) (cut needless, ok bool) {
	cut = needless{s, s.First(), s.Second()}
	switch s.Op {
	case ir.And, ir.Or:
		if f.IsConst(s.X) {
			cut.kept, cut.mask = cut.mask, cut.kept
		}
		return cut, true
	case ir.Convert:
		return cut, f.Width(s.Node) < f.Width(s.X)
	}
	return cut, s.Op == ir.AndNot || s.Op == ir.Rem || s.Op == ir.Shr || s.Op == ir.Div
}

// isBoundUpWith reports whether another operation is no sibling of a mask, but
// its operand, its user, or a part of the guard that makes it needless.
func isBoundUpWith(c *kit.Pass, m needless, other view.Site, guards []flow.Guard) bool {
	isOther := func(id ir.ID) bool { return id == other.Node }
	isInGuard := slices.ContainsFunc(guards, func(g flow.Guard) bool { return view.Within(other.Syntax, c.Steps[g.Step].Syntax) })
	return isInGuard || other.X == m.Node || c.DependsOn(m.kept.ID, isOther)
}

// isNeeded reports whether an operation changes some value, or is there for its guard.
func isNeeded(f *view.Func, cut needless) bool {
	isMask := cut.Op.IsLogic() || cut.Op == ir.Rem
	if !isMask || !changesNothing(cut.Op, f.Value(cut.Site, cut.kept.ID), f.Value(cut.Site, cut.mask.ID),
		f.Sign(cut.kept.ID)) {
		return true
	}
	return clearsTestedBits(f, cut)
}

func cutsSameWord(f *view.Func, mine needless, g *view.Func, theirs needless) bool {
	if f == g && origin(f, mine.kept.ID) == origin(f, theirs.kept.ID) {
		return true
	}
	// A store may lie between two reads of p[0], and a closure has nodes of its own, so the text counts too.
	word := shape.Word(f, mine.kept.Expr)
	_, isVariable := word.(*ast.Ident)
	return (!isVariable || f != g) && shape.AreAlike(f, word, shape.Word(g, theirs.kept.Expr))
}

func restatesGuard(c *kit.Pass, m needless) bool { return clearsTestedBits(c.Func, m) }

// clearsTestedBits reports whether the operand is known to pass a test of just the bits that the mask clears.
func clearsTestedBits(f *view.Func, m needless) bool {
	cleared, _ := f.Value(m.Site, m.mask.ID).Const()
	if m.Op == ir.And {
		cleared ^= ir.Ones(f.Width(m.Node))
	} else if m.Op != ir.AndNot {
		return false
	}
	word := f.Unconverted(m.kept.ID)
	possible := shape.Spelled(f, m.kept).Bits().O() & f.Unguarded(m.Index, m.kept.ID).Bits().O()
	return shape.HasSibling(f, m.Site, func(g *view.Func, other view.Site) bool {
		test, ok := asCut(g, other)
		isTest := ok && g == f && other.Index < m.Index && shape.IsSpelledInComparison(f, other)
		if !isTest || f.Unconverted(test.kept.ID) != word {
			return false
		}
		tested, known := f.Defined(test.mask.ID).Const()
		switch other.Op {
		case ir.AndNot:
			tested = ^tested
		case ir.Rem:
			known, tested = known && tested&(tested-1) == 0, tested-1
		case ir.Shr:
			tested = ^uint64(0) << tested
		default:
			known = known && other.Op == ir.And
		}
		return known && cleared&possible != 0 && tested&possible == cleared&possible
	})
}

// origin returns the value that a field is cut from.
func origin(c *view.Func, id ir.ID) ir.ID {
	const mostShifts = 16
	for range mostShifts {
		if n := &c.Nodes[id]; n.Op != ir.Shr && n.Op != ir.Div && (n.Op != ir.Convert || !c.Tracks(n.X)) {
			break
		}
		id = c.Nodes[id].X
	}
	return id
}

// isOneOfAccessors recognises a series that is spread over one-line methods.
func isOneOfAccessors(c *kit.Pass, m needless) bool {
	decls := c.File.Syntax.Decls
	own, ok := accessor(c.Node)
	if !ok {
		return false
	}
	if c.Package.IsBesideGap(c.Unit.Unit) {
		return true
	}
	at, _ := slices.BinarySearchFunc(decls, c.Node.Pos(), func(d ast.Decl, pos token.Pos) int { return int(d.Pos() - pos) })
	for _, decl := range decls[max(at-1, 0):min(at+2, len(decls))] {
		if result, ok := accessor(decl); ok && result != own {
			if test, ok := ast.Unparen(result).(*ast.BinaryExpr); ok && ir.BinaryOp(test.Op).IsComparison() {
				result = test.X
			}
			and, ok := c.Uncast(result).(*ast.BinaryExpr)
			if ok && and.Op == token.AND && c.Text(shape.Word(c.Func, and.X)) == c.Text(shape.Word(c.Func, m.kept.Expr)) {
				return true
			}
		}
	}
	return false
}

// accessor returns the result of a method that only returns it.
func accessor(n ast.Node) (ast.Expr, bool) {
	method, ok := n.(*ast.FuncDecl)
	if !ok || method.Recv == nil || method.Body == nil || len(method.Body.List) != 1 {
		return nil, false
	}
	only, ok := method.Body.List[0].(*ast.ReturnStmt)
	if !ok || len(only.Results) != 1 {
		return nil, false
	}
	return only.Results[0], true
}
