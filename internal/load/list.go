// Package load is the standalone driver. go/packages lists the packages; this
// package type-checks them from source in dependency order, hands each to a
// visitor, and lets go of its syntax at once, so that memory stays small.
package load

import (
	"errors"
	"fmt"
	"strings"

	"golang.org/x/tools/go/packages"
)

// A Query names packages as the go command does.
type Query struct {
	Patterns []string
	// Dir is where the go command runs; empty means the current folder.
	Dir   string
	Tags  string
	Tests bool
}

// List returns the packages that a query names. A package with tests inside it
// comes only as the variant that has them, as under go vet.
func List(query Query) ([]*packages.Package, error) {
	config := &packages.Config{
		Mode: packages.NeedName | packages.NeedFiles | packages.NeedCompiledGoFiles | packages.NeedImports |
			packages.NeedDeps | packages.NeedTypesSizes | packages.NeedModule | packages.NeedForTest,
		Dir: query.Dir, Tests: query.Tests,
	}
	if query.Tags != "" {
		config.BuildFlags = []string{"-tags=" + query.Tags}
	}
	listed, err := packages.Load(config, query.Patterns...)
	if err != nil {
		return nil, goCommandError(err)
	}
	hasVariant, hasTests := map[string]bool{}, map[string]bool{}
	for _, pkg := range listed {
		hasTests[pkg.ForTest] = true
		hasVariant[pkg.PkgPath] = hasVariant[pkg.PkgPath] || pkg.ForTest == pkg.PkgPath
	}
	var roots []*packages.Package
	for _, pkg := range listed {
		tested, isTestMain := strings.CutSuffix(pkg.ID, ".test")
		if (!isTestMain || !hasTests[tested]) && (pkg.ForTest != "" || !hasVariant[pkg.PkgPath]) {
			roots = append(roots, pkg)
		}
	}
	if len(roots) == 0 {
		return nil, fmt.Errorf("no packages match %s", strings.Join(query.Patterns, " "))
	}
	return roots, nil
}

// goCommandError keeps only what the go command itself said.
func goCommandError(err error) error {
	if _, said, ok := strings.Cut(err.Error(), "stderr: "); ok {
		return errors.New(strings.TrimSpace(said))
	}
	return err
}
