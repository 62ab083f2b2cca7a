package machine

import (
	"go/ast"
	"go/constant"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// global returns the address of a package's variable. One that only its
// initialiser sets holds that value, as far as it is constants.
func (m *Machine) global(g *ssa.Global) value {
	v, ok := g.Object().(*types.Var)
	if !ok {
		m.Stop()
	}
	name := v.Pkg().Path() + "." + v.Name()
	if known, ok := m.named["&"+name]; ok {
		return known
	}
	c := m.newCell(v.Type(), origin{term.State, name, v})
	c.born = 0
	isOwn := v.Pkg() == m.program.Source.Types
	if isOwn && m.program.isSettledAtStart(v) {
		m.spoil(c, term.Opaque)
	}
	initial, keepsElements := m.program.initialiser(v)
	if isError(v.Type()) && (initial != nil || !isOwn) {
		c.content = &unknown{isNil: term.Bool(false)}
	} else if initial != nil && !m.program.Census.Escapes(v) {
		m.initialise(c, initial, keepsElements)
	}
	m.named["&"+name] = pointer{c}
	return pointer{c}
}

// initialiser returns the value of a variable that is never assigned, and whether its elements are not either.
func (p *Program) initialiser(v *types.Var) (initial ast.Expr, keepsElements bool) {
	keepsElements = true
	for _, s := range p.Census.Sources(v) {
		_, isElement := s.At.(*ast.IndexExpr)
		switch {
		case s.At.Pos() == v.Pos() && s.Result == 0:
			initial = ast.Unparen(s.Value)
		case s.Lent && isSequence(v.Type()) && isSequence(p.Source.Info.TypeOf(s.At.(ast.Expr))):
			keepsElements = keepsElements && onlyReads(census.Callee(p.Source, s.Value.(*ast.CallExpr)))
		case isElement:
			keepsElements = false
		default:
			return nil, false
		}
	}
	return initial, keepsElements
}

func (m *Machine) initialise(c *cell, initial ast.Expr, keepsElements bool) {
	pkg := m.program.Source
	if operand, ok := pkg.Conversion(initial); ok && ir.IsText(c.typ) {
		initial = operand
	}
	literal, isLiteral := initial.(*ast.CompositeLit)
	known, t := pkg.Info.Types[initial].Value, ir.TypeOf(c.typ)
	switch {
	case isLiteral && (isSequence(c.typ) || c.array != nil):
		m.initialiseTable(c, literal, keepsElements)
	case known == nil || !keepsElements:
	case known.Kind() == constant.String && isSequence(c.typ) && ir.IsText(c.typ):
		c.content = m.text(constant.StringVal(known))
	case t.Tracked() && m.isForeignBuild() && pkg.ConstancyOf(initial, pkg.FileAt(initial.Pos())) != source.Fixed:
		m.spoil(c, term.Opaque)
	case t.Tracked():
		c.content = number{term.Const(t.WidthIn(m.WordSize), t.Sign, patternOf(known))}
	}
}

// isSettledAtStart reports whether only start-up writes a variable, and with nothing from the environment.
// It then has one value, which a run may not choose.
func (p *Program) isSettledAtStart(v *types.Var) bool {
	sources := p.Census.Sources(v)
	return (len(sources) > 0 || !v.Exported()) && !slices.ContainsFunc(sources, func(s census.Source) bool {
		isAtStart := s.Unit.Func == nil || s.Unit.Func.Name() == "init"
		return !s.Lent && (!isAtStart || s.Value != nil && p.asksOtherPackage(s.Value))
	})
}

func (p *Program) asksOtherPackage(e ast.Expr) (asks bool) {
	ast.Inspect(e, func(n ast.Node) bool {
		name, _ := n.(*ast.Ident)
		switch used := p.Source.Info.Uses[name].(type) {
		case *types.Func, *types.Var:
			asks = asks || used.Pkg() != p.Source.Types
		}
		_, isClosure := n.(*ast.FuncLit)
		return !isClosure
	})
	return asks
}

func patternOf(known constant.Value) uint64 {
	if known.Kind() == constant.Bool {
		return ir.BoolBit(constant.BoolVal(known))
	}
	pattern, _ := source.Pattern(known)
	return pattern
}

func (m *heap) initialiseTable(c *cell, literal *ast.CompositeLit, keepsElements bool) {
	const largestTable = 256
	pkg, a, t := m.program.Source, c.array, ir.TypeOf(elementOf(c.typ))
	elements := make([]uint64, largestTable)
	var index, length uint64
	areKnown := keepsElements && t.Tracked()
	m.Spend(len(literal.Elts) / 4)
	for _, element := range literal.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			index, _ = pkg.Number(pair.Key)
			element = pair.Value
		}
		known := pkg.Info.Types[element].Value
		if areKnown = areKnown && known != nil && index < largestTable; areKnown {
			elements[index] = patternOf(known) & ir.Ones(t.WidthIn(m.WordSize))
		}
		index++
		length = max(length, index)
	}
	if a == nil {
		a = m.newArray(elementOf(c.typ), c.from.part("*", nil))
		c.content = m.sliceOf(a, m.word(int64(length)))
	} else {
		length = uint64(c.typ.Underlying().(*types.Array).Len())
	}
	if a.isFixed = true; areKnown && length <= largestTable {
		a.table = elements[:length]
		a.fill = func(index int64) value {
			return number{term.Const(t.WidthIn(m.WordSize), t.Sign, elements[uint8(index)])}
		}
	}
}
