package report

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"go/ast"
	"go/format"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/lint"
)

// code returns Finding.Code and Finding.Formatted. Baselines and fingerprints hold the first, so it must never change.
func code(f lint.Finding) (written, formatted string) {
	// A long sum has a finding for each term, so the work on each must be bounded.
	const longestRead, longestFormatted = 20_000, 2000
	if f.Node.End()-f.Node.Pos() > longestRead {
		return "…", "…"
	}
	text := f.File.Text(f.Node)
	if len(text) > longestFormatted {
		return condense(text), condense(text)
	}
	formatted, ok := Gofmt(text)
	if !ok {
		// The statements of a function literal do not parse once they are on one line.
		var printed strings.Builder
		if format.Node(&printed, token.NewFileSet(), f.Node) == nil {
			formatted = condenseFormatted(printed.String())
		}
	}
	return condense(text), formatted
}

// Gofmt returns an expression or a statement in the form of Finding.Formatted, or as it is if it does not parse.
func Gofmt(code string) (formatted string, ok bool) {
	result, err := format.Source([]byte(code))
	if err != nil {
		return code, false
	}
	return condenseFormatted(string(result)), true
}

// condenseFormatted also drops semicolons, which come and go as gofmt breaks lines.
func condenseFormatted(text string) string {
	return condense(strings.ReplaceAll(text, ";", ""))
}

var trailingCommas = strings.NewReplacer(",)", ")", ",}", "}")

// condense drops the layout of code, and stands a digest in for the end of a long one.
func condense(text string) string {
	const longestKept = 200
	text = trailingCommas.Replace(strings.Join(strings.Fields(text), ""))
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

// fingerprints counts the findings so far that share an identity.
type fingerprints map[string]int

// next returns a fingerprint that survives moved lines, and that no earlier finding has.
func (seen fingerprints) next(f Finding, file string) string {
	parts := []string{f.Check.Name, file, f.Declaration, f.Code}
	identity := fmt.Sprintf("%.16x", sha256.Sum256([]byte(strings.Join(parts, "\x00"))))
	seen[identity]++
	return fmt.Sprintf("%s:%d", identity, seen[identity])
}
