package directive

import (
	"go/ast"
	"slices"
	"strings"
)

// ReadNolint adds the //nolint:bitlint comments, each of which ignores every check.
func (d *Directives) ReadNolint() {
	for _, group := range d.file.Syntax.Comments {
		for _, comment := range group.List {
			if namesBitlint(comment) {
				_, below := d.placeOf(comment)
				d.ignores = append(d.ignores, ignore{comment: comment, spelling: "//nolint:bitlint", covered: below})
			}
		}
	}
}

// namesBitlint accepts the spellings that golangci-lint does.
func namesBitlint(comment *ast.Comment) bool {
	list, ok := strings.CutPrefix(strings.TrimLeft(comment.Text, "/ "), "nolint:")
	list, _, _ = strings.Cut(list, "//")
	isBitlint := func(name string) bool { return strings.EqualFold(strings.TrimSpace(name), "bitlint") }
	return ok && slices.ContainsFunc(strings.Split(list, ","), isBitlint)
}
