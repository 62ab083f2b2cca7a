package edit

import (
	"bytes"
	"go/ast"
	"go/token"

	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// Comment returns the fix that gives a comment of one line another text, or removes it if that is empty.
// It is nil if the file cannot be edited.
func Comment(file *source.File, comment *ast.Comment, text, title string) *Fix {
	before, after := file.Bytes(file.Syntax.FileStart, comment.Pos()), file.Bytes(comment.End(), file.Syntax.FileEnd)
	if file.Cgo || before == nil {
		return nil
	}
	edit := analysis.TextEdit{Pos: comment.Pos(), End: comment.End(), NewText: []byte(text)}
	if text == "" {
		head := before[bytes.LastIndexByte(before, '\n')+1:]
		tail := after
		if end := bytes.IndexByte(after, '\n'); end >= 0 {
			tail = after[:end+1]
		}
		code := bytes.TrimRight(head, " \t")
		switch endsLine := len(bytes.TrimSpace(tail)) == 0; {
		case endsLine && len(code) == 0:
			edit.Pos, edit.End = edit.Pos-token.Pos(len(head)), edit.End+token.Pos(len(tail))
		case endsLine:
			edit.Pos -= token.Pos(len(head) - len(code))
		case tail[0] == ' ':
			edit.End++
		default:
			edit.NewText = []byte(" ") // it may be all that parts two tokens
		}
	}
	return &Fix{Title: title, Edits: []analysis.TextEdit{edit}, dropped: comment}
}
