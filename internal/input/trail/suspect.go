package trail

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/input/formula"
	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// Code that allows exactly the length that fails contradicts itself, and needs no input.
// Syntax picks the indexes that may do so, and the run shows whether they do.

// A lengthTest says that len(of) >= bound + extra, or the opposite.
type lengthTest struct {
	of, bound ast.Expr
	extra     uint64
}

func measuredBy(pkg *source.Package, e ast.Expr) ast.Expr {
	if call, ok := ast.Unparen(e).(*ast.CallExpr); ok && pkg.Named(call.Fun) == types.Universe.Lookup("len") {
		return call.Args[0]
	}
	return nil
}

func appendLengthTest(tests []lengthTest, pkg *source.Package, test *ast.BinaryExpr) []lengthTest {
	if test.Op.Precedence() != token.EQL.Precedence() {
		return tests
	}
	of, bound, isStrict := measuredBy(pkg, test.X), test.Y, test.Op == token.GTR || test.Op == token.LEQ
	if of == nil {
		of, bound, isStrict = measuredBy(pkg, test.Y), test.X, test.Op == token.LSS || test.Op == token.GEQ
	}
	if of == nil {
		return tests
	}
	if test.Op == token.EQL || test.Op == token.NEQ {
		value, isConstant := pkg.Number(bound)
		if isStrict = value == 0; !isConstant {
			return tests
		}
	}
	if isStrict {
		return append(tests, lengthTest{of, bound, 1})
	}
	return append(tests, lengthTest{of, bound, 0})
}

func isSuspect(pkg *source.Package, calls *census.Census, access *ast.IndexExpr, tests []lengthTest) bool {
	isSame := func(a, b ast.Expr) bool { return a != nil && types.ExprString(a) == types.ExprString(b) }
	if _, isMap := pkg.Info.TypeOf(access.X).Underlying().(*types.Map); isMap {
		return false
	}
	index, isConstant := pkg.Number(access.Index)
	if !isConstant {
		return isSame(measuredBy(pkg, access.Index), access.X) || slices.ContainsFunc(tests, func(t lengthTest) bool {
			return t.extra == 0 && !pkg.IsConstant(t.bound) && isSame(t.of, access.X) && isSame(t.bound, access.Index)
		})
	}
	v := census.Variable(pkg, access.X)
	if v == nil || v.Kind() != types.LocalVar {
		return v != nil && v.Kind() == types.ParamVar && slices.ContainsFunc(tests, func(t lengthTest) bool {
			least, ok := pkg.Number(t.bound)
			return ok && least+t.extra == index && isSame(t.of, access.X)
		})
	}
	return slices.ContainsFunc(calls.Sources(v), func(s census.Source) bool {
		made, ok := s.Value.(*ast.CallExpr)
		if !ok || pkg.Named(made.Fun) != types.Universe.Lookup("make") || len(made.Args) < 2 {
			return false
		}
		length, ok := pkg.Number(made.Args[1])
		return ok && length <= index
	})
}

func (r *run) isSuspect(d *demand) bool {
	return d.failure == exceeds && len(d.calls) == 0 && slices.Contains(r.outlineOf(r.unit).suspects, d.at.Node)
}

// contradiction looks for a fault with all that the function is given as input, and then with the index as any number.
func (r *run) contradiction(d *demand) *Fault {
	for _, each := range [...]*demand{d, r.withFreeIndex(d)} {
		if each != nil {
			if fault, _ := (&judge{run: r, d: each, classes: map[*expr]class{}, isFree: true}).decide(); fault != nil {
				return fault
			}
		}
	}
	return nil
}

// withFreeIndex returns a demand that keeps only the test of its index against the length, or nil if a later one may matter.
// That test shows that the code itself believes the index to reach so far, however it is computed.
func (r *run) withFreeIndex(d *demand) *demand {
	comparesIndex := func(g guard) bool {
		isIndex, isLimit := g.holds.X == d.value || g.holds.Y == d.value, g.holds.X == d.limit || g.holds.Y == d.limit
		return isWritten(g.at) && g.shield == nil && isComparison(g.holds) && isIndex && isLimit
	}
	at := slices.IndexFunc(d.guards, comparesIndex)
	if at < 0 || d.value.Type != formula.Int || d.value.Kind == formula.Const || d.limit.Kind != formula.Length {
		return nil
	}
	matters := r.Reach(d.value, d.limit)
	for i, g := range d.guards {
		if isRunTimeCheck := g.at == nil && g.shield == nil; isRunTimeCheck && g.holds.X == d.value {
			continue
		}
		seen := r.Reach(g.holds, g.shield)
		isOfLength := slices.Contains(seen, d.limit)
		if i != at && isOfLength || i > at && slices.ContainsFunc(seen, func(e *expr) bool { return slices.Contains(matters, e) }) {
			return nil
		}
	}
	free, test := *d, d.guards[at]
	free.value = r.Parameter(len(r.fn.Params)+len(r.fn.FreeVars), formula.Int, false)
	if test.holds.X == d.value {
		test.holds = r.Apply(test.holds.Op, free.value, d.limit)
	} else {
		test.holds = r.Apply(test.holds.Op, d.limit, free.value)
	}
	free.fails, free.guards = r.Apply(ir.Ge, free.value, d.limit), []guard{test}
	return &free
}

// isExact reports whether the index is the length itself, or a test allows just that and no more.
func (j *judge) isExact() bool {
	gap := j.Form(j.d.value).Minus(j.Form(j.d.limit))
	isGap := func(allowed linear.Form) bool { return allowed == gap }
	return j.d.fails.Kind == formula.Const || len(gap.Terms()) == 0 || slices.ContainsFunc(j.rules, func(r rule) bool {
		return isWritten(r.at) && slices.ContainsFunc(j.formsOf(nil, r.holds), isGap)
	})
}
