package directive

import (
	"go/ast"
	"regexp"
	"slices"
	"strings"
)

var (
	// commentPart matches the text from one // to the next. That of a URL starts no part.
	commentPart = regexp.MustCompile(`(?:^/[/*]|//)(?:://|[^/]|/[^/]|/$)*`)
	// listedG115 matches the rule in a list, with a neighbour to keep and the separator between them.
	listedG115 = regexp.MustCompile(`\bG115[, ]+(G\d{3})\b|\b(G\d{3})[, ]+G115\b`)
	// labelG115 matches the rule where it introduces a reason, with all before it.
	labelG115 = regexp.MustCompile(`^//\s*(?:(?:#nosec|gosec:disable)\b)?[\s(]*G115\b[\s):,;.-]*`)
)

// withoutG115 returns what is left of a comment for gosec once it no longer silences G115, which may be nothing.
// It fails if the comment does not name G115, or if the change could end what it does for another rule.
func withoutG115(comment *ast.Comment, group *ast.CommentGroup) (text string, ok bool) {
	isNolint := namesLinter(comment.Text, "gosec")
	rules, _ := nosecRules(comment.Text)
	switch {
	case strings.Contains(comment.Text, "\n"):
		return "", false
	case !isNolint && slices.Contains(rules, conversionRule) && slices.ContainsFunc(rules, isOtherRule):
		text = listedG115.ReplaceAllString(comment.Text, "$1$2")
		return text, text != comment.Text
	case !gosecRule.MatchString(comment.Text) || slices.ContainsFunc(group.List, mayServeOtherRule):
		return "", false
	}
	return withoutGosec(comment.Text, reasonGoesOn(comment, group)), true
}

func isOtherRule(rule string) bool { return rule != conversionRule }

// mayServeOtherRule is asked of a whole group, since gosec reads its lines as one.
func mayServeOtherRule(comment *ast.Comment) bool {
	rules, isNosec := nosecRules(comment.Text)
	return isNosec && rules == nil || slices.ContainsFunc(gosecRule.FindAllString(comment.Text, -1), isOtherRule)
}

// reasonGoesOn reports whether prose follows a comment, and may need its words.
func reasonGoesOn(comment *ast.Comment, group *ast.CommentGroup) bool {
	next := slices.Index(group.List, comment) + 1
	return next < len(group.List) && !otherDirective.MatchString(group.List[next].Text[len("//"):])
}

// withoutGosec takes what speaks to gosec out of a comment, with its reason unless that is to be kept.
func withoutGosec(comment string, keepsReason bool) string {
	if strings.HasPrefix(comment, "/*") {
		return ""
	}
	var kept strings.Builder
	isReason := false
	for i, part := range commentPart.FindAllString(comment, -1) {
		_, isNosec := nosecRules(part)
		switch {
		case i == 0 && namesLinter(part, "gosec"):
			// The reason may be for the other linters too.
			others := slices.DeleteFunc(nolintList(part), isGosec)
			if isReason = true; len(others) > 0 {
				kept.WriteString(part[:strings.Index(part, ":")+1] + strings.Join(others, ",") + " ")
				keepsReason = true
			}
		case isNosec || isReason && !isOtherDirective(part):
			if reason := labelG115.ReplaceAllString(part, ""); keepsReason && reason != part && reason != "" {
				kept.WriteString("// " + reason)
			} else if keepsReason && reason == part && !isNosec {
				kept.WriteString(part)
			}
			isReason = true
		default:
			kept.WriteString(part)
			isReason = false
		}
	}
	return strings.TrimSpace(kept.String())
}

func isGosec(linter string) bool {
	return strings.EqualFold(linter, "gosec") || linter == conversionRule
}

func isOtherDirective(part string) bool {
	return otherDirective.MatchString(part[len("//"):]) && !gosecRule.MatchString(part) || strings.Contains(part, "bitlint:")
}
