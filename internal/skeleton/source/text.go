package source

import (
	"bytes"
	"go/ast"
	"go/printer"
	"go/token"
	"go/types"
	"regexp"
	"strings"
)

// cgoName matches what cgo puts in place of C.name.
var cgoName = regexp.MustCompile(`\(\s*_C(?:[a-z]*const|func)_(\w+)\s*\)|_Ctype_(\w+)`)

// Text returns node as the user wrote it, on one line and without comments.
func (f *File) Text(node ast.Node) string {
	raw := f.Bytes(node.Pos(), node.End())
	if raw != nil && !f.Cgo && !bytes.ContainsAny(raw, "\n\r") && !bytes.Contains(raw, []byte("/*")) {
		return string(raw)
	}
	if comment, ok := node.(*ast.Comment); ok {
		return comment.Text
	}
	var printed strings.Builder
	// Without positions the printer adds no line breaks of the original.
	if err := printer.Fprint(&printed, token.NewFileSet(), node); err != nil {
		return "this expression"
	}
	text := strings.Join(strings.Fields(printed.String()), " ")
	if f.Cgo {
		text = cgoName.ReplaceAllString(text, "C.$1$2")
	}
	return text
}

// TypeName returns a type as the package's own code would write it.
func (p *Package) TypeName(t types.Type) string {
	return types.TypeString(t, func(other *types.Package) string {
		if other == p.Types {
			return ""
		}
		return other.Name()
	})
}

// Quote returns Text, with the middle of a very long expression left out.
func (f *File) Quote(node ast.Node) string {
	const longest, kept, longestPrinted = 120, 50, 2000
	// A long sum has as many long subexpressions as terms, so avoid reading them.
	if from, to := node.Pos(), node.End(); to-from > longestPrinted {
		ends := string(f.Bytes(from, from+kept)) + " … " + string(f.Bytes(to-kept, to))
		return strings.Join(strings.Fields(strings.ToValidUTF8(ends, "")), " ")
	}
	text := f.Text(node)
	if len(text) <= longest {
		return text
	}
	return strings.ToValidUTF8(text[:kept]+" … "+text[len(text)-kept:], "")
}
