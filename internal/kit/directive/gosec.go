package directive

import (
	"go/ast"
	"go/token"
	"regexp"
	"slices"
	"strings"
)

// conversionRule is the rule of gosec whose job conv does.
const conversionRule = "G115"

var (
	nosecComment = regexp.MustCompile(`(?m)(?:^//gosec:disable|(?:^|//|/\*)\s*#nosec)\b(.*)`)
	gosecRule    = regexp.MustCompile(`\bG\d{3}\b`)
)

// A gosecIgnore is a comment for gosec that holds for conv too.
type gosecIgnore struct {
	ignore
	group *ast.CommentGroup
}

// nosecRules returns the rules that a #nosec or //gosec:disable lists. Without any, it silences all.
func nosecRules(comment string) (rules []string, isNosec bool) {
	match := nosecComment.FindStringSubmatch(comment)
	if match == nil {
		return nil, false
	}
	list, _, _ := strings.Cut(match[1], "--")
	return gosecRule.FindAllString(list, -1), true
}

func (d *Directives) readGosec(comment *ast.Comment, group *ast.CommentGroup) {
	rule := ignore{comment: comment, checks: []string{"conv"}}
	rules, isNosec := nosecRules(comment.Text)
	if isNosec = isNosec && (rules == nil || slices.Contains(rules, conversionRule)); isNosec {
		// As in gosec, a comment at the end of a statement covers all its lines.
		if before, after := surroundings(d.file, comment); before == nil {
			rule.covered = after
		} else if before.End() <= comment.Pos() {
			rule.covered = before
		}
	}
	if namesLinter(comment.Text, "gosec") {
		rule.lines = d.nolintLines(group)
	} else if !isNosec {
		return
	}
	d.ignores, d.gosec = append(d.ignores, rule), append(d.gosec, gosecIgnore{rule, group})
}

// nolintLines returns the scope that golangci-lint gives a //nolint: the lines of its group of comments,
// and of the code that starts right below the group, in the same column.
func (d *Directives) nolintLines(group *ast.CommentGroup) lines {
	scope := d.linesOf(group)
	below := scope.last + 1
	ast.Inspect(d.file.Syntax, func(n ast.Node) bool {
		if n == nil || n.End() < group.End() || d.file.Line(n.Pos()) > below {
			return false
		}
		if d.file.Line(n.Pos()) == below && d.column(n.Pos()) == d.column(group.Pos()) {
			scope.last = max(scope.last, d.file.Line(n.End()))
		}
		return true
	})
	return scope
}

func (d *Directives) column(pos token.Pos) int { return d.pkg.Fset.PositionFor(pos, false).Column }
