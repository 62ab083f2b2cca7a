package standalone

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/packages"

	"github.com/bitlint/bitlint/internal/driver/load"
	"github.com/bitlint/bitlint/internal/lint"
)

// An Inspection is the package that holds a file, with the types and facts of its dependencies.
type Inspection struct {
	Pass *analysis.Pass
	// Path is the package's own name for the file.
	Path string
	// Incomplete says why the pass holds only a part of the package, or is nil.
	Incomplete error
}

// Inspect loads the package of a file. build gives the tags, environment and overlay.
func (d Driver) Inspect(name string, build load.Query) (found Inspection, err error) {
	pkg, path, err := packageOf(name, build)
	if err != nil {
		return found, err
	}
	walker := d.walker(build)
	walker.HoldsFacts = true
	walker.Visit = func(v load.Visit) (keep func()) {
		if v.IsRoot {
			found.Pass = v.Pass
			return nil
		}
		return d.exportFacts(v)
	}
	found.Path, found.Incomplete = path, d.errorOf(walker.Walk([]*packages.Package{pkg}))
	if found.Pass == nil {
		return found, cmp.Or(found.Incomplete, fmt.Errorf("%s has no code to analyse", name))
	}
	d.Cache.Trim()
	return found, nil
}

func (d Driver) exportFacts(dependency load.Visit) (keep func()) {
	return visit(dependency, lint.Options{}).keeper(d.Cache, dependency, lint.Options{})
}

func isTest(name string) bool { return strings.HasSuffix(name, "_test.go") }

// packageOf returns the package that holds a file, and its own name for the file.
func packageOf(name string, query load.Query) (*packages.Package, string, error) {
	info, err := os.Stat(name)
	if err != nil {
		return nil, "", err
	}
	dir, err := filepath.Abs(filepath.Dir(name))
	if err != nil {
		return nil, "", err
	}
	query.Patterns, query.Dir, query.Tests = []string{"."}, dir, isTest(name)
	roots, err := load.List(query)
	if err != nil {
		return nil, "", fmt.Errorf("%s is not in any package: %w", name, err)
	}
	isTarget := func(path string) bool {
		other, err := os.Stat(path)
		return err == nil && os.SameFile(info, other)
	}
	cause := "the go command leaves out a file with such a name"
	for _, pkg := range roots {
		if i := slices.IndexFunc(pkg.GoFiles, isTarget); i >= 0 {
			return pkg, pkg.GoFiles[i], nil
		}
		if slices.ContainsFunc(pkg.IgnoredFiles, isTarget) {
			cause = "build constraints exclude it; set -tags, GOOS or GOARCH"
		} else if len(pkg.Errors) > 0 {
			cause = pkg.Errors[0].Msg
		}
	}
	return nil, "", fmt.Errorf("%s is not in any package of this build: %s", name, cause)
}
