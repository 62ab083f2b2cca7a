package lower

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"

	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// syntax holds what go/ssa forgets about a unit.
type syntax struct {
	// Operations, by the position that go/ssa gives their instruction.
	binary, unary map[token.Pos]ast.Node
	// A Const that went through a variable has lost its name, so it is taken
	// to vary if any varying constant expression in the unit has its value.
	varyingNumbers map[uint64]bool
	// openTypes marks those of them whose type can vary too.
	openTypes    map[uint64]bool
	varyingText  bool
	varyingBools [2]bool
	// varyingRange is set if a loop ranges over an array whose length varies.
	varyingRange bool
	// inferred marks the variables, calls and range loops whose type varies
	// because another's does, and receivesVarying a receive from such a channel.
	inferred        map[token.Pos]bool
	receivesVarying bool
	// redirected marks the calls that may reach another method in another build.
	redirected map[token.Pos]bool
	// lengths lists the calls of len and cap that go/ssa would fold, though they are no constants.
	lengths []*ast.Ident
	// unordered lists where an operand precedes a call in the same statement. Go
	// does not say which comes first, and go/ssa and the compiler disagree.
	// It also lists those of unevaluated: range expressions that only go/ssa evaluates.
	unordered, unevaluated []span
	// lateReads lists those of unordered where memory may change meanwhile.
	lateReads []span
	// targets marks, with ShowAll, what is assigned to.
	targets map[ast.Expr]bool
	// mentioned lists the package-level functions and variables in use.
	mentioned     []types.Object
	thisBuildOnly bool
	branches      int
}

type scanner struct {
	*Builder
	*syntax
	file  *source.File
	stack []frame
	seen  map[types.Object]bool
}

type frame struct {
	node ast.Node
	// start is node.Pos(), which takes long to compute in a long sum.
	start token.Pos
	// hazard is the worst of the calls in the node.
	hazard hazard
	// varies is set if the type of the expression can vary.
	varies bool
}

func scan(b *Builder, unit *source.Unit) *syntax {
	s := scanner{
		Builder: b, file: unit.File, seen: map[types.Object]bool{},
		syntax: &syntax{binary: map[token.Pos]ast.Node{}, unary: map[token.Pos]ast.Node{}, redirected: map[token.Pos]bool{}},
	}
	if b.ShowAll {
		s.targets = targetsIn(unit.Node)
	}
	ast.Inspect(unit.Node, func(n ast.Node) bool {
		if n == nil {
			s.leave()
			return false
		}
		if e, ok := n.(ast.Expr); ok && s.noteConstant(e) {
			return false
		}
		s.enter(n)
		return true
	})
	s.unordered, s.lateReads = mergeSpans(s.unordered), mergeSpans(s.lateReads)
	return s.syntax
}

func (s *scanner) enter(n ast.Node) {
	top := frame{node: n}
	if len(s.stack) > 0 {
		parent := s.stack[len(s.stack)-1]
		if sum, ok := parent.node.(*ast.BinaryExpr); ok && sum.X == n {
			top.start = parent.start
		}
	}
	if top.start == token.NoPos {
		top.start = n.Pos()
	}
	switch n := n.(type) {
	case *ast.Ident:
		obj := s.Package.Info.Uses[n]
		s.mention(obj)
		top.varies = s.namesVaryingType(obj)
	case *ast.GenDecl:
		s.Package.Declare(n)
	case *ast.BinaryExpr:
		if s.binary[n.OpPos] = n; n.Op == token.LAND || n.Op == token.LOR {
			s.branches++
		}
	case *ast.IfStmt, *ast.ForStmt, *ast.CommClause:
		s.branches++
	case *ast.CaseClause:
		s.branches += len(n.List)
	case *ast.IncDecStmt:
		s.binary[top.start] = n
	case *ast.AssignStmt:
		if n.Tok != token.ASSIGN && n.Tok != token.DEFINE {
			s.binary[top.start] = n
		}
		// In a, b[i] = x, y the first store is made even if the index is out of range.
		if last := len(n.Lhs) - 1; last > 0 && s.Depth >= Whole {
			s.noteUnordered(span{n.Lhs[1].Pos(), n.Lhs[last].End()}, changesReads)
		}
	case *ast.SwitchStmt:
		s.noteCases(n)
	case *ast.RangeStmt:
		s.branches++
		s.noteRange(n)
	case *ast.SelectorExpr:
		top.varies = s.Package.CanBeOverridden(n)
	case *ast.IndexExpr, *ast.SliceExpr:
		s.unary[PositionOf(n)] = n
	case *ast.UnaryExpr:
		if s.unary[n.OpPos] = n; n.Op == token.ARROW {
			top.hazard = changesReads
		}
	case *ast.CallExpr:
		s.unary[n.Lparen] = n
		top.hazard = s.hazardOf(n)
		s.noteLength(n)
	}
	s.stack = append(s.stack, top)
}

func (s *scanner) leave() {
	child := s.stack[len(s.stack)-1]
	s.stack = s.stack[:len(s.stack)-1]
	if len(s.stack) == 0 {
		return
	}
	parent := &s.stack[len(s.stack)-1]
	if child.varies {
		s.infer(child.node, parent)
	}
	if child.hazard == harmless {
		return
	}
	switch node := parent.node.(type) {
	case *ast.BinaryExpr:
		parent.hazard = max(parent.hazard, child.hazard)
		if node.Op == token.LAND || node.Op == token.LOR {
			return
		}
	case ast.Expr:
		parent.hazard = max(parent.hazard, child.hazard)
	case *ast.AssignStmt, *ast.ReturnStmt, *ast.SendStmt, *ast.ValueSpec:
	default:
		return
	}
	operands := span{parent.start, child.start}
	if element := elementGiven(parent.node, child.node); element != nil && child.hazard == outrunsChecks {
		operands.to = element.Rbrack // go/ssa too checks this index after the call
	}
	if operands.from < operands.to {
		s.noteUnordered(operands, child.hazard)
	}
}

