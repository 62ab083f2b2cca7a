package check

import (
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/bitlint/bitlint/internal/source"
)

// Constants finds the lostbits faults in constant expressions, which never
// become instructions.
func Constants(pkg *source.Package, file *source.File) (findings []Finding) {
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
			} else if n.Op == token.AND && !file.Test && !isTested(stack) {
				predicate = distinctFlags(pkg, file, n)
			}
			if predicate != "" && !isStaticAssertion(stack) && !isSwitchedOff(pkg, append(stack, n)) {
				findings = append(findings, Finding{Check: LostBits, Node: n, Message: file.Quote(n) + " " + predicate})
			}
		}
		return true
	})
	return findings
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

// isSwitchedOff reports whether a constant condition keeps this build from the
// last node of path.
func isSwitchedOff(pkg *source.Package, path []ast.Node) bool {
	for i, n := range path[:len(path)-1] {
		switch n := n.(type) {
		case *ast.IfStmt:
			if isAlways(pkg, n.Cond, true) && path[i+1] == n.Else || isAlways(pkg, n.Cond, false) && path[i+1] == ast.Node(n.Body) {
				return true
			}
		case *ast.CaseClause:
			// A clause of a switch on constants is on or off; one that is on is rare enough to pass over.
			choice, ok := path[i-2].(*ast.SwitchStmt)
			if ok && (choice.Tag != nil && pkg.IsConstant(choice.Tag) ||
				choice.Tag == nil && len(n.List) == 1 && isAlways(pkg, n.List[0], false)) {
				return true
			}
		}
	}
	return false
}

// isAlways reports whether its constant parts give a condition the outcome.
func isAlways(pkg *source.Package, cond ast.Expr, outcome bool) bool {
	if value := pkg.Info.Types[cond].Value; value != nil {
		return value.Kind() == constant.Bool && constant.BoolVal(value) == outcome
	}
	e, ok := ast.Unparen(cond).(*ast.BinaryExpr)
	return ok && isLogical(e) && (e.Op == token.LOR) == outcome && (isAlways(pkg, e.X, outcome) || isAlways(pkg, e.Y, outcome))
}

func decimalLiteral(e ast.Expr) (int, bool) {
	literal, ok := e.(*ast.BasicLit)
	if !ok || literal.Kind != token.INT || strings.HasPrefix(literal.Value, "0") {
		return 0, false
	}
	n, err := strconv.Atoi(literal.Value)
	return n, err == nil
}

func power(pkg *source.Package, file *source.File, xor *ast.BinaryExpr) string {
	// 3 * 10^6 is (3 * 10) ^ 6: the base is whatever stands next to the operator.
	left, right := xor.X, xor.Y
	if e, ok := left.(*ast.BinaryExpr); ok && (e.Op == token.MUL || e.Op == token.ADD || e.Op == token.SUB) && pkg.IsConstant(xor) {
		left = e.Y
	}
	if product, ok := right.(*ast.BinaryExpr); ok && product.Op == token.MUL {
		right = product.X
	}
	base, ok := decimalLiteral(left)
	if !ok || base != 2 && base != 10 {
		return ""
	}
	exponent, ok := decimalLiteral(right)
	if ok && (exponent < 2 || file.Test && exponent < 8) || !ok && (pkg.Named(right) == nil || file.Test || isNamedMask(pkg.Named(right))) {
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
