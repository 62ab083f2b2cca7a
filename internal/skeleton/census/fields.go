package census

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// Pairs returns the pairs of a struct's closed fields that some expression brings together,
// as r.buf[r.pos] does.
func (c *Census) Pairs(fields *types.Struct) []ir.Pair {
	if fields.NumFields() == 0 {
		return nil
	}
	return c.pairs()[fields.Field(0).Origin()]
}

// findPairs files the pairs of a struct under its first field, which all instances of a generic one share.
func (c *Census) findPairs() map[*types.Var][]ir.Pair {
	const mostPairs = 8
	all := map[*types.Var][]ir.Pair{}
	for _, unit := range c.pkg.Units {
		if unit.File.Test {
			continue
		}
		ast.Inspect(unit.Node, func(n ast.Node) bool {
			switch n := n.(type) {
			case *ast.BinaryExpr, *ast.IndexExpr, *ast.SliceExpr, *ast.AssignStmt:
				met := c.fieldsIn(n)
				for _, a := range met {
					for _, b := range met {
						pair, known := ir.Pair{a.field, b.field}, all[a.first]
						if a.first == b.first && isPair(pair) && len(known) < mostPairs && !slices.Contains(known, pair) {
							all[a.first] = append(known, pair)
						}
					}
				}
			}
			return true
		})
	}
	return all
}

func isPair(pair ir.Pair) bool {
	a, b := ir.MeasureOf(pair[0].Type()), ir.MeasureOf(pair[1].Type())
	return a.IsInteger() && (b.Kind == ir.Length || b.IsInteger() && pair[0].Pos() < pair[1].Pos())
}

// A member is a field, with the first field of its struct.
type member struct{ field, first *types.Var }

// fieldsIn returns the closed integers and sequences among the first few operands of an expression.
func (c *Census) fieldsIn(root ast.Node) (met []member) {
	budget := 32
	ast.Inspect(root, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit, *ast.CompositeLit:
			return false
		case *ast.SelectorExpr:
			if m, ok := c.memberOf(n); ok && c.IsClosed(m.field) {
				met = append(met, m)
			}
			return false
		}
		budget--
		return budget > 0
	})
	return met
}

func (c *Census) memberOf(selector *ast.SelectorExpr) (m member, ok bool) {
	selection := c.pkg.Info.Selections[selector]
	if selection == nil || selection.Kind() != types.FieldVal || !IsCounted(selection.Type()) {
		return m, false
	}
	t := selection.Recv()
	for _, index := range selection.Index() {
		fields := structOf(t)
		if fields == nil {
			return m, false
		}
		m, t = member{fields.Field(index).Origin(), fields.Field(0).Origin()}, fields.Field(index).Type()
	}
	return m, true
}

// IsCounted reports whether t is the type of an integer or a sequence.
func IsCounted(t types.Type) bool {
	measure := ir.MeasureOf(t)
	return measure.IsInteger() || measure.Kind == ir.Length
}

// A Cell is field number Field of the struct that parameter number Param points to. The receiver is parameter 0.
type Cell struct{ Param, Field int }

// Cells returns a few integers and sequences that a function of this package reads
// through its parameters, itself or by a method that it calls.
func (c *Census) Cells(fn *types.Func) []Cell {
	const deepest = 2
	cells, ok := c.cells[fn]
	if !ok {
		cells = c.findCells(fn, deepest)
		c.cells[fn] = cells
	}
	return cells
}

func (c *Census) findCells(fn *types.Func, depth int) (cells []Cell) {
	const mostCells = 4
	unit, params := c.pkg.Unit(fn), Parameters(fn)
	if unit == nil || fn.Signature().Results().Len() == 0 {
		return nil
	}
	add := func(cell Cell) {
		if len(cells) < mostCells && !slices.Contains(cells, cell) {
			cells = append(cells, cell)
		}
	}
	for n := range ast.Preorder(unit.Node) {
		selector, ok := n.(*ast.SelectorExpr)
		if !ok {
			continue
		}
		base, _ := c.pkg.Named(selector.X).(*types.Var)
		selection, param := c.pkg.Info.Selections[selector], slices.Index(params, base)
		if param < 0 || selection == nil || len(selection.Index()) > 1 {
			continue
		}
		if _, pointsToStruct := ir.Pointee(base.Type()).Underlying().(*types.Struct); !pointsToStruct {
			continue
		}
		if method, isMethod := selection.Obj().(*types.Func); isMethod && depth > 0 {
			for _, cell := range c.findCells(method.Origin(), depth-1) {
				if cell.Param == 0 {
					add(Cell{param, cell.Field})
				}
			}
		} else if !isMethod && IsCounted(selection.Type()) {
			add(Cell{param, selection.Index()[0]})
		}
	}
	return cells
}
