package provenance

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/census"
)

// follow adds to found what result number result of e is made from. hop leads on from e.
func (t *Tracer) follow(found *links, hop Hop, e ast.Expr, result int) {
	if found.read != nil || t.pkg.IsConstant(e) || t.base != nil && !t.looksThrough(found, e, result) {
		return
	}
	switch e := e.(type) {
	case *ast.Ident, *ast.SelectorExpr:
		if v, ok := t.pkg.Named(e).(*types.Var); ok {
			found.from = append(found.from, link{hop, v.Origin()})
		}
	case *ast.BinaryExpr:
		// The outcome of a comparison is no number from outside.
		if e.Op.Precedence() > token.EQL.Precedence() {
			t.follow(found, hop, e.X, 0)
			t.follow(found, hop, e.Y, 0)
		}
	case *ast.ParenExpr:
		t.follow(found, hop, e.X, result)
	case *ast.UnaryExpr:
		t.follow(found, hop, e.X, 0)
	case *ast.StarExpr:
		t.follow(found, hop, e.X, 0)
	case *ast.IndexExpr:
		if t.follow(found, hop, e.X, 0); t.base == nil && t.isShortTable(e.X) {
			t.follow(found, hop, e.Index, 0)
		}
	case *ast.SliceExpr:
		t.follow(found, hop, e.X, 0)
	case *ast.CompositeLit:
		if _, isStruct := t.pkg.Info.TypeOf(e).Underlying().(*types.Struct); !isStruct {
			t.followAll(found, hop, e.Elts)
		}
	case *ast.CallExpr:
		t.followCall(found, hop, e, result)
	}
}

// isShortTable tells the values of a field, such as sample rates, from the table of a cipher or a checksum.
func (t *Tracer) isShortTable(e ast.Expr) bool {
	const longest = 16
	v, ok := t.pkg.Named(e).(*types.Var)
	return ok && v.Kind() == types.PackageVar && t.pkg.Table(v) != nil && t.pkg.Table(v).Length <= longest
}

func (t *Tracer) followAll(found *links, hop Hop, list []ast.Expr) {
	for _, e := range list {
		t.follow(found, hop, e, 0)
	}
}

func (t *Tracer) followCall(found *links, hop Hop, call *ast.CallExpr, result int) {
	if operand, ok := t.pkg.Conversion(call); ok {
		t.follow(found, hop, operand, 0)
		return
	}
	if builtin, ok := t.pkg.Named(call.Fun).(*types.Builtin); ok {
		if slices.Contains([]string{"append", "min", "max"}, builtin.Name()) {
			t.followAll(found, hop, call.Args)
		}
		return
	}
	fn := census.Callee(t.pkg, call)
	switch {
	case fn == nil || result >= fn.Signature().Results().Len():
	case t.pkg.Unit(fn) != nil:
		found.from = append(found.from, link{hop, fn.Signature().Results().At(result)})
	default:
		switch t.origin(fn, result) {
		case isRead:
			found.read = &Hop{At: call, Unit: hop.Unit}
		case isDecoded:
			t.followAll(found, hop, slices.DeleteFunc(slices.Clone(call.Args), func(arg ast.Expr) bool {
				return !IsText(t.pkg.Info.TypeOf(arg))
			}))
		}
	}
}

// followLoan adds to found what a call can fill its argument number index with.
func (t *Tracer) followLoan(found *links, hop Hop, call *ast.CallExpr, index int) {
	if builtin, ok := t.pkg.Named(call.Fun).(*types.Builtin); ok {
		if builtin.Name() == "copy" && index == 0 {
			t.follow(found, hop, call.Args[1], 0)
		}
		return
	}
	fn := census.Callee(t.pkg, call)
	if fn != nil && fn.FullName() == "encoding/binary.Decode" && index > 0 {
		t.follow(found, hop, call.Args[0], 0)
	}
	if fn != nil && found.read == nil && t.fills(fn, index, deepestLoan) {
		found.read = &Hop{At: call, Unit: hop.Unit}
	}
}

// deepestLoan is how many helpers a buffer is followed through to the reader that fills it.
const deepestLoan = 3

func (t *Tracer) fills(fn *types.Func, index, depth int) bool {
	if t.pkg.Unit(fn) == nil {
		return isReader(fn)
	}
	params := fn.Signature().Params()
	return depth > 0 && index < params.Len() && slices.ContainsFunc(t.census.Sources(params.At(index)), func(s census.Source) bool {
		if !s.Lent {
			return false
		}
		callee := census.Callee(t.pkg, s.Value.(*ast.CallExpr))
		return callee != nil && t.fills(callee, s.Result, depth-1)
	})
}
