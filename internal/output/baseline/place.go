package baseline

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"

	"golang.org/x/mod/modfile"

	"github.com/bitlint/bitlint/internal/files/paths"
)

// A place is a file, named so that it is the same in every checkout.
type place struct {
	Module string `json:"module"`
	File   string `json:"file"`
}

type module struct{ path, root string }

// A locator turns files into places.
type locator struct {
	byFolder map[string]module
	// roots gives the folder of each module seen.
	roots map[string]string
}

func newLocator() *locator { return &locator{map[string]module{}, map[string]string{}} }

func (l *locator) locate(file string) place {
	dir := filepath.Dir(file)
	m, ok := l.byFolder[dir]
	if !ok {
		if root, found := paths.Above(dir, "go.mod"); found {
			content, _ := os.ReadFile(filepath.Join(root, "go.mod")) // the go command has just read it
			m = module{modfile.ModulePath(content), root}
			l.roots[m.path] = root
		} else {
			m.root, _ = os.Getwd() // without it the path stays absolute
		}
		l.byFolder[dir] = m
	}
	return place{m.path, paths.Relative(m.root, file)}
}

// isGone reports whether a Go file is missing from a module that was seen.
// Any other comes from a //line directive, and need never have been there.
func (l *locator) isGone(p place) bool {
	root, seen := l.roots[p.Module]
	if !seen || filepath.Ext(p.File) != ".go" {
		return false
	}
	_, err := os.Stat(filepath.Join(root, filepath.FromSlash(p.File)))
	return errors.Is(err, fs.ErrNotExist)
}
