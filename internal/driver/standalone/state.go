package standalone

import (
	"bytes"
	"cmp"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/bitlint/bitlint/internal/driver/cache"
	"github.com/bitlint/bitlint/internal/files/paths"
)

// noteInputs finds what a listing and the imports depend on, and a user edits.
func (l *Live) noteInputs() {
	l.folders, l.settings = map[string]string{}, []string{l.env.GOWORK}
	for pkg := range packages.Postorder(l.batch.Roots) {
		isFixed := paths.Within(l.env.GOROOT, pkg.Dir) || paths.Within(l.env.GOMODCACHE, pkg.Dir)
		if isFixed && pkg != l.root() {
			continue
		}
		dir := cmp.Or(pkg.Dir, l.placeOfMissing(pkg))
		if l.folders[paths.Physical(dir)] = dir; pkg.Module != nil && !slices.Contains(l.settings, pkg.Module.GoMod) {
			l.settings = append(l.settings, pkg.Module.GoMod)
		}
	}
	for dir, below := l.root().Dir, ""; dir != below; dir, below = filepath.Dir(dir), dir {
		for _, name := range [...]string{"go.mod", "go.sum", "go.work", "vendor/modules.txt"} {
			l.settings = append(l.settings, filepath.Join(dir, name))
		}
	}
}

// placeOfMissing returns where the user would write a package of the module that is imported and not there yet, or "".
func (l *Live) placeOfMissing(pkg *packages.Package) string {
	if module := l.root().Module; module != nil {
		if below, ok := strings.CutPrefix(pkg.ID, module.Path+"/"); ok {
			return filepath.Join(module.Dir, below)
		}
	}
	return ""
}

// respell names unsaved files as the listing does, which may reach their folder by another link.
func (l *Live) respell(overlay map[string][]byte) map[string][]byte {
	respelled := maps.Clone(overlay)
	for name, content := range overlay {
		if dir, ok := l.folders[paths.Physical(filepath.Dir(name))]; ok {
			if listed := filepath.Join(dir, filepath.Base(name)); overlay[listed] == nil {
				respelled[listed] = content
			}
		}
	}
	return respelled
}

// state stands for those inputs. Editors need not tell of changes on disk, so it looks.
func (l *Live) state(overlay map[string][]byte) cache.Digest {
	var parts []string
	for _, name := range l.settings {
		parts = append(parts, stampOf(name))
	}
	for _, folder := range slices.Sorted(maps.Values(l.folders)) {
		for _, name := range filesIn(folder, overlay) {
			content, isUnsaved := overlay[name]
			switch {
			case slices.Contains(l.root().GoFiles, name):
				parts = append(parts, name, headerOf(contentOf(name, overlay)))
			case isTest(name) && (!l.batch.Query.Tests || folder != l.root().Dir):
				parts = append(parts, name)
			case isUnsaved:
				parts = append(parts, name, string(content))
			default:
				parts = append(parts, name, stampOf(name))
			}
		}
	}
	return cache.Digest{}.With(parts...)
}

// Contents stands for the text of the package's own files. While it and the listing hold, so does an outcome.
func (l *Live) Contents(overlay map[string][]byte) cache.Digest {
	var parts []string
	overlay = l.respell(overlay)
	for _, name := range l.root().GoFiles {
		parts = append(parts, string(contentOf(name, overlay)))
	}
	return cache.Digest{}.With(parts...)
}

func contentOf(name string, overlay map[string][]byte) []byte {
	content, ok := overlay[name]
	if !ok {
		content, _ = os.ReadFile(name) // the analysis names the cause
	}
	return content
}

func stampOf(name string) string {
	info, err := os.Stat(name)
	if err != nil {
		return ""
	}
	return fmt.Sprint(info.Size(), info.ModTime().UnixNano())
}

// sourceKinds are those that the go command lists. Editors keep files of other kinds beside them.
var sourceKinds = strings.Fields(".go .s .S .sx .c .cc .cpp .cxx .m .h .hh .hpp .hxx .f .F .for .f90 .swig .swigcxx .syso")

func filesIn(folder string, overlay map[string][]byte) (names []string) {
	entries, _ := os.ReadDir(folder) // a folder that is gone has no files
	for _, entry := range entries {
		names = append(names, filepath.Join(folder, entry.Name()))
	}
	names = slices.DeleteFunc(slices.AppendSeq(names, maps.Keys(overlay)), func(name string) bool {
		return filepath.Dir(name) != folder || !slices.Contains(sourceKinds, filepath.Ext(name))
	})
	slices.Sort(names)
	return slices.Compact(names)
}

// headerOf returns the part of a Go file that the go command reads to list it: all of it under cgo.
func headerOf(content []byte) string {
	fset := token.NewFileSet()
	syntax, err := parser.ParseFile(fset, "", content, parser.ImportsOnly|parser.SkipObjectResolution)
	importsC := func(spec *ast.ImportSpec) bool { return spec.Path.Value == `"C"` }
	if err != nil || slices.ContainsFunc(syntax.Imports, importsC) {
		return string(content)
	}
	return string(content[:fset.File(syntax.FileStart).Offset(syntax.End())])
}

// changingTheListing leaves out the files that the go command may as well read from disk, which is faster.
// It refuses any in the module cache.
func changingTheListing(overlay map[string][]byte, moduleCache string) map[string][]byte {
	changing := maps.Clone(overlay)
	maps.DeleteFunc(changing, func(name string, content []byte) bool {
		saved, err := os.ReadFile(name)
		isSame := err == nil && (bytes.Equal(saved, content) || headerOf(saved) == headerOf(content))
		return isSame || paths.Within(moduleCache, name)
	})
	return changing
}
