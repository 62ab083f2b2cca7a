package standalone

import (
	"errors"
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/packages"

	"github.com/bitlint/bitlint/internal/driver/load"
	"github.com/bitlint/bitlint/internal/files/paths"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// describe gives the causes of failures, and then what they cost.
func (d Driver) describe(failures []load.Failure) (lines []string) {
	if len(failures) == 0 {
		return nil
	}
	return append(d.causes(failures), d.costs(failures)...)
}

// errorOf returns nil if there are no failures.
func (d Driver) errorOf(failures []load.Failure) error {
	if len(failures) == 0 {
		return nil
	}
	return errors.New(strings.Join(d.describe(failures), "\n"))
}

func (d Driver) causes(failures []load.Failure) (lines []string) {
	const mostPerPackage = 10
	if err := load.CheckToolchain(goVersion()); err != nil {
		return []string{err.Error()}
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

// goVersion is asked for once, since the server describes failures at every edit.
var goVersion = sync.OnceValue(func() string {
	env, _ := load.Query{}.Environment() // without a version there is nothing to compare
	return env.GOVERSION
})

// A loss is what failures cost a package that was asked for, together with its tests.
type loss struct {
	// reachesCode is set if more than the tests are affected, and isTotal if something was not analysed at all.
	reachesCode, isTotal bool
	hasErrors            bool
	gaps                 []source.Gap
}

func (l loss) add(f load.Failure) loss {
	isExternalTest := f.Package.ForTest != "" && f.Package.ForTest != f.Package.PkgPath
	l.reachesCode, l.isTotal = l.reachesCode || !isExternalTest && !f.OnlyTests, l.isTotal || !f.IsVisited
	l.hasErrors, l.gaps = l.hasErrors || len(f.Errors) > 0, append(l.gaps, f.Gaps...)
	return l
}

// costs names the packages that were asked for and do not build, and then says how much of each was checked.
func (d Driver) costs(failures []load.Failure) (lines []string) {
	losses, seen := map[string]loss{}, map[string]bool{}
	for _, f := range failures {
		// A package may be named twice: by a pattern, and by one of its files.
		if name := d.nameOf(f.Package); f.IsRoot && !seen[name+" "+f.Package.ID] {
			seen[name+" "+f.Package.ID], losses[name] = true, losses[name].add(f)
		}
	}
	var code, tests, inFull, importers, inPart []string
	for _, name := range slices.Sorted(maps.Keys(losses)) {
		l := losses[name]
		if l.reachesCode {
			code = append(code, name)
		} else {
			tests = append(tests, name)
		}
		switch {
		case len(l.gaps) > 0:
			inPart = append(inPart, fmt.Sprintf("checked %s in part; left out for those errors: %s", name, listGaps(l.gaps)))
		case l.isTotal:
		case l.hasErrors:
			inFull = append(inFull, name)
		default:
			importers = append(importers, name)
		}
	}
	add := func(format string, names []string) {
		if len(names) > 0 {
			lines = append(lines, fmt.Sprintf(format, strings.Join(names, ", ")))
		}
	}
	add("could not analyse %s", code)
	add("could not analyse the tests of %s", tests)
	lines = append(lines, inPart...)
	add("checked %s as written, since those errors leave no code out", inFull)
	add("checked %s with what does not build in the imports taken as unknown", importers)
	return lines
}

func listGaps(gaps []source.Gap) string {
	const mostNamed = 40
	var names []string
	for _, gap := range gaps[:min(len(gaps), mostNamed)] {
		names = append(names, gap.Name)
	}
	if more := len(gaps) - mostNamed; more > 0 {
		return fmt.Sprintf("%s and %d more", strings.Join(names, ", "), more)
	}
	return strings.Join(names, ", ")
}

func (d Driver) nameOf(pkg *packages.Package) string {
	name := pkg.ForTest
	if name == "" {
		name = pkg.ID
	}
	if name != load.LooseFiles || len(pkg.GoFiles) == 0 {
		return name
	}
	var files []string
	for _, file := range pkg.GoFiles {
		files = append(files, paths.Shorten(d.Dir, file))
	}
	return strings.Join(files, ", ")
}
