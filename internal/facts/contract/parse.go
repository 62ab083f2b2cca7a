package contract

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strconv"
	"strings"

	"github.com/bitlint/bitlint/internal/facts/linear"
)

// Parse reads a contract.
func Parse(text string) (c Contract, err error) {
	for clause := range strings.SplitSeq(text, ";") {
		var conditions []linear.Form
		condition, claim, isConditional := strings.Cut(clause, "=>")
		if !isConditional {
			claim = clause
		} else if conditions, err = parseAll(condition); err != nil {
			return nil, err
		}
		claims, err := parseAll(claim)
		if err != nil {
			return nil, err
		}
		for _, then := range claims {
			c = append(c, Clause{conditions, then})
		}
	}
	return c, nil
}

func parseAll(text string) ([]linear.Form, error) {
	if strings.TrimSpace(text) == "" {
		return nil, nil
	}
	e, err := parser.ParseExpr(text)
	if err != nil {
		return nil, fmt.Errorf("%q: %w", text, err)
	}
	forms := inequalities(e)
	if slices.Contains(forms, linear.Invalid) {
		return nil, fmt.Errorf("%q is not linear in the arguments and results", text)
	}
	return forms, nil
}

// inequalities returns forms that are all at most 0 if, and only if, a condition holds.
func inequalities(e ast.Expr) []linear.Form {
	if not, ok := e.(*ast.UnaryExpr); ok && not.Op == token.NOT {
		return []linear.Form{number(not.X)}
	}
	b, ok := e.(*ast.BinaryExpr)
	switch {
	case !ok:
		return []linear.Form{number(e).Negated().Offset(1)}
	case b.Op == token.LAND:
		return append(inequalities(b.X), inequalities(b.Y)...)
	case isName(b.Y, "nil") && b.Op == token.NEQ:
		return inequalities(b.X)
	case isName(b.Y, "nil") && b.Op == token.EQL:
		return []linear.Form{number(b.X)}
	}
	var earlier []linear.Form
	left := b.X
	if chain, ok := left.(*ast.BinaryExpr); ok && chain.Op.Precedence() == token.LEQ.Precedence() {
		earlier, left = inequalities(chain), chain.Y
	}
	switch difference := number(left).Minus(number(b.Y)); b.Op {
	case token.LEQ:
		return append(earlier, difference)
	case token.LSS:
		return append(earlier, difference.Offset(1))
	case token.GEQ:
		return append(earlier, difference.Negated())
	case token.GTR:
		return append(earlier, difference.Negated().Offset(1))
	case token.EQL:
		return append(earlier, difference, difference.Negated())
	}
	return []linear.Form{linear.Invalid}
}

func isName(e ast.Expr, name string) bool {
	id, ok := e.(*ast.Ident)
	return ok && id.Name == name
}

func number(e ast.Expr) linear.Form {
	switch e := e.(type) {
	case *ast.BasicLit:
		if n, err := strconv.ParseUint(e.Value, 0, 64); err == nil {
			return linear.Constant(linear.Unsigned(n))
		}
	case *ast.Ident:
		return slotNamed(e.Name)
	case *ast.CallExpr:
		if len(e.Args) == 1 && (isName(e.Fun, "len") || isName(e.Fun, "kind")) {
			return number(e.Args[0])
		}
	case *ast.UnaryExpr:
		if e.Op == token.SUB {
			return number(e.X).Negated()
		}
	case *ast.BinaryExpr:
		switch x, y := number(e.X), number(e.Y); {
		case e.Op == token.ADD:
			return x.Plus(y)
		case e.Op == token.SUB:
			return x.Minus(y)
		case e.Op == token.MUL && x.IsValid() && len(x.Terms()) == 0 && x.Constant().IsWithin(63):
			return y.Times(int64(x.Constant().Pattern()))
		}
	}
	return linear.Invalid
}

func slotNamed(name string) linear.Form {
	index, err := strconv.ParseUint(name[1:], 10, 16)
	switch {
	case name == "memory":
		return linear.Of(Memory)
	case err == nil && name[0] == 'a':
		return linear.Of(Argument(int(index)))
	case err == nil && name[0] == 'r':
		return linear.Of(Result(int(index)))
	}
	return linear.Invalid
}
