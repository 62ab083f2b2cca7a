package length

import (
	"fmt"
	"go/ast"

	"github.com/bitlint/bitlint/internal/facts/format"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// inspectSights reports lengths that contradict each other, whatever the input.
func inspectSights(c *kit.Pass, pkg *source.Package, file *source.File) {
	if file.Test {
		return // a test may want the fault
	}
	c.Formats.Visit(file, func(m *format.Map) {
		for _, misfit := range m.Misfits {
			if misfit.Length < misfit.Size {
				c.Add(kit.Finding{Node: misfit.Call, IsIndirect: true, Message: fmt.Sprintf("%s panics: it needs %d bytes, and %s has %d",
					file.Quote(misfit.Call), misfit.Size, file.Quote(misfit.Slice), misfit.Length)})
			}
		}
		for _, cut := range m.CutCopies {
			if !isStatement(m.Unit.Node, cut.Call) {
				continue // the count says what is left
			}
			c.Add(kit.Finding{Node: cut.Call, IsIndirect: true, Message: fmt.Sprintf(
				"%s always leaves out the end of its source: the target is %s shorter; mend the offset or the size",
				file.Quote(cut.Call), bytes(cut.Lost))})
		}
		for _, short := range m.Shortfalls {
			c.Add(shortfall(pkg, file, short))
		}
	})
}

func isStatement(code, call ast.Node) bool {
	for n := range ast.Preorder(code) {
		if statement, ok := n.(*ast.ExprStmt); ok && statement.X == call {
			return true
		}
	}
	return false
}

func bytes(count int) string {
	if count == 1 {
		return "1 byte"
	}
	return fmt.Sprintf("%d bytes", count)
}

func shortfall(pkg *source.Package, file *source.File, short format.Shortfall) kit.Finding {
	slice := short.Slice.(*ast.SliceExpr)
	low, high := file.Quote(slice.Low), file.Quote(slice.High)
	test := wording.Line(source.Position(pkg.Fset, short.Test.Pos()), false)
	return kit.Finding{
		Node: slice, IsIndirect: true, Related: &kit.Related{Node: short.Test, Text: "the length is tested here"},
		Message: fmt.Sprintf("%s takes %s for its end, and %s checks for as many bytes after %s; did you mean %s[%[4]s : %[4]s+%[2]s]?",
			file.Quote(slice), high, test, low, file.Quote(slice.X)),
	}
}
