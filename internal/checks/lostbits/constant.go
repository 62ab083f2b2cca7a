package lostbits

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/diagram"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// A constantFault is a suspect expression that never becomes an instruction.
type constantFault struct {
	pkg  *source.Package
	file *source.File
	expr *ast.BinaryExpr
	// around lists the nodes around it, outermost first.
	around []ast.Node
}

var constantSilences = kit.Silences[constantFault]{{
	Name:   "constant-switch",
	Reason: "`debug&trace != 0` is a switch, and nothing is reported in code that a switch turns off.",
	Covers: func(_ *kit.Pass, k constantFault) bool {
		return k.expr.Op == token.AND && isTested(k.around) || k.pkg.IsSwitchedOff(append(k.around, k.expr))
	},
}, {
	Name:   "static-assertion",
	Reason: "`var _ = [1]int{}[Read&Write]` shows that two flags are distinct.",
	Covers: func(_ *kit.Pass, k constantFault) bool { return isStaticAssertion(k.around) },
}, {
	Name:   "literals-in-test",
	Reason: "A test may combine flags and small numbers to see what comes of it.",
	Covers: func(_ *kit.Pass, k constantFault) bool {
		exponent, isNumber := decimalLiteral(exponentOf(k.expr))
		return k.file.Test && (k.expr.Op == token.AND || !isNumber || exponent < 8)
	},
}}

func inspectConstants(c *kit.Pass, pkg *source.Package, file *source.File) {
	ast.PreorderStack(file.Syntax, nil, func(n ast.Node, stack []ast.Node) bool {
		switch n := n.(type) {
		case *ast.GenDecl:
			if len(stack) > 1 {
				pkg.Declare(n)
			}
		case *ast.BinaryExpr:
			var predicate string
			if n.Op == token.XOR && !isXor(n.X) && !isXor(stack[len(stack)-1]) {
				predicate = power(pkg, file, n)
			} else if n.Op == token.AND {
				predicate = distinctFlags(pkg, file, n)
			}
			if predicate != "" && !constantSilences.Hold(c, n, constantFault{pkg, file, n, stack}) {
				c.Add(kit.Finding{Node: n, Message: file.Quote(n) + " " + predicate, Diagram: drawConstants(pkg, n)})
			}
		}
		return true
	})
}

// drawConstants leaves out what is no constant, as an exponent may be.
func drawConstants(pkg *source.Package, e *ast.BinaryExpr) diagram.Diagram {
	caption := map[token.Token]string{token.XOR: "bits that ^ combines", token.AND: "bits that only one side has"}[e.Op]
	parts := slices.DeleteFunc([]ast.Expr{e.X, e.Y, e}, func(part ast.Expr) bool { return !pkg.IsConstant(part) })
	var constants []diagram.Constant
	for _, part := range parts {
		value, _ := pkg.Number(part)
		constants = append(constants, diagram.Constant{Label: types.ExprString(part), Value: value})
	}
	d := diagram.OfConstants(caption, math.MaxUint64, constants...)
	if pkg.IsConstant(e) {
		d.Rows[1].Operator, d.Rows[2].Operator = e.Op.String(), diagram.Equals
	}
	return d
}

// isXor tells a link in a checksum such as 2^cmd^size from a power.
func isXor(n ast.Node) bool {
	e, ok := n.(*ast.BinaryExpr)
	return ok && e.Op == token.XOR
}

// isStaticAssertion recognises `var _ = [1]int{}[Read&Write]`, which shows that flags are distinct.
func isStaticAssertion(stack []ast.Node) bool {
	for _, n := range slices.Backward(stack) {
		switch n := n.(type) {
		case *ast.ValueSpec:
			return n.Names[0].Name == "_"
		case ast.Stmt:
			return false
		}
	}
	return false
}

// isTested recognises `debug&trace != 0`, a constant condition and so a switch.
func isTested(stack []ast.Node) bool {
	for i := len(stack) - 1; ; i-- {
		switch parent := stack[i].(type) {
		case *ast.ParenExpr:
		case *ast.BinaryExpr:
			return parent.Op.Precedence() == token.EQL.Precedence()
		default:
			return false
		}
	}
}

func decimalLiteral(e ast.Expr) (int, bool) {
	literal, ok := e.(*ast.BasicLit)
	if !ok || literal.Kind != token.INT || strings.HasPrefix(literal.Value, "0") {
		return 0, false
	}
	n, err := strconv.Atoi(literal.Value)
	return n, err == nil
}

func exponentOf(xor *ast.BinaryExpr) ast.Expr {
	if product, ok := xor.Y.(*ast.BinaryExpr); ok && product.Op == token.MUL {
		return product.X
	}
	return xor.Y
}

func power(pkg *source.Package, file *source.File, xor *ast.BinaryExpr) string {
	// 3 * 10^6 is (3 * 10) ^ 6: the base is whatever stands next to the operator.
	left, right := xor.X, exponentOf(xor)
	if e, ok := left.(*ast.BinaryExpr); ok && pkg.IsConstant(xor) {
		if e.Op == token.MUL || e.Op == token.ADD || e.Op == token.SUB {
			left = e.Y
		}
	}
	base, ok := decimalLiteral(left)
	if !ok || base != 2 && base != 10 {
		return ""
	}
	exponent, ok := decimalLiteral(right)
	name := pkg.Named(right)
	if isExponent := ok && exponent >= 2 || name != nil && !isNamedMask(name); !isExponent {
		return ""
	}
	meant := "1<<" + file.Quote(right)
	if base == 10 {
		if meant = "1e" + file.Quote(right); !ok {
			meant = "math.Pow10"
		}
	}
	result := "is not a power"
	if value := pkg.Info.Types[xor].Value; value != nil && pkg.ConstancyOf(xor, file) == source.Fixed {
		result = "is " + value.String()
	}
	return fmt.Sprintf("%s: ^ is exclusive or; did you mean %s?", result, meant)
}

var maskWords = regexp.MustCompile(`(?i)mask|xor|flip|toggle`)

// isNamedMask reports whether a name says that its bits are meant as they are used.
func isNamedMask(obj types.Object) bool { return maskWords.MatchString(obj.Name()) }

func distinctFlags(pkg *source.Package, file *source.File, and *ast.BinaryExpr) string {
	x, xOK := flag(pkg, file, and.X)
	y, yOK := flag(pkg, file, and.Y)
	if !xOK || !yOK || x.Pkg() != y.Pkg() || constant.Sign(constant.BinaryOp(x.Val(), token.AND, y.Val())) != 0 {
		return ""
	}
	return fmt.Sprintf("is always 0: %s and %s share no bit; did you mean |?", x.Name(), y.Name())
}

// flag returns the constant that e names, if it is one bit in every build.
func flag(pkg *source.Package, file *source.File, e ast.Expr) (*types.Const, bool) {
	named, ok := pkg.Named(e).(*types.Const)
	if !ok || isNamedMask(named) || pkg.ConstancyOf(e, file) == source.Varying {
		return nil, false
	}
	// `const enabled = useGzip` is a choice among flags.
	if other := pkg.Named(pkg.Definition(named)); other != nil && other.Pkg() == named.Pkg() {
		return nil, false
	}
	bit, ok := source.Pattern(named.Val())
	return named, ok && bit != 0 && bit&(bit-1) == 0
}
