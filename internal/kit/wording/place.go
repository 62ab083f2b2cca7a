package wording

import (
	"fmt"
	"go/ast"
	"go/token"
	"path/filepath"

	"github.com/bitlint/bitlint/internal/kit/view"
)

// Place names the line of a node, with its file if that is another than f's.
func Place(f *view.Func, n ast.Node) string {
	return Line(f.Package.Fset.Position(n.Pos()), f.Package.FileAt(n.Pos()) != f.File)
}

// Line names the line of a position, with its file if it is in another.
func Line(position token.Position, isElsewhere bool) string {
	if isElsewhere {
		return fmt.Sprintf("line %d of %s", position.Line, filepath.Base(position.Filename))
	}
	return fmt.Sprintf("line %d", position.Line)
}
