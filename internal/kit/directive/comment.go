package directive

import (
	"regexp"
	"strings"
)

var (
	// A new part of a comment starts at a // that is no part of a URL.
	partStart = regexp.MustCompile(`\s//`)
	// otherDirective matches what other tools read, such as nolint:errcheck or #nosec.
	otherDirective = regexp.MustCompile(`^\s*([a-z0-9]+:\S|nolint\b|#nosec\b)`)
	// spaced matches a directive typed with a space. Other text that starts so is prose.
	spaced = regexp.MustCompile(`^\s+bitlint:(ignore|nooverflow)\b`)
)

// directivesIn returns the text after "bitlint:" of each directive in a comment.
// In a comment on a line of its own, one that follows prose is only mentioned.
func directivesIn(comment string, trailsCode bool) (found []string) {
	if inner, isBlock := strings.CutPrefix(comment, "/*"); isBlock {
		comment, _, _ = strings.Cut("//"+strings.TrimSuffix(inner, "*/"), "\n")
	}
	comment = strings.ReplaceAll(comment[len("//"):], "//bitlint:", " //bitlint:")
	for _, part := range partStart.Split(comment, -1) {
		if strings.HasPrefix(part, "bitlint:") || spaced.MatchString(part) {
			_, text, _ := strings.Cut(part, ":")
			found = append(found, text)
		} else if !trailsCode && !otherDirective.MatchString(part) {
			break
		}
	}
	return found
}
