package kit

import (
	"fmt"
	"regexp"
	"strings"
)

// A Page is the documentation of a check.
type Page struct {
	// Summary is one line. Purpose is Markdown.
	Name, Summary, Purpose string
	// Faulty is Go code that gets the finding, and Correct is code that does not.
	Faulty, Correct string
	// Notes is what follows the examples, in Markdown.
	Notes string
}

var pageForm = regexp.MustCompile("(?s)^# (\\w+): (.+?)\n\n(.+?)\n\n" +
	"Reported:\n\n```go\n(.+?)\n```\n\nNot reported:\n\n```go\n(.+?)\n```\n(.*)$")

// ReadPage reads a check's embedded Markdown. It panics on a page of another form.
func ReadPage(markdown string) Page {
	parts := pageForm.FindStringSubmatch(strings.ReplaceAll(markdown, "\r\n", "\n"))
	if parts == nil {
		panic("check: a page needs a title, a purpose and two examples: " + markdown)
	}
	return Page{parts[1], parts[2], parts[3], parts[4], parts[5], strings.TrimSpace(parts[6])}
}

// Help returns the documentation for a terminal.
func (c *Check) Help() string {
	const width = 78
	indent := func(code string) string { return "\t" + strings.ReplaceAll(code, "\n", "\n\t") }
	return fmt.Sprintf("%s: %s\n(%s)\n\n%s", c.Name, c.Summary, c.Status(), c.render(width, indent))
}

// Markdown returns the documentation without a heading.
func (c *Check) Markdown() string { return c.render(markdownWidth, fenced) }

// Brief returns what the manual has of Markdown: the purpose, the faulty example and the notes.
func (p Page) Brief() string {
	return strings.TrimSpace(fold(p.Purpose, markdownWidth)+"\n\n"+fenced(p.Faulty)+"\n\n"+fold(p.Notes, markdownWidth)) + "\n"
}

const markdownWidth = 120

func fenced(code string) string { return "```go\n" + code + "\n```" }

func (c *Check) render(width int, setOff func(code string) string) string {
	blocks := []string{fold(c.Purpose, width), "Reported:", setOff(c.Faulty), "Not reported:", setOff(c.Correct)}
	if c.Notes != "" {
		blocks = append(blocks, fold(c.Notes, width))
	}
	if len(c.Rules) > 0 {
		var list []string
		for _, rule := range c.Rules {
			list = append(list, fmt.Sprintf("- `%s`: %s", rule.Name, rule.Reason))
		}
		blocks = append(blocks, "It leaves alone what these rules cover:", fold(strings.Join(list, "\n"), width))
	}
	return strings.Join(blocks, "\n\n") + "\n"
}

// fold breaks paragraphs, and the items of lists, into lines of at most width.
func fold(markdown string, width int) string {
	var lines []string
	indent, startsLine := "", true
	for line := range strings.SplitSeq(markdown, "\n") {
		switch {
		case line == "":
			lines, indent, startsLine = append(lines, ""), "", true
		case strings.HasPrefix(line, "- "):
			indent, startsLine = "  ", true
		}
		for word := range strings.FieldsSeq(line) {
			switch last := len(lines) - 1; {
			case startsLine:
				lines, startsLine = append(lines, word), false
			case len(lines[last])+1+len(word) <= width || word == "-" || word == "+":
				lines[last] += " " + word // a sign at the start of a line would begin a list
			default:
				lines = append(lines, indent+word)
			}
		}
	}
	return strings.Join(lines, "\n")
}
