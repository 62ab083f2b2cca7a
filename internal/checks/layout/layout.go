// Package layout reports the one part that breaks the pattern of the code around it.
package layout

import (
	_ "embed"
	"go/ast"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/format"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/diagram"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

//go:embed layout.md
var page string

// Check is the layout check.
var Check = &kit.Check{
	Page: kit.ReadPage(page), Severity: kit.Warning, Default: true,
	Rules: slices.Concat(
		slipSilences.Rules(), repeatSilences.Rules(), lossSilences.Rules(),
		pairSilences.Rules(), shareSilences.Rules(), misfitSilences.Rules(),
	),
	File: inspectFile, Function: inspectSeries, Arithmetic: inspect,
	Profile: kit.Profile{Title: "PartOutOfStep", Precision: kit.High, Tags: []string{"correctness"}},
}

func inspectFile(c *kit.Pass, pkg *source.Package, file *source.File) {
	inspectLists(c, pkg, file)
	if file.Test {
		return // a test makes up its data
	}
	a := atlas{c, pkg, file}
	c.Formats.Visit(file, func(m *format.Map) {
		a.inspectJoins(m)
		a.inspectSights(m)
		for _, l := range m.Layouts {
			if side := (format.Side{Map: m, Layout: l}); l.IsWritten {
				a.inspectPlaces(side)
			} else {
				a.inspectShares(side)
				a.inspectHoles(side)
				a.inspectDecoder(side)
				a.inspectGetter(side)
			}
		}
	})
}

// An atlas looks at the maps of a file.
type atlas struct {
	*kit.Pass
	pkg  *source.Package
	file *source.File
}

// report adds a finding about some code, with the map that shows it.
func (a atlas) report(at ast.Node, predicate string, d diagram.Diagram) {
	a.Add(kit.Finding{Node: at, Message: a.file.Quote(at) + " " + predicate, Diagram: d, IsIndirect: true})
}

func (a atlas) place(n ast.Node) string {
	return wording.Line(source.Position(a.pkg.Fset, n.Pos()), a.pkg.FileAt(n.Pos()) != a.file)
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
