package layout

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// A repeat is an element that is named in place of its neighbour.
type repeat struct {
	slip
	elements []shape.Element
	// code is the declaration around them.
	code ast.Node
	pkg  *source.Package
	file *source.File
	// isAssembled is set if they are the parts of one number.
	isAssembled bool
}

// findRepeat takes elements of one row. It looks for one that leaves a gap, or whose neighbour the code never names.
func findRepeat(pkg *source.Package, code ast.Node, elements []shape.Element, file *source.File) (repeat, bool) {
	offsets := collect(elements, func(e shape.Element) int { return e.Offset })
	slips := findSlips(offsets, 1)
	if isPermuted(offsets, 1) {
		return repeat{}, false
	}
	if len(elements) == 2 && elements[0].Syntax == elements[1].Syntax {
		return repeat{}, false // it is read once, and its value is used twice
	}
	if len(elements) == 2 {
		// Either neighbour would do, and pairs mostly start at an even place.
		next, previous := slip{1, offsets[0] + 1, 0}, slip{0, offsets[0] - 1, 1}
		switch slips = []slip{next}; {
		case offsets[0] != offsets[1]:
			return repeat{}, false
		case offsets[0]%2 != 0:
			slips = []slip{previous, next}
		case offsets[0] > 0:
			slips = []slip{next, previous}
		}
	}
	for _, s := range slips {
		isNegative := s.want < 0 && elements[0].Base == ""
		// A slip copies the line beside it, or is off by one.
		isNear := func(a, b int) bool { return max(a-b, b-a) == 1 }
		isShown := s.twin >= 0 && (isNear(s.twin, s.index) || s.isInside(offsets)) || len(elements) > 3 &&
			isNear(s.want, offsets[s.index])
		isPlain := s.twin >= 0 && s.isInside(offsets)
		if isShown && !isNegative && (isPlain || !elements[0].IsMentioned(pkg, code, s.want)) {
			return repeat{slip: s, elements: elements, code: code, pkg: pkg, file: file}, true
		}
	}
	return repeat{}, false
}

func (r repeat) culprit() shape.Element { return r.elements[r.index] }

// predicate takes "read" or "written".
func (r repeat) predicate(verb string) string {
	missing := r.culprit().At(r.want)
	if r.twin < 0 {
		return fmt.Sprintf("is out of step, and %s is never %s; did you mean %[1]s?", missing, verb)
	}
	return fmt.Sprintf("is %s twice and %s never; did you mean %[2]s?", verb, missing)
}

// inspectLists looks at elements that are listed, or assigned one after the other.
func inspectLists(c *kit.Pass, pkg *source.Package, file *source.File) {
	for _, decl := range file.Syntax.Decls {
		l := lister{c, pkg, file, decl}
		ast.Inspect(decl, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.BlockStmt:
				l.inspectAssignments(n.List)
			case *ast.CaseClause:
				l.inspectAssignments(n.Body)
			case *ast.CallExpr:
				l.inspectRuns(n.Args, "read")
			case *ast.CompositeLit:
				l.inspectRuns(n.Elts, "read")
			}
			return true
		})
	}
}

type lister struct {
	*kit.Pass
	pkg  *source.Package
	file *source.File
	decl ast.Decl
}

func (l lister) inspectAssignments(statements []ast.Stmt) {
	var targets []ast.Expr
	for _, statement := range statements {
		assignment, ok := statement.(*ast.AssignStmt)
		if !ok || assignment.Tok != token.ASSIGN || l.readsItsTarget(assignment) {
			targets = append(targets, nil)
		} else {
			targets = append(targets, assignment.Lhs...)
		}
	}
	l.inspectRuns(targets, "written")
}

// readsItsTarget reports whether an assignment may look at the sequence that it writes to, or is of another kind.
func (l lister) readsItsTarget(assignment *ast.AssignStmt) bool {
	target, ok := ast.Unparen(assignment.Lhs[0]).(*ast.IndexExpr)
	if !ok || !l.isByte(target) {
		return true
	}
	sequence := types.ExprString(ast.Unparen(target.X))
	for _, value := range assignment.Rhs {
		for n := range ast.Preorder(value) {
			switch n.(type) {
			case *ast.Ident, *ast.SelectorExpr, *ast.IndexExpr, *ast.StarExpr:
				if types.ExprString(n.(ast.Expr)) == sequence {
					return true
				}
			}
		}
	}
	return false
}

func (l lister) isByte(access *ast.IndexExpr) bool {
	t := l.pkg.Info.TypeOf(access)
	return t != nil && types.Identical(t.Underlying(), types.Typ[types.Byte])
}

// inspectRuns looks at each run of bytes of one row.
func (l lister) inspectRuns(list []ast.Expr, verb string) {
	var run []shape.Element
	for i := range len(list) + 1 {
		var element shape.Element
		if i < len(list) {
			if access, ok := list[i].(*ast.IndexExpr); ok && l.isByte(access) {
				element, _ = shape.ElementOf(l.pkg, access)
			}
		}
		if len(run) > 0 && element.Row != run[0].Row {
			l.inspectRun(run, verb)
			run = nil
		}
		if element.Syntax != nil {
			run = append(run, element)
		}
	}
}

func (l lister) inspectRun(run []shape.Element, verb string) {
	const leastRead = 4 // fewer may be a colour made grey
	if verb == "read" && len(run) < leastRead {
		return
	}
	series := [][]shape.Element{run}
	// What is overwritten at once needs no long series around it.
	for i := 1; i < len(run) && verb == "written"; i++ {
		series = append(series, run[i-1:i+1])
	}
	for _, elements := range series {
		r, ok := findRepeat(l.pkg, l.decl, elements, l.file)
		if ok && r.twin >= 0 && !repeatSilences.Hold(l.Pass, r.culprit().Syntax, r) {
			l.Add(kit.Finding{Node: r.culprit().Syntax, Diagram: r.draw(),
				Message: l.file.Quote(r.culprit().Syntax) + " " + r.predicate(verb)})
			return
		}
	}
}
