// Package load lists packages for the standalone command. It
// type-checks them from source in dependency order, hands each to a
// visitor, and lets go of its syntax at once, so that memory stays small. With a
// cache it passes over the packages whose inputs it has seen before.
package load

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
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
	// Env holds NAME=value settings that override this process's for the go command.
	Env []string
	// Overlay holds, by absolute path, content that stands in for files on disk, such as an editor's unsaved ones.
	Overlay map[string][]byte
}

// LooseFiles is the go command's name for the package that it makes of files.
const LooseFiles = "command-line-arguments"

// A NoMatchError names patterns that match no package.
type NoMatchError struct{ Patterns []string }

func (e *NoMatchError) Error() string { return "no packages match " + strings.Join(e.Patterns, " ") }

// List returns the packages that a query names. A package with tests inside it
// comes only as the variant that has them, as under go vet.
func List(query Query) ([]*packages.Package, error) {
	env, err := query.Environment()
	if err != nil && !HasOtherDriver() {
		return nil, err
	}
	if err := checkSystem(query, env); err != nil {
		return nil, err
	}
	flags, err := buildFlags(query, env)
	if err != nil {
		return nil, err
	}
	config := query.config(flags)
	listed, ok := listQuickly(query, env, flags)
	if !ok {
		if listed, err = packages.Load(config, query.Patterns...); err != nil {
			return nil, goCommandError(err)
		}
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
	if err := leftOut(query, roots); err != nil {
		return nil, err
	}
	if len(roots) == 0 {
		return nil, &NoMatchError{query.Patterns}
	}
	return roots, unmatched(config, query.Patterns, listed)
}

func (q Query) config(flags []string) *packages.Config {
	return &packages.Config{
		Mode: packages.NeedName | packages.NeedFiles | packages.NeedCompiledGoFiles | packages.NeedImports |
			packages.NeedDeps | packages.NeedTypesSizes | packages.NeedModule | packages.NeedForTest,
		Dir: q.Dir, Tests: q.Tests, Env: q.environ(os.Environ()), BuildFlags: flags, Overlay: q.Overlay,
	}
}

// leftOut fails if the go command has silently dropped a file that was named.
func leftOut(query Query, roots []*packages.Package) error {
	if slices.ContainsFunc(roots, func(pkg *packages.Package) bool { return len(pkg.Errors) > 0 }) {
		return nil // that error is the better one
	}
	for _, pattern := range query.Patterns {
		if info, err := os.Stat(pattern); err != nil || info.IsDir() || !strings.HasSuffix(pattern, ".go") {
			continue
		}
		isNamed := func(file string) bool { return filepath.Base(file) == filepath.Base(pattern) }
		if !slices.ContainsFunc(roots, func(pkg *packages.Package) bool { return slices.ContainsFunc(pkg.GoFiles, isNamed) }) {
			return fmt.Errorf("%s is not part of this build: see its name, -test and CGO_ENABLED", pattern)
		}
	}
	return nil
}

// unmatched fails if a wildcard among several patterns names no package, which
// is only a warning to the go command and hidden by go/packages.
func unmatched(config *packages.Config, patterns []string, listed []*packages.Package) error {
	for _, pattern := range patterns {
		prefix, _, isWild := strings.Cut(pattern, "...")
		if !isWild || len(patterns) == 1 {
			continue
		}
		prefix = strings.TrimSuffix(prefix, "/")
		dir, _ := filepath.Abs(filepath.Join(config.Dir, prefix)) // on failure the go command is asked
		if slices.ContainsFunc(listed, func(pkg *packages.Package) bool { return pkg.Dir == dir || pkg.PkgPath == prefix }) {
			continue
		}
		names := packages.Config{Mode: packages.NeedName, Dir: config.Dir, Env: config.Env, BuildFlags: config.BuildFlags}
		if matched, err := packages.Load(&names, pattern); err == nil && len(matched) == 0 {
			return &NoMatchError{[]string{pattern}}
		}
	}
	return nil
}

// goCommandError keeps only what the go command itself said.
func goCommandError(err error) error {
	if _, said, ok := strings.Cut(err.Error(), "stderr: "); ok && strings.TrimSpace(said) != "" {
		return errors.New(strings.TrimSpace(said))
	}
	return err
}
