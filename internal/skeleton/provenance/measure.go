package provenance

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// measures holds the numbers of a package that can end up as an index, a slice bound, a size, a shift
// count, a divisor or a loop's limit, or be compared with a length.
type measures struct {
	*Tracer
	operations map[token.Pos]bool
	variables  map[*types.Var]bool
	pending    []*types.Var
}

// CanMeasure reports whether the result of an operation, or the target of an assignment, can be such a number.
func (t *Tracer) CanMeasure(n ast.Node) bool {
	if t.measures == nil {
		t.measures = findMeasures(t)
	}
	switch n := n.(type) {
	case *ast.AssignStmt:
		return t.measures.holds(n.Lhs[0])
	case *ast.IncDecStmt:
		return t.measures.holds(n.X)
	}
	return t.measures.operations[n.End()]
}

func findMeasures(t *Tracer) *measures {
	m := &measures{Tracer: t, operations: map[token.Pos]bool{}, variables: map[*types.Var]bool{}}
	for _, unit := range t.pkg.Units {
		if !unit.File.Test {
			ast.Inspect(unit.Node, m.seed)
		}
	}
	for len(m.pending) > 0 {
		v := m.pending[len(m.pending)-1]
		m.pending = m.pending[:len(m.pending)-1]
		for _, s := range t.census.Sources(v) {
			if s.Value != nil && !s.Lent {
				m.mark(s.Value, s.Result)
			}
		}
	}
	return m
}

func (m *measures) seed(n ast.Node) bool {
	var used []ast.Expr
	switch n := n.(type) {
	case *ast.IndexExpr:
		used = append(used, n.Index)
	case *ast.SliceExpr:
		used = append(used, n.Low, n.High, n.Max)
	case *ast.RangeStmt:
		if ir.TypeOf(m.pkg.Info.TypeOf(n.X)).IsInteger() {
			used = append(used, n.X)
		}
	case *ast.ForStmt:
		if test, ok := n.Cond.(*ast.BinaryExpr); ok {
			used = append(used, test.X, test.Y)
		}
	case *ast.CallExpr:
		if name := m.pkg.Named(n.Fun); name != nil && (name.Name() == "make" || name.Name() == "Next") {
			used = n.Args
		}
	case *ast.BinaryExpr:
		if n.Op == token.QUO || n.Op == token.REM {
			used = append(used, n.Y)
		} else if n.Op.Precedence() == token.EQL.Precedence() && m.mentionsLength(n) {
			used = append(used, n.X, n.Y)
		}
	}
	for _, e := range used {
		m.mark(e, 0)
	}
	return true
}

// mentionsLength looks for len or Len in a comparison, and in what its variables are first given.
func (m *measures) mentionsLength(test *ast.BinaryExpr) bool {
	if !ir.TypeOf(m.pkg.Info.TypeOf(test.X)).IsInteger() {
		return false
	}
	isLength := func(n ast.Node) bool {
		name, ok := n.(*ast.Ident)
		return ok && (name.Name == "len" || name.Name == "Len" || name.Name == "cap")
	}
	for n := range ast.Preorder(test) {
		name, _ := n.(*ast.Ident)
		if v, ok := m.pkg.Info.Uses[name].(*types.Var); ok && len(m.census.Sources(v)) > 0 &&
			m.census.Sources(v)[0].Value != nil {
			for part := range ast.Preorder(m.census.Sources(v)[0].Value) {
				if isLength(part) {
					return true
				}
			}
		}
		if isLength(n) {
			return true
		}
	}
	return false
}

// mark follows a number back through the arithmetic that keeps its size, and not through masks or mixing.
func (m *measures) mark(e ast.Expr, result int) {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident, *ast.SelectorExpr, *ast.IndexExpr, *ast.StarExpr:
		m.markVariable(m.variableOf(e))
	case *ast.BinaryExpr:
		mask, isConstant := m.pkg.Number(e.Y)
		isCut := e.Op == token.AND && (!isConstant || mask&1 == 1) || e.Op == token.XOR
		if !isCut && !m.pkg.IsConstant(e) {
			m.operations[e.End()] = true
			m.mark(e.X, 0)
			m.mark(e.Y, 0)
		}
	case *ast.CallExpr:
		fn := census.Callee(m.pkg, e)
		m.operations[e.End()] = true
		if fn != nil && result < fn.Signature().Results().Len() {
			m.markVariable(fn.Signature().Results().At(result))
		} else if name := m.pkg.Named(e.Fun); name == nil || name.Name() != "len" {
			for _, arg := range e.Args {
				m.mark(arg, 0)
			}
		}
	}
}

// variableOf returns the variable that an expression reads, or reads an element of.
func (m *measures) variableOf(e ast.Expr) *types.Var {
	switch e := ast.Unparen(e).(type) {
	case *ast.IndexExpr:
		if IsText(m.pkg.Info.TypeOf(e.X)) {
			return nil
		}
		return m.variableOf(e.X)
	case *ast.StarExpr:
		return m.variableOf(e.X)
	}
	if v, ok := m.pkg.Named(e).(*types.Var); ok {
		return v.Origin()
	}
	return nil
}

func (m *measures) markVariable(v *types.Var) {
	if v != nil && !m.variables[v] {
		m.variables[v], m.pending = true, append(m.pending, v)
	}
}

func (m *measures) holds(target ast.Expr) bool { return m.variables[m.variableOf(target)] }
