package directive

import (
	"slices"
	"strings"
)

// ReadNolint adds the //nolint:bitlint comments, each of which ignores every check.
func (d *Directives) ReadNolint() {
	for _, group := range d.file.Syntax.Comments {
		for _, comment := range group.List {
			if namesLinter(comment.Text, "bitlint") {
				_, below := d.placeOf(comment)
				rule := ignore{comment: comment, spelling: "//nolint:bitlint", covered: below, lines: d.lineBelow(comment, below)}
				d.ignores = append(d.ignores, rule)
			}
		}
	}
}

func namesLinter(comment, linter string) bool {
	return slices.ContainsFunc(nolintList(comment), func(name string) bool { return strings.EqualFold(name, linter) })
}

// nolintList returns the linters that a comment switches off, in the spellings that golangci-lint accepts.
func nolintList(comment string) (linters []string) {
	if list, ok := strings.CutPrefix(strings.TrimLeft(comment, "/ "), "nolint:"); ok {
		list, _, _ = strings.Cut(list, "//")
		for name := range strings.SplitSeq(list, ",") {
			linters = append(linters, strings.TrimSpace(name))
		}
	}
	return linters
}
