// Package layout reports the one part that breaks the pattern of the code around it.
package layout

import (
	_ "embed"
	"slices"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

//go:embed layout.md
var page string

// Check is the layout check.
var Check = &kit.Check{
	Page: kit.ReadPage(page), Severity: kit.Warning, Default: true,
	Rules: slices.Concat(slipSilences.Rules(), repeatSilences.Rules(), lossSilences.Rules()),
	File:  inspectLists, Function: inspectSeries, Arithmetic: inspect,
	Profile: kit.Profile{Title: "PartOutOfStep", Precision: kit.High, Tags: []string{"correctness"}},
}

func inspectSeries(c *kit.Pass) {
	inspectCuts(c)
	inspectGroups(c)
}

func inspect(c *kit.Pass, s view.Site) {
	switch {
	case s.Op == ir.Shr:
		inspectShift(c, s)
	case s.Op == ir.Shl:
		inspectLeftShift(c, s)
	case joins(s.Op) && !isJoinedFurther(c, s) && !c.FollowsMistake(s.Node):
		parts := partsOf(c, s)
		for _, reports := range [...]func(*kit.Pass, view.Site, []part) bool{
			inspectAssembly, inspectNames, inspectSwap, inspectHole,
		} {
			if reports(c, s, parts) {
				c.Blame(s.Node)
				return
			}
		}
	}
}
