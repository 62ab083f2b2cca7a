package standalone

import (
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/bitlint/bitlint/internal/driver/arguments"
	"github.com/bitlint/bitlint/internal/driver/load"
	"github.com/bitlint/bitlint/internal/files/paths"
)

// looseFiles is the go command's name for the package that it makes of files.
const looseFiles = "command-line-arguments"

func isTest(name string) bool { return strings.HasSuffix(name, "_test.go") }

// hasOwnTests reports whether pkg is the variant of a package that holds its tests.
func hasOwnTests(pkg *packages.Package) bool { return pkg.ForTest != "" && pkg.ForTest == pkg.PkgPath }

// retryWithoutTests analyses the packages that failed with their tests again without them.
// It returns the paths of those for which that worked.
func (g *gathering) retryWithoutTests(batch arguments.Batch, failures []load.Failure) (saved map[string]bool) {
	var patterns []string
	for _, f := range failures {
		switch pkg := f.Package; {
		case !f.IsRoot || !hasOwnTests(pkg):
		case pkg.PkgPath == looseFiles:
			patterns = slices.DeleteFunc(slices.Clone(pkg.GoFiles), isTest)
		case strings.HasPrefix(pkg.PkgPath, "_/"): // outside any module, so it has no import path
			patterns = append(patterns, "./"+paths.Relative(batch.Query.Dir, pkg.Dir))
		default:
			patterns = append(patterns, pkg.PkgPath)
		}
	}
	if len(patterns) == 0 {
		return nil
	}
	batch.Query.Patterns, batch.Query.Tests = patterns, false
	var err error
	if batch.Roots, err = load.List(batch.Query); err != nil {
		return nil // the first failure stands, and has been named
	}
	saved = map[string]bool{}
	for _, pkg := range batch.Roots {
		saved[pkg.PkgPath] = true
	}
	for _, f := range g.walk(batch) {
		delete(saved, f.Package.PkgPath)
	}
	return saved
}

// A loss is a package that was asked for and not analysed, or not with its tests.
type loss struct {
	pkg       *packages.Package
	onlyTests bool
}

// losses returns what failures cost. saved holds the packages that were then analysed without their tests.
func losses(failures []load.Failure, saved map[string]bool) (lost []loss) {
	for _, f := range failures {
		if pkg := f.Package; f.IsRoot {
			isExternalTest := pkg.ForTest != "" && !hasOwnTests(pkg)
			lost = append(lost, loss{pkg, isExternalTest || saved[pkg.PkgPath]})
		}
	}
	return lost
}

func (l loss) name(dir string) string {
	name := l.pkg.ForTest
	if name == "" {
		name = l.pkg.ID
	}
	if name != looseFiles || len(l.pkg.GoFiles) == 0 {
		return name
	}
	var files []string
	for _, file := range l.pkg.GoFiles {
		files = append(files, paths.Shorten(dir, file))
	}
	return strings.Join(files, ", ")
}

// describe gives the causes of failures, and then what they cost.
func (d Driver) describe(failures []load.Failure, lost []loss) (lines []string) {
	if len(failures) == 0 {
		return nil
	}
	return append(d.causes(failures), d.summarise(lost)...)
}

func (d Driver) causes(failures []load.Failure) (lines []string) {
	const mostPerPackage = 10
	if env, err := (load.Query{}).Environment(); err == nil {
		if err := load.CheckToolchain(env.GOVERSION); err != nil {
			return []string{err.Error()}
		}
	}
	seen := map[string]bool{}
	for _, f := range failures {
		for _, cause := range f.Errors[:min(len(f.Errors), mostPerPackage)] {
			if cause = strings.TrimPrefix(cause, d.Dir+string(filepath.Separator)); !seen[cause] {
				seen[cause], lines = true, append(lines, cause)
			}
		}
	}
	return lines
}

func (d Driver) summarise(lost []loss) (lines []string) {
	var whole, tests []string
	for _, l := range lost {
		if l.onlyTests {
			tests = append(tests, l.name(d.Dir))
		} else {
			whole = append(whole, l.name(d.Dir))
		}
	}
	tests = slices.DeleteFunc(tests, func(name string) bool { return slices.Contains(whole, name) })
	add := func(opening string, names []string) {
		if slices.Sort(names); len(names) > 0 {
			lines = append(lines, opening+strings.Join(slices.Compact(names), ", "))
		}
	}
	add("could not analyse ", whole)
	add("could not analyse the tests of ", tests)
	return lines
}
