package load

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/scanner"
	"go/types"
	"os"
	"runtime"
	"slices"
	"sync"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/packages"
)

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

// typeCheck returns either a pass without facts, or errors.
func (w *walk) typeCheck(n *node) (pass *analysis.Pass, errs []string) {
	pkg := n.pkg
	var loaders sync.WaitGroup
	for _, imported := range n.imports {
		if imported.types.Load() == nil {
			loaders.Go(func() { w.typesOf(imported) })
		}
	}
	files, contents, size, errs := w.parse(pkg.CompiledGoFiles)
	if loaders.Wait(); len(errs) > 0 {
		return nil, errs
	}
	config := types.Config{
		Importer: importer(func(path string) (*types.Package, error) {
			imported := w.nodes[pkg.Imports[path]]
			if imported == nil {
				return nil, errors.New("the go command did not list it")
			}
			if loaded := w.typesOf(imported); loaded != nil {
				return loaded, nil
			}
			return nil, errors.New("it changed during the analysis")
		}),
		Sizes: pkg.TypesSizes, GoVersion: goVersionOf(pkg),
		Error: func(err error) { errs = append(errs, err.Error()) },
	}
	// Growing these maps is a good part of the cost, so they start at a typical size.
	info := &types.Info{
		Types:        make(map[ast.Expr]types.TypeAndValue, size/20),
		Defs:         make(map[*ast.Ident]types.Object, size/200),
		Uses:         make(map[*ast.Ident]types.Object, size/40),
		Implicits:    map[ast.Node]types.Object{},
		Instances:    map[*ast.Ident]types.Instance{},
		Selections:   make(map[*ast.SelectorExpr]*types.Selection, size/300),
		FileVersions: map[*ast.File]string{},
	}
	checked, _ := config.Check(pkg.PkgPath, w.fset, files, info) // errs has its error
	if len(errs) > 0 {
		return nil, errs
	}
	return &analysis.Pass{
		Fset: w.fset, Files: files, OtherFiles: pkg.OtherFiles, IgnoredFiles: pkg.IgnoredFiles,
		Pkg: checked, TypesInfo: info, TypesSizes: pkg.TypesSizes,
		ReadFile: func(name string) ([]byte, error) {
			if i := slices.Index(pkg.CompiledGoFiles, name); i >= 0 {
				return contents[i], nil
			}
			if slices.Contains(pkg.OtherFiles, name) || slices.Contains(pkg.IgnoredFiles, name) {
				return w.readFile(name)
			}
			return nil, os.ErrNotExist
		},
	}, nil
}

func (w *walk) parse(names []string) (files []*ast.File, contents [][]byte, size int, messages []string) {
	files, contents = make([]*ast.File, len(names)), make([][]byte, len(names))
	errs := make([]error, len(names))
	var parsers sync.WaitGroup
	const mostOpen = 16
	slots := make(chan struct{}, mostOpen)
	for i, name := range names {
		slots <- struct{}{}
		parsers.Go(func() {
			defer func() { <-slots }()
			if contents[i], errs[i] = w.readFile(name); errs[i] == nil {
				files[i], errs[i] = parser.ParseFile(w.fset, name, contents[i],
					parser.ParseComments|parser.SkipObjectResolution)
				if w.skipsRoots { // a held walk parses the same files without end
					runtime.AddCleanup(files[i], w.fset.RemoveFile, w.fset.File(files[i].FileStart))
				}
			}
		})
	}
	parsers.Wait()
	for i, err := range errs {
		size += len(contents[i])
		if list, ok := errors.AsType[scanner.ErrorList](err); ok {
			for _, e := range list {
				messages = append(messages, e.Error())
			}
		} else if err != nil {
			messages = append(messages, fmt.Sprint(err))
		}
	}
	return files, contents, size, messages
}

type importer func(path string) (*types.Package, error)

func (f importer) Import(path string) (*types.Package, error) { return f(path) }
