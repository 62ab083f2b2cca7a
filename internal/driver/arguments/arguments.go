// Package arguments turns the packages and files on a command line into packages to
// analyse. A file is analysed with its whole package, in a build that includes it.
package arguments

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/bitlint/bitlint/internal/driver/exclude"
	"github.com/bitlint/bitlint/internal/driver/load"
)

// A Request names packages and files, less those that are excluded.
type Request struct {
	load.Query
	Excluded exclude.List
}

// A Batch is packages that one run of the go command listed, and that are walked together.
type Batch struct {
	Query load.Query
	Roots []*packages.Package
	// Files holds the files that were named, by their package's name for them. It is nil if packages were named.
	Files    map[string]bool
	Excluded exclude.List
}

// Wants reports whether the findings in a file of the roots were asked for.
func (b Batch) Wants(file string) bool {
	return (b.Files == nil || b.Files[file]) && !b.Excluded.Holds(file)
}

// IsPartial reports whether the roots may have files that were not asked for.
func (b Batch) IsPartial() bool {
	hasExcluded := func(pkg *packages.Package) bool { return slices.ContainsFunc(pkg.GoFiles, b.Excluded.Holds) }
	return b.Files != nil || slices.ContainsFunc(b.Roots, hasExcluded)
}

// A Selection is what a command line names.
type Selection struct {
	Batches []Batch
	// Notes tell of files that needed another build, Warnings of code that the patterns pass over,
	// and Errors of what cannot be analysed.
	Notes, Warnings []string
	Errors          []error

	excluded exclude.List
	// listedTrees holds those in which the go command found packages.
	listedTrees []tree
}

// Select lists what the patterns of a request name. One that fails does not hold up the files.
func Select(request Request) Selection {
	s, query := Selection{excluded: request.Excluded}, request.Query
	var patterns []string
	var files []file
	seen := map[string]bool{}
	for _, pattern := range query.Patterns {
		// An import path may end in .go too.
		info, err := os.Stat(pattern)
		unsaved, isUnsaved := query.Overlay[pattern]
		_, noFolder := os.Stat(filepath.Dir(pattern))
		if isMistyped := !isUnsaved && err != nil && noFolder == nil && strings.HasSuffix(pattern, ".go"); isMistyped {
			s.Errors = append(s.Errors, err)
			continue
		}
		if isFile := isUnsaved || err == nil && !info.IsDir(); !isFile || !strings.HasSuffix(pattern, ".go") {
			patterns = append(patterns, pattern)
			continue
		}
		if path, err := filepath.Abs(pattern); err == nil && s.excluded.Holds(path) {
			s.Notes = append(s.Notes, pattern+" is excluded")
			continue
		}
		f, err := newFile(pattern, query.Tests)
		if f.unsaved = string(unsaved); err != nil {
			s.Errors = append(s.Errors, err)
		} else if !seen[f.path] {
			seen[f.path], files = true, append(files, f)
		}
	}
	if query.Patterns = patterns; len(patterns) > 0 {
		s.addPatterns(query)
	}
	s.addFiles(query, files)
	for i := range s.Batches {
		s.Batches[i].Excluded = s.excluded
	}
	s.warnOfNestedModules()
	return s
}

// A file is a Go file on the command line.
type file struct {
	// name is as it was typed, and path is absolute.
	name, path string
	// unsaved is the content, if that is not the one on disk.
	unsaved string
}

func newFile(name string, withTests bool) (file, error) {
	switch base := filepath.Base(name); {
	case strings.HasPrefix(base, "_") || strings.HasPrefix(base, "."):
		return file{}, fmt.Errorf("%s is not part of any build: the go command leaves out a file with such a name", name)
	case strings.HasSuffix(base, "_test.go") && !withTests:
		return file{}, fmt.Errorf("%s is not part of this build: -test=false leaves it out", name)
	}
	path, err := filepath.Abs(name)
	return file{name: name, path: path}, err
}

func (f file) dir() string { return filepath.Dir(f.path) }

// fail records that files cannot be analysed.
func (s *Selection) fail(files []file, cause error) {
	var names []string
	for _, f := range files {
		names = append(names, f.name)
	}
	s.Errors = append(s.Errors, fmt.Errorf("could not analyse %s: %w", strings.Join(names, ", "), cause))
}
