// Package report holds findings as plain data, free of syntax trees, and
// writes them in each output format.
package report

import (
	"cmp"
	"crypto/sha256"
	"go/token"
	"slices"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/lint"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// A Finding is one report. Columns count bytes from 1, and End is just past the code.
type Finding struct {
	Check      *kit.Check
	Kind       kit.Kind
	Start, End token.Position
	// Message starts with the name of the check.
	Message string
	// Declaration names the enclosing top-level declaration, and Code is the
	// reported text without spaces. Neither changes when lines move.
	Declaration, Code string
	// Formatted is Code as it would be after gofmt.
	Formatted string
	// Source is the Go file that holds the code, whatever //line directives say, and Offset tells its findings apart.
	Source string
	Offset int
	// IsRewritten is set if offsets count in cgo's version of Source.
	IsRewritten bool
	// Home is the file that Start names, or Source if that name would be wrong in another checkout.
	Home string
	// Fix is nil if there is none.
	Fix *Fix
	// Witness is nil if there is none.
	Witness *Witness
	// Related is the other place that the message names, or nil.
	Related *Step
	// Illustration is nil unless it was asked for.
	Illustration *Illustration
}

// A Fix is a set of edits to one file.
type Fix struct {
	Title, File string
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
	origins := map[*source.File]origin{}
	var collected []Finding
	for _, f := range findings {
		origin, ok := origins[f.File]
		if !ok {
			origin = originOf(fset, f.File.Syntax)
			origins[f.File] = origin
		}
		converted := Finding{
			Check: f.Check, Kind: f.Kind, Message: f.Text(), Witness: collectWitness(fset, f.Witness),
			Declaration: declarationAt(f.File.Syntax, f.Node.Pos()),
			Source:      origin.file, Offset: fset.PositionFor(f.Node.Pos(), false).Offset, IsRewritten: f.File.Cgo,
		}
		converted.Start, converted.End = spanOf(fset, f.Node)
		if f.Related != nil {
			start, end := spanOf(fset, f.Related.Node)
			converted.Related = &Step{start, end, f.Related.Text}
		}
		converted.Code, converted.Formatted = code(f)
		if converted.Home = converted.Start.Filename; origin.hasAbsoluteLines {
			converted.Home = origin.file
		}
		if f.Fix != nil {
			if _, ok := digests[f.File]; !ok {
				digests[f.File] = sha256.Sum256(f.File.Bytes(f.File.Syntax.FileStart, f.File.Syntax.FileEnd))
			}
			converted.Fix = &Fix{Title: f.Fix.Title, File: fset.PositionFor(f.Node.Pos(), false).Filename, Digest: digests[f.File]}
			for _, e := range f.Fix.Edits {
				edit := Edit{fset.PositionFor(e.Pos, false), fset.PositionFor(e.End, false), string(e.NewText)}
				converted.Fix.Edits = append(converted.Fix.Edits, edit)
			}
		}
		collected = append(collected, converted)
	}
	return collected
}

// Sort puts findings in the order of the output.
func Sort(findings []Finding) {
	slices.SortStableFunc(findings, func(a, b Finding) int {
		return cmp.Or(
			cmp.Compare(a.Start.Filename, b.Start.Filename),
			cmp.Compare(a.Start.Line, b.Start.Line), cmp.Compare(a.Start.Column, b.Start.Column),
			cmp.Compare(a.End.Line, b.End.Line), cmp.Compare(a.End.Column, b.End.Column),
			cmp.Compare(a.Message, b.Message), cmp.Compare(a.Declaration, b.Declaration),
			cmp.Compare(a.Source, b.Source), cmp.Compare(a.Offset, b.Offset))
	})
}
