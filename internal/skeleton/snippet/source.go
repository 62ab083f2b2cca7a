package snippet

import (
	"go/types"
	"testing"

	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// Source is Pass for a test of the skeleton. No other package differs between builds there.
func Source(t testing.TB, code string) *source.Package {
	t.Helper()
	return source.NewPackage(Pass(t, code), steadyImports{})
}

type steadyImports struct{}

func (steadyImports) Varies(types.Object) bool           { return false }
func (steadyImports) HasOtherBuilds(*types.Package) bool { return false }

// Unit returns the function or method with the given name.
func Unit(t testing.TB, pkg *source.Package, name string) *source.Unit {
	t.Helper()
	for _, unit := range pkg.Units {
		if unit.Func != nil && unit.Func.Name() == name {
			return unit
		}
	}
	t.Fatalf("no function is named %s", name)
	return nil
}

// Variable returns the one variable, field or parameter with the given name.
func Variable(t testing.TB, pkg *source.Package, name string) *types.Var {
	t.Helper()
	var found []*types.Var
	for _, obj := range pkg.Info.Defs {
		if v, ok := obj.(*types.Var); ok && v.Name() == name {
			found = append(found, v)
		}
	}
	if len(found) != 1 {
		t.Fatalf("%d variables are named %s", len(found), name)
	}
	return found[0]
}
