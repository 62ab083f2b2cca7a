package arguments

import (
	"bytes"
	"encoding/json"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/bitlint/bitlint/internal/driver/load"
	"github.com/bitlint/bitlint/internal/files/paths"
)

// The go command passes over some code without a word. A user who did not ask for that is told.

// warnOfNestedModules names the modules that lie in a tree and that no batch holds.
func (s *Selection) warnOfNestedModules() {
	analysed := map[string]bool{}
	for _, batch := range s.Batches {
		for _, pkg := range batch.Roots {
			if pkg.Module != nil {
				analysed[paths.Physical(pkg.Module.Dir)] = true
			}
		}
	}
	for _, t := range s.listedTrees {
		modules, _ := paths.ModulesBelow(t.dir) // the go command has named a folder that it cannot read
		var names []string
		for _, module := range modules {
			if !analysed[paths.Physical(module)] && s.hasWantedCode(module) {
				names = append(names, strings.TrimSuffix(t.pattern, "...")+paths.Relative(t.dir, module)+"/...")
			}
		}
		if len(names) > 0 {
			s.Warnings = append(s.Warnings, t.pattern+" leaves out nested modules; to check them, add "+strings.Join(names, " "))
		}
	}
}

// hasWantedCode is false for a module that is excluded, or that only keeps a folder from the go command.
func (s *Selection) hasWantedCode(module string) (found bool) {
	_ = filepath.WalkDir(module, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || path == module:
		case entry.IsDir() && (paths.IsPassedOver(entry.Name()) || paths.IsModule(path)):
			return fs.SkipDir
		case !entry.IsDir() && strings.HasSuffix(path, ".go") && !s.excluded.Holds(path):
			found = true
			return fs.SkipAll
		}
		return nil
	})
	return found
}

// warnOfCgo names the files that a query would have listed too, had the go command found a C compiler.
func (s *Selection) warnOfCgo(query load.Query, patterns []string, listed []*packages.Package) {
	query.Patterns = patterns
	if os.Getenv("CGO_ENABLED") != "" || load.HasOtherDriver() {
		return
	}
	if env, err := query.Environment(); err != nil || env.Cgo != "0" {
		return
	}
	seen := map[string]bool{}
	for _, pkg := range listed {
		for _, name := range pkg.GoFiles {
			seen[name] = true
		}
	}
	var names []string
	here, _ := os.Getwd() // without it the names are absolute
	for _, name := range filesWithCgo(query) {
		if !seen[name] && !s.excluded.Holds(name) {
			names = append(names, paths.Shorten(here, name))
		}
	}
	if len(names) > 0 {
		const advice = "; set CC and CGO_ENABLED=1 to check them, or CGO_ENABLED=0 to accept that"
		s.Warnings = append(s.Warnings, "cgo is off for want of a C compiler, which leaves out "+strings.Join(names, ", ")+advice)
	}
}

// filesWithCgo lists the Go files of a query in a build with cgo. That needs no compiler.
func filesWithCgo(query load.Query) (names []string) {
	query.Env = append(slices.Clone(query.Env), "CGO_ENABLED=1")
	command := []string{"list", "-e", "-find", "-buildvcs=false", "-json=Dir,GoFiles,CgoFiles,TestGoFiles,XTestGoFiles"}
	if query.Tags != "" {
		command = append(command, "-tags="+query.Tags)
	}
	out, _ := query.Go(slices.Concat(command, []string{"--"}, query.Patterns)...) // the listing without cgo has met any fault
	for decoder := json.NewDecoder(bytes.NewReader(out)); ; {
		var pkg struct {
			Dir                                          string
			GoFiles, CgoFiles, TestGoFiles, XTestGoFiles []string
		}
		if decoder.Decode(&pkg) != nil {
			return names
		}
		own := slices.Concat(pkg.GoFiles, pkg.CgoFiles)
		if query.Tests {
			own = slices.Concat(own, pkg.TestGoFiles, pkg.XTestGoFiles)
		}
		for _, name := range own {
			names = append(names, filepath.Join(pkg.Dir, name))
		}
	}
}
