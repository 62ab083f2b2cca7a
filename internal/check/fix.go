package check

import (
	"bytes"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/ir"
)

// A Fix is a change that keeps the behaviour of the code.
type Fix struct {
	Edits []analysis.TextEdit
	// dropped is the code that the edits take away.
	dropped ast.Node
}

// FixTitle describes every Fix.
const FixTitle = "Remove the redundant operation"

// removal returns the fix that leaves only the kept operand, or nil if that
// could change a type, an effect or a comment.
func (c *context) removal(s site, kept, mask operand) *Fix {
	if c.File.Cgo || c.File.Bytes(s.Syntax.Pos(), s.Syntax.End()) == nil || !c.isInert(mask.expr) {
		return nil
	}
	if stmt, ok := s.Syntax.(*ast.AssignStmt); ok {
		return c.statementRemoval(stmt, s)
	}
	binary := s.Syntax.(*ast.BinaryExpr)
	if c.takesTypeFromContext(kept.expr) {
		return nil
	}
	if stmt, ok := c.parent(binary).(*ast.AssignStmt); ok && stmt.Tok == token.ASSIGN {
		if i := slices.IndexFunc(stmt.Rhs, func(e ast.Expr) bool { return ast.Unparen(e) == binary }); i >= 0 &&
			c.File.Text(stmt.Lhs[i]) == c.File.Text(ast.Unparen(kept.expr)) {
			return c.statementRemoval(stmt, s) // not x = x
		}
	}
	var outer, inner ast.Node = binary, kept.expr
	parent := c.parent(binary)
	if parens := enclosingParens(parent, binary); parens != nil && (isPrimary(kept.expr) && !isLiteralBased(kept.expr) || isParenthesised(kept.expr) && !mayHaveFix(kept.expr)) {
		outer = parens
	} else if _, nested := parent.(*ast.BinaryExpr); isParenthesised(kept.expr) && !isLiteralBased(kept.expr) && !nested && !mayHaveFix(kept.expr) {
		inner = ast.Unparen(kept.expr)
	}
	before, beforeOK := c.deletion(outer.Pos(), inner.Pos())
	after, afterOK := c.deletion(inner.End(), outer.End())
	if !beforeOK || !afterOK {
		return nil
	}
	// a-0xff&-b must not become a--b, nor return(x&0xff) returnx.
	if before.Pos < before.End && c.wouldFuse(outer.Pos(), inner.Pos()) {
		before.NewText = append([]byte(" "), before.NewText...)
	}
	edits := slices.DeleteFunc([]analysis.TextEdit{before, after}, func(e analysis.TextEdit) bool { return e.Pos == e.End })
	return &Fix{Edits: edits, dropped: mask.expr}
}

func (c *context) wouldFuse(cut, next token.Pos) bool {
	isOperator := func(b []byte) bool { return bytes.ContainsAny(b, "+-*/&^<|") }
	previous, following := c.File.Bytes(cut-1, cut), c.File.Bytes(next, next+1)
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
func (c *context) deletion(from, to token.Pos) (analysis.TextEdit, bool) {
	edit := analysis.TextEdit{Pos: from, End: to}
	groups := c.File.Syntax.Comments
	first, _ := slices.BinarySearchFunc(groups, from, func(g *ast.CommentGroup, pos token.Pos) int { return int(g.End() - 1 - pos) })
	for _, group := range groups[first:] {
		if group.Pos() >= to {
			break
		}
		for _, comment := range group.List {
			if strings.HasPrefix(comment.Text, "//") || strings.Contains(comment.Text, "\n") || strings.HasPrefix(comment.Text, "/*line ") {
				return edit, false
			}
			edit.NewText = append(append(edit.NewText, ' '), comment.Text...)
		}
	}
	return edit, true
}

// statementRemoval deletes x &= 0xff, with its line if nothing else is on it.
func (c *context) statementRemoval(stmt *ast.AssignStmt, s site) *Fix {
	// A first read through a pointer or an index can panic.
	target := ast.Unparen(stmt.Lhs[0])
	_, isVariable := target.(*ast.Ident)
	wasRead := c.Nodes[s.X].Op != ir.Unknown || !c.value(s, s.X).IsTop()
	if len(stmt.Lhs) > 1 || c.statements(stmt) == nil || !isVariable && !wasRead || !c.isAccess(target) {
		return nil
	}
	edit, ok := c.deletion(stmt.Pos(), stmt.End())
	if !ok {
		return nil
	}
	file := c.File.Syntax
	before, after := c.File.Bytes(file.FileStart, edit.Pos), c.File.Bytes(edit.End, file.FileEnd)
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
	return &Fix{Edits: []analysis.TextEdit{edit}, dropped: stmt}
}

// isInert reports whether evaluating e has no effect and cannot panic.
func (c *context) isInert(e ast.Expr) bool {
	_, isVariable := c.unconverted(e).(*ast.Ident)
	return isVariable || c.pkg.IsConstant(e)
}

// isAccess reports whether e only names a place, without calls. An element of
// a map is left out, since assigning to it creates it.
func (c *context) isAccess(e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.SelectorExpr:
		return c.isAccess(e.X)
	case *ast.StarExpr:
		return c.isAccess(e.X)
	case *ast.IndexExpr:
		_, isMap := c.typeOf(e.X).Underlying().(*types.Map)
		return !isMap && c.isAccess(e.X) && c.isInert(e.Index)
	}
	return c.isInert(e)
}

// takesTypeFromContext recognises 1<<n, which may owe its type to the mask.
func (c *context) takesTypeFromContext(e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.BinaryExpr:
		return c.takesTypeFromContext(e.X) && (e.Op == token.SHL || e.Op == token.SHR || c.takesTypeFromContext(e.Y))
	case *ast.UnaryExpr:
		return c.takesTypeFromContext(e.X)
	case *ast.CallExpr:
		_, builtin := c.pkg.Named(e.Fun).(*types.Builtin)
		return builtin && !slices.ContainsFunc(e.Args, func(arg ast.Expr) bool { return !c.takesTypeFromContext(arg) })
	default:
		return c.pkg.IsConstant(e)
	}
}
