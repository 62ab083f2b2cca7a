package baseline

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"golang.org/x/mod/modfile"

	"github.com/bitlint/bitlint/internal/files/paths"
)

// A place is a file, named so that it is the same in every checkout.
type place struct {
	Module string `json:"module"`
	// Folder is that of the module in its repository. It is set only if another module there has the same name.
	Folder string `json:"folder,omitempty"`
	File   string `json:"file"`
}

type module struct{ path, root, folder string }

// A locator turns files into places, each with its Folder.
type locator struct {
	dir, repository string
	byFolder        map[string]module
	// seen holds the modules met so far, by their path.
	seen map[string][]module
}

func newLocator(dir string) *locator {
	return &locator{dir, paths.RepositoryRoot(dir), map[string]module{}, map[string][]module{}}
}

func (l *locator) locate(file string) place {
	m := l.moduleOf(filepath.Dir(file))
	return place{m.path, m.folder, paths.Relative(m.root, file)}
}

func (l *locator) moduleOf(dir string) module {
	m, ok := l.byFolder[dir]
	if ok {
		return m
	}
	if root, found := paths.Above(dir, "go.mod"); found {
		content, _ := os.ReadFile(filepath.Join(root, "go.mod")) // the go command has just read it
		m = module{modfile.ModulePath(content), root, paths.Relative(l.repository, paths.Physical(root))}
		if !slices.ContainsFunc(l.seen[m.path], func(other module) bool { return other.folder == m.folder }) {
			l.seen[m.path] = append(l.seen[m.path], m)
		}
	} else {
		m.root = l.dir
	}
	l.byFolder[dir] = m
	return m
}

// meetAllModules finds those of the repository that the run has left out.
func (l *locator) meetAllModules() {
	modules, _ := paths.ModulesBelow(l.repository) // one that cannot be read has no findings
	if paths.IsModule(l.repository) {
		modules = append(modules, l.repository)
	}
	for _, root := range modules {
		l.moduleOf(root)
	}
}

func (l *locator) hasNamesake(path string) bool { return len(l.seen[path]) > 1 }

// isGone reports whether a Go file is missing from a module.
// Any other comes from a //line directive, and need never have been there.
func (m module) isGone(file string) bool {
	_, err := os.Stat(filepath.Join(m.root, filepath.FromSlash(file)))
	return filepath.Ext(file) == ".go" && errors.Is(err, fs.ErrNotExist)
}
