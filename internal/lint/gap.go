package lint

import (
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/witness"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// holdNearGaps holds back the findings of a unit that say that nothing stops some input, where code that was left out may.
func (r *linter) holdNearGaps(unit *source.Unit, findings []kit.Finding) {
	if !r.summaries.Source.IsPartial || unit.Func == nil {
		return
	}
	startsNearGap := func(call witness.Call) bool { return r.isNearGap(call.Func) }
	for i, f := range findings {
		restsOnGap := f.Check.Claim == kit.Witness && r.isNearGap(unit.Func)
		if f.Witness != nil {
			restsOnGap = r.summaries.MeetsGap(unit.Func) || slices.ContainsFunc(f.Witness.Calls, startsNearGap)
		}
		if restsOnGap && !isHeld(f) {
			findings[i].HeldBy = leftOut
		}
	}
}

// isNearGap takes the function in which a run starts. Unless anyone may call that, its callers may test the input or recover.
func (r *linter) isNearGap(fn *types.Func) bool {
	census := r.summaries.Census
	return r.summaries.MeetsGap(fn) || !census.IsEntry(fn) && census.IsReachedFromGap(fn)
}
