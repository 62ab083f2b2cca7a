package standalone

import (
	"errors"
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

// Pass returns the package that holds a file, with the types and facts of its dependencies,
// and the package's own name for the file. build gives the tags, environment and overlay.
func (d Driver) Pass(name string, build load.Query) (pass *analysis.Pass, path string, err error) {
	pkg, path, err := packageOf(name, build)
	if err != nil {
		return nil, "", err
	}
	walker := d.walker(build)
	walker.HoldsFacts = true
	walker.Visit = func(v load.Visit) (keep func()) {
		if v.IsRoot {
			pass = v.Pass
			return nil
		}
		return d.exportFacts(v)
	}
	if failures := walker.Walk([]*packages.Package{pkg}); len(failures) > 0 {
		return nil, "", d.errorOf(failures)
	}
	if pass == nil {
		return nil, "", fmt.Errorf("%s has no code to analyse", name)
	}
	d.Cache.Trim()
	return pass, path, nil
}

func (d Driver) exportFacts(dependency load.Visit) (keep func()) {
	return visit(dependency, lint.Options{}).keeper(d.Cache, dependency, lint.Options{})
}

func (d Driver) errorOf(failures []load.Failure) error {
	return errors.New(strings.Join(d.describe(failures, losses(failures, nil)), "\n"))
}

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
