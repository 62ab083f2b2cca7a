package explain

import (
	"go/ast"
	"go/types"
	"io"
	"path/filepath"
	"strconv"

	"github.com/bitlint/bitlint/internal/kit/diagram"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/output/report"
)

type record struct {
	File    string `json:"file"`
	Line    int    `json:"line"`
	Col     int    `json:"col"`
	EndLine int    `json:"end_line"`
	EndCol  int    `json:"end_col"`
	Expr    string `json:"expr"`
	Type    string `json:"type"`
	Bits    string `json:"bits,omitempty"`
	Min     string `json:"min,omitempty"`
	Max     string `json:"max,omitempty"`
	// Every value is Residue more than a multiple of Modulus. Both are left out where that says nothing.
	Modulus string `json:"modulus,omitempty"`
	Residue string `json:"residue,omitempty"`
	// NonZero is set if 0 lies between Min and Max and cannot occur.
	NonZero     bool  `json:"nonzero,omitempty"`
	Always      *bool `json:"always,omitempty"`
	Unreachable bool  `json:"unreachable,omitempty"`
	// Overflow is "impossible", "certain" or "possible", for an operation that can overflow.
	Overflow       string `json:"overflow,omitempty"`
	Counterexample string `json:"counterexample,omitempty"`
	// Relations lists those that the range or the truth rests on.
	Relations []string `json:"relations,omitempty"`
	// Map is set for the name of a function, which has no other facts.
	Map []diagram.Format `json:"map,omitempty"`
}

// WriteJSON writes one object a line for each expression.
func (e *Explanation) WriteJSON(w io.Writer) error {
	encoder := report.NewEncoder(w)
	if e.mapped != nil {
		r := e.recordOf(e.mapped)
		r.Map = e.drawn
		if err := encoder.Encode(r); err != nil {
			return err
		}
	}
	for _, it := range e.items {
		r := e.recordOf(it.expr)
		r.Unreachable = it.value.IsEmpty()
		switch truth, decided := it.value.Const(); {
		case r.Unreachable:
		case it.value.Width() > 1:
			r.Bits = it.value.Bits().String()
			r.Min, r.Max = wording.Bounds(it.value, it.sign)
			if modulus, residue := wording.Stride(it.value, it.sign); modulus > 1 {
				r.Modulus, r.Residue = strconv.FormatUint(modulus, 10), strconv.FormatUint(residue, 10)
			}
			r.NonZero = diagram.SkipsZero(it.value, it.sign)
			r.Overflow, r.Counterexample = e.overflow(e.computed[it.expr])
		case decided:
			r.Always = new(truth == 1)
		}
		if at := e.computed[it.expr]; at.runs {
			for _, relation := range at.Relations(at.step) {
				if text, ok := e.inequality(at, relation.Form); ok {
					r.Relations = append(r.Relations, text)
				}
			}
		}
		if err := encoder.Encode(r); err != nil {
			return err
		}
	}
	return nil
}

func (e *Explanation) recordOf(expr ast.Expr) record {
	start, end := e.position(expr.Pos()), e.position(expr.End())
	return record{
		File: filepath.ToSlash(e.name), Line: start.Line, Col: start.Column, EndLine: end.Line, EndCol: end.Column,
		Expr: e.file.Text(expr), Type: e.pkg.TypeName(types.Default(e.pkg.Info.TypeOf(expr))),
	}
}
