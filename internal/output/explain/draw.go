package explain

import (
	"fmt"
	"go/ast"
	"go/token"
	"io"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/kit/diagram"
	"github.com/bitlint/bitlint/internal/output/report"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// WriteText draws the operations of the line, or lists the expressions of the file.
func (e *Explanation) WriteText(w io.Writer, style report.Style) error {
	p := &page{style: style}
	if e.line != 0 {
		e.drawLine(p)
		e.listFindings(p)
	} else {
		e.listFile(p)
	}
	_, err := io.WriteString(w, p.String())
	return err
}

// listFile gives an expression one line, if that fits.
func (e *Explanation) listFile(p *page) {
	if len(e.items) == 0 {
		p.paragraph(0, report.Plain, e.name+" has no integer or boolean expression that is not a constant")
	}
	for _, it := range e.items {
		row := diagram.OfValue("", it.value, it.sign)
		head := fmt.Sprintf("%s:%d:%d: %s:", e.name, it.start.Line, it.start.Column, e.file.Quote(it.expr))
		columns := diagram.Diagram{Rows: []diagram.Row{row}}.Columns()
		if report.Cells(head)+len(" ")+widthOf(columns)+gap+len(row.Extent) <= pageWidth {
			fmt.Fprintln(p, report.Printable(head), strings.TrimSpace(p.bits(row, columns)+"  "+row.Extent))
		} else {
			p.paragraph(0, report.Plain, head)
			p.diagram(diagram.Diagram{Rows: []diagram.Row{row}})
		}
	}
}

func (e *Explanation) drawLine(p *page) {
	p.heading(fmt.Sprintf("%s:%d", e.name, e.line))
	p.formats(e.drawn)
	// Operands end before their operation, or with it if they start later.
	items := slices.Clone(e.items)
	slices.Reverse(items)
	slices.SortStableFunc(items, func(a, b item) int { return int(e.finish(a) - e.finish(b)) })
	isOperand := map[ast.Node]bool{}
	for _, it := range items {
		if at, ok := e.operationOf(it); ok {
			x, y := ir.Operands(at.Steps[at.step].Syntax)
			isOperand[ast.Unparen(x)], isOperand[ast.Unparen(y)] = true, true
		}
	}
	for _, it := range items {
		if _, isOperation := e.operationOf(it); isOperation || !isOperand[it.expr] {
			p.WriteString("\n")
			p.diagram(e.diagramOf(it))
		}
	}
}

// finish returns the position at which an item has its value.
func (e *File) finish(it item) token.Pos {
	if stmt := e.assignmentTo(it.expr); stmt != nil {
		if loop, ok := stmt.(*ast.RangeStmt); ok {
			return loop.Body.Pos()
		}
		return stmt.End() + 1
	}
	return it.expr.End()
}

func (e *File) assignmentTo(target ast.Expr) ast.Node {
	if selector, ok := target.(*ast.SelectorExpr); ok {
		return e.assignments[selector.Sel]
	}
	return e.assignments[target]
}

// operationOf returns the operation that an item is, or that assigns to it.
func (e *File) operationOf(it item) (point, bool) {
	at, ok := e.computed[it.expr]
	if !ok {
		at = e.computed[e.assignmentTo(it.expr)]
	}
	if !at.runs {
		return at, false
	}
	_, ok = at.Operation(at.Steps[at.step].Node)
	return at, ok
}

// diagramOf draws an item, under its operands if it has any, with where each fact comes from.
func (e *File) diagramOf(it item) diagram.Diagram {
	at, isOperation := e.operationOf(it)
	if !isOperation {
		row := diagram.OfValue(e.file.Quote(it.expr), it.value, it.sign)
		if it.at.runs && e.assignmentTo(it.expr) == nil {
			row.Notes = e.reasons(it.at, it.at.Steps[it.at.step].Node, it.expr)
		}
		return diagram.Diagram{Rows: []diagram.Row{row}}
	}
	d, step := diagram.OfOperation(at.Facts, e.file, at.step), &at.Steps[at.step]
	x, y := ir.Operands(step.Syntax)
	d.Rows[0].Notes = e.reasons(at, step.X, x)
	if y != nil && step.Y != ir.None {
		d.Rows[1].Notes = e.reasons(at, step.Y, y)
	}
	result := &d.Rows[len(d.Rows)-1]
	result.Notes = e.list(e.relations(at, at.Relations(at.step)))
	switch verdict, example := e.overflow(at); {
	case example != "":
		result.Notes = append(result.Notes, "overflow is "+verdict+": "+example)
	case verdict != "":
		result.Notes = append(result.Notes, "overflow is "+verdict)
	}
	return d
}
