package machine

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
	"github.com/bitlint/bitlint/lattice"
)

func (m *heap) inventNumber(t ir.Type, from origin) *term.Term {
	allowed, traits := lattice.Top(t.WidthIn(m.WordSize)), from.traits
	if v := from.variable; v != nil && t.IsInteger() && traits != term.Opaque {
		// What nothing sets is there for code that is yet to come, and is not taken to stay zero.
		if len(m.program.Census.Sources(v)) > 0 {
			if holds := m.program.Holds(v); holds.Width() == allowed.Width() {
				allowed = holds
			}
		}
	}
	if t.IsInteger() && m.isChosenFreely(from) {
		traits = term.Data
	}
	return m.Variable(from.name, allowed, t.Sign, traits)
}

// isChosenFreely reports whether the mode treats a number as it does input.
func (m *heap) isChosenFreely(from origin) bool {
	switch {
	case from.traits == term.Argument:
		return m.Mode != OnInput || m.Plain
	case from.traits != term.State || m.Plain:
		return false
	case m.Mode == OnArguments:
		return from.variable != nil && from.variable.IsField() && m.isSetByCallers(from.variable)
	}
	return m.Mode == OnAnything && (from.variable == nil || !from.variable.IsField() || !m.isWatched(from.variable))
}

// isSetByCallers reports whether the package stores nothing in a field but what its callers pass.
func (m *heap) isSetByCallers(field *types.Var) bool {
	p := m.program
	return field.Pkg() == p.Source.Types && !slices.ContainsFunc(p.Census.Sources(field), func(s census.Source) bool {
		param, ok := p.Source.Named(s.Value).(*types.Var)
		isPassed := ok && param.Kind() == types.ParamVar && s.Unit.Func != nil && s.Unit.Func.Exported()
		return !isPassed || isTested(p.Source, s.Unit, param, field)
	})
}

// isWatched reports whether a function that writes a field also tests it, and so may keep it within limits.
func (m *heap) isWatched(field *types.Var) bool {
	return slices.ContainsFunc(m.program.Census.Sources(field), func(s census.Source) bool {
		return isTested(m.program.Source, s.Unit, field)
	})
}

// isTested reports whether the head of an if in a unit names one of some variables, or calls a method that may.
func isTested(pkg *source.Package, unit *source.Unit, variables ...*types.Var) bool {
	var head *ast.IfStmt
	for n := range ast.Preorder(unit.Node) {
		switch n := n.(type) {
		case *ast.IfStmt:
			head = n
		case *ast.Ident:
			v, _ := pkg.Info.Uses[n].(*types.Var)
			fn, _ := pkg.Info.Uses[n].(*types.Func)
			isOwnCheck := fn != nil && pkg.Unit(fn) != nil && fn.Signature().Recv() != nil && fn.Signature().Params().Len() == 0
			isInHead := head != nil && n.Pos() < head.Body.Pos()
			if isInHead && (isOwnCheck || v != nil && slices.Contains(variables, v.Origin())) {
				return true
			}
		}
	}
	return false
}
