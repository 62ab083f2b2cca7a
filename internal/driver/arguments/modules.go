package arguments

import (
	"errors"
	"fmt"
	gobuild "go/build"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/bitlint/bitlint/internal/driver/load"
	"github.com/bitlint/bitlint/internal/files/paths"
)

// A tree is a pattern that names a folder with all below it, such as ./...
type tree struct{ pattern, dir string }

func treeOf(pattern, from string) (t tree, ok bool) {
	folder, ok := strings.CutSuffix(filepath.ToSlash(pattern), "/...")
	if !ok || !gobuild.IsLocalImport(folder) && !filepath.IsAbs(folder) {
		return t, false
	}
	if !filepath.IsAbs(folder) {
		folder = filepath.Join(from, folder)
	}
	dir, err := filepath.Abs(folder)
	if err != nil {
		return t, false
	}
	info, err := os.Stat(dir)
	return tree{pattern, dir}, err == nil && info.IsDir()
}

// addPatterns adds the packages that patterns name. A tree in which
// the go command finds none stands for the modules that it holds.
func (s *Selection) addPatterns(query load.Query) {
	env, err := query.Environment()
	usesModules := err == nil && env.GO111MODULE != "off" && !load.HasOtherDriver()
	lacksModule := usesModules && env.GOMOD == os.DevNull
	trees := map[string]tree{}
	var handedOver []string
	for _, pattern := range query.Patterns {
		if t, ok := treeOf(pattern, query.Dir); ok && usesModules {
			trees[pattern] = t
			if _, inModule := paths.Above(t.dir, "go.mod"); !inModule || lacksModule && env.GOWORK == "" {
				handedOver = append(handedOver, pattern)
			}
		}
	}
	isTree := func(pattern string) bool { return trees[pattern] != tree{} }
	roots, rest, err := listWithout(query, handedOver, func(pattern string, _ bool) bool { return isTree(pattern) })
	if err != nil && lacksModule && env.GOWORK == "" {
		const advice = "this folder is in no module: make one with go mod init, or name ./... for the modules below it"
		err = fmt.Errorf("%w\n%s", err, advice)
	}
	if err != nil {
		s.Errors = append(s.Errors, err)
	}
	if err == nil && len(rest) > 0 {
		s.warnOfCgo(query, rest, roots)
	}
	s.addRoots(query, rest, roots)
	for _, pattern := range query.Patterns {
		switch t := trees[pattern]; {
		case !isTree(pattern):
		case !slices.Contains(rest, pattern):
			s.addModules(query, t)
		case err == nil:
			s.listedTrees = append(s.listedTrees, t)
		}
	}
}

// listWithout lists the patterns of a query, less those that are dropped. mayDrop is asked
// about each that is empty or lies outside the build. rest holds the patterns that remain.
func listWithout(
	query load.Query, dropped []string, mayDrop func(pattern string, isEmpty bool) bool,
) (roots []*packages.Package, rest []string, err error) {
	for {
		isDropped := func(pattern string) bool { return slices.Contains(dropped, pattern) }
		if query.Patterns = slices.DeleteFunc(slices.Clone(query.Patterns), isDropped); len(query.Patterns) == 0 {
			return nil, nil, nil
		}
		roots, err = load.List(query)
		noMatch, _ := errors.AsType[*load.NoMatchError](err)
		dropped = slices.DeleteFunc(slices.Clone(query.Patterns), func(pattern string) bool {
			isEmpty := noMatch != nil && slices.Contains(noMatch.Patterns, pattern)
			namesNothing := isEmpty || isOutsideBuild(pattern, roots)
			return !namesNothing || !mayDrop(pattern, isEmpty)
		})
		if len(dropped) > 0 {
			continue
		}
		if err != nil {
			roots = nil
		}
		return roots, query.Patterns, err
	}
}

// isOutsideBuild reports whether the go command has listed a pattern as a broken package, for lying in another module.
func isOutsideBuild(pattern string, roots []*packages.Package) bool {
	return slices.ContainsFunc(roots, func(pkg *packages.Package) bool {
		return pkg.ID == pattern && len(pkg.Errors) > 0 && strings.Contains(pkg.Errors[0].Msg, "directory prefix")
	})
}

// addRoots adds listed packages. One whose files are all excluded is at most a dependency, so it may be broken.
func (s *Selection) addRoots(query load.Query, patterns []string, roots []*packages.Package) {
	isWanted := func(file string) bool { return !s.excluded.Holds(file) }
	listed := len(roots)
	roots = slices.DeleteFunc(roots, func(pkg *packages.Package) bool {
		return len(pkg.GoFiles) > 0 && !slices.ContainsFunc(pkg.GoFiles, isWanted)
	})
	if query.Patterns = patterns; len(roots) > 0 {
		s.Batches = append(s.Batches, Batch{Query: query, Roots: roots})
	} else if listed > 0 {
		s.Notes = append(s.Notes, "every file of "+strings.Join(patterns, " ")+" is excluded")
	}
}

// addModules adds the packages of a tree, each in its own module.
func (s *Selection) addModules(query load.Query, t tree) {
	modules, err := paths.ModulesBelow(t.dir)
	if err != nil {
		s.Errors = append(s.Errors, fmt.Errorf("could not search %s for modules: %w", t.pattern, err))
	}
	if holder, ok := paths.Above(t.dir, "go.mod"); ok {
		modules = slices.Insert(modules, 0, holder)
	}
	if len(modules) == 0 {
		const advice = "no go.mod lies in, above or below %s; make a module with go mod init, or name the Go files"
		s.Errors = append(s.Errors, fmt.Errorf(advice, t.dir))
		return
	}
	var order []site
	patterns := map[site][]string{}
	isEmpty := true
	for _, module := range modules {
		if module != t.dir && paths.Within(t.dir, module) && s.excluded.Holds(filepath.Join(module, "go.mod")) {
			isEmpty = false
			continue
		}
		query.Dir = module
		env, _ := query.Environment() // listing the packages meets the same fault, and reports it
		at, top := siteOf(module, env.GOWORK), module
		if paths.Within(module, t.dir) {
			top = t.dir
		}
		if patterns[at] == nil {
			order = append(order, at)
		}
		patterns[at] = append(patterns[at], strings.TrimSuffix("./"+paths.Relative(at.dir, top), "/.")+"/...")
	}
	for _, at := range order {
		query := at.applyTo(query)
		query.Patterns = patterns[at]
		// A module may have no packages, as when it only pins tools.
		roots, rest, err := listWithout(query, nil, func(_ string, isEmpty bool) bool { return isEmpty })
		if err != nil {
			s.Errors = append(s.Errors, fmt.Errorf("could not analyse the packages in %s: %w", at.dir, err))
		} else {
			s.warnOfCgo(query, patterns[at], roots) // a module looks empty if all of it needs cgo
		}
		isEmpty = isEmpty && len(rest) == 0
		s.addRoots(query, rest, roots)
	}
	if isEmpty {
		s.Errors = append(s.Errors, &load.NoMatchError{Patterns: []string{t.pattern}})
	}
}
