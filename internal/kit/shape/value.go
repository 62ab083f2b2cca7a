package shape

import (
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// IsFolded reports whether a node is computed from constants alone.
func IsFolded(f *view.Func, id ir.ID) bool {
	return !f.DependsOn(id, func(id ir.ID) bool { return !f.IsConst(id) && !f.Nodes[id].Op.IsPure() })
}

// ShareVariable reports whether two nodes are made from a common variable.
func ShareVariable(f *view.Func, a, b ir.ID) bool {
	return f.DependsOn(a, func(shared ir.ID) bool {
		return !f.IsConst(shared) && f.DependsOn(b, func(id ir.ID) bool { return id == shared })
	})
}

// GathersFlags reports whether a value is merged from paths that OR in constants.
func GathersFlags(f *view.Func, id ir.ID, depth int) bool {
	return depth > 0 && slices.ContainsFunc(f.Nodes[id].Edges, func(edge ir.ID) bool {
		return f.Nodes[edge].Op == ir.Or && f.IsConst(f.Nodes[edge].Y) || GathersFlags(f, edge, depth-1)
	})
}

// IsEnumLike reports whether t is a named type with constants, whose values
// are far fewer than its width allows.
func IsEnumLike(t types.Type) bool {
	named, ok := types.Unalias(t).(*types.Named)
	if !ok || named.Obj().Pkg() == nil {
		return false
	}
	scope := named.Obj().Parent()
	if scope == nil {
		scope = named.Obj().Pkg().Scope()
	}
	for _, name := range scope.Names() {
		if constant, ok := scope.Lookup(name).(*types.Const); ok && types.Identical(constant.Type(), named) {
			return true
		}
	}
	return false
}

// IsConversion is for view.Func.FlowsTo, to look through conversions.
func IsConversion(op ir.Op) bool { return op == ir.Convert }

// IsContiguous reports whether a set of bits has no gap.
func IsContiguous(set uint64) bool { return (set+set&-set)&set == 0 }