// elementGiven returns the b[i] of a statement b[i] = f(), if value is that call.
func elementGiven(stmt, value ast.Node) (element *ast.IndexExpr) {
	_, isCall := value.(*ast.CallExpr)
	if assignment, ok := stmt.(*ast.AssignStmt); ok && isCall && assignment.Tok == token.ASSIGN && len(assignment.Lhs) == 1 {
		element, _ = assignment.Lhs[0].(*ast.IndexExpr)
	}
	return element
}

func (s *scanner) hazardOf(call *ast.CallExpr) hazard {
	if operand, ok := s.Package.Conversion(call); ok {
		// go/ssa drops a conversion to an alias of the operand's own type.
		to, from := s.Package.Info.TypeOf(call), s.Package.Info.TypeOf(operand)
		if _, alias := to.(*types.Alias); alias && to != from && ir.TypeOf(to).Tracked() && types.Identical(to, from) {
			s.thisBuildOnly = s.thisBuildOnly || s.Package.TypeVaries(to, s.file)
		}
		return harmless
	}
	switch {
	case s.Depth != Plain && s.Census.WritesOfCall(call).Effect() < census.Reads:
		return changesReads
	case s.isPure(call):
		return harmless
	case s.Depth == Plain:
		return changesReads
	}
	return outrunsChecks
}

func (s *scanner) isPure(call *ast.CallExpr) bool {
	switch callee := s.Package.Named(call.Fun).(type) {
	case *types.Builtin:
		return !writesMemory(callee.Name())
	case *types.Func:
		return s.Callees.Pure(callee)
	}
	return false
}

func (s *scanner) mention(obj types.Object) {
	switch obj.(type) {
	case *types.Func, *types.Var:
		if obj.Pkg() != nil && obj.Pkg().Scope() == obj.Parent() && !s.seen[obj] {
			s.seen[obj] = true
			s.mentioned = append(s.mentioned, obj)
		}
	}
}

func (s *scanner) noteRange(loop *ast.RangeStmt) {
	over := s.Package.Info.TypeOf(loop.X)
	switch over.Underlying().(type) {
	case *types.Array, *types.Pointer, *types.Interface:
		s.varyingRange = s.varyingRange || s.Package.LengthVaries(over, s.file)
		if loop.Value == nil || isBlank(loop.Value) {
			skipped := span{loop.X.Pos(), loop.X.End()}
			s.unevaluated = append(s.unevaluated, skipped)
			s.noteUnordered(skipped, changesReads)
		}
	}
}

func isBlank(e ast.Expr) bool {
	name, ok := e.(*ast.Ident)
	return ok && name.Name == "_"
}

func (s *scanner) noteLength(call *ast.CallExpr) {
	name, ok := ast.Unparen(call.Fun).(*ast.Ident)
	if _, builtin := s.Package.Info.Uses[name].(*types.Builtin); !ok || !builtin || name.Name != "len" && name.Name != "cap" {
		return
	}
	// Renaming makes len and cap alike, which they are not for a slice behind a type parameter.
	switch operand := s.Package.Info.TypeOf(call.Args[0]); operand.Underlying().(type) {
	case *types.Array, *types.Pointer, *types.Interface:
		if ir.MeasureOf(operand).Kind != ir.Length {
			s.lengths = append(s.lengths, name)
		}
	}
}

// noteVaryingType takes a constant that differs between builds, whose type may too.
func (s *scanner) noteVaryingType(e ast.Expr) {
	parent := &s.stack[len(s.stack)-1]
	if !s.Package.HasOpenType(e, s.file) || !lendsType(e, parent.node) {
		return
	}
	s.infer(e, parent)
	pattern, _ := s.Package.Number(e)
	s.openTypes[pattern] = true
	// The hidden counter of the loop has that type, and nothing shows it.
	if _, isRange := parent.node.(*ast.RangeStmt); isRange && s.Package.Info.TypeOf(e) != types.Typ[types.Int] {
		s.thisBuildOnly = true
	}
}

func (s *scanner) noteCases(stmt *ast.SwitchStmt) {
	if stmt.Tag == nil {
		return
	}
	for _, clause := range stmt.Body.List {
		for _, e := range clause.(*ast.CaseClause).List {
			s.binary[e.Pos()] = &ir.Case{Expr: e, Switch: stmt}
		}
	}
}

// noteConstant reports whether e is constant, and records it if it varies.
func (s *scanner) noteConstant(e ast.Expr) bool {
	switch e.(type) {
	case *ast.BasicLit:
		return true
	case *ast.Ident, *ast.SelectorExpr, *ast.BinaryExpr, *ast.UnaryExpr, *ast.CallExpr, *ast.ParenExpr:
	default:
		return false
	}
	value := s.Package.Info.Types[e].Value
	switch {
	case value == nil:
		return false
	case value.Kind() == constant.Bool:
		// Any constant but plain true and false is a switch that someone may flip.
		if obj := s.Package.Named(e); obj == nil || obj.Pkg() != nil {
			s.varyingBools[ir.BoolBit(constant.BoolVal(value))] = true
		}
	case s.Package.ConstancyOf(e, s.file) == source.Fixed:
	case value.Kind() == constant.String:
		s.varyingText = true
	default:
		if pattern, ok := source.Pattern(value); ok {
			if s.varyingNumbers == nil {
				s.varyingNumbers, s.openTypes = map[uint64]bool{}, map[uint64]bool{}
			}
			s.varyingNumbers[pattern] = true
			s.noteVaryingType(e)
		}
	}
	return true
}
