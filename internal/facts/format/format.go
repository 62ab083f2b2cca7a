// Package format works out the map of a format: which bits of which bytes a function takes its fields from, or puts them in.
//
// It goes once through the function's sketch, with each number as parts of other values and each offset as a linear form.
// Small helpers are followed with the call's own arguments, those of other packages too. Branches are merged bit by bit.
package format

import (
	"go/types"

	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/facts/summary"
	"github.com/bitlint/bitlint/internal/skeleton/sketch"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// A Package makes the maps of one package's functions on demand. It is not safe for concurrent use.
type Package struct {
	pass      *analysis.Pass
	summaries *summary.Package
	outlines  map[*source.Unit]*outline
	sketches  map[*source.Unit]*sketch.Func
	maps      map[*source.Unit]*Map
	// helpers holds the detached sketches of this package's functions and of others'.
	helpers map[*types.Func]*sketch.Func
	byField map[Field][]Side
}

// New returns the maps of the package of pass.
func New(pass *analysis.Pass, summaries *summary.Package) *Package {
	return &Package{
		pass: pass, summaries: summaries, outlines: map[*source.Unit]*outline{}, sketches: map[*source.Unit]*sketch.Func{},
		maps: map[*source.Unit]*Map{}, helpers: map[*types.Func]*sketch.Func{},
	}
}

// Of returns the map of a unit, which is empty if the unit moves no bits.
func (p *Package) Of(unit *source.Unit) *Map {
	if p.maps[unit] == nil {
		p.maps[unit] = &Map{Unit: unit}
		p.summaries.Guard(unit, func() {
			if p.movesBits(unit) {
				p.maps[unit] = p.chart(unit, p.sketch(unit))
			}
		})
	}
	return p.maps[unit]
}

// Visit shows the map of each unit of a file. A fault of the visitor costs only that unit.
func (p *Package) Visit(file *source.File, visit func(*Map)) {
	for _, unit := range p.summaries.Source.Units {
		if unit.File == file {
			p.summaries.Guard(unit, func() { visit(p.Of(unit)) })
		}
	}
}

// A Side is a layout of a function.
type Side struct {
	*Map
	*Layout
}

// Sides lists the layouts that hold a member, or whose home is that field, in source order. Tests have none.
func (p *Package) Sides(f Field) []Side {
	if p.byField == nil {
		p.byField = map[Field][]Side{}
		for _, unit := range p.summaries.Source.Units {
			if unit.Func != nil && !unit.File.Test {
				p.index(p.Of(unit))
			}
		}
	}
	return p.byField[f]
}

func (p *Package) index(m *Map) {
	for _, l := range m.Layouts {
		add := func(f Field) {
			sides := p.byField[f]
			if isNew := len(sides) == 0 || sides[len(sides)-1].Layout != l; isNew && (f.Role == Member || f.Role == Whole) {
				p.byField[f] = append(sides, Side{m, l})
			}
		}
		add(l.Home)
		for _, u := range l.Uses {
			add(u.Field)
		}
	}
}

// sketch keeps only what may be needed again.
func (p *Package) sketch(unit *source.Unit) *sketch.Func {
	if p.sketches[unit] == nil {
		noReturn := func(fn *types.Func) bool { return p.summaries.NoReturn(fn, unit.File) }
		built := sketch.Build(p.summaries.Source, unit, noReturn)
		if p.outlineOf(unit).size > largestHelper {
			return built
		}
		p.sketches[unit] = built
	}
	return p.sketches[unit]
}

// sketchOf returns the sketch of a function, if that has been kept.
func (p *Package) sketchOf(fn *types.Func) *sketch.Func {
	return p.sketches[p.summaries.Source.Unit(fn)]
}

// helper returns the sketch of a function that is worth following, or nil.
func (p *Package) helper(fn *types.Func) *sketch.Func {
	unit := p.summaries.Source.Unit(fn)
	if unit == nil {
		return p.detached(fn)
	}
	size, isOfData := p.outlineOf(unit).size, carriesData(fn)
	isTrifle := size <= largestTrifle && (isOfData || carriesNumbers(fn) || fn.Signature().Recv() != nil)
	if isTrifle || size <= largestHelper && isOfData && p.movesBits(unit) {
		return p.sketch(unit)
	}
	return nil
}
