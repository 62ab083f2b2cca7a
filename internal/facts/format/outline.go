package format

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/bitlint/bitlint/internal/facts/library"
	"github.com/bitlint/bitlint/internal/skeleton/sketch"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// Sizes of functions, in nodes of syntax.
const (
	largestTrifle = 60  // that is followed whatever it does
	largestHelper = 500 // that is followed if it moves bits
	largestMapped = 100_000
)

// An outline is what the syntax says of a unit.
type outline struct {
	size    int
	callees []*types.Func
	// callsMover is known once isSettled is set.
	movesBits, callsMover, isSettled bool
}

func (p *Package) outlineOf(unit *source.Unit) *outline {
	o := p.outlines[unit]
	if o != nil {
		return o
	}
	o = &outline{}
	p.outlines[unit] = o
	info := p.summaries.Source.Info
	ast.Inspect(unit.Node, func(n ast.Node) bool {
		if _, isComment := n.(*ast.CommentGroup); n == nil || isComment {
			return false
		}
		o.size++
		o.movesBits = o.movesBits || isBitWork(info, n)
		if call, ok := n.(*ast.CallExpr); ok && !o.movesBits {
			if callee, isKnown := typeutil.Callee(info, call).(*types.Func); isKnown && callee.Pkg() != nil {
				o.callees = append(o.callees, callee.Origin())
			}
		}
		return true
	})
	o.movesBits = o.movesBits || o.size <= largestTrifle && countsTruth(unit.Func)
	return o
}

// countsTruth reports whether a function takes just a truth, and gives just an integer.
func countsTruth(fn *types.Func) bool {
	isOnly := func(list *types.Tuple, kind sketch.Kind) bool {
		return list.Len() == 1 && sketch.TypeOf(list.At(0).Type()).Kind == kind
	}
	return fn != nil && isOnly(fn.Signature().Params(), sketch.Bool) && isOnly(fn.Signature().Results(), sketch.Integer)
}

func isBitWork(info *types.Info, n ast.Node) bool {
	isBytes := func(e ast.Expr) bool {
		t := info.TypeOf(e)
		if pointer, ok := t.(*types.Pointer); ok {
			t = pointer.Elem()
		}
		kind := sketch.TypeOf(t).Kind
		return kind == sketch.Bytes || kind == sketch.ByteArray
	}
	isVariable := func(e ast.Expr) bool { return info.Types[e].Value == nil }
	switch n := n.(type) {
	case *ast.BinaryExpr:
		isScaled := n.Op == token.MUL && isVariable(n.X) != isVariable(n.Y)
		return (isScaled || token.AND <= n.Op && n.Op <= token.AND_NOT) && isVariable(n)
	case *ast.AssignStmt:
		return token.AND_ASSIGN <= n.Tok && n.Tok <= token.AND_NOT_ASSIGN
	case *ast.IndexExpr:
		return isBytes(n.X)
	case *ast.SliceExpr:
		return isBytes(n.X)
	case *ast.CompositeLit:
		return len(n.Elts) > 0 && isBytes(n)
	case *ast.CallExpr:
		name, _ := n.Fun.(*ast.Ident)
		isCut := len(n.Args) == 1 && info.Types[n.Fun].IsType() && sketch.TypeOf(info.TypeOf(n)) == sketch.Byte && isVariable(n)
		return isCut || name != nil && name.Name == "append" && len(n.Args) > 1 && !n.Ellipsis.IsValid() && isBytes(n)
	}
	return false
}

// movesBits reports whether a unit does, or calls a helper that does so itself.
func (p *Package) movesBits(unit *source.Unit) bool {
	o := p.outlineOf(unit)
	if o.size > largestMapped {
		return false
	}
	if !o.isSettled && !o.movesBits {
		for _, callee := range o.callees {
			o.callsMover = o.callsMover || p.isMover(callee)
		}
	}
	o.isSettled = true
	return o.movesBits || o.callsMover
}

// isMover reports whether a function turns numbers into bytes or bits, or back, in a way that is followed.
func (p *Package) isMover(fn *types.Func) bool {
	if unit := p.summaries.Source.Unit(fn); unit != nil {
		o := p.outlineOf(unit)
		return o.size <= largestHelper && o.movesBits && carriesNumbers(fn)
	}
	switch library.TransferOf(sketch.QualifiedName(fn)).Action {
	case library.Gets, library.Puts, library.Appends, library.TakesByte, library.TakesValue, library.GivesByte, library.GivesValue:
		return true
	}
	return p.detached(fn) != nil
}

// carriesNumbers reports whether a function takes or gives an integer, or a pointer to one.
func carriesNumbers(fn *types.Func) bool {
	for _, list := range [...]*types.Tuple{fn.Signature().Params(), fn.Signature().Results()} {
		for v := range list.Variables() {
			t := v.Type()
			if pointer, ok := t.(*types.Pointer); ok {
				t = pointer.Elem()
			}
			if sketch.TypeOf(t).Kind == sketch.Integer {
				return true
			}
		}
	}
	return false
}
