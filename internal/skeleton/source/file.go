package source

import (
	"go/ast"
	"go/build/constraint"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
)

// A File is one source file with what its name and header say about it.
type File struct {
	Syntax *ast.File
	// Generated is set if a tool wrote the file. A user's file that cgo has
	// rewritten is not generated.
	Generated bool
	// Cgo is set if Syntax is cgo's rewriting, whose offsets are not the user's.
	Cgo bool
	// Test is set for a _test.go file.
	Test bool
	// WordSizes lists the widths of int in the builds that include the file.
	WordSizes []int

	scope   scope
	pass    *analysis.Pass
	tokens  *token.File
	content []byte
	read    bool
}

func newFile(pass *analysis.Pass, syntax *ast.File) *File {
	f := &File{Syntax: syntax, pass: pass, tokens: pass.Fset.File(syntax.FileStart)}
	for _, group := range syntax.Comments {
		if group.Pos() > syntax.Package {
			break
		}
		for _, comment := range group.List {
			f.noteGenerator(comment.Text)
		}
	}
	name := f.tokens.Name()
	if f.Cgo {
		// Only a rewritten file maps back to another; the rest is cgo's own.
		original := pass.Fset.Position(syntax.Package).Filename
		f.Generated = f.Generated || original == name
		name = original
	}
	f.Test = strings.HasSuffix(name, "_test.go")
	importsC := slices.ContainsFunc(syntax.Imports, func(spec *ast.ImportSpec) bool { return spec.Path.Value == `"C"` })
	f.scope, f.WordSizes = builds(filepath.Base(name), f.constraintLines(), f.Cgo || importsC)
	return f
}

func (f *File) noteGenerator(comment string) {
	for line := range strings.SplitSeq(comment, "\n") {
		if tool, ok := strings.CutPrefix(line, "// Code generated "); ok && strings.HasSuffix(tool, " DO NOT EDIT.") {
			byCgo := strings.HasPrefix(tool, "by cmd/cgo;")
			f.Cgo, f.Generated = f.Cgo || byCgo, f.Generated || !byCgo
		}
	}
}

// constraintLines returns the comments that the go command takes for build
// constraints. A +build line needs a blank line somewhere after it, with only
// line comments up to there. Neither kind may follow other text on its line.
func (f *File) constraintLines() (lines []string) {
	var pending []string // old-style lines that wait for a blank line
	lastLine, afterBlock := 0, false
	reach := func(pos token.Pos) {
		if !afterBlock && f.Line(pos) > lastLine+1 {
			lines, pending = append(lines, pending...), nil
		}
	}
	for _, group := range f.Syntax.Comments {
		if group.Pos() > f.Syntax.Package {
			break
		}
		for _, comment := range group.List {
			reach(comment.Pos())
			switch {
			case strings.HasPrefix(comment.Text, "/*"):
				afterBlock = true
			case f.Line(comment.Pos()) == lastLine:
			case constraint.IsGoBuild(comment.Text):
				lines = append(lines, comment.Text)
			case constraint.IsPlusBuild(comment.Text):
				pending = append(pending, comment.Text)
			}
			lastLine = f.Line(comment.End())
		}
	}
	reach(f.Syntax.Package)
	return lines
}

// Constrained reports whether some builds leave the file out.
func (f *File) Constrained() bool { return f.scope != everywhere }

// SharesBuilds reports whether every build that includes f includes other.
func (f *File) SharesBuilds(other *File) bool { return !other.scope.variesIn(f) }

// Line returns the line of pos in the file as parsed, ignoring //line directives.
func (f *File) Line(pos token.Pos) int { return f.tokens.PositionFor(pos, false).Line }

// Bytes returns the source between two positions, or nil if the file cannot be
// read as it was parsed.
func (f *File) Bytes(from, to token.Pos) []byte {
	if !f.read {
		f.read = true
		readFile := f.pass.ReadFile
		if readFile == nil {
			readFile = os.ReadFile
		}
		if content, err := readFile(f.tokens.Name()); err == nil && len(content) == f.tokens.Size() {
			f.content = content
		}
	}
	if f.content == nil {
		return nil
	}
	return f.content[f.tokens.Offset(from):f.tokens.Offset(to)]
}

// Position returns where pos is for the user: //line directives apply, and one
// that gives no column keeps the real one.
func Position(fset *token.FileSet, pos token.Pos) token.Position {
	position := fset.Position(pos)
	if position.Column == 0 {
		position.Column = fset.PositionFor(pos, false).Column
	}
	return position
}
