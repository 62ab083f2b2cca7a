package source

import (
	"go/ast"
	"go/types"
)

// CanBeOverridden reports whether a selector reaches a promoted method, which
// another build may hide by declaring one on a type along the way.
func (p *Package) CanBeOverridden(selector *ast.SelectorExpr) bool {
	selection := p.Info.Selections[selector]
	if selection == nil || selection.Kind() == types.FieldVal {
		return false
	}
	t, path := selection.Recv(), selection.Index()
	for _, field := range path[:len(path)-1] {
		if pointer, ok := t.Underlying().(*types.Pointer); ok {
			t = pointer.Elem()
		}
		if named, ok := types.Unalias(t).(*types.Named); ok && p.mayGainMethods(named.Obj().Pkg()) {
			return true
		}
		fields, ok := t.Underlying().(*types.Struct)
		if !ok {
			return true
		}
		if t = fields.Field(field).Type(); p.TypeVaries(t, nil) {
			return true
		}
	}
	return false
}

func (p *Package) mayGainMethods(pkg *types.Package) bool {
	if pkg == p.Types {
		return p.HasOtherBuilds()
	}
	// The methods of testing.T and its kin are the same on every port.
	return pkg.Path() != "testing" && p.imports.HasOtherBuilds(pkg)
}

// DispatchVaries reports whether a call may reach another method in another
// build of f. It trusts no local variable, whose type may be inferred from one that varies.
func (p *Package) DispatchVaries(call *ast.CallExpr, f *File) bool {
	selector, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr)
	if !ok || p.Info.Selections[selector] == nil {
		return false
	}
	for n := range ast.Preorder(selector.X) {
		name, _ := n.(*ast.Ident)
		switch obj := p.Info.Uses[name].(type) {
		case *types.Var:
			if obj.Kind() == types.LocalVar || obj.Kind() == types.PackageVar && p.Varies(obj, f) ||
				p.TypeVaries(obj.Type(), f) {
				return true
			}
		case *types.Func, *types.TypeName:
			if p.Varies(obj, f) || p.TypeVaries(obj.Type(), f) {
				return true
			}
		}
	}
	return p.CanBeOverridden(selector)
}
