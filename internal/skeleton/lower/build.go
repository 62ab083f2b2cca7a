// Package lower builds go/ssa for one function at a time and reduces it to its
// skeleton.
//
// Beyond go/ssa, equal computations share one node, a read of memory is the
// value last read or stored there while nothing can have changed it, calls
// that never return end their block, and constants know whether they depend
// on the build.
package lower

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// Callees tells how calls affect the code around them.
type Callees interface {
	// NoReturn reports whether fn never returns in the builds that include file.
	NoReturn(fn *types.Func, file *source.File) bool
	// Pure reports whether fn neither writes memory nor synchronises, in any build.
	Pure(fn *types.Func) bool
	// Tells reports whether a call teaches something, though it has no integer or boolean result.
	Tells(fn *types.Func) bool
}

// A Depth says how much a skeleton holds. Each holds all that the one before does.
type Depth uint8

// The depths.
const (
	// Plain holds what is so in every build.
	Plain Depth = iota
	// Measured speaks of this build. Slices, strings and errors have facts, and a call forgets only what it may write.
	Measured
	// Whole takes the census for all the code there is, and lists what is read from and written to shared variables.
	Whole
	// Related also says where paired fields are read and written.
	Related
)

// A Builder makes the Funcs of one package.
type Builder struct {
	Package *source.Package
	Callees Callees
	// Census may be nil for Plain skeletons.
	Census *census.Census
	Depth  Depth
	// ShowAll adds a Show step for every expression that has facts.
	ShowAll bool

	initializers map[ast.Expr]*types.Initializer
	fieldIndexes map[*types.Struct]map[*types.Var]int
}

// Limits on the branches of a unit: each if, loop, case, && and || counts one.
const (
	// manyBranches is where go/ssa's lifting starts to be slow.
	manyBranches = 1000
	// MostBranches is where the rest of go/ssa does.
	MostBranches = 50_000
)

// Build returns the skeleton of a unit, with its closures, or nil if it has
// more than MostBranches.
func (b *Builder) Build(unit *source.Unit) *ir.Func {
	shared := &family{Builder: b, file: unit.File, syntax: scan(b, unit)}
	if shared.syntax.branches > MostBranches {
		return nil
	}
	mode := ssa.BareInits
	if shared.ownLifting = shared.syntax.branches > manyBranches; shared.ownLifting {
		mode |= ssa.NaiveForm
	}
	// Only a DebugRef links a conversion between type sets to its syntax.
	if b.ShowAll || unit.Func != nil && isGeneric(unit.Func.Signature()) {
		mode |= ssa.GlobalDebug
	}
	f := shared.lower(b.buildSSA(unit, shared.syntax, mode), nil)
	f.TypeParams = shared.typeParams.choices
	return f
}

// buildSSA makes a program that holds only the unit and bodiless stand-ins for
// the package-level names that it mentions. That is far cheaper than a whole
// package with its imports, and it is garbage as soon as it is lowered.
func (b *Builder) buildSSA(unit *source.Unit, found *syntax, mode ssa.BuilderMode) *ssa.Function {
	pkg := b.Package
	program := ssa.NewProgram(pkg.Fset, mode)
	file := &ast.File{}
	info := *pkg.Info
	info.FileVersions = map[*ast.File]string{file: pkg.Info.FileVersions[unit.File.Syntax]}
	info.InitOrder = nil
	if len(found.lengths) > 0 {
		info.Uses = withLengthsUnfolded(&info, unit, found.lengths)
	}

	var declared []*ast.Ident
	switch node := unit.Node.(type) {
	case *ast.FuncDecl:
		file.Decls, declared = []ast.Decl{node}, []*ast.Ident{node.Name}
	case *ast.ValueSpec:
		file.Decls, declared = []ast.Decl{&ast.GenDecl{Tok: token.VAR, Specs: []ast.Spec{node}}}, node.Names
		info.InitOrder = b.initOrder(node)
	}

	imports := map[*types.Package]*ast.File{}
	importInfo := &types.Info{Defs: map[*ast.Ident]types.Object{}}
	for _, obj := range found.mentioned {
		if obj.Pkg() == pkg.Types {
			if name := pkg.Name(obj); !slices.Contains(declared, name) {
				file.Decls = append(file.Decls, standIn(obj, name))
			}
			continue
		}
		if imports[obj.Pkg()] == nil {
			imports[obj.Pkg()] = &ast.File{}
		}
		name := ast.NewIdent(obj.Name())
		importInfo.Defs[name] = obj
		imports[obj.Pkg()].Decls = append(imports[obj.Pkg()].Decls, standIn(obj, name))
	}
	for imported, standIns := range imports {
		program.CreatePackage(imported, []*ast.File{standIns}, importInfo, false)
	}
	built := program.CreatePackage(pkg.Types, []*ast.File{file}, &info, false)
	built.Build()
	if unit.Func == nil {
		return built.Func("init")
	}
	return program.FuncValue(unit.Func)
}

// UnfoldedLength is a built-in function that go/ssa calls as it is, and that no array can be passed to.
const UnfoldedLength = "real"

// withLengthsUnfolded returns the unit's uses, with UnfoldedLength in place of some calls of len and cap.
// go/ssa makes a constant of len(f()), and then converts it without truncating.
func withLengthsUnfolded(info *types.Info, unit *source.Unit, lengths []*ast.Ident) map[*ast.Ident]types.Object {
	uses := map[*ast.Ident]types.Object{}
	for n := range ast.Preorder(unit.Node) {
		if name, ok := n.(*ast.Ident); ok && info.Uses[name] != nil {
			uses[name] = info.Uses[name]
		}
	}
	for _, name := range lengths {
		uses[name] = types.Universe.Lookup(UnfoldedLength)
	}
	return uses
}

func isGeneric(sig *types.Signature) bool {
	return sig.TypeParams().Len() > 0 || sig.RecvTypeParams().Len() > 0
}

func standIn(obj types.Object, name *ast.Ident) ast.Decl {
	if _, ok := obj.(*types.Func); ok {
		return &ast.FuncDecl{Name: name}
	}
	return &ast.GenDecl{Tok: token.VAR, Specs: []ast.Spec{&ast.ValueSpec{Names: []*ast.Ident{name}}}}
}

func (b *Builder) initOrder(spec *ast.ValueSpec) []*types.Initializer {
	if b.initializers == nil {
		b.initializers = map[ast.Expr]*types.Initializer{}
		for _, initializer := range b.Package.Info.InitOrder {
			b.initializers[initializer.Rhs] = initializer
		}
	}
	var order []*types.Initializer
	for _, value := range spec.Values {
		if initializer := b.initializers[value]; initializer != nil {
			order = append(order, initializer)
		}
	}
	return order
}
