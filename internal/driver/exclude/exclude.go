// Package exclude tells which files a user's globs leave out.
package exclude

import (
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"

	"github.com/bitlint/bitlint/internal/files/paths"
)

// A Glob matches files, and all that lies in the folders that it matches.
type Glob struct {
	// dir is where the pattern starts, and physicalDir is the same without symbolic links.
	dir, physicalDir string
	pattern          string
}

// Parse reads a pattern that starts at dir, unless it is absolute.
func Parse(dir, text string) (Glob, error) {
	if strings.TrimSpace(text) == "" {
		return Glob{}, errors.New("it needs a glob, such as third_party/**")
	}
	pattern := path.Clean(filepath.ToSlash(text))
	switch {
	case !doublestar.ValidatePattern(pattern):
		return Glob{}, fmt.Errorf("%q is not a glob: see its brackets and braces", text)
	case strings.HasPrefix(pattern, "!"):
		return Glob{}, fmt.Errorf("%q is not a glob: ! cannot bring files back", text)
	case path.Base(pattern) == "...":
		return Glob{}, fmt.Errorf("%q is a package pattern; a glob has ** in place of the dots", text)
	case filepath.IsAbs(text):
		dir, pattern = doublestar.SplitPattern(pattern)
		dir = filepath.FromSlash(dir)
	}
	for strings.HasPrefix(pattern+"/", "../") {
		dir, pattern = filepath.Dir(dir), path.Clean("./"+pattern[len(".."):])
	}
	return Glob{dir, paths.Physical(dir), pattern}, nil
}

func (g Glob) holds(file string) bool {
	return g.matches(paths.Relative(g.dir, file)) || g.matches(paths.Relative(g.physicalDir, physicalFolder(file)))
}

// physicalFolder resolves the links above a file. One that is the file itself counts where it stands.
func physicalFolder(file string) string {
	return filepath.Join(paths.Physical(filepath.Dir(file)), filepath.Base(file))
}

func (g Glob) matches(relative string) bool {
	if !filepath.IsLocal(relative) {
		return false
	}
	for ; relative != "."; relative = path.Dir(relative) {
		if doublestar.MatchUnvalidated(g.pattern, relative) {
			return true
		}
	}
	return g.pattern == "."
}

// A List leaves out what any of its globs matches.
type List []Glob

// Holds reports whether the file with an absolute path is left out.
func (l List) Holds(file string) bool {
	return slices.ContainsFunc(l, func(g Glob) bool { return g.holds(file) })
}
