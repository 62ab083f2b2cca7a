// Package snippet turns a few lines of Go into an analysis pass. Only tests import it.
//
// The standard library comes as export data, without facts, so that a pass costs about a millisecond.
package snippet

import (
	"errors"
	"go/ast"
	"go/build"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/tools/go/analysis"
)

// module is the import path of the top folder.
const module = "m"

// Files holds the content of each file of the module "m", by its path with slashes.
type Files map[string]string

// Pass returns the pass of a package with one file. The code starts on line 1, and has no package clause.
func Pass(t testing.TB, code string) *analysis.Pass {
	t.Helper()
	return Passes(t, Files{"a.go": "package a; " + code})[0]
}

// Passes returns the passes of the top folder's package and of those in the module that it imports.
// Each comes after its imports, and sees the facts that they export.
func Passes(t testing.TB, files Files) []*analysis.Pass {
	t.Helper()
	dir := t.TempDir()
	for name, content := range files {
		name = filepath.Join(dir, name)
		if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o755), os.WriteFile(name, []byte(content), 0o644)); err != nil {
			t.Fatal(err)
		}
	}
	return Folder(t, dir)
}

// Folder is Passes for a folder that exists. Its own tests are part of its package.
func Folder(t testing.TB, dir string) []*analysis.Pass {
	t.Helper()
	p := &program{dir: dir}
	if _, err := p.Import(module); err != nil {
		t.Fatal(err)
	}
	return p.passes
}

// The standard library is read once for all tests, so they share its positions too.
var (
	fset        = token.NewFileSet()
	library     = importer.ForCompiler(fset, "gc", nil)
	libraryLock sync.Mutex
)

type program struct {
	dir    string
	passes []*analysis.Pass
	facts  Facts
}

// Import implements types.Importer.
func (p *program) Import(name string) (*types.Package, error) {
	folder, isOwn := strings.CutPrefix(name+"/", module+"/")
	if !isOwn {
		libraryLock.Lock()
		defer libraryLock.Unlock()
		return library.Import(name)
	}
	if i := slices.IndexFunc(p.passes, func(pass *analysis.Pass) bool { return pass.Pkg.Path() == name }); i >= 0 {
		return p.passes[i].Pkg, nil
	}
	pass, err := parse(filepath.Join(p.dir, folder))
	if err != nil {
		return nil, err
	}
	config := types.Config{Importer: p, Sizes: pass.TypesSizes}
	if pass.Pkg, err = config.Check(name, fset, pass.Files, pass.TypesInfo); err != nil {
		return nil, err
	}
	p.facts.Connect(pass)
	p.passes = append(p.passes, pass)
	return pass.Pkg, nil
}

// parse returns a pass that lacks its types and facts.
func parse(dir string) (*analysis.Pass, error) {
	listed, err := build.ImportDir(dir, 0)
	if err != nil {
		return nil, err
	}
	inDir := func(names ...[]string) (paths []string) {
		for _, name := range slices.Concat(names...) {
			paths = append(paths, filepath.Join(dir, name))
		}
		return paths
	}
	pass := &analysis.Pass{
		Fset: fset, TypesSizes: types.SizesFor("gc", build.Default.GOARCH), ReadFile: os.ReadFile,
		OtherFiles: inDir(listed.SFiles), IgnoredFiles: inDir(listed.IgnoredGoFiles, listed.IgnoredOtherFiles),
		TypesInfo: &types.Info{
			Types: map[ast.Expr]types.TypeAndValue{}, Instances: map[*ast.Ident]types.Instance{},
			Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}, Implicits: map[ast.Node]types.Object{},
			Selections: map[*ast.SelectorExpr]*types.Selection{}, Scopes: map[ast.Node]*types.Scope{},
			FileVersions: map[*ast.File]string{},
		},
	}
	for _, name := range inDir(listed.GoFiles, listed.TestGoFiles) {
		file, err := parser.ParseFile(fset, name, nil, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		pass.Files = append(pass.Files, file)
	}
	return pass, nil
}
