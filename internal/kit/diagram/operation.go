package diagram

import (
	"go/ast"
	"go/token"
	"math/big"
	"math/bits"
	"strings"

	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// OfOperation draws the step of an operation that has facts: a row for each operand, and then the result.
func OfOperation(facts *flow.Facts, file *source.File, index int32) Diagram {
	step := &facts.Steps[index]
	rowOf := func(operator, label string, id ir.ID) Row {
		row := OfValue(label, facts.At(index, id), facts.Sign(id))
		row.Operator = operator
		return row
	}
	labelOf := func(operand ast.Expr) string {
		if operand == nil { // as in x++
			return "1"
		}
		return file.Quote(operand)
	}
	x, y := ir.Operands(step.Syntax)
	rows := []Row{rowOf(operatorOf(step.Syntax), labelOf(x), step.X)}
	if step.Y != ir.None {
		rows = []Row{rowOf("", labelOf(x), step.X), rowOf(operatorOf(step.Syntax), labelOf(y), step.Y)}
	}
	if facts.Nodes[step.Node].Op.IsShift() {
		rows[1].Bits = "" // a count's bits do not line up with those that it moves
	}
	return Diagram{Rows: append(rows, rowOf(Equals, wording.Test(file, step.Syntax), step.Node))}
}

func operatorOf(syntax ast.Node) string {
	switch syntax := syntax.(type) {
	case *ast.BinaryExpr:
		return syntax.Op.String()
	case *ast.UnaryExpr:
		return syntax.Op.String()
	case *ast.AssignStmt:
		return strings.TrimSuffix(syntax.Tok.String(), "=")
	case *ast.IncDecStmt:
		return syntax.Tok.String()[:1]
	case *ir.Case:
		return token.EQL.String()
	}
	return ""
}

// A Constant is a named or written number.
type Constant struct {
	Label string
	Value uint64
}

// OfConstants draws constants in as many bytes as the largest needs, and marks their set bits among faults.
func OfConstants(caption string, faults uint64, constants ...Constant) Diagram {
	width := 8
	for _, c := range constants {
		width = max(width, (bits.Len64(c.Value)+7)&^7)
	}
	d := Diagram{Caption: caption}
	for _, c := range constants {
		row := OfNumber(c.Label, new(big.Int).SetUint64(c.Value), width)
		row.Mark(faults & c.Value)
		d.Rows = append(d.Rows, row)
	}
	return d
}
