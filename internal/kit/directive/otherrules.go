package directive

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// watchedPackages lists those whose use gosec has rules for. Each stands for the packages below it too.
var watchedPackages = strings.Fields(`archive compress context crypto database encoding/gob encoding/json encoding/xml html io log
	math/rand net os path syscall text/template unsafe golang.org/x/crypto`)

// mayTripOtherRule reports whether some lines hold code that another rule of gosec looks at.
// A //nolint:gosec silences that too, whatever its explanation says.
func (d *Directives) mayTripOtherRule(scope lines) bool {
	var parsesInt, narrows bool
	for _, n := range d.nodesOn(scope) {
		if scope.holds(d.file.Line(n.Pos())) && d.isWatched(n) {
			return true
		}
		if decl, ok := n.(*ast.FuncDecl); ok {
			parsesInt = parsesInt || d.callsAtoi(decl)
		}
		if d.convertsToInteger(n) {
			t := d.pkg.Info.TypeOf(n.(ast.Expr))
			narrows = narrows || t == types.Typ[types.Int16] || t == types.Typ[types.Int32]
		}
	}
	return parsesInt && narrows // G109 heeds no guard
}

func (d *Directives) isWatched(n ast.Node) bool {
	switch n := n.(type) {
	case *ast.Ident:
		return isWatchedName(d.pkg.Info.Uses[n])
	case *ast.ImportSpec:
		return true
	case *ast.ExprStmt:
		return dropsError(d.pkg.Info.TypeOf(n.X))
	// A string that is given a name may be a password.
	case *ast.AssignStmt:
		return slices.ContainsFunc(n.Rhs, isString)
	case *ast.ValueSpec:
		return slices.ContainsFunc(n.Values, isString)
	case *ast.KeyValueExpr:
		return isString(n.Value)
	}
	return false
}

func isWatchedName(obj types.Object) bool {
	switch obj.(type) {
	case *types.Func, *types.Builtin, *types.TypeName:
		return obj.Pkg() != nil && !ir.TypeOf(obj.Type()).IsInteger() && slices.ContainsFunc(watchedPackages, func(path string) bool {
			return strings.HasPrefix(obj.Pkg().Path()+"/", path+"/")
		})
	}
	return false
}

func dropsError(result types.Type) bool {
	if results, ok := result.(*types.Tuple); ok && results.Len() > 0 {
		result = results.At(results.Len() - 1).Type()
	}
	return result == types.Universe.Lookup("error").Type()
}

func isString(e ast.Expr) bool {
	literal, ok := e.(*ast.BasicLit)
	return ok && literal.Kind == token.STRING
}

func (d *Directives) callsAtoi(decl *ast.FuncDecl) bool {
	for n := range ast.Preorder(decl) {
		if name, ok := n.(*ast.Ident); ok {
			if fn, ok := d.pkg.Info.Uses[name].(*types.Func); ok && fn.FullName() == "strconv.Atoi" {
				return true
			}
		}
	}
	return false
}
