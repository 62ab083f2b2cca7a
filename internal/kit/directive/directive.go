// Package directive reads the comments that speak to bitlint.
package directive

import (
	"fmt"
	"go/ast"
	"slices"
	"sort"
	"strings"

	"github.com/bitlint/bitlint/internal/kit/edit"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// Directives holds what the comments of a file ask for.
type Directives struct {
	// Faults lists the directives that are malformed.
	Faults []Fault

	pkg     *source.Package
	file    *source.File
	known   []string
	ignores []ignore
	gosec   []gosecIgnore
	marked  []ast.Node
}

// A Fault is a directive that has no effect, with the reason.
type Fault struct {
	Comment *ast.Comment
	Message string
	// Fix is nil if there is none.
	Fix *edit.Fix
}

// Read reads the comments of a file. known lists the names of the checks.
func Read(pkg *source.Package, file *source.File, known []string) *Directives {
	d := &Directives{pkg: pkg, file: file, known: known}
	for _, group := range file.Syntax.Comments {
		for _, comment := range group.List {
			if strings.Contains(comment.Text, "bitlint:") {
				d.readAll(comment)
			}
			if strings.Contains(strings.ToLower(comment.Text), "osec") {
				d.readGosec(comment, group)
			}
		}
	}
	return d
}

func (d *Directives) readAll(comment *ast.Comment) {
	trailsCode, after := d.placeOf(comment)
	for _, text := range directivesIn(comment.Text, trailsCode) {
		if problem := d.read(comment, text, after); problem != "" {
			d.Faults = append(d.Faults, Fault{Comment: comment, Message: problem})
		}
	}
}

// placeOf returns the code that a comment on a line of its own stands above, or nil.
// Above the package clause, that is the file.
func (d *Directives) placeOf(comment *ast.Comment) (trailsCode bool, below ast.Node) {
	if comment.End() <= d.file.Syntax.Package {
		return false, d.file.Syntax
	}
	before, after := surroundings(d.file, comment)
	if before != nil {
		return true, nil
	}
	return false, after
}

// lineBelow returns the next line of code, unless the comment ends one. That line may start
// inside a statement, or close one, and hold more than the node after the comment.
func (d *Directives) lineBelow(comment *ast.Comment, after ast.Node) lines {
	if after != nil {
		return lines{d.file.Line(after.Pos()), d.file.Line(after.Pos())}
	}
	if trailsCode, _ := d.placeOf(comment); trailsCode {
		return lines{}
	}
	groups := d.file.Syntax.Comments
	own := groups[sort.Search(len(groups), func(i int) bool { return groups[i].End() >= comment.End() })]
	return lines{d.file.Line(own.End()) + 1, d.file.Line(own.End()) + 1}
}

// read takes the text after "bitlint:", and the code that the comment stands above, or nil.
func (d *Directives) read(comment *ast.Comment, text string, after ast.Node) (problem string) {
	switch words := strings.Fields(text); {
	case len(words) > 0 && words[0] == "nooverflow":
		if fn, ok := after.(*ast.FuncDecl); ok && fn.Body != nil || declaresFunction(after) && d.isTopLevel(after) {
			d.marked = append(d.marked, after)
			return ""
		}
		return "//bitlint:nooverflow has no effect here: it goes on the line above a function with a body"
	case len(words) == 0 || words[0] != "ignore":
		return fmt.Sprintf("%q is not a directive; there are //bitlint:ignore and //bitlint:nooverflow",
			strings.Fields("//bitlint:" + text)[0])
	case len(words) == 1:
		return "//bitlint:ignore needs a check and a reason: //bitlint:ignore CHECK[,CHECK] reason"
	default:
		rule := ignore{comment: comment, spelling: "//bitlint:ignore " + words[1], covered: after, lines: d.lineBelow(comment, after)}
		for name := range strings.SplitSeq(words[1], ",") {
			if !slices.Contains(d.known, name) {
				return fmt.Sprintf("//bitlint:ignore names the unknown check %q; the checks are %s", name,
					strings.Join(d.known, ", "))
			}
			rule.checks = append(rule.checks, name)
		}
		if len(words) == 2 {
			return fmt.Sprintf("//bitlint:ignore %s needs a reason after the check", words[1])
		}
		d.ignores = append(d.ignores, rule)
		return ""
	}
}

// declaresFunction recognises var f = func() {}.
func declaresFunction(n ast.Node) bool {
	if decl, ok := n.(*ast.GenDecl); ok && len(decl.Specs) == 1 {
		n = decl.Specs[0]
	}
	spec, ok := n.(*ast.ValueSpec)
	if ok && len(spec.Values) == 1 {
		_, ok = spec.Values[0].(*ast.FuncLit)
		return ok
	}
	return false
}

func (d *Directives) isTopLevel(n ast.Node) bool {
	return slices.ContainsFunc(d.file.Syntax.Decls, func(decl ast.Decl) bool {
		group, ok := decl.(*ast.GenDecl)
		return ok && (group == n || slices.ContainsFunc(group.Specs, func(spec ast.Spec) bool { return spec == n }))
	})
}

// surroundings returns code before a comment on its line, and the largest node
// that follows it within the same enclosing node. Either may be nil.
func surroundings(file *source.File, comment *ast.Comment) (before, after ast.Node) {
	line := file.Line(comment.Pos())
	limit := file.Syntax.FileEnd
	// Only the declarations next to it matter, and a file may have thousands.
	nearby := *file.Syntax
	next := sort.Search(len(nearby.Decls), func(i int) bool { return nearby.Decls[i].End() > comment.Pos() })
	nearby.Decls = nearby.Decls[max(0, next-1):min(next+1, len(nearby.Decls))]
	ast.Inspect(&nearby, func(n ast.Node) bool {
		switch n.(type) {
		case nil, *ast.CommentGroup:
			return false
		case *ast.File:
			return true
		}
		switch {
		case n.Pos() >= comment.End():
			if after == nil && n.Pos() < limit {
				after = n
			}
			return false
		case n.End() <= comment.Pos():
			if file.Line(n.End()) == line {
				before = n
			}
			return false
		}
		if limit = n.End(); file.Line(n.Pos()) == line {
			before = n
		}
		return true
	})
	return before, after
}

// Marks reports whether a unit is marked //bitlint:nooverflow.
func (d *Directives) Marks(unit *source.Unit) bool {
	return slices.ContainsFunc(d.marked, func(n ast.Node) bool { return view.Within(unit.Node, n) })
}
