package load

import (
	"bytes"
	"cmp"
	"encoding/json"
	"go/types"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
)

// go/packages asks the go command for the compiled files of every package, which doubles the time of a
// listing and matters only under cgo. So a build without faults is listed here, and any other by go/packages.

// A listing is what go list says of one package.
type listing struct {
	ImportPath, Name, Dir, ForTest string
	DepOnly                        bool
	Module                         *packages.Module
	Error                          *struct{}

	Imports   []string
	ImportMap map[string]string

	GoFiles, CgoFiles, CompiledGoFiles, IgnoredGoFiles, IgnoredOtherFiles []string
	CFiles, CXXFiles, MFiles, HFiles, FFiles, SFiles, SysoFiles           []string
	SwigFiles, SwigCXXFiles                                               []string
}

const listingFields = "ImportPath,Name,Dir,ForTest,DepOnly,Module,Error,Imports,ImportMap," +
	"GoFiles,CgoFiles,IgnoredGoFiles,IgnoredOtherFiles," +
	"CFiles,CXXFiles,MFiles,HFiles,FFiles,SFiles,SysoFiles,SwigFiles,SwigCXXFiles"

func (l *listing) path() string {
	path, _, _ := strings.Cut(l.ImportPath, " ")
	return path
}

func (l *listing) usesCgo() bool { return len(l.CgoFiles)+len(l.SwigFiles)+len(l.SwigCXXFiles) > 0 }

func (l *listing) files(lists ...[]string) []string {
	names := slices.Concat(lists...)
	for i, name := range names {
		if !filepath.IsAbs(name) {
			names[i] = filepath.Join(l.Dir, name)
		}
	}
	return names
}

// goList fails if the go command does, or finds fault with any package.
func goList(query Query, flags, patterns []string) (listings []*listing, ok bool) {
	command := []string{"list", "-e", "-buildvcs=false", "-pgo=off"}
	out, err := query.Go(slices.Concat(command, flags, []string{"--"}, patterns)...)
	if err != nil {
		return nil, false
	}
	for decoder := json.NewDecoder(bytes.NewReader(out)); decoder.More(); {
		l := new(listing)
		if decoder.Decode(l) != nil || l.Error != nil {
			return nil, false
		}
		listings = append(listings, l)
	}
	return listings, true
}

// listQuickly returns what go/packages would, or fails if the query is not a plain one.
func listQuickly(query Query, env Environment, flags []string) (named []*packages.Package, ok bool) {
	sizes := types.SizesFor(cmp.Or(env.Flag("compiler"), "gc"), env.GOARCH)
	isSpecial := func(pattern string) bool { return strings.Contains(pattern, "=") || strings.HasSuffix(pattern, ".go") }
	if sizes == nil || len(query.Overlay) > 0 || HasOtherDriver() || slices.ContainsFunc(query.Patterns, isSpecial) {
		return nil, false
	}
	modes := []string{"-deps", "-json=" + listingFields}
	if query.Tests {
		modes = append(modes, "-test")
	}
	listings, ok := goList(query, slices.Concat(modes, flags), query.Patterns)
	if !ok {
		return nil, false
	}
	byID := map[string]*packages.Package{}
	for _, l := range listings {
		byID[l.ImportPath] = l.asPackage(sizes)
		if !l.DepOnly {
			named = append(named, byID[l.ImportPath])
		}
	}
	for _, l := range listings {
		if !l.link(byID) {
			return nil, false
		}
	}
	return named, len(byID) == len(listings) && addCgoOutput(query, flags, listings, byID)
}

func (l *listing) asPackage(sizes types.Sizes) *packages.Package {
	pkg := &packages.Package{
		ID: l.ImportPath, PkgPath: l.path(), Name: l.Name, Dir: l.Dir, ForTest: l.ForTest, Module: l.Module,
		GoFiles: l.files(l.GoFiles, l.CgoFiles), IgnoredFiles: l.files(l.IgnoredGoFiles, l.IgnoredOtherFiles),
		OtherFiles: l.files(l.CFiles, l.CXXFiles, l.MFiles, l.HFiles, l.FFiles, l.SFiles,
			l.SwigFiles, l.SwigCXXFiles, l.SysoFiles),
		Imports: map[string]*packages.Package{}, TypesSizes: sizes,
	}
	if pkg.PkgPath != "unsafe" {
		pkg.CompiledGoFiles = l.files(l.GoFiles)
	}
	return pkg
}

// link fills in the imports of a listing's package, by the paths that its source spells.
func (l *listing) link(byID map[string]*packages.Package) (ok bool) {
	spelled := map[string]string{}
	for path, id := range l.ImportMap {
		spelled[id] = path
	}
	for _, id := range l.Imports {
		if id == "C" {
			continue
		}
		if byID[id] == nil {
			return false
		}
		byID[l.ImportPath].Imports[cmp.Or(spelled[id], id)] = byID[id]
	}
	return true
}

// addCgoOutput gives each package that uses cgo the files that cgo makes, and their imports.
func addCgoOutput(query Query, flags []string, listings []*listing, byID map[string]*packages.Package) (ok bool) {
	variants := map[string][]*listing{}
	for _, l := range listings {
		if l.usesCgo() {
			variants[l.path()] = append(variants[l.path()], l)
		}
	}
	if len(variants) == 0 {
		return true
	}
	modes := []string{"-compiled", "-json=ImportPath,Error,Imports,CompiledGoFiles"}
	outputs, ok := goList(query, slices.Concat(modes, flags), slices.Sorted(maps.Keys(variants)))
	if !ok || len(outputs) != len(variants) {
		return false
	}
	for _, output := range outputs {
		// cgo's files lie in the build cache, and the package's own are named from its folder.
		made := slices.DeleteFunc(output.CompiledGoFiles, func(name string) bool { return !filepath.IsAbs(name) })
		if len(made) == 0 || variants[output.ImportPath] == nil {
			return false
		}
		for _, l := range variants[output.ImportPath] {
			pkg := byID[l.ImportPath]
			pkg.CompiledGoFiles = append(pkg.CompiledGoFiles, made...)
			for _, path := range []string{"unsafe", "syscall", "runtime/cgo"} {
				if pkg.Imports[path] != nil || !slices.Contains(output.Imports, path) {
					continue
				}
				if pkg.Imports[path] = cmp.Or(byID[path+" ["+l.ForTest+".test]"], byID[path]); pkg.Imports[path] == nil {
					return false
				}
			}
		}
	}
	return true
}
