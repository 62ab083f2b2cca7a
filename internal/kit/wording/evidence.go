package wording

import (
	"fmt"
	"go/ast"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// Because names the guards on the way to a site that tell something of a node,
// as in ", since x > 100 is false on line 7". It is empty if there is none.
func Because(f *view.Func, s view.Site, id ir.ID) string {
	const most = 2
	guards := f.Guards(s.Index, id)
	var named []string
	for _, guard := range slices.Backward(guards[:min(len(guards), most)]) {
		test := f.Steps[guard.Step].Syntax
		named = append(named, fmt.Sprintf("%s is %t on line %d", Test(f.File, test), guard.Outcome, f.Line(test.Pos())))
	}
	switch {
	case len(guards) == 0:
		return ""
	case len(guards) > most:
		named[most-1] += ", among other tests"
	}
	return ", since " + strings.Join(named, " and ")
}

// Test quotes a condition, or a case as the comparison that it makes.
func Test(file *source.File, test ast.Node) string {
	if arm, ok := test.(*ir.Case); ok {
		return file.Quote(arm.Switch.Tag) + " == " + file.Quote(arm.Expr)
	}
	return file.Quote(test)
}

// Named gives the value of an operand that is a named constant, as in
// " and modeMask is 0x30". It is empty for any other, and where the name says it.
func Named(f *view.Func, o view.Operand) string {
	return named(f, o, func(x uint64) string {
		if int64(ir.Extend(x, f.Width(o.ID), f.Sign(o.ID))) < 0 {
			return Decimal(x, f.Width(o.ID), f.Sign(o.ID))
		}
		return Hex(x)
	})
}

// NamedNumber is Named for a count or a limit.
func NamedNumber(f *view.Func, o view.Operand) string {
	return named(f, o, func(x uint64) string { return Decimal(x, f.Width(o.ID), f.Sign(o.ID)) })
}

func named(f *view.Func, o view.Operand, spell func(uint64) string) string {
	if o.Expr == nil || !f.Package.IsConstant(o.Expr) || !f.MentionsName(o.Expr) {
		return ""
	}
	value, known := f.Defined(o.ID).Const()
	constant := f.NamedConstant(o.Expr)
	isOfMath := constant != nil && constant.Pkg() != nil && constant.Pkg().Path() == "math"
	// A flag of package os is known only not to be zero.
	if !known || isOfMath || f.Package.ConstancyOf(o.Expr, f.File) != source.Fixed {
		return ""
	}
	return fmt.Sprintf(" and %s is %s", f.Text(o.Expr), spell(value))
}
