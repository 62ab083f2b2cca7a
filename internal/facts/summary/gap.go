package summary

import (
	"go/ast"
	"go/types"

	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// MeetsGap reports whether code that was left out may have a say in what a function does: the function, or one
// that it leads to, calls such code or shares a field or a variable with it. It may then refuse what seems to pass.
func (p *Package) MeetsGap(fn *types.Func) bool {
	switch {
	case !p.Source.IsPartial || fn.Pkg() == nil:
		return false
	case fn.Pkg() != p.Source.Types:
		return p.imports.ofObject(fn).MeetsGap
	case p.Source.Unit(fn) == nil:
		return p.Source.IsNamedInGap(fn)
	}
	return (*source.Memo(p.Source, p.findGapMeeters))[fn]
}

type gapMeeters map[*types.Func]bool

func (p *Package) findGapMeeters(pkg *source.Package) *gapMeeters {
	var meeting []*types.Func
	// A method of an interface stands for all that have its name.
	users, dispatchers := map[*types.Func][]*types.Func{}, map[string][]*types.Func{}
	for _, unit := range pkg.Units {
		if unit.Func == nil {
			continue
		}
		meets := false
		for n := range ast.Preorder(unit.Node) {
			name, _ := n.(*ast.Ident)
			switch used := pkg.Info.Uses[name].(type) {
			case *types.Var:
				meets = meets || (used.IsField() || used.Kind() == types.PackageVar) && pkg.IsNamedInGap(used)
			case *types.Func:
				if used = used.Origin(); pkg.Unit(used) != nil {
					users[used] = append(users[used], unit.Func)
				} else if isAbstract(used) {
					dispatchers[used.Name()] = append(dispatchers[used.Name()], unit.Func)
				} else {
					meets = meets || p.MeetsGap(used)
				}
			}
		}
		if meets {
			meeting = append(meeting, unit.Func)
		}
	}
	found := gapMeeters{}
	for meeting = append(meeting, pkg.Bodiless()...); len(meeting) > 0; meeting = meeting[1:] {
		if fn := meeting[0]; !found[fn] && (pkg.Unit(fn) != nil || pkg.IsNamedInGap(fn)) {
			if found[fn], meeting = true, append(meeting, users[fn]...); isMethod(fn) {
				meeting = append(meeting, dispatchers[fn.Name()]...)
			}
		}
	}
	return &found
}

func isAbstract(fn *types.Func) bool {
	return isMethod(fn) && types.IsInterface(fn.Signature().Recv().Type())
}

// exportGaps tells importers which of the functions that they can call have been left out.
func (p *Package) exportGaps() {
	for _, fn := range p.Source.Bodiless() {
		if fn.Exported() && p.MeetsGap(fn) {
			varies := isMethod(fn) && p.Source.Varies(fn, nil)
			p.pass.ExportObjectFact(fn, &objectFact{MeetsGap: true, Varies: varies})
		}
	}
}
