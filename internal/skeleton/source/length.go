package source

import (
	"go/ast"
	"go/types"
)

// lengthScope trusts only array types that are spelled in this package.
func (p *Package) lengthScope(t types.Type) scope {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		t = pointer.Elem()
	}
	if p.arrays == nil {
		p.indexArrays()
	}
	array, _ := t.Underlying().(*types.Array)
	syntax := p.arrays[array]
	if syntax == nil {
		return nowhere
	}
	s := p.FileAt(syntax.Pos()).scope
	if _, isSpelled := t.(*types.Array); !isSpelled {
		s = s.intersect(p.typeScope(t))
	}
	switch syntax := syntax.(type) {
	case *ast.ArrayType:
		return s.intersect(p.exprScope(syntax.Len))
	case *ast.CompositeLit:
		for _, element := range syntax.Elts {
			if pair, ok := element.(*ast.KeyValueExpr); ok {
				s = s.intersect(p.exprScope(pair.Key))
			}
		}
	}
	return s
}

// indexArrays finds what sets the length of each array type: the type, or for [...]T the literal.
func (p *Package) indexArrays() {
	p.arrays = map[*types.Array]ast.Expr{}
	isCounted := func(e ast.Expr) bool {
		array, ok := e.(*ast.ArrayType)
		if ok {
			_, ok = array.Len.(*ast.Ellipsis)
		}
		return ok
	}
	for e, typed := range p.Info.Types {
		array, ok := typed.Type.(*types.Array)
		if !ok {
			continue
		}
		_, isType := e.(*ast.ArrayType)
		if literal, ok := e.(*ast.CompositeLit); ok && isCounted(literal.Type) || isType && !isCounted(e) {
			p.arrays[array] = e
		}
	}
}
