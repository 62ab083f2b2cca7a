package trail

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/bitlint/bitlint/internal/facts/library"
	facts "github.com/bitlint/bitlint/internal/facts/summary"
	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// A survey knows from syntax alone which functions are worth running.
type survey struct {
	pass      *analysis.Pass
	summaries *facts.Package
	outlines  map[*source.Unit]*outline
	// takingText lists the functions that have a parameter for bytes or text.
	takingText []*source.Unit
	roles      map[*types.Func]library.Role
	imports    map[*types.Func]*fact
	stack      []*outline
	uses       *fieldUses
}

// An outline is what the syntax of a function shows.
type outline struct {
	unit    *source.Unit
	callees []*outline
	// meetsInput is set if it indexes, cuts or reads text, or calls a function of another package that does.
	meetsInput bool
	// isSource is set if it or a callee gets input other than as a parameter: from a reader, or from a buffer in a field.
	isSource bool
	// hasRisk is set if it has an operation that a number can make panic.
	hasRisk, panics, isRecursive bool
	// mayStop is set if it has no results, and calls what may never return, such as a handler of errors.
	mayStop bool
	// suspects lists the indexes that a test of the length may miss by one.
	suspects []ast.Node
	// leader is the first of the functions that it calls and is called by.
	leader     *outline
	index, low int
}

func newSurvey(pass *analysis.Pass, summaries *facts.Package) *survey {
	s := &survey{
		pass: pass, summaries: summaries, outlines: map[*source.Unit]*outline{},
		roles: map[*types.Func]library.Role{}, imports: map[*types.Func]*fact{},
	}
	for _, unit := range summaries.Source.Units {
		if unit.Func != nil && !unit.File.Test && takesText(unit.Func) {
			s.takingText = append(s.takingText, unit)
		}
	}
	return s
}

func takesText(fn *types.Func) bool {
	return slices.ContainsFunc(census.Parameters(fn), func(param *types.Var) bool { return holdsText(param.Type()) })
}

// These are sizes of source code, in bytes.
const (
	smallFunction = 240
	largestHelper = 1200
	// largestExport spares a run the whole parsers of its dependencies, whose summaries are seldom small enough to carry.
	largestExport = 16000
)

func isSmall(unit *source.Unit) bool  { return unit.Node.End()-unit.Node.Pos() <= smallFunction }
func isHelper(unit *source.Unit) bool { return unit.Node.End()-unit.Node.Pos() <= largestHelper }

// reachesMoreThan counts the bytes of a function and of all that it calls in its package.
func (o *outline) reachesMoreThan(size token.Pos) bool {
	seen := map[*outline]bool{o: true}
	for queue := []*outline{o}; len(queue) > 0 && size >= 0; queue = queue[1:] {
		size -= queue[0].unit.Node.End() - queue[0].unit.Node.Pos()
		for _, callee := range queue[0].callees {
			if !seen[callee] {
				seen[callee], queue = true, append(queue, callee)
			}
		}
	}
	return size < 0
}

func (s *survey) leaderOf(unit *source.Unit) *source.Unit { return s.outlineOf(unit).leader.unit }

// outlineOf finds the groups of functions that call each other as it goes, by Tarjan's method.
func (s *survey) outlineOf(unit *source.Unit) *outline {
	if o := s.outlines[unit]; o != nil {
		return o
	}
	o := &outline{unit: unit, index: len(s.outlines), low: len(s.outlines)}
	start := len(s.stack)
	s.outlines[unit], s.stack = o, append(s.stack, o)
	s.summaries.Guard(unit, func() { s.scan(o) })
	if o.low < o.index {
		return o
	}
	group := s.stack[start:]
	s.stack = s.stack[:start]
	leader := slices.MinFunc(group, func(a, b *outline) int {
		units := s.summaries.Source.Units
		return slices.Index(units, a.unit) - slices.Index(units, b.unit)
	})
	for _, member := range group {
		member.leader, member.isSource = leader, o.isSource
	}
	return o
}

