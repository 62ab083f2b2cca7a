// Package source indexes a type-checked package: its files and their build
// constraints, its declarations, and which of them differ between builds.
package source

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"sort"
	"strings"
	"sync"

	"golang.org/x/tools/go/analysis"
)

// A Package is the index of one package. It is not safe for concurrent use.
type Package struct {
	Fset  *token.FileSet
	Types *types.Package
	Info  *types.Info
	Files []*File
	// Units holds the functions and variable initialisers, in source order.
	Units []*Unit
	// WordSize is the width of int in this build.
	WordSize int
	// UsesUnsafe is set if the package may view memory as two types.
	UsesUnsafe bool
	// IsPartial is set if the package, or one that it depends on, builds only in part.
	IsPartial bool

	pass        *analysis.Pass
	imports     Imports
	unseen      func() unseen
	gaps        []Gap
	namedInGaps map[string]bool // false if only tests name it
	bodiless    []*types.Func
	byPosition  []*File
	funcs       map[*types.Func]*Unit
	names       map[types.Object]*ast.Ident
	definitions map[types.Object]ast.Expr
	scopes      map[types.Object]scope
	arrays      map[*types.Array]ast.Expr
	tables      map[*types.Var]*Table
	memos       sync.Map
}

// A Unit is code that is analysed on its own: a function with a body, or the
// initialiser of package-level variables.
type Unit struct {
	File *File
	// Node is an *ast.FuncDecl or an *ast.ValueSpec.
	Node ast.Node
	// Func is nil for an initialiser.
	Func *types.Func
}

// Name names the unit in a message.
func (u *Unit) Name() string {
	if spec, ok := u.Node.(*ast.ValueSpec); ok {
		return "the initialiser of " + spec.Names[0].Name
	}
	return u.Func.FullName()
}

// Imports tells what differs between the builds of other packages. Where it does not know, all does.
type Imports interface {
	Varies(obj types.Object) bool
	HasOtherBuilds(pkg *types.Package) bool
}

// NewPackage indexes the package of pass.
func NewPackage(pass *analysis.Pass, imports Imports) *Package {
	p := &Package{
		Fset: pass.Fset, Types: pass.Pkg, Info: pass.TypesInfo,
		WordSize:    8 * int(pass.TypesSizes.Sizeof(types.Typ[types.Int])),
		UsesUnsafe:  slices.Contains(pass.Pkg.Imports(), types.Unsafe),
		pass:        pass,
		imports:     imports,
		funcs:       map[*types.Func]*Unit{},
		names:       map[types.Object]*ast.Ident{},
		definitions: map[types.Object]ast.Expr{},
		scopes:      map[types.Object]scope{},
	}
	p.readGaps()
	p.unseen = sync.OnceValue(p.findUnseen)
	for _, syntax := range pass.Files {
		file := newFile(pass, syntax)
		p.Files = append(p.Files, file)
		for _, decl := range syntax.Decls {
			p.index(file, decl)
		}
	}
	p.byPosition = slices.Clone(p.Files)
	slices.SortFunc(p.byPosition, func(a, b *File) int { return int(a.Syntax.FileStart - b.Syntax.FileStart) })
	return p
}

func (p *Package) index(file *File, decl ast.Decl) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		fn, ok := p.Info.Defs[decl.Name].(*types.Func)
		if !ok {
			return
		}
		p.names[fn] = decl.Name
		// cgo's stubs have bodies, but C writes their results behind Go's back.
		if decl.Body != nil && !hasDirective(decl.Doc, "//go:cgo_unsafe_args") {
			p.funcs[fn] = &Unit{file, decl, fn}
			p.Units = append(p.Units, p.funcs[fn])
		} else {
			p.bodiless = append(p.bodiless, fn)
		}
	case *ast.GenDecl:
		p.Declare(decl)
		if decl.Tok != token.VAR {
			return
		}
		for _, spec := range decl.Specs {
			spec := spec.(*ast.ValueSpec)
			for i, name := range spec.Names {
				p.names[p.Info.Defs[name]] = name
				if spec.Type == nil {
					p.definitions[p.Info.Defs[name]] = spec.Values[min(i, len(spec.Values)-1)]
				}
			}
			if len(spec.Values) > 0 {
				p.Units = append(p.Units, &Unit{File: file, Node: spec})
			}
		}
	}
}

