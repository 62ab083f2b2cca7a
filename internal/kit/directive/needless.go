package directive

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/kit/edit"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// NeedlessG115 returns the comments for gosec that name G115 and cover only conversions that keep their value.
// isProved answers for those that compute something.
func (d *Directives) NeedlessG115(isProved func(conversion ast.Node) bool) (needless []Fault) {
	var owners map[*ast.CommentGroup]ast.Node
	for _, rule := range d.gosec {
		text, ok := withoutG115(rule.comment, rule.group)
		if !ok {
			continue
		}
		if owners == nil {
			owners = d.commentOwners()
		}
		silencesAllRules := namesLinter(rule.comment.Text, "gosec")
		if silencesAllRules && d.mayTripOtherRule(rule.lines) {
			continue
		}
		scope := d.widestScope(rule, owners[rule.group])
		conversions := slices.DeleteFunc(d.nodesOn(scope), func(n ast.Node) bool { return !d.convertsToInteger(n) })
		if slices.ContainsFunc(conversions, func(n ast.Node) bool { return !d.computesNothing(n) && !isProved(n) }) {
			continue
		}
		needless = append(needless, Fault{
			Comment: rule.comment, Message: "this comment for G115 is needless in this build: " + d.proofOf(conversions),
			Fix: edit.Comment(d.file, rule.comment, text, "Take G115 out of the comment"),
		})
	}
	return needless
}

func (d *Directives) proofOf(conversions []ast.Node) string {
	switch len(conversions) {
	case 0:
		return "it covers no conversion"
	case 1:
		return d.file.Quote(conversions[0]) + " is proved to keep its value"
	}
	return fmt.Sprintf("all %d conversions that it covers are proved", len(conversions))
}

// commentOwners returns the code to which gosec applies each group of comments.
func (d *Directives) commentOwners() map[*ast.CommentGroup]ast.Node {
	owners := map[*ast.CommentGroup]ast.Node{}
	for node, groups := range ast.NewCommentMap(d.pkg.Fset, d.file.Syntax, d.file.Syntax.Comments) {
		if node == d.file.Syntax {
			continue // it gets the last comment by accident
		}
		for _, group := range groups {
			owners[group] = node
		}
	}
	return owners
}

// widestScope returns the lines on which conv, gosec or golangci-lint may apply a comment.
func (d *Directives) widestScope(rule gosecIgnore, owner ast.Node) lines {
	scope := d.linesOf(rule.group).join(rule.lines)
	if rule.covered != nil {
		scope = scope.join(d.linesOf(rule.covered))
	}
	if _, isNosec := nosecRules(rule.comment.Text); isNosec && owner != nil {
		scope = scope.join(d.linesOf(owner))
	}
	return scope
}

// nodesOn returns the nodes that have a part on some lines, outermost first.
func (d *Directives) nodesOn(scope lines) (nodes []ast.Node) {
	ast.Inspect(d.file.Syntax, func(n ast.Node) bool {
		if n == nil || !scope.meets(d.linesOf(n)) {
			return false
		}
		nodes = append(nodes, n)
		return true
	})
	return nodes
}

// convertsToInteger also takes a float or a pointer for the operand. Nothing proves those.
func (d *Directives) convertsToInteger(n ast.Node) bool {
	if _, ok := d.pkg.Conversion(n); !ok {
		return false
	}
	t := d.pkg.Info.TypeOf(n.(ast.Expr))
	_, isGeneric := types.Unalias(t).(*types.TypeParam)
	return isGeneric || ir.TypeOf(t).IsInteger()
}

// computesNothing reports whether the compiler checks a conversion, or it only gives the type another name.
// One to the very same type is there for another build.
func (d *Directives) computesNothing(n ast.Node) bool {
	conversion := n.(*ast.CallExpr)
	to, from := d.pkg.Info.TypeOf(conversion), d.pkg.Info.TypeOf(conversion.Args[0])
	renames := !types.Identical(to, from) && ir.TypeOf(to).IsInteger() && types.Identical(to.Underlying(), from.Underlying())
	return d.pkg.IsConstant(conversion) || renames && !d.pkg.TypeVaries(to, d.file) && !d.pkg.TypeVaries(from, d.file)
}
