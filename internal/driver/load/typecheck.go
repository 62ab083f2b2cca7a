package load

import (
	"errors"
	"go/ast"
	"go/token"
	"go/types"
	"os"
	"slices"
	"strconv"
	"strings"
	"sync"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/packages"

	"github.com/bitlint/bitlint/internal/skeleton/partial"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// checked is the outcome of a type check.
type checked struct {
	// pass has no facts yet. It is nil if no file parses.
	pass   *analysis.Pass
	errors []string
	// flaws is nil unless the package, or one that it depends on, does not build.
	flaws partial.Flaws
	gaps  []source.Gap
	// onlyTests is set if the package would build without its tests.
	onlyTests bool
}

func (w *walk) typeCheck(n *node) (c checked) {
	var loaders sync.WaitGroup
	for _, imported := range n.imports {
		if imported.types.Load() == nil {
			loaders.Go(func() { w.typesOf(imported) })
		}
	}
	files, syntaxErrors := w.parse(n.pkg)
	loaders.Wait()
	// The errors of each stage bring on those of the next, so only the first are told.
	if c.errors = listingErrors(n.pkg); len(c.errors) == 0 {
		c.errors = syntaxErrors
	}
	pass := w.newPass(n.pkg, files)
	if len(pass.Files) == 0 && len(c.errors) > 0 {
		return c
	}
	config := types.Config{
		Importer: importer(func(path string) (*types.Package, error) { return w.importInto(n, path) }),
		Sizes:    n.pkg.TypesSizes, GoVersion: goVersionOf(n.pkg),
		Error: func(err error) {
			placed, _ := errors.AsType[types.Error](err) // go/types gives no other kind
			pass.TypeErrors = append(pass.TypeErrors, placed)
		},
	}
	pass.Pkg, _ = config.Check(n.pkg.PkgPath, w.fset, pass.Files, pass.TypesInfo) // TypeErrors has its error
	if c.pass = pass; len(c.errors) == 0 {
		c.errors = ownErrors(pass.TypeErrors)
	}
	if len(c.errors) > 0 || n.importsBroken() {
		var imported []partial.Flaws
		for _, m := range n.imports {
			imported = append(imported, m.flaws)
		}
		c.flaws, c.gaps = partial.Prune(pass, files, imported)
		c.onlyTests = w.buildsWithoutTests(n, c)
	}
	return c
}

func (w *walk) buildsWithoutTests(n *node, c checked) bool {
	isInCode := func(pos token.Pos) bool { return !strings.HasSuffix(w.fset.Position(pos).Filename, "_test.go") }
	for _, file := range c.pass.Files {
		for _, spec := range file.Imports {
			path, _ := strconv.Unquote(spec.Path.Value) // it has parsed
			if imported := w.nodes[n.pkg.Imports[path]]; imported != nil && imported.isBroken() && isInCode(spec.Pos()) {
				return false
			}
		}
	}
	blamesCode := func(err types.Error) bool { return isInCode(err.Pos) && !strings.HasPrefix(err.Msg, "\t") }
	hasGapInCode := slices.ContainsFunc(c.gaps, func(gap source.Gap) bool { return !gap.InTest })
	isPlaced := len(n.pkg.Errors) == 0 || len(c.gaps) > 0
	return isPlaced && !hasGapInCode && !slices.ContainsFunc(c.pass.TypeErrors, blamesCode)
}

func listingErrors(pkg *packages.Package) (errs []string) {
	for _, err := range pkg.Errors {
		if err.Pos == "" {
			errs = append(errs, err.Msg)
		} else {
			errs = append(errs, err.Error())
		}
	}
	return errs
}

// errFailed is the cause for an import that has errors of its own to tell.
var errFailed = errors.New("it does not build")

func ownErrors(all []types.Error) (errs []string) {
	for _, err := range all {
		if !strings.HasSuffix(err.Msg, "("+errFailed.Error()+")") {
			errs = append(errs, err.Error())
		}
	}
	return errs
}

func (w *walk) importInto(n *node, path string) (*types.Package, error) {
	imported := w.nodes[n.pkg.Imports[path]]
	switch loaded := w.typesOf(imported); {
	case loaded != nil:
		return loaded, nil
	case path == "C" && n.importsBroken(): // the go command has not run cgo for that reason
		return nil, errFailed
	case imported == nil:
		return nil, errors.New("the go command did not list it")
	case imported.hasNoTypes():
		return nil, errFailed
	}
	return nil, errors.New("it changed during the analysis")
}

// newPass returns one that has yet to be type-checked.
func (w *walk) newPass(pkg *packages.Package, files []*partial.File) *analysis.Pass {
	pass := &analysis.Pass{Fset: w.fset, OtherFiles: pkg.OtherFiles, IgnoredFiles: pkg.IgnoredFiles, TypesSizes: pkg.TypesSizes}
	size := 0
	for _, f := range files {
		if f.Syntax != nil {
			pass.Files, size = append(pass.Files, f.Syntax), size+len(f.Content)
		}
	}
	// Growing these maps is a good part of the cost, so they start at a typical size.
	pass.TypesInfo = &types.Info{
		Types:        make(map[ast.Expr]types.TypeAndValue, size/20),
		Defs:         make(map[*ast.Ident]types.Object, size/200),
		Uses:         make(map[*ast.Ident]types.Object, size/40),
		Implicits:    map[ast.Node]types.Object{},
		Instances:    map[*ast.Ident]types.Instance{},
		Selections:   make(map[*ast.SelectorExpr]*types.Selection, size/300),
		FileVersions: map[*ast.File]string{},
	}
	pass.ReadFile = func(name string) ([]byte, error) {
		if i := slices.IndexFunc(files, func(f *partial.File) bool { return f.Name == name }); i >= 0 {
			return files[i].Content, nil
		}
		if slices.Contains(pkg.OtherFiles, name) || slices.Contains(pkg.IgnoredFiles, name) {
			return w.readFile(name)
		}
		return nil, os.ErrNotExist
	}
	return pass
}

// failure returns nil for a package that builds.
func (c checked) failure(n *node) *Failure {
	if c.pass != nil && c.flaws == nil {
		return nil
	}
	return &Failure{Package: n.pkg, IsRoot: n.isRoot, Errors: c.errors, IsVisited: c.pass != nil, OnlyTests: c.onlyTests, Gaps: c.gaps}
}

type importer func(path string) (*types.Package, error)

func (f importer) Import(path string) (*types.Package, error) { return f(path) }
