package format

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/facts/library"
	"github.com/bitlint/bitlint/internal/skeleton/sketch"
)

// FactType returns a value of the type of fact that carries helpers between packages.
func FactType() analysis.Fact { return new(fact) }

// A fact is the sketch of a small exported function that moves bits.
type fact struct{ Helper *sketch.Func }

func (*fact) AFact() {}

func (*fact) String() string { return "helper" }

// largestExported keeps facts small. It counts the nodes of a sketch, with those of what it calls.
const largestExported = 150

// Export publishes the helpers of the package.
func (p *Package) Export() {
	pkg := p.summaries.Source
	if pkg.Types.Name() == "main" {
		return
	}
	for _, unit := range pkg.Units {
		fn := unit.Func
		if fn == nil || !fn.Exported() || unit.File.Test || !carriesNumbers(fn) || p.outlineOf(unit).size > 2*largestExported {
			continue
		}
		isListed := library.TransferOf(sketch.QualifiedName(fn)).Action != library.NoAction
		p.summaries.Guard(unit, func() {
			if !isListed && p.movesBits(unit) && p.detached(fn) != nil {
				p.pass.ExportObjectFact(fn, &fact{p.detached(fn)})
			}
		})
	}
}

// detached returns a sketch that needs nothing of its package, or nil if there is no small one that knows all that it calls.
func (p *Package) detached(fn *types.Func) *sketch.Func {
	helper, isKnown := p.helpers[fn]
	if isKnown || fn.Pkg() == nil {
		return helper
	}
	p.helpers[fn] = nil
	pkg := p.summaries.Source
	if unit := pkg.Unit(fn); unit != nil && p.outlineOf(unit).size <= 2*largestExported && !pkg.Varies(fn, nil) {
		helper = p.sketch(unit).Detach(p.detachedCallee)
	} else if imported := new(fact); fn.Pkg() != pkg.Types && p.pass.ImportObjectFact(fn, imported) {
		helper = imported.Helper
	}
	if helper != nil && helper.Size <= largestExported && !isOpaque(helper.Body) {
		p.helpers[fn] = helper
	}
	return p.helpers[fn]
}

func (p *Package) detachedCallee(fn *types.Func) *sketch.Func {
	if fn.Pkg() == nil || library.TransferOf(sketch.QualifiedName(fn)).Action != library.NoAction {
		return nil
	}
	return p.detached(fn)
}

// isOpaque reports whether code gets a number from a call that is not followed, or from a table.
func isOpaque(n *sketch.Node) bool {
	isFollowed := n.Callee != nil || library.TransferOf(n.Name).Action != library.NoAction
	isUnknownCall := n.Op == sketch.Unknown || n.Op == sketch.Call && !isFollowed
	isTable := n.Op == sketch.Index && n.Args[0].Op == sketch.Global
	return isTable || isUnknownCall && n.Type.Kind == sketch.Integer || n.Op != sketch.Stop && slices.ContainsFunc(n.Args, isOpaque)
}
