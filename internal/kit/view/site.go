package view

import (
	"go/ast"
	"go/types"
	"iter"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// A Site is an operation that the user wrote and that can run.
type Site struct {
	// Index is the number of the step.
	Index int32
	*ir.Step
	Op ir.Op
	// Left and Right are the syntax of the operands X and Y, or nil.
	Left, Right ast.Expr
}

// An Operand is one side of a site.
type Operand struct {
	ID   ir.ID
	Expr ast.Expr
}

// First returns the left operand.
func (s Site) First() Operand { return Operand{s.X, s.Left} }

// Second returns the right operand.
func (s Site) Second() Operand { return Operand{s.Y, s.Right} }

// Sides returns the operands in both orders.
func (s Site) Sides() [2][2]Operand {
	return [2][2]Operand{{s.First(), s.Second()}, {s.Second(), s.First()}}
}

// Site returns the operation of a step.
func (f *Func) Site(index int32) Site {
	step := &f.Steps[index]
	s := Site{Index: index, Step: step, Op: f.Nodes[step.Node].Op}
	s.Left, s.Right = ir.Operands(step.Syntax)
	return s
}

// Sites yields the operations that the user wrote and that run in this build, in order.
func (f *Func) Sites() iter.Seq[Site] {
	return func(yield func(Site) bool) {
		for i := range int32(len(f.Steps)) {
			if step := &f.Steps[i]; step.Kind == ir.Eval && step.Syntax != nil && f.Runs(i) && !yield(f.Site(i)) {
				return
			}
		}
	}
}

// SiteOf returns the operation that e spells, if it can run.
func (f *Func) SiteOf(e ast.Node) (Site, bool) {
	if f.stepOf == nil {
		f.stepOf = map[ast.Node]int32{}
		for i, step := range f.Steps {
			if step.Kind == ir.Eval && step.Syntax != nil && f.Reaches(int32(i)) {
				f.stepOf[step.Syntax] = int32(i)
			}
		}
	}
	if expr, ok := e.(ast.Expr); ok {
		e = f.bare(expr)
	}
	index, ok := f.stepOf[e]
	if !ok {
		return Site{}, false
	}
	return f.Site(index), true
}

// Definition returns where the user first wrote the operation of a node.
func (f *Func) Definition(id ir.ID) (Site, bool) {
	if _, ok := f.Operation(id); !ok {
		return Site{}, false
	}
	s := f.Site(f.Definer(id))
	return s, s.Syntax != nil && f.Reaches(s.Index)
}

// bare strips parentheses, and conversions that compute nothing.
func (f *Func) bare(e ast.Expr) ast.Expr {
	for {
		e = ast.Unparen(e)
		inner, ok := f.Package.Conversion(e)
		_, computes := f.stepOf[e]
		if !ok || computes || !types.Identical(f.TypeOf(e).Underlying(), f.TypeOf(inner).Underlying()) {
			return e
		}
		e = inner
	}
}