func hasDirective(doc *ast.CommentGroup, text string) bool {
	return doc != nil && slices.ContainsFunc(doc.List, func(c *ast.Comment) bool { return strings.TrimSpace(c.Text) == text })
}

// Declare records how the constants and types of decl are defined. One that
// is local to a function counts as differing between builds until it is declared.
func (p *Package) Declare(decl *ast.GenDecl) {
	var values []ast.Expr
	for _, spec := range decl.Specs {
		switch spec := spec.(type) {
		case *ast.TypeSpec:
			p.definitions[p.Info.Defs[spec.Name]] = spec.Type
		case *ast.ValueSpec:
			if decl.Tok != token.CONST {
				return
			}
			if len(spec.Values) > 0 {
				values = spec.Values
			}
			for i, name := range spec.Names[:min(len(spec.Names), len(values))] {
				p.definitions[p.Info.Defs[name]] = values[i]
			}
		}
	}
}

// Definition returns the expression that defines a constant or a type of this
// package, or gives a variable its type, or nil.
func (p *Package) Definition(obj types.Object) ast.Expr { return p.definitions[obj] }

// Unit returns the body of a function of this package, or nil.
func (p *Package) Unit(fn *types.Func) *Unit { return p.funcs[fn] }

// Bodiless returns the functions that are declared, and are no Unit.
func (p *Package) Bodiless() []*types.Func { return p.bodiless }

// Name returns the identifier that declares a package-level function or variable.
func (p *Package) Name(obj types.Object) *ast.Ident { return p.names[obj] }

// FileAt returns the file that holds pos, or nil.
func (p *Package) FileAt(pos token.Pos) *File {
	i := sort.Search(len(p.byPosition), func(i int) bool { return p.byPosition[i].Syntax.FileEnd >= pos })
	if i == len(p.byPosition) || p.byPosition[i].Syntax.FileStart > pos {
		return nil
	}
	return p.byPosition[i]
}

// FileNamed returns the file that the user knows by a path, or nil.
func (p *Package) FileNamed(path string) *File {
	for _, file := range p.Files {
		if p.Fset.PositionFor(file.Syntax.Package, file.Cgo).Filename == path {
			return file
		}
	}
	return nil
}

// IsConstant reports whether e is a constant expression.
func (p *Package) IsConstant(e ast.Expr) bool { return p.Info.Types[e].Value != nil }

// Number returns the bit pattern of e, if it is an integer constant that fits 64 bits.
func (p *Package) Number(e ast.Expr) (uint64, bool) {
	if value := p.Info.Types[e].Value; value != nil {
		return Pattern(value)
	}
	return 0, false
}

// Conversion returns the operand of e if e is a conversion.
func (p *Package) Conversion(e ast.Node) (operand ast.Expr, ok bool) {
	call, ok := e.(*ast.CallExpr)
	if !ok || len(call.Args) != 1 || !p.Info.Types[call.Fun].IsType() {
		return nil, false
	}
	return call.Args[0], true
}

// Named returns the object that e names, with or without a package, or nil.
func (p *Package) Named(e ast.Expr) types.Object {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return p.Info.Uses[e]
	case *ast.SelectorExpr:
		return p.Info.Uses[e.Sel]
	}
	return nil
}

// Mentions reports whether some code uses the name of an object.
func (p *Package) Mentions(code ast.Node, obj types.Object) bool {
	for n := range ast.Preorder(code) {
		if name, ok := n.(*ast.Ident); ok && p.Info.Uses[name] == obj {
			return true
		}
	}
	return false
}
