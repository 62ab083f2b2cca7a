package wording

import (
	"fmt"
	"go/ast"
	"path/filepath"

	"github.com/bitlint/bitlint/internal/kit/view"
)

// Place names the line of a node, with its file if that is another than f's.
func Place(f *view.Func, n ast.Node) string {
	position := f.Package.Fset.Position(n.Pos())
	if f.Package.FileAt(n.Pos()) != f.File {
		return fmt.Sprintf("line %d of %s", position.Line, filepath.Base(position.Filename))
	}
	return fmt.Sprintf("line %d", position.Line)
}