func (s *survey) scan(o *outline) {
	pkg := s.summaries.Source
	isText := func(e ast.Expr) bool {
		t := pkg.Info.Types[e]
		if t.Type == nil || t.Value != nil || !t.IsValue() {
			return false
		}
		_, isArray := t.Type.Underlying().(*types.Array)
		return holdsText(t.Type) && (!isArray || takesText(o.unit.Func))
	}
	isBuffer := func(e ast.Expr) bool {
		_, isField := ast.Unparen(e).(*ast.SelectorExpr)
		return isField && isText(e)
	}
	var tests []lengthTest
	for n := range ast.Preorder(o.unit.Node) {
		switch n := n.(type) {
		case *ast.IndexExpr:
			if pkg.Info.Types[n.Index].IsValue() && isSuspect(pkg, s.summaries.Census, n, tests) {
				o.suspects = append(o.suspects, n)
			}
			o.meetsInput, o.hasRisk, o.isSource = o.meetsInput || isText(n.X), true, o.isSource || isBuffer(n.X)
		case *ast.SliceExpr:
			o.meetsInput, o.hasRisk = o.meetsInput || (n.Low != nil || n.High != nil) && isText(n.X), true
			o.isSource = o.isSource || isBuffer(n.X)
		case *ast.RangeStmt:
			o.meetsInput = o.meetsInput || n.Value != nil && isText(n.X) && ir.IsText(pkg.Info.TypeOf(n.X))
		case *ast.BinaryExpr:
			tests = appendLengthTest(tests, pkg, n)
			o.hasRisk = o.hasRisk || isRiskyOperator(n.Op) && !pkg.IsConstant(n.Y)
		case *ast.AssignStmt:
			o.hasRisk = o.hasRisk || isRiskyOperator(n.Tok) && !pkg.IsConstant(n.Rhs[0])
		case *ast.CallExpr:
			s.scanCall(o, n)
			s.noteStop(o, n)
		}
	}
}

func (s *survey) scanCall(o *outline, call *ast.CallExpr) {
	switch callee := typeutil.Callee(s.summaries.Source.Info, call).(type) {
	case *types.Builtin:
		o.panics, o.hasRisk = o.panics || callee.Name() == "panic", o.hasRisk || callee.Name() == "make"
	case *types.Func:
		callee = callee.Origin()
		o.panics = o.panics || callee.Signature().Results().Len() == 0 && s.summaries.NoReturn(callee, o.unit.File)
		switch role, unit := s.roleOf(callee), s.summaries.Source.Unit(callee); {
		case role != library.NoRole:
			o.meetsInput = o.meetsInput || role.Reads() || role == library.Decodes || role == library.Parses || role == library.Sums
			o.isSource = o.isSource || role.Reads() || role == library.Parses
		case unit != nil:
			theirs := s.outlineOf(unit)
			o.isSource = o.isSource || theirs.isSource
			if o.callees = append(o.callees, theirs); theirs.leader == nil {
				o.low, o.isRecursive = min(o.low, theirs.low), true
			}
		case types.IsInterface(receiverOf(callee)):
			o.meetsInput = o.meetsInput || callee.Pkg() == s.pass.Pkg && takesText(callee) && takesText(o.unit.Func)
		default:
			handsOn := s.imported(callee).HandsOn
			o.meetsInput, o.isSource = o.meetsInput || handsOn, o.isSource || handsOn
		}
	}
}

func (s *survey) noteStop(o *outline, call *ast.CallExpr) {
	pkg := s.summaries.Source
	if o.mayStop || o.unit.Func.Signature().Results().Len() > 0 || !pkg.Info.Types[call].IsVoid() {
		return
	}
	switch callee := typeutil.Callee(pkg.Info, call).(type) {
	case *types.Var:
		o.mayStop = true
	case *types.Func:
		o.mayStop = s.mayStop(callee.Origin())
	}
}

// mayStop reports whether a call that has no results may be there to end the program.
func (s *survey) mayStop(fn *types.Func) bool {
	if fn.Signature().Results().Len() > 0 {
		return false
	}
	unit := s.summaries.Source.Unit(fn)
	return unit != nil && s.outlineOf(unit).mayStop || s.mayRefuse(fn)
}

// mayRefuse reports whether a function may look at its arguments and then not return.
func (s *survey) mayRefuse(fn *types.Func) bool {
	unit := s.summaries.Source.Unit(fn)
	if unit == nil {
		return s.imported(fn).Refuses
	}
	asserts := func(callee *outline) bool { return callee.panics && callee.unit.Func.Signature().Results().Len() == 0 }
	return s.outlineOf(unit).panics || slices.ContainsFunc(s.outlineOf(unit).callees, asserts)
}

func isRiskyOperator(op token.Token) bool {
	return slices.Contains([]token.Token{
		token.QUO, token.REM, token.SHL, token.SHR, token.QUO_ASSIGN, token.REM_ASSIGN, token.SHL_ASSIGN, token.SHR_ASSIGN,
	}, op)
}
