package wording

import (
	"fmt"
	"go/ast"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

// Fact says what is known of an operand: "x&8 is 0 or 0x08".
func Fact(f *view.Func, s view.Site, o view.Operand) string {
	return f.Text(o.Expr) + " " + Describe(f.Value(s, o.ID), f.Sign(o.ID))
}

// ResultType names the type of the result of an operation.
func ResultType(f *view.Func, s view.Site) string {
	e, ok := s.Syntax.(ast.Expr)
	if !ok {
		e = s.Left
	}
	return TypeName(f, e)
}

// TypeName names the type of an expression.
func TypeName(f *view.Func, e ast.Expr) string { return f.Package.TypeName(f.TypeOf(e)) }

// ConversionDoubt gives the range of a conversion's operand, and the guard that would settle it.
func ConversionDoubt(f *view.Func, s view.Site) string {
	x, from := f.Value(s, s.X), f.Sign(s.X)
	lo, hi := Bounds(lattice.Top(f.Width(s.Node)), f.Sign(s.Node))
	fits := func(bound uint64) bool {
		return transfer.ConvertOverflow(lattice.Const(x.Width(), bound), from, f.Width(s.Node),
			f.Sign(s.Node)) == transfer.Impossible
	}
	least, most := x.Unsigned()
	if smin, smax := x.Signed(); from == lattice.Signed {
		least, most = uint64(smin), uint64(smax)
	}
	isNegative := func(bound uint64) bool { return from == lattice.Signed && int64(bound) < 0 }
	name := f.Text(s.Left)
	var guards []string
	if !fits(least) && isNegative(least) {
		guards = append(guards, name+" >= "+lo)
	}
	if !fits(most) && !isNegative(most) {
		guards = append(guards, name+" <= "+hi)
	}
	return fmt.Sprintf("%s is %s; check %s first", name, InRange(x, from), strings.Join(guards, " && "))
}

// Counterexample words operands for which the operation of a step overflows,
// as in "a=200, b=56 wraps to 0". It is empty if none is found.
func Counterexample(facts *flow.Facts, file *source.File, step int32) string {
	example := facts.Counterexample(step)
	if example == nil {
		return ""
	}
	s := &facts.Steps[step]
	var given []string
	give := func(e ast.Expr, id ir.ID, value uint64) {
		if e != nil && !facts.IsConst(id) {
			given = append(given, file.Quote(e)+"="+Decimal(value, facts.Width(id), facts.Sign(id)))
		}
	}
	x, y := ir.Operands(s.Syntax)
	give(x, s.X, example.X)
	give(y, s.Y, example.Y)
	o, _ := facts.Operation(s.Node)
	result, _ := o.Eval(example.X, example.Y, 0)
	return strings.TrimSpace(strings.Join(slices.Compact(given), ", ") + " wraps to " + Decimal(result, o.Width, o.Sign))
}
