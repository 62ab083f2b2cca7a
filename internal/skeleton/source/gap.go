package source

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"
)

// A Gap is code that was left out of a pass because it does not build. It may call or write whatever it names.
type Gap struct {
	// Name names the declaration, or the file if all of it is missing.
	Name string
	// From and To are token.NoPos for a whole file.
	From, To token.Pos
	InTest   bool
	Mentions []string
}

func (g Gap) isWholeFile() bool { return !g.From.IsValid() && !g.InTest }

// gapsKey files the gaps among the results that a pass is given.
var gapsKey = &analysis.Analyzer{Name: "gaps"}

// MarkPartial says that a package, or one that it depends on, builds only in part. The gaps are its own.
func MarkPartial(pass *analysis.Pass, gaps []Gap) {
	pass.ResultOf = map[*analysis.Analyzer]any{gapsKey: gaps}
}

func (p *Package) readGaps() {
	p.gaps, p.IsPartial = p.pass.ResultOf[gapsKey].([]Gap)
	p.namedInGaps = map[string]bool{}
	for _, gap := range p.gaps {
		for _, name := range gap.Mentions {
			p.namedInGaps[name] = p.namedInGaps[name] || !gap.InTest
		}
	}
}

// HasGap reports whether some of the code of a node, or all of it, was left out.
func (p *Package) HasGap(n ast.Node) bool {
	if file, isFile := n.(*ast.File); isFile {
		return p.hasGapBetween(file.FileStart, file.FileEnd)
	}
	return p.IsPartial && p.hasGapBetween(n.Pos(), n.End())
}

// IsBesideGap reports whether the declaration before or after a function was left out.
func (p *Package) IsBesideGap(fn *Unit) bool {
	if !p.IsPartial {
		return false
	}
	file := fn.File.Syntax
	from, to := file.FileStart, file.FileEnd
	at := slices.IndexFunc(file.Decls, func(decl ast.Decl) bool { return decl == fn.Node })
	if at > 0 {
		from = file.Decls[at-1].Pos()
	}
	if at+1 < len(file.Decls) {
		to = file.Decls[at+1].End()
	}
	return p.hasGapBetween(from, to)
}

func (p *Package) hasGapBetween(from, to token.Pos) bool {
	return slices.ContainsFunc(p.gaps, func(gap Gap) bool { return gap.From < to && from < gap.To })
}

// IsNamedInGap reports whether code that was left out, tests aside, may use something of this package.
func (p *Package) IsNamedInGap(obj types.Object) bool {
	return obj.Pkg() == p.Types && p.namedInGaps[obj.Name()]
}

// IsNamedInAnyGap is IsNamedInGap for the tests too, and for what any package declares.
func (p *Package) IsNamedInAnyGap(obj types.Object) bool {
	_, isNamed := p.namedInGaps[obj.Name()]
	return isNamed
}

func (p *Package) hasGapsOutsideTests() bool {
	return slices.ContainsFunc(p.gaps, func(gap Gap) bool { return !gap.InTest })
}
