// Package report holds findings as plain data, free of syntax trees, and
// writes them in each output format.
package report

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/check"
	"github.com/bitlint/bitlint/internal/lint"
	"github.com/bitlint/bitlint/internal/source"
)

// A Finding is one report. Columns count bytes from 1, and End is just past the code.
type Finding struct {
	Check      *check.Check
	Start, End token.Position
	// Message starts with the name of the check.
	Message string
	// Declaration names the enclosing top-level declaration, and Code is the
	// reported text without spaces. Neither changes when lines move.
	Declaration, Code string
	// Fix is nil if there is none.
	Fix *Fix
}

// A Fix is a set of edits to one file.
type Fix struct {
	File string
	// Digest is the SHA-256 of the content that the offsets refer to.
	Digest [sha256.Size]byte
	Edits  []Edit
}

// An Edit replaces the bytes from Start up to End.
type Edit struct {
	Start, End token.Position
	Text       string
}

// Collect converts the findings of one package.
func Collect(fset *token.FileSet, findings []lint.Finding) []Finding {
	digests := map[*source.File][sha256.Size]byte{}
	var collected []Finding
	for _, f := range findings {
		converted := Finding{
			Check: f.Check, Message: f.Text(),
			Start: source.Position(fset, f.Node.Pos()), End: source.Position(fset, f.Node.End()),
			Declaration: declarationAt(f.File.Syntax, f.Node.Pos()),
			Code:        code(f),
		}
		// A //line directive inside the code can put its end anywhere.
		if end, start := converted.End, converted.Start; end.Filename != start.Filename || cmp.Or(end.Line-start.Line, end.Column-start.Column) < 0 {
			converted.End = start
		}
		if f.Fix != nil {
			if _, ok := digests[f.File]; !ok {
				digests[f.File] = sha256.Sum256(f.File.Bytes(f.File.Syntax.FileStart, f.File.Syntax.FileEnd))
			}
			converted.Fix = &Fix{File: fset.PositionFor(f.Node.Pos(), false).Filename, Digest: digests[f.File]}
			for _, e := range f.Fix.Edits {
				edit := Edit{fset.PositionFor(e.Pos, false), fset.PositionFor(e.End, false), string(e.NewText)}
				converted.Fix.Edits = append(converted.Fix.Edits, edit)
			}
		}
		collected = append(collected, converted)
	}
	return collected
}

var trailingCommas = strings.NewReplacer(",)", ")", ",}", "}")

// code returns the reported text in a form that reformatting does not change.
func code(f lint.Finding) string {
	const longestRead, longestKept = 20_000, 200
	if f.Node.End()-f.Node.Pos() > longestRead {
		return "…"
	}
	text := trailingCommas.Replace(strings.Join(strings.Fields(f.File.Text(f.Node)), ""))
	if len(text) <= longestKept {
		return text
	}
	return fmt.Sprintf("%s…%.8x", strings.ToValidUTF8(text[:longestKept], ""), sha256.Sum256([]byte(text)))
}

func declarationAt(file *ast.File, pos token.Pos) string {
	i, _ := slices.BinarySearchFunc(file.Decls, pos, func(d ast.Decl, pos token.Pos) int { return cmp.Compare(d.End(), pos) })
	if i == len(file.Decls) {
		return ""
	}
	switch decl := file.Decls[i].(type) {
	case *ast.FuncDecl:
		if decl.Recv == nil || len(decl.Recv.List) == 0 {
			return decl.Name.Name
		}
		receiver, _, _ := strings.Cut(strings.Trim(types.ExprString(decl.Recv.List[0].Type), "(*)"), "[")
		return receiver + "." + decl.Name.Name
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			if value, ok := spec.(*ast.ValueSpec); ok && pos < value.End() {
				return value.Names[0].Name
			}
		}
	}
	return ""
}

// Sort puts findings in the order of the output.
func Sort(findings []Finding) {
	slices.SortStableFunc(findings, func(a, b Finding) int {
		return cmp.Or(
			cmp.Compare(a.Start.Filename, b.Start.Filename),
			cmp.Compare(a.Start.Line, b.Start.Line), cmp.Compare(a.Start.Column, b.Start.Column),
			cmp.Compare(a.End.Line, b.End.Line), cmp.Compare(a.End.Column, b.End.Column),
			cmp.Compare(a.Message, b.Message), cmp.Compare(a.Declaration, b.Declaration))
	})
}
