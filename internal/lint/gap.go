package lint

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/witness"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// restsOnGap reports whether a finding needs something to be absent that code which was left out may have:
// a test that stops the input, or another encoder that agrees with a decoder.
func (r *linter) restsOnGap(f kit.Finding) bool {
	if !r.summaries.Source.IsPartial || f.Witness == nil && f.Related == nil {
		return false
	}
	own := r.functionAround(f.Node)
	if own == nil {
		return false
	}
	if f.Witness != nil {
		startsNearGap := func(call witness.Call) bool { return r.isNearGap(call.Func) }
		return r.summaries.MeetsGap(own) || slices.ContainsFunc(f.Witness.Calls, startsNearGap)
	}
	other := r.functionAround(f.Related.Node)
	return other != nil && other != own && (r.summaries.MeetsGap(own) || r.summaries.MeetsGap(other))
}

func (r *linter) functionAround(n ast.Node) *types.Func {
	units := r.summaries.Source.Units
	if at := slices.IndexFunc(units, func(unit *source.Unit) bool { return view.Within(n, unit.Node) }); at >= 0 {
		return units[at].Func
	}
	return nil
}

// isNearGap takes the function in which a run starts. Unless anyone may call that, its callers may test the input or recover.
func (r *linter) isNearGap(fn *types.Func) bool {
	census := r.summaries.Census
	return r.summaries.MeetsGap(fn) || !census.IsEntry(fn) && census.IsReachedFromGap(fn)
}
