package report

import (
	"go/token"
	"os"
	"strings"
	"unicode/utf16"
)

const byteOrderMark = "\ufeff"

// A lineCache holds the lines of the file last asked for; findings come by file.
type lineCache struct {
	file  string
	lines []string
}

// around returns the line of a position, cut in two there. It fails if there
// is no such place, as when a //line directive names another kind of file.
func (c *lineCache) around(p token.Position) (before, after string, ok bool) {
	if c.file != p.Filename {
		c.file, c.lines = p.Filename, nil
		if info, err := os.Stat(p.Filename); err == nil && info.Mode().IsRegular() {
			content, _ := os.ReadFile(p.Filename) // without it there are no lines
			c.lines = strings.Split(string(content), "\n")
		}
	}
	if p.Line < 1 || p.Line > len(c.lines) || p.Column < 1 || p.Column > len(c.lines[p.Line-1])+1 {
		return "", "", false
	}
	line := c.lines[p.Line-1]
	return strings.TrimPrefix(line[:p.Column-1], byteOrderMark), strings.TrimSuffix(line[p.Column-1:], "\r"), true
}

func (c *lineCache) utf16Column(p token.Position) int {
	before, _, ok := c.around(p)
	if !ok {
		return max(p.Column, 1)
	}
	return len(utf16.Encode([]rune(before))) + 1
}
