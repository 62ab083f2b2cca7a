package explain

import (
	"errors"
	"go/ast"
	"go/token"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/facts/format"
	"github.com/bitlint/bitlint/internal/facts/prover"
	"github.com/bitlint/bitlint/internal/facts/summary"
	"github.com/bitlint/bitlint/internal/facts/whole"
	"github.com/bitlint/bitlint/internal/input/trail"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// A Package answers for its files, and solves a function only when it is asked about. It serves one goroutine at a time.
type Package struct {
	pkg       *source.Package
	summaries *summary.Package
	whole     *whole.Package
	trails    *trail.Package
	formats   *format.Package
	files     map[*source.File]*File
}

// Open takes a pass whose imports have their facts.
func Open(pass *analysis.Pass) *Package {
	summaries := summary.New(pass)
	return &Package{
		summaries.Source, summaries, whole.New(summaries), trail.New(pass, summaries).KeepingFates(), format.New(pass, summaries),
		map[*source.File]*File{},
	}
}

// A File holds the facts for the functions of a file that are solved so far.
type File struct {
	*Package
	file  *source.File
	units []*source.Unit
	// solved holds the expressions of each unit.
	solved map[*source.Unit][]item
	// shown and computed say where each expression has its value, and where each operation is evaluated.
	shown, computed map[ast.Node]point
	stranded        map[ast.Node]bool
	// checked holds the run-time checks of each index and slice.
	checked map[ast.Node][]point
	// assignments gives the statement that assigns to each target.
	assignments map[ast.Node]ast.Node

	// These save work: the units before prepared are solved, and text holds the source by line.
	prepared  int
	described map[ast.Expr]string
	text      []string
}

// A point is a step of a solved function.
type point struct {
	*flow.Facts
	step int32
	runs bool
}

// File returns the file that the user knows as path, or nil if this build does not compile it.
func (p *Package) File(path string) *File {
	file := p.pkg.FileNamed(path)
	if file != nil && p.files[file] == nil {
		p.files[file] = &File{
			Package: p, file: file, solved: map[*source.Unit][]item{}, described: map[ast.Expr]string{},
			units: slices.DeleteFunc(slices.Clone(p.pkg.Units), func(u *source.Unit) bool { return u.File != file }),
			shown: map[ast.Node]point{}, computed: map[ast.Node]point{},
			stranded: map[ast.Node]bool{}, checked: map[ast.Node][]point{}, assignments: map[ast.Node]ast.Node{},
		}
	}
	return p.files[file]
}

// unitsOn returns the units that reach into a range of lines.
func (e *File) unitsOn(first, last int) []*source.Unit {
	return slices.DeleteFunc(slices.Clone(e.units), func(u *source.Unit) bool {
		return e.position(u.Node.Pos()).Line > last || e.position(u.Node.End()).Line < first
	})
}

// solve returns the expressions of a unit in source order, outermost first.
func (e *File) solve(unit *source.Unit) ([]item, error) {
	if _, isSolved := e.solved[unit]; isSolved {
		return e.solved[unit], e.summaries.Failures[unit]
	}
	e.solved[unit] = nil
	e.summaries.Guard(unit, func() {
		solver, world := e.whole.For(e.file)
		config, code := solver.Config(world), solver.BuildShown(unit)
		if config.Effort = prover.Thorough; code == nil {
			e.summaries.Failures[unit] = errors.New(unit.Name() + " is too large to analyse")
			return
		}
		e.index(flow.Solve(code, config), true)
		e.solved[unit] = e.collect(unit.Node)
	})
	return e.solved[unit], e.summaries.Failures[unit]
}

// position counts lines in the file that the user named, whatever its //line directives say.
func (e *File) position(pos token.Pos) token.Position { return e.pkg.Fset.PositionFor(pos, e.file.Cgo) }

func (e *File) index(facts *flow.Facts, runs bool) {
	for i, step := range facts.Steps {
		at := point{facts, int32(i), runs && facts.Runs(int32(i))}
		if _, seen := e.shown[step.Syntax]; step.Kind == ir.Show && !seen {
			e.shown[step.Syntax] = at
		} else if step.Kind == ir.Eval && step.Syntax != nil {
			e.computed[step.Syntax] = at
		} else if step.Kind == ir.Index || step.Kind == ir.Bound {
			e.checked[step.Syntax] = append(e.checked[step.Syntax], at)
		}
	}
	for _, expr := range facts.Stranded {
		e.stranded[expr] = true
	}
	for i := range facts.Closures {
		closure, made := facts.SolveClosure(i)
		e.index(closure, runs && made)
	}
}
