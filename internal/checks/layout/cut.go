package layout

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strconv"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// A cut is one byte of a word, on its way into a list or a sequence.
type cut struct {
	part
	site view.Site
	// holder is the call, literal or assignment that takes it, as the one at slot among count.
	holder      ast.Node
	slot, count int
	// target is the element that it is stored to, if any.
	target shape.Element
}

// inspectCuts looks at each run of bytes that are cut from one word.
func inspectCuts(c *kit.Pass) {
	var cuts []cut
	for s := range c.Sites() {
		if k, ok := cutAt(c, s); ok {
			cuts = append(cuts, k)
		}
	}
	for start, end := 0, 0; start < len(cuts); start = end {
		for end = start + 1; end < len(cuts) && follows(c, cuts[end-1], cuts[end]); {
			end++
		}
		inspectCutRun(c, cuts[start:end], cuts)
	}
}

func cutAt(c *kit.Pass, s view.Site) (k cut, ok bool) {
	if s.Op != ir.Convert || !c.IsOperation(s.Node) || c.Width(s.Node) != 8 {
		return k, false
	}
	if k.part, ok = pieceAt(c, s); !ok {
		return k, false
	}
	k.site = s
	item := s.Syntax
	if and, isMask := c.Parent(item).(*ast.BinaryExpr); isMask && and.Op == token.AND {
		mask, _ := c.Package.Number(and.Y)
		item, k.Kept = and, k.Kept&mask
	}
	if pair, isKeyed := c.Parent(item).(*ast.KeyValueExpr); isKeyed {
		item = pair
	}
	var list []ast.Expr
	switch k.holder = c.Parent(item); holder := k.holder.(type) {
	case *ast.CallExpr:
		list = holder.Args
	case *ast.CompositeLit:
		list = holder.Elts
	case *ast.ReturnStmt:
		list = holder.Results
	case *ast.AssignStmt:
		list = holder.Rhs
	}
	if len(list) > 4*longestSeries {
		return k, false
	}
	k.slot, k.count = slices.IndexFunc(list, func(e ast.Expr) bool { return ast.Unparen(e) == item }), len(list)
	if assignment, isStored := k.holder.(*ast.AssignStmt); isStored && k.slot >= 0 {
		k.target, _ = shape.ElementOf(c.Package, assignment.Lhs[k.slot])
	}
	return k, k.slot >= 0 && k.Kept == 0xff && k.Shift <= 0 && widthOf(k.part) > 8
}

// areOfOneWord allows for a field or an element that is loaded again.
func areOfOneWord(c *kit.Pass, a, b cut) bool {
	_, isName := a.Read.(*ast.Ident)
	return a.Source == b.Source || !isName && shape.IsAccess(c.Func, a.Read) &&
		c.Text(a.Read) == c.Text(b.Read)
}

// follows reports whether a cut goes right behind another of the same word.
func follows(c *kit.Pass, before, k cut) bool {
	if !areOfOneWord(c, before, k) || before.target.Row != k.target.Row {
		return false
	}
	if step := k.target.Offset - before.target.Offset; k.target.Syntax != nil {
		isNext := step == 1 || step == -1 || step == 0 && isStepped(c, before.holder, k.holder)
		return isNext && before.site.Block == k.site.Block
	}
	if before.holder == k.holder {
		return k.slot == before.slot+1
	}
	first, second := callOf(before), callOf(k)
	areLast := before.slot == before.count-1 && k.slot == k.count-1
	if first == nil || second == nil || !areLast || c.Text(first.Fun) != c.Text(second.Fun) {
		return false
	}
	later := statementsAfter(c, first)
	return len(later) > 0 && later[0] == statementOf(c, second)
}

// statementOf takes the first clause of an if for the whole, as in `if err := w.WriteByte(b); err != nil`.
func statementOf(c *kit.Pass, n ast.Node) ast.Node {
	if _, isStatement := n.(ast.Stmt); !isStatement {
		n = c.Parent(n)
	}
	if branch, ok := c.Parent(n).(*ast.IfStmt); ok && branch.Init == n {
		return branch
	}
	return n
}

