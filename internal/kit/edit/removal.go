// Package edit makes source edits that keep the behaviour of the code.
package edit

import (
	"bytes"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"sort"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// A Fix is a change that keeps the behaviour of the code.
type Fix struct {
	Title string
	Edits []analysis.TextEdit
	// dropped is the code that the edits take away.
	dropped ast.Node
}

const removalTitle = "Remove the redundant operation"

// Removal returns the fix that leaves only the kept operand, or nil if that
// could change a type, an effect or a comment.
func Removal(f *view.Func, s view.Site, kept, mask view.Operand) *Fix {
	if f.File.Cgo || f.File.Bytes(s.Syntax.Pos(), s.Syntax.End()) == nil || !shape.IsInert(f, mask.Expr) {
		return nil
	}
	if stmt, ok := s.Syntax.(*ast.AssignStmt); ok {
		return statementRemoval(f, stmt, s)
	}
	binary := s.Syntax.(*ast.BinaryExpr)
	if takesTypeFromContext(f, kept.Expr) || s.Unordered && readsMemory(f, kept.Expr) {
		return nil
	}
	if stmt, ok := f.Parent(binary).(*ast.AssignStmt); ok && stmt.Tok == token.ASSIGN {
		i := slices.IndexFunc(stmt.Rhs, func(e ast.Expr) bool { return ast.Unparen(e) == binary })
		if i >= 0 && f.File.Text(stmt.Lhs[i]) == f.File.Text(ast.Unparen(kept.Expr)) {
			return statementRemoval(f, stmt, s) // not x = x
		}
	}
	outer, inner := replacement(f.Parent(binary), binary, kept.Expr)
	before, beforeOK := deletion(f, outer.Pos(), inner.Pos())
	after, afterOK := deletion(f, inner.End(), outer.End())
	if !beforeOK || !afterOK {
		return nil
	}
	// a-0xff&-b must not become a--b, nor return(x&0xff) returnx.
	if before.Pos < before.End && wouldFuse(f, outer.Pos(), inner.Pos()) {
		before.NewText = append([]byte(" "), before.NewText...)
	}
	edits := slices.DeleteFunc([]analysis.TextEdit{before, after}, func(e analysis.TextEdit) bool { return e.Pos == e.End })
	return &Fix{Title: removalTitle, Edits: edits, dropped: mask.Expr}
}

// replacement returns the code to replace and the part of it that stays, so
// that no needless parentheses are left.
func replacement(parent ast.Node, binary *ast.BinaryExpr, kept ast.Expr) (outer, inner ast.Node) {
	isBare := isPrimary(kept) && !isLiteralBased(kept)
	ownsParens := isParenthesised(kept) && !mayHaveFix(kept)
	if parens := enclosingParens(parent, binary); parens != nil && (isBare || ownsParens) {
		return parens, kept
	}
	if _, nested := parent.(*ast.BinaryExpr); ownsParens && !nested && !isLiteralBased(kept) {
		return binary, ast.Unparen(kept)
	}
	return binary, kept
}

func wouldFuse(f *view.Func, cut, next token.Pos) bool {
	isOperator := func(b []byte) bool { return bytes.ContainsAny(b, "+-*/&^<|") }
	previous, following := f.File.Bytes(cut-1, cut), f.File.Bytes(next, next+1)
	return isOperator(previous) && isOperator(following) || token.IsIdentifier(string(previous))
}

// enclosingParens returns the parentheses around e, a child of parent, or nil.
func enclosingParens(parent ast.Node, e ast.Expr) (found *ast.ParenExpr) {
	ast.Inspect(parent, func(n ast.Node) bool {
		if parens, ok := n.(*ast.ParenExpr); ok && parens.X == e {
			found = parens
		}
		return found == nil && n != nil && n.Pos() < e.Pos() && e.End() < n.End()
	})
	return found
}

func isParenthesised(e ast.Expr) bool {
	_, ok := e.(*ast.ParenExpr)
	return ok
}

// mayHaveFix reports whether another fix could claim the parentheses of e.
func mayHaveFix(e ast.Expr) bool {
	binary, ok := ast.Unparen(e).(*ast.BinaryExpr)
	return ok && slices.Contains([]token.Token{token.AND, token.AND_NOT, token.OR, token.REM}, binary.Op)
}

func isPrimary(e ast.Expr) bool {
	switch e.(type) {
	case *ast.Ident, *ast.SelectorExpr, *ast.IndexExpr, *ast.CallExpr:
		return true
	}
	return false
}

// isLiteralBased reports whether e holds a composite literal, which needs its
// parentheses in the header of an if, a for or a switch.
func isLiteralBased(e ast.Expr) (found bool) {
	ast.Inspect(e, func(n ast.Node) bool {
		_, literal := n.(*ast.CompositeLit)
		found = found || literal
		return !found
	})
	return found
}

// deletion removes a span but for its comments. It fails on a comment that
// holds or ends a line, since a line break could end the statement.
func deletion(f *view.Func, from, to token.Pos) (analysis.TextEdit, bool) {
	edit := analysis.TextEdit{Pos: from, End: to}
	groups := f.File.Syntax.Comments
	first := sort.Search(len(groups), func(i int) bool { return groups[i].End() > from })
	for _, group := range groups[first:] {
		if group.Pos() >= to {
			break
		}
		for _, comment := range group.List {
			breaksLine := strings.HasPrefix(comment.Text, "//") || strings.Contains(comment.Text, "\n")
			if breaksLine || strings.HasPrefix(comment.Text, "/*line ") {
				return edit, false
			}
			edit.NewText = append(append(edit.NewText, ' '), comment.Text...)
		}
	}
	return edit, true
}

// statementRemoval deletes x &= 0xff, with its line if nothing else is on it.
func statementRemoval(f *view.Func, stmt *ast.AssignStmt, s view.Site) *Fix {
	// A first read through a pointer or an index can panic.
	target := ast.Unparen(stmt.Lhs[0])
	_, isVariable := target.(*ast.Ident)
	wasRead := f.Nodes[s.X].Op != ir.Unknown || !f.Value(s, s.X).IsTop()
	if len(stmt.Lhs) > 1 || f.Statements(stmt) == nil || !isVariable && !wasRead || !shape.IsAccess(f, target) {
		return nil
	}
	edit, ok := deletion(f, stmt.Pos(), stmt.End())
	if !ok {
		return nil
	}
	file := f.File.Syntax
	before, after := f.File.Bytes(file.FileStart, edit.Pos), f.File.Bytes(edit.End, file.FileEnd)
	indented, rest := bytes.TrimRight(before, " \t"), bytes.TrimLeft(after, " \t\r")
	switch {
	case len(edit.NewText) > 0:
	case bytes.HasSuffix(indented, []byte("\n")) && bytes.HasPrefix(rest, []byte("\n")):
		edit.Pos -= token.Pos(len(before) - len(indented))
		edit.End += token.Pos(len(after) - len(rest) + 1)
	case bytes.HasPrefix(rest, []byte("/")):
		edit.End += token.Pos(len(after) - len(rest))
	case bytes.HasPrefix(rest, []byte(";")):
		edit.End += token.Pos(len(after) - len(bytes.TrimLeft(rest[1:], " ")))
	}
	return &Fix{Title: removalTitle, Edits: []analysis.TextEdit{edit}, dropped: stmt}
}

// takesTypeFromContext recognises 1<<n, which may owe its type to the mask.
func takesTypeFromContext(f *view.Func, e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.BinaryExpr:
		return takesTypeFromContext(f, e.X) && (e.Op == token.SHL || e.Op == token.SHR || takesTypeFromContext(f, e.Y))
	case *ast.UnaryExpr:
		return takesTypeFromContext(f, e.X)
	case *ast.CallExpr:
		_, builtin := f.Package.Named(e.Fun).(*types.Builtin)
		return builtin && !slices.ContainsFunc(e.Args, func(arg ast.Expr) bool { return !takesTypeFromContext(f, arg) })
	default:
		return f.Package.IsConstant(e)
	}
}
