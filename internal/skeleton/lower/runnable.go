package lower

import (
	"cmp"
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// A Runnable is the go/ssa form of a function, with what go/ssa forgets.
type Runnable struct {
	*ssa.Function
	syntax *syntax
}

// Runnable returns nil for a function that is too large to be worth running.
func (b *Builder) Runnable(unit *source.Unit) *Runnable {
	if unit.Func == nil {
		return nil
	}
	found := scan(b, unit)
	if found.branches > manyBranches {
		return nil
	}
	return &Runnable{b.buildSSA(unit, found, ssa.BareInits), found}
}

// Spelling returns the operation, call, index or slice that go/ssa puts at a position, or nil.
func (r *Runnable) Spelling(pos token.Pos) ast.Node {
	return cmp.Or(r.syntax.binary[pos], r.syntax.unary[pos])
}

// IsUnevaluated reports whether a position is in a range expression that only go/ssa evaluates.
func (r *Runnable) IsUnevaluated(pos token.Pos) bool {
	return slices.ContainsFunc(r.syntax.unevaluated, func(s span) bool { return s.from <= pos && pos < s.to })
}

// Varies reports whether a constant of the function that has this value may have another in another build.
func (r *Runnable) Varies(pattern uint64) bool { return r.syntax.varyingNumbers[pattern] }

// HasVaryingCondition reports whether a boolean constant of the function may be another in another build.
func (r *Runnable) HasVaryingCondition() bool {
	return r.syntax.varyingBools[0] || r.syntax.varyingBools[1]
}

// PositionOf returns where go/ssa puts the operation, call, index or slice that n spells.
func PositionOf(n ast.Node) token.Pos {
	switch n := n.(type) {
	case *ast.BinaryExpr:
		return n.OpPos
	case *ast.CallExpr:
		return n.Lparen
	case *ast.IndexExpr:
		return n.Lbrack
	case *ast.SliceExpr:
		return n.Lbrack
	}
	return n.Pos()
}
