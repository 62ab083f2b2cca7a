package summary

import (
	"go/token"
	"go/types"
	"slices"
	"sync"

	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/facts/contract"
	"github.com/bitlint/bitlint/internal/facts/library"
)

// imports reads the facts of other packages. A driver may have none for some:
// Bazel's nogo has none for the standard library.
type imports struct {
	pass     *analysis.Pass
	objects  map[types.Object]*objectFact
	packages map[*types.Package]*packageFact
	// promises and contracts save looking up and parsing again.
	promises  map[*types.Func]*library.Promise
	contracts map[*types.Func]contract.Contract
	// areComplete reports whether every package that this one depends on was analysed.
	areComplete func() bool
}

func newImports(pass *analysis.Pass) *imports {
	in := &imports{
		pass: pass, objects: map[types.Object]*objectFact{}, packages: map[*types.Package]*packageFact{},
		promises: map[*types.Func]*library.Promise{}, contracts: map[*types.Func]contract.Contract{},
	}
	in.areComplete = sync.OnceValue(func() bool {
		return !slices.ContainsFunc(pass.Pkg.Imports(), func(pkg *types.Package) bool {
			if pkg == types.Unsafe || !hasExports(pkg) {
				return false
			}
			fact := in.ofPackage(pkg)
			return fact == nil || !fact.Complete
		})
	})
	return in
}

func hasExports(pkg *types.Package) bool {
	return slices.ContainsFunc(pkg.Scope().Names(), token.IsExported)
}

// ofObject returns an empty fact if there is none.
func (in *imports) ofObject(obj types.Object) *objectFact {
	fact, ok := in.objects[obj]
	if !ok {
		fact = new(objectFact)
		in.pass.ImportObjectFact(obj, fact)
		in.objects[obj] = fact
	}
	return fact
}

// ofPackage returns nil if the package was not analysed, and perhaps if it is imported only indirectly.
func (in *imports) ofPackage(pkg *types.Package) *packageFact {
	fact, ok := in.packages[pkg]
	if !ok {
		if fact = new(packageFact); !in.pass.ImportPackageFact(pkg, fact) {
			fact = nil
		}
		in.packages[pkg] = fact
	}
	return fact
}

// Varies implements source.Imports.
func (in *imports) Varies(obj types.Object) bool {
	fact := in.ofPackage(obj.Pkg())
	if _, isType := obj.(*types.TypeName); isType || isMethod(obj) {
		return in.ofObject(obj).Varies || fact == nil && !in.areComplete()
	}
	if fact == nil {
		return true
	}
	_, varies := slices.BinarySearch(fact.Varying, obj.Name())
	return varies
}

// HasOtherBuilds implements source.Imports. Drivers differ on indirect imports, so those always have.
func (in *imports) HasOtherBuilds(pkg *types.Package) bool {
	fact := in.ofPackage(pkg)
	return fact == nil || fact.HasOtherBuilds || !slices.Contains(in.pass.Pkg.Imports(), pkg)
}
