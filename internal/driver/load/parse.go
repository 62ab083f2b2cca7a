package load

import (
	"errors"
	"go/scanner"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"sync"

	"golang.org/x/tools/go/packages"

	"github.com/bitlint/bitlint/internal/skeleton/partial"
)

// sourcesOf returns the files to type-check: as the user wrote them if cgo has failed on them.
func sourcesOf(pkg *packages.Package) []string {
	if len(pkg.Errors) > 0 || len(pkg.CompiledGoFiles) < len(pkg.GoFiles) {
		return pkg.GoFiles
	}
	return pkg.CompiledGoFiles
}

// unlisted returns the files of a faulty package that the go command could not place, as for a bad constraint.
func unlisted(pkg *packages.Package) (names []string) {
	if len(pkg.Errors) == 0 || pkg.PkgPath == LooseFiles || strings.HasSuffix(pkg.Name, "_test") {
		return nil
	}
	entries, _ := os.ReadDir(pkg.Dir) // the go command has named the cause
	for _, entry := range entries {
		name := filepath.Join(pkg.Dir, entry.Name())
		isSource := strings.HasSuffix(name, ".go") && !strings.HasSuffix(name, "_test.go") && !strings.ContainsAny(entry.Name()[:1], "_.")
		if isSource && !entry.IsDir() && !slices.Contains(pkg.GoFiles, name) && !slices.Contains(pkg.IgnoredFiles, name) {
			names = append(names, name)
		}
	}
	return names
}

// parse returns all the files of a package, and what is wrong with them.
func (w *walk) parse(pkg *packages.Package) (files []*partial.File, messages []string) {
	names := sourcesOf(pkg)
	files = make([]*partial.File, len(names))
	errs := make([]error, len(names))
	var parsers sync.WaitGroup
	const mostOpen = 16
	slots := make(chan struct{}, mostOpen)
	for i, name := range names {
		slots <- struct{}{}
		parsers.Go(func() {
			defer func() { <-slots }()
			files[i], errs[i] = w.parseFile(name)
		})
	}
	parsers.Wait()
	for _, err := range errs {
		if list, ok := errors.AsType[scanner.ErrorList](err); ok {
			for _, e := range list {
				messages = append(messages, e.Error())
			}
		} else if err != nil {
			messages = append(messages, err.Error())
		}
	}
	for _, name := range unlisted(pkg) {
		content, _ := w.readFile(name) // it is left out either way
		files = append(files, partial.Unread(name, content))
	}
	return files, messages
}

func (w *walk) parseFile(name string) (*partial.File, error) {
	content, err := w.readFile(name)
	if err != nil {
		return partial.Unread(name, nil), err
	}
	file, err := partial.Parse(w.fset, name, content)
	if w.skipsRoots && file.Syntax != nil { // a held walk parses the same files without end
		runtime.AddCleanup(file.Syntax, w.fset.RemoveFile, w.fset.File(file.Syntax.FileStart))
	}
	return file, err
}
