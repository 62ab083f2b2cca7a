package report

import (
	"go/token"
	"os"
	"path/filepath"
	"strings"
	"unicode/utf16"
)

const byteOrderMark = "\ufeff"

// Relative returns a path relative to dir, with forward slashes.
func Relative(dir, path string) string {
	if relative, err := filepath.Rel(dir, path); err == nil {
		path = relative
	}
	return filepath.ToSlash(path)
}

// Shorten returns a path as a person would type it in dir.
func Shorten(dir, path string) string {
	if relative, err := filepath.Rel(dir, path); err == nil && len(relative) < len(path) {
		return relative
	}
	return path
}

// Above returns the nearest folder, from dir upward, that holds an entry with the name.
func Above(dir, name string) (string, bool) {
	for {
		if _, err := os.Stat(filepath.Join(dir, name)); err == nil {
			return dir, true
		}
		parent := filepath.Dir(dir)
		if parent == dir {
			return "", false
		}
		dir = parent
	}
}

// repositoryRoot and the paths under it are free of symbolic links.
func repositoryRoot(dir string) string {
	dir = physical(dir)
	for _, marker := range []string{".git", "go.work", "go.mod"} {
		if root, ok := Above(dir, marker); ok {
			return root
		}
	}
	return dir
}

func physical(path string) string {
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

// Resolved is Relative for the file that a path finally leads to.
func Resolved(dir, path string) string { return Relative(physical(dir), physical(path)) }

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
