package arguments

import (
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/bitlint/bitlint/internal/driver/load"
)

// addExcluded adds files that the build of a query leaves out. listed holds the packages of their folders.
func (s *Selection) addExcluded(query load.Query, files []file, listed []*packages.Package) {
	search, err := newBuildSearch(query)
	if err != nil {
		s.fail(files, err)
		return
	}
	var order []build
	byBuild := map[build][]file{}
	var loose []file
	for _, f := range files {
		syntax, err := parse(f)
		if err != nil {
			s.fail([]file{f}, err)
			continue
		}
		// Such a file, as a tools.go, has nothing to check and often cannot be built.
		if onlyImports(syntax) {
			s.Notes = append(s.Notes, f.name+" is not part of this build, and has no code")
			continue
		}
		b, found := search.including(f, syntax)
		switch {
		case !found && importsC(syntax):
			s.fail([]file{f}, errors.New("it needs cgo, and CGO_ENABLED or its build constraints rule that out"))
		case !found || isOtherPackage(f, syntax, listed):
			loose = append(loose, f)
		default:
			if byBuild[b] == nil {
				order = append(order, b)
			}
			byBuild[b] = append(byBuild[b], f)
			s.Notes = append(s.Notes, fmt.Sprintf("%s is not part of this build; using %s", f.name, b))
		}
	}
	for _, b := range order {
		if left, _ := s.addBuild(b.applyTo(query), byBuild[b]); len(left) > 0 {
			s.fail(left, errors.New("build constraints exclude it; set -tags, GOOS or GOARCH"))
		}
	}
	s.addLoose(query, loose)
}

func parse(f file) (*ast.File, error) {
	const mode = parser.ParseComments | parser.SkipObjectResolution
	if f.unsaved != "" {
		return parser.ParseFile(token.NewFileSet(), f.name, f.unsaved, mode)
	}
	return parser.ParseFile(token.NewFileSet(), f.name, nil, mode)
}

func packageName(syntax *ast.File) string { return strings.TrimSuffix(syntax.Name.Name, "_test") }

// isOtherPackage reports whether the folder of a file holds a package of another name, as beside a generator.
func isOtherPackage(f file, syntax *ast.File, listed []*packages.Package) bool {
	return slices.ContainsFunc(listed, func(pkg *packages.Package) bool {
		return pkg.Dir == f.dir() && pkg.Name != "" && strings.TrimSuffix(pkg.Name, "_test") != packageName(syntax)
	})
}

func onlyImports(syntax *ast.File) bool {
	return !slices.ContainsFunc(syntax.Decls, func(decl ast.Decl) bool {
		general, ok := decl.(*ast.GenDecl)
		return !ok || general.Tok != token.IMPORT
	})
}

func importsC(syntax *ast.File) bool {
	return slices.ContainsFunc(syntax.Imports, func(spec *ast.ImportSpec) bool { return spec.Path.Value == `"C"` })
}

func declaresMain(syntax *ast.File) bool {
	return slices.ContainsFunc(syntax.Decls, func(decl ast.Decl) bool {
		function, ok := decl.(*ast.FuncDecl)
		return ok && function.Recv == nil && function.Name.Name == "main"
	})
}
