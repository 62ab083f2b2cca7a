package partial

import (
	"go/ast"
	"go/types"
	"slices"
)

// impliedFields returns the fields that decide what a node means, though it does not name them.
func (g *graph) impliedFields(n ast.Node) []*types.Var {
	switch n := n.(type) {
	case *ast.CompositeLit:
		return g.filledInOrder(n)
	case *ast.SelectorExpr:
		// An embedded field of an unknown type may have a member of the same name, which would win.
		if selection := g.TypesInfo.Selections[n]; selection != nil && len(selection.Index()) > 1 {
			return embeddedIn(selection.Recv(), nil)
		}
	case *ast.CallExpr:
		if g.measuresMemory(n) {
			return g.laidOut(n.Args[0])
		}
	}
	return nil
}

// filledInOrder returns the fields of a literal that has no keys.
func (g *graph) filledInOrder(literal *ast.CompositeLit) []*types.Var {
	if len(literal.Elts) == 0 {
		return nil
	}
	if _, hasKeys := literal.Elts[0].(*ast.KeyValueExpr); hasKeys {
		return nil
	}
	return fieldsOf(g.TypesInfo.TypeOf(literal))
}

// fieldsOf takes a struct or a pointer to one. Any other type has none.
func fieldsOf(t types.Type) []*types.Var {
	if t == nil {
		return nil
	}
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	if fields, ok := t.Underlying().(*types.Struct); ok {
		return slices.Collect(fields.Fields())
	}
	return nil
}

// embeddedIn appends the embedded fields of a type, at any depth.
func embeddedIn(t types.Type, found []*types.Var) []*types.Var {
	for _, field := range fieldsOf(t) {
		if field.Embedded() && !slices.Contains(found, field.Origin()) {
			found = embeddedIn(field.Type(), append(found, field.Origin()))
		}
	}
	return found
}

func (g *graph) measuresMemory(call *ast.CallExpr) bool {
	name, _ := ast.Unparen(call.Fun).(*ast.Ident)
	if selector, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok {
		name = selector.Sel
	}
	builtin, ok := g.TypesInfo.Uses[name].(*types.Builtin)
	return ok && len(call.Args) == 1 && slices.Contains([]string{"Sizeof", "Offsetof", "Alignof"}, builtin.Name())
}

// laidOut returns the fields that take up the memory of an operand, and of the struct that it is a field of.
func (g *graph) laidOut(operand ast.Expr) (found []*types.Var) {
	var add func(fields []*types.Var)
	add = func(fields []*types.Var) {
		for _, field := range fields {
			if !slices.Contains(found, field) {
				found = append(found, field)
				add(fieldsWithin(field.Type()))
			}
		}
	}
	if t := g.TypesInfo.TypeOf(operand); t != nil {
		add(fieldsWithin(t))
	}
	if selector, ok := ast.Unparen(operand).(*ast.SelectorExpr); ok {
		add(fieldsOf(g.TypesInfo.TypeOf(selector.X)))
	}
	return found
}

// fieldsWithin looks through arrays, and not through pointers.
func fieldsWithin(t types.Type) []*types.Var {
	switch t := t.Underlying().(type) {
	case *types.Array:
		return fieldsWithin(t.Elem())
	case *types.Struct:
		return fieldsOf(t)
	}
	return nil
}

// mayBeHidden reports whether a declaration that does not parse may take the place of a built-in name or a promoted member.
func (g *graph) mayBeHidden(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.Ident:
		used := g.TypesInfo.Uses[n]
		return used != nil && used.Parent() == types.Universe && g.all[g.Pkg].lost[n.Name]
	case *ast.SelectorExpr:
		if selection := g.TypesInfo.Selections[n]; selection != nil && len(selection.Index()) > 1 {
			for _, each := range g.all {
				if each.lost[n.Sel.Name] {
					return true
				}
			}
		}
	}
	return false
}
