package kit

import (
	"cmp"
	"go/ast"
	"math/big"
	"math/bits"

	"github.com/bitlint/bitlint/internal/kit/diagram"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/witness"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// diagramOf draws the operation that node spells. A proof has no bits at fault.
func (p *Pass) diagramOf(node ast.Node) diagram.Diagram {
	switch s, ok := p.SiteOf(node); {
	case !ok || !p.IsOperation(s.Node):
		return diagram.Diagram{}
	case p.check.Claim == Proof:
		return diagram.OfOperation(p.Facts, p.File, s.Index)
	default:
		return diagram.OfFault(p.Func, s)
	}
}

func number(decimal string) *big.Int {
	n, _ := new(big.Int).SetString(decimal, 10)
	return n
}

// diagramOfWrap draws a witness's operands, the true result, and what the type keeps of it.
func (p *Pass) diagramOfWrap(s view.Site, w *witness.Witness) diagram.Diagram {
	d := diagram.OfOperation(p.Facts, p.File, s.Index)
	last := len(d.Rows) - 1
	for i, value := range []string{w.X, w.Y}[:last] {
		row := diagram.OfNumber(d.Rows[i].Label, number(value), w.OperandWidth)
		if d.Rows[i].Extent = row.Extent; d.Rows[i].Bits != "" {
			d.Rows[i].Bits = row.Bits
		}
	}
	meant, kept := number(w.Meant), w.Width
	if p.Sign(s.Node) == lattice.Signed {
		kept--
	}
	exact := diagram.OfNumber("should be", meant, (max(meant.BitLen(), w.Width)+4)&^3)
	exact.Operator = diagram.Equals
	exact.MarkAbove(kept, new(big.Int).Rsh(meant, uint(kept)))
	d.Rows = append(d.Rows[:last], exact, diagram.OfNumber("wraps to", number(w.Result), w.Width))
	d.Caption = "bits of the true result that the type cannot hold"
	return d
}

// diagramOfPanic draws the value that fails a run-time check, above its limit.
func diagramOfPanic(w *witness.Witness) diagram.Diagram {
	value, limit := number(w.Value), number(w.Limit)
	width := value.BitLen()
	if limit != nil {
		width = max(width, limit.BitLen())
	}
	width = min(64, (width+8)&^7)
	label := map[ir.Check]string{
		ir.IndexCheck: "the index", ir.DivisorCheck: "the divisor", ir.CountCheck: "the count", ir.SizeCheck: "the size",
	}[w.Check]
	d := diagram.Diagram{Rows: []diagram.Row{diagram.OfNumber(cmp.Or(label, "the bound"), value, width)}}
	switch {
	case value.Sign() < 0:
		d.Rows[0].Mark(1 << (width - 1))
		d.Caption = "the sign bit"
	case limit == nil || limit.Sign() == 0:
		d.Rows[0].Mark(ir.Ones(width))
		d.Caption = "the value that the check refuses"
	default:
		// Below the highest bit in which it differs from the last good value, nothing matters.
		isIndex := w.Check == ir.IndexCheck
		last := limit.Uint64() - min(limit.Uint64(), ir.BoolBit(isIndex))
		d.Rows[0].Mark(value.Uint64() &^ (ir.Ones(bits.Len64(value.Uint64()^last)) >> 1) &^ last)
		d.Rows = append(d.Rows, diagram.OfNumber("at most", new(big.Int).SetUint64(last), width))
		d.Caption = "the bit that takes it past the limit"
	}
	return d
}
