package lower

import (
	"go/ast"
	"go/token"
	"go/types"
)

// A type that varies between builds also reaches whatever has its type
// inferred from it. Values carry that along, but variables in memory and the
// results of generic calls do not, so the scanner marks those by position.

// namesVaryingType reports whether the type of what obj names can vary.
func (s *scanner) namesVaryingType(obj types.Object) bool {
	switch obj := obj.(type) {
	case *types.Var:
		if obj.Kind() == types.PackageVar && s.Package.Varies(obj, s.file) {
			return true
		}
		return s.inferred[obj.Pos()] || s.Package.TypeVaries(obj.Type(), s.file)
	case *types.Func:
		results := obj.Signature().Results()
		return results.Len() > 0 && (s.Package.Varies(obj.Origin(), s.file) || s.Package.TypeVaries(results, s.file))
	case *types.TypeName:
		return s.Package.Varies(obj, s.file)
	}
	return false
}

// infer passes a varying type from a finished expression to what surrounds it.
func (s *scanner) infer(child ast.Node, parent *frame) {
	var names []ast.Expr
	switch node := parent.node.(type) {
	case *ast.AssignStmt:
		if node.Tok == token.DEFINE {
			names = node.Lhs
		}
	case *ast.ValueSpec:
		for _, name := range node.Names {
			names = append(names, name)
		}
	case *ast.RangeStmt:
		names = []ast.Expr{node.Key, node.Value}
		s.markInferred(node.Range)
	case *ast.CallExpr:
		parent.varies = parent.varies || child == node.Fun || s.takesTypeFromArguments(node)
		if parent.varies {
			s.markInferred(node.Lparen)
		}
		if child == node.Fun {
			s.redirected[node.Lparen] = true
		}
	case *ast.UnaryExpr:
		parent.varies, s.receivesVarying = true, s.receivesVarying || node.Op == token.ARROW
	case *ast.CompositeLit:
		parent.varies = parent.varies || child == node.Type
	case ast.Expr:
		parent.varies = true
	}
	for _, name := range names {
		if name != nil {
			s.markInferred(name.Pos())
		}
	}
}

// lendsType reports whether a constant's own type, rather than its context's,
// decides that of what surrounds it. Another build may declare it with another.
func lendsType(constant ast.Expr, parent ast.Node) bool {
	switch parent := parent.(type) {
	case *ast.BinaryExpr:
		return parent.X == constant && (parent.Op == token.SHL || parent.Op == token.SHR)
	case *ast.ValueSpec:
		return parent.Type == nil
	case *ast.AssignStmt, *ast.RangeStmt, *ast.CallExpr:
		return true
	}
	return false
}

func (s *scanner) takesTypeFromArguments(call *ast.CallExpr) bool {
	switch callee := s.Package.Named(call.Fun).(type) {
	case *types.Builtin:
		return callee.Name() != "len" && callee.Name() != "cap" && callee.Name() != "copy"
	case *types.Func:
		return callee.Signature().TypeParams().Len() > 0
	}
	return false
}

func (s *scanner) markInferred(pos token.Pos) {
	if s.inferred == nil {
		s.inferred = map[token.Pos]bool{}
	}
	s.inferred[pos] = true
}