func statementsAfter(c *kit.Pass, n ast.Node) []ast.Stmt {
	own := statementOf(c, n)
	statements := c.Statements(own)
	if at := slices.IndexFunc(statements, func(s ast.Stmt) bool { return s == own }); at >= 0 {
		return statements[at+1:]
	}
	return nil
}

// isStepped reports whether only an i++ or an i-- stands between two stores.
func isStepped(c *kit.Pass, first, second ast.Node) bool {
	later := statementsAfter(c, first)
	if len(later) < 2 || later[1] != second {
		return false
	}
	_, isStep := later[0].(*ast.IncDecStmt)
	return isStep
}

func callOf(k cut) *ast.CallExpr {
	call, _ := k.holder.(*ast.CallExpr)
	return call
}

func inspectCutRun(c *kit.Pass, run, all []cut) {
	shifts, word := collect(run, func(k cut) int { return -k.Shift }), run[0].part
	found, ok := findShift(shifts, 8, widthOf(word))
	fitsByte := func(k cut) bool {
		least, most := c.Value(k.site, k.site.X).Signed()
		return k.Shift == 0 && most <= 0xff && (least >= 0 || word.Source.Type.IsSigned)
	}
	if !ok || isPermuted(shifts, 8) || possible(c, word)>>found.want == 0 || fitsByte(run[0]) && fitsByte(run[len(run)-1]) {
		return
	}
	isTaken := func(k cut) bool { return -k.Shift == found.want && areOfOneWord(c, k, run[0]) }
	mayBeCharacter := shifts[0] == 0 && types.Identical(c.TypeOf(word.Read).Underlying(), types.Typ[types.Rune])
	if len(run) == 2 && (slices.ContainsFunc(all, isTaken) || !isStream(c, run[0]) || mayBeCharacter) {
		return
	}
	var parts []part
	for _, k := range run {
		parts = append(parts, k.part)
	}
	culprit, repair := run[found.index], c.Text(word.Read)
	if len(run) == 2 && found.want > shifts[0] && startsWithHighByte(c, run[0], all) {
		culprit = run[0]
	}
	if _, isOperation := ast.Unparen(word.Read).(*ast.BinaryExpr); isOperation {
		repair = "(" + c.Text(ast.Unparen(word.Read)) + ")"
	}
	if found.want > 0 {
		repair += ">>" + strconv.Itoa(found.want)
	}
	predicate := fmt.Sprintf("is out of step: the other bytes are 8 bits apart; did you mean byte(%s)?", repair)
	if found.twin >= 0 && !slices.ContainsFunc(all, isTaken) {
		predicate = fmt.Sprintf("is written twice and byte(%s) never; did you mean byte(%[1]s)?", repair)
	}
	if !slipSilences.Hold(c, culprit.Spelling, misplaced{culprit.site, parts, found}) {
		c.ReportWith(culprit.Spelling, predicate, drawCuts(c, run, culprit))
	}
}

// startsWithHighByte goes by the function's other words. Without one, a stream is taken to be in network order.
func startsWithHighByte(c *kit.Pass, k cut, all []cut) bool {
	for i := 1; i < len(all); i++ {
		if all[i-1].Shift != all[i].Shift && follows(c, all[i-1], all[i]) {
			return all[i-1].Shift < all[i].Shift
		}
	}
	return k.target.Syntax == nil
}

// isStream reports whether a cut joins a sequence of bytes, and so is no argument or field with a meaning of its own.
func isStream(c *kit.Pass, k cut) bool {
	switch holder := k.holder.(type) {
	case *ast.CompositeLit:
		_, isStruct := c.TypeOf(holder).Underlying().(*types.Struct)
		return !isStruct
	case *ast.CallExpr:
		signature, ok := c.TypeOf(holder.Fun).Underlying().(*types.Signature)
		return k.count == 1 || ok && signature.Variadic()
	}
	return k.target.Syntax != nil
}
