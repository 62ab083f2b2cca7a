package explain

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// isStale reports whether what a step before a point shows may mean another value by then.
func (e *File) isStale(at point, shown int32) bool {
	first, last := at.Steps[shown].Block, at.Steps[at.step].Block
	passed := blocksBetween(at.Func, first, last)
	return slices.ContainsFunc(at.Changes, func(c ir.Change) bool {
		isOnTheWay := passed[c.Block] || c.Block == first || c.Block == last
		isTooEarly := c.Block == first && c.Step <= shown
		isTooLate := c.Block == last && c.Step > at.step && !passed[last]
		return isOnTheWay && !isTooEarly && !isTooLate && e.mayAlter(at, c, at.Steps[shown].Syntax)
	})
}

// blocksBetween returns those that can run to their end after the latest run of first, and before last.
func blocksBetween(f *ir.Func, first, last int32) map[int32]bool {
	passed := map[int32]bool{}
	for pending := []int32{last}; len(pending) > 0; pending = pending[1:] {
		for _, edge := range f.Blocks[pending[0]].Preds {
			if from := f.Links[edge].From; pending[0] != first && from != first && !passed[from] {
				passed[from], pending = true, append(pending, from)
			}
		}
	}
	return passed
}

// mayAlter compares variables by name, since a new one may hide the old.
func (e *File) mayAlter(at point, c ir.Change, expr ast.Node) bool {
	isInMemory := func(v *types.Var) bool {
		return v.IsField() || v.Kind() == types.PackageVar || slices.Contains(at.Reachable, v.Pos())
	}
	for n := range ast.Preorder(expr) {
		switch n := n.(type) {
		case *ast.Ident:
			v, ok := e.pkg.Info.ObjectOf(n).(*types.Var)
			if ok && (c.Anywhere && isInMemory(v) || c.Variable != nil && areNamesakes(c.Variable, v)) {
				return true
			}
		case *ast.IndexExpr, *ast.StarExpr, *ast.CallExpr:
			if e.readsUnnamedMemory(n) && (c.Variable == nil || isInMemory(c.Variable)) {
				return true
			}
		}
	}
	return false
}

func areNamesakes(a, b *types.Var) bool { return a.Name() == b.Name() && a.IsField() == b.IsField() }

func (e *File) readsUnnamedMemory(n ast.Node) bool {
	call, ok := n.(*ast.CallExpr)
	if !ok {
		return true
	}
	if e.pkg.Info.Types[call.Fun].IsBuiltin() && len(call.Args) > 0 {
		return !ir.MeasureOf(e.pkg.Info.TypeOf(call.Args[0])).HasFacts() // the length of a map changes
	}
	return !e.pkg.Info.Types[call.Fun].IsType()
}
