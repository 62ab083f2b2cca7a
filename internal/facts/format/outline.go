package format

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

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
	var test ast.Expr // the latest condition
	ast.Inspect(unit.Node, func(n ast.Node) bool {
		if _, isComment := n.(*ast.CommentGroup); n == nil || isComment {
			return false
		}
		if o.size++; o.movesBits {
			return true
		}
		isTested := test != nil && test.Pos() <= n.Pos() && n.End() <= test.End()
		o.movesBits = isBitWork(info, n, isTested)
		switch n := n.(type) {
		case *ast.IfStmt:
			test = n.Cond
		case *ast.ForStmt:
			test = n.Cond
		case *ast.SwitchStmt:
			test = n.Tag
		case *ast.CallExpr:
			if callee, isKnown := typeutil.Callee(info, n).(*types.Func); isKnown && callee.Pkg() != nil {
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

// isBitWork leaves out the tests of a lexer and of a set of flags.
func isBitWork(info *types.Info, n ast.Node, isTested bool) bool {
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
		if n.Op == token.ADD {
			return isScaled(info, n.X) || isScaled(info, n.Y)
		}
		byByte, _ := ast.Unparen(n.X).(*ast.IndexExpr)
		isFlagTest := isTested && n.Op == token.AND && (byByte == nil || !isBytes(byByte.X))
		return token.AND <= n.Op && n.Op <= token.AND_NOT && n.Op != token.XOR && !isFlagTest && isVariable(n)
	case *ast.AssignStmt:
		isFlag := info.Types[n.Rhs[0]].Value != nil && n.Tok != token.SHL_ASSIGN && n.Tok != token.SHR_ASSIGN
		return token.AND_ASSIGN <= n.Tok && n.Tok <= token.AND_NOT_ASSIGN && n.Tok != token.XOR_ASSIGN && !isFlag
	case *ast.IndexExpr:
		return !isTested && isBytes(n.X)
	case *ast.SliceExpr:
		return n.Low != nil && isBytes(n.X)
	case *ast.CompositeLit:
		return slices.ContainsFunc(n.Elts, isVariable) && isBytes(n)
	case *ast.CallExpr:
		name, _ := n.Fun.(*ast.Ident)
		isCut := len(n.Args) == 1 && info.Types[n.Fun].IsType() && sketch.TypeOf(info.TypeOf(n)) == sketch.Byte && isVariable(n)
		appendsElements := name != nil && name.Name == "append" && len(n.Args) > 1 && !n.Ellipsis.IsValid()
		return isCut || appendsElements && slices.ContainsFunc(n.Args[1:], isVariable) && isBytes(n)
	}
	return false
}

// isScaled recognises a product that stands for a shift by at least 4.
func isScaled(info *types.Info, e ast.Expr) bool {
	const least = 16
	product, ok := ast.Unparen(e).(*ast.BinaryExpr)
	return ok && product.Op == token.MUL && slices.ContainsFunc([]ast.Expr{product.X, product.Y}, func(factor ast.Expr) bool {
		if value := info.Types[factor].Value; value != nil {
			k, _ := source.Pattern(value)
			return k >= least && k&(k-1) == 0
		}
		return false
	})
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
		return o.size <= largestHelper && o.movesBits && carriesNumbers(fn) && carriesData(fn)
	}
	switch library.TransferOf(sketch.QualifiedName(fn)).Action {
	case library.Gets, library.Puts, library.Appends, library.TakesByte, library.TakesValue, library.GivesByte, library.GivesValue:
		return true
	}
	return p.detached(fn) != nil && carriesData(fn)
}

// carriesData reports whether a function deals in bytes or in numbers of a fixed size, as a format does.
func carriesData(fn *types.Func) bool {
	for _, list := range [...]*types.Tuple{fn.Signature().Params(), fn.Signature().Results()} {
		for v := range list.Variables() {
			if t := sketch.TypeOf(v.Type()); t.Kind == sketch.Bytes || t.Kind == sketch.ByteArray || t.Kind == sketch.Integer && !t.IsWord {
				return true
			}
		}
	}
	return false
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
