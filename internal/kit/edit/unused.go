package edit

import (
	"bytes"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// KeepCompiling adjusts the fixes of one file so that no choice among them
// leaves a variable or an import unused. It sets those that must go to nil.
func KeepCompiling(pkg *source.Package, file *source.File, fixes []*Fix) {
	var uses map[types.Object]int
	for i, fix := range fixes {
		if fix == nil {
			continue
		}
		dropped := countUses(pkg, fix.dropped)
		if uses == nil && len(dropped) > 0 {
			uses = countUses(pkg, file.Syntax)
		}
		var orphans []types.Object
		for obj, n := range dropped {
			if uses[obj] <= n {
				orphans = append(orphans, obj)
			}
		}
		if len(orphans) > 0 {
			// The import can go too, if no other fix has a share in it.
			edit, ok := importRemoval(pkg, file, orphans[0])
			if !ok || len(orphans) > 1 || countUses(pkg, file.Syntax)[orphans[0]] > dropped[orphans[0]] {
				fixes[i] = nil
				continue
			}
			fix.Edits = slices.Insert(fix.Edits, 0, edit)
		}
		for obj, n := range dropped {
			uses[obj] -= n
		}
	}
}

// countUses counts the reads of what Go requires to be used: imports and local
// variables. Each name from a dot import counts as an import of its own.
func countUses(pkg *source.Package, root ast.Node) map[types.Object]int {
	uses := map[types.Object]int{}
	ast.PreorderStack(root, nil, func(n ast.Node, stack []ast.Node) bool {
		id, ok := n.(*ast.Ident)
		obj := pkg.Info.Uses[id]
		if !ok || obj == nil || obj.Pkg() == nil {
			return true
		}
		var use ast.Expr = id
		var parent ast.Node
		for _, outer := range slices.Backward(stack) {
			parens, ok := outer.(*ast.ParenExpr)
			if !ok {
				parent = outer
				break
			}
			use = parens
		}
		if selector, ok := parent.(*ast.SelectorExpr); ok && selector.Sel == id {
			return true
		}
		variable, isVariable := obj.(*types.Var)
		_, isImport := obj.(*types.PkgName)
		readsLocal := isVariable && variable.Kind() == types.LocalVar && !isAssigned(use, parent)
		if isImport || obj.Pkg() != pkg.Types || readsLocal {
			uses[obj]++
		}
		return true
	})
	return uses
}

func isAssigned(id ast.Expr, parent ast.Node) bool {
	switch parent := parent.(type) {
	case *ast.AssignStmt:
		return (parent.Tok == token.ASSIGN || parent.Tok == token.DEFINE) && slices.Contains(parent.Lhs, id)
	case *ast.RangeStmt:
		return parent.X != id
	}
	return false
}

func importRemoval(pkg *source.Package, file *source.File, obj types.Object) (analysis.TextEdit, bool) {
	for _, decl := range file.Syntax.Decls {
		imports, ok := decl.(*ast.GenDecl)
		if !ok || imports.Tok != token.IMPORT {
			break
		}
		for _, spec := range imports.Specs {
			spec := spec.(*ast.ImportSpec)
			hasComment := spec.Comment != nil || spec.Doc != nil
			if pkg.Info.PkgNameOf(spec) != obj || !slices.Contains(inertImports, spec.Path.Value) || hasComment {
				continue
			}
			var removed ast.Node = spec
			if len(imports.Specs) == 1 {
				removed = imports
			}
			// Taking the line break before it leaves no empty line.
			before := file.Bytes(file.Syntax.FileStart, removed.Pos())
			kept := bytes.TrimRight(before, " \t\r\n")
			if bytes.HasPrefix(file.Bytes(removed.End(), file.Syntax.FileEnd), []byte(";")) {
				break
			}
			return analysis.TextEdit{Pos: removed.Pos() - token.Pos(len(before)-len(kept)), End: removed.End()}, true
		}
	}
	return analysis.TextEdit{}, false
}

// inertImports lists packages of masks whose initialisation no program relies on.
var inertImports = []string{`"math"`, `"math/bits"`, `"unicode"`, `"unicode/utf8"`, `"io/fs"`, `"os"`, `"syscall"`}
