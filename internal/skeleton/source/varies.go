package source

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"
)

// A scope says where a declaration means the same in every build: everywhere,
// nowhere, or in files that have the build constraint that the scope spells.
type scope string

const (
	everywhere scope = ""
	nowhere    scope = "*"
)

func (s scope) intersect(t scope) scope {
	switch {
	case s == everywhere:
		return t
	case t == everywhere || s == t:
		return s
	}
	return nowhere
}

// variesIn treats a nil file as one in another package.
func (s scope) variesIn(f *File) bool {
	return s != everywhere && (f == nil || s != f.scope)
}

// Varies reports whether the declaration of obj can differ between the builds
// that include f, or between any builds if f is nil.
func (p *Package) Varies(obj types.Object, f *File) bool { return p.objectScope(obj).variesIn(f) }

// TypeVaries reports whether t names, or is made of, a type whose declaration varies.
func (p *Package) TypeVaries(t types.Type, f *File) bool { return p.typeScope(t).variesIn(f) }

// LengthVaries reports whether an array type can have another length elsewhere.
func (p *Package) LengthVaries(t types.Type, f *File) bool { return p.lengthScope(t).variesIn(f) }

func (p *Package) objectScope(obj types.Object) scope {
	if obj.Pkg() == nil || obj.Pkg() == types.Unsafe {
		return everywhere
	}
	if s, ok := p.scopes[obj]; ok {
		return s
	}
	p.scopes[obj] = nowhere // ends a cycle
	s := p.declarationScope(obj)
	p.scopes[obj] = s
	return s
}

func (p *Package) declarationScope(obj types.Object) scope {
	if obj.Pkg() != p.Types {
		if p.imports.Varies(obj) {
			return nowhere
		}
		return everywhere
	}
	file := p.FileAt(obj.Pos())
	if file == nil || file.Cgo && strings.HasPrefix(obj.Name(), "_C") {
		return nowhere
	}
	definition := p.definitions[obj]
	switch obj.(type) {
	case *types.Const:
		if definition == nil {
			return nowhere
		}
		return file.scope.intersect(p.exprScope(definition)).intersect(p.typeScope(obj.Type()))
	case *types.Var:
		if definition != nil {
			return file.scope.intersect(p.inferenceScope(definition))
		}
	case *types.TypeName:
		if definition != nil {
			return file.scope.intersect(p.typeScope(p.Info.TypeOf(definition)))
		}
	}
	return file.scope
}

func (p *Package) typeScope(t types.Type) scope {
	switch t := t.(type) {
	case *types.Named:
		s := p.objectScope(t.Obj())
		for arg := range t.TypeArgs().Types() {
			if _, isParam := arg.(*types.TypeParam); !isParam {
				s = s.intersect(p.typeScope(arg))
			}
		}
		return s
	case *types.Map:
		return p.typeScope(t.Key()).intersect(p.typeScope(t.Elem()))
	case interface{ Elem() types.Type }:
		return p.typeScope(t.Elem())
	case *types.Signature:
		return p.typeScope(t.Results())
	case *types.Tuple:
		s := everywhere
		for v := range t.Variables() {
			s = s.intersect(p.typeScope(v.Type()))
		}
		return s
	case *types.Alias:
		return p.objectScope(t.Obj())
	case *types.TypeParam:
		return p.constraintScope(t.Constraint())
	}
	return everywhere
}

func (p *Package) constraintScope(constraint types.Type) scope {
	s := p.typeScope(constraint)
	switch t := constraint.Underlying().(type) {
	case *types.Interface:
		for embedded := range t.EmbeddedTypes() {
			s = s.intersect(p.constraintScope(embedded))
		}
	case *types.Union:
		for term := range t.Terms() {
			s = s.intersect(p.constraintScope(term.Type()))
		}
	}
	return s
}

// inferenceScope says where an initialiser gives its variable the same type.
func (p *Package) inferenceScope(initialiser ast.Expr) scope {
	s := everywhere
	ast.Inspect(initialiser, func(n ast.Node) bool {
		_, converts := p.Conversion(n)
		switch n := n.(type) {
		case *ast.FuncLit, *ast.CompositeLit:
			return false
		case *ast.Ident:
			switch obj := p.Info.Uses[n].(type) {
			case *types.Const, *types.Var, *types.Func, *types.TypeName:
				s = s.intersect(p.objectScope(obj)).intersect(p.typeScope(obj.Type()))
			}
		}
		return !converts
	})
	return s
}

func (p *Package) exprScope(e ast.Expr) scope {
	switch e := e.(type) {
	case *ast.BasicLit:
		return everywhere
	case *ast.ParenExpr:
		return p.exprScope(e.X)
	case *ast.Ident, *ast.SelectorExpr:
		if obj := p.Named(e); obj != nil {
			return p.objectScope(obj)
		}
	case *ast.BinaryExpr:
		return p.exprScope(e.X).intersect(p.exprScope(e.Y))
	case *ast.UnaryExpr:
		basic, ok := p.Info.TypeOf(e.X).Underlying().(*types.Basic)
		if e.Op != token.XOR || ok && basic.Kind() != types.Uint && basic.Kind() != types.Uintptr || p.isUntyped(e.X) {
			return p.exprScope(e.X)
		}
	case *ast.CallExpr:
		return p.callScope(e)
	}
	return nowhere
}

// isUntyped looks at the syntax, since go/types records the type that an
// untyped constant finally takes.
func (p *Package) isUntyped(e ast.Expr) bool {
	if obj, ok := p.Named(e).(*types.Const); ok {
		basic, ok := obj.Type().(*types.Basic)
		return ok && basic.Info()&types.IsUntyped != 0
	}
	_, literal := ast.Unparen(e).(*ast.BasicLit)
	return literal
}

func (p *Package) callScope(call *ast.CallExpr) scope {
	if operand, ok := p.Conversion(call); ok {
		return p.typeScope(p.Info.TypeOf(call.Fun)).intersect(p.exprScope(operand))
	}
	builtin, ok := p.Named(call.Fun).(*types.Builtin)
	if !ok || builtin.Pkg() == types.Unsafe {
		return nowhere
	}
	s := everywhere
	for _, arg := range call.Args {
		if p.IsConstant(arg) {
			s = s.intersect(p.exprScope(arg))
		} else {
			s = s.intersect(p.lengthScope(p.Info.TypeOf(arg)))
		}
	}
	return s
}
