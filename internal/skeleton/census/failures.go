package census

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// IsNeverNil reports whether obj is a function whose one result is always an error, or a
// package's variable that is declared with an error and that this package cannot change.
func (c *Census) IsNeverNil(obj types.Object) bool {
	never, ok := c.neverNil[obj]
	if !ok {
		c.neverNil[obj] = false
		never = c.findNeverNil(obj)
		c.neverNil[obj] = never
	}
	return never
}

func (c *Census) findNeverNil(obj types.Object) bool {
	switch obj := obj.(type) {
	case *types.Var:
		if obj.Kind() != types.PackageVar || ir.MeasureOf(obj.Type()).Kind != ir.Failure {
			return false
		}
		sources := c.Sources(obj)
		if obj.Pkg() != c.pkg.Types {
			return len(sources) == 0 && c.outside.IsNeverNil(obj) && !c.mayChangeUnseen(obj)
		}
		isOnlyDeclared := len(sources) == 1 && sources[0].At == c.pkg.Name(obj)
		return isOnlyDeclared && c.isFailure(sources[0].Value) && c.pkg.SeesAllUses(obj) && !c.mayChangeUnseen(obj)
	case *types.Func:
		results := obj.Signature().Results()
		if results.Len() != 1 || ir.MeasureOf(results.At(0).Type()).Kind != ir.Failure {
			return false
		}
		if unit := c.pkg.Unit(obj); unit != nil {
			return c.alwaysFails(unit.Node.(*ast.FuncDecl).Body, results.At(0))
		}
		return c.outside.IsNeverNil(obj)
	}
	return false
}

// mayChangeUnseen counts the tests too, since what the other files return holds in them.
func (c *Census) mayChangeUnseen(v *types.Var) bool {
	return c.Escapes(v) || c.changedByTests()[v] || c.pkg.IsNamedInAnyGap(v)
}

// findChangedByTests returns the variables that a test file assigns, or takes the address of.
func (c *Census) findChangedByTests() map[*types.Var]bool {
	changed := map[*types.Var]bool{}
	for _, file := range c.pkg.Files {
		if !file.Test {
			continue
		}
		for n := range ast.Preorder(file.Syntax) {
			targets := Targets(n)
			if address, ok := n.(*ast.UnaryExpr); ok && address.Op == token.AND {
				targets = []ast.Expr{address.X}
			}
			for _, target := range targets {
				changed[named(c.pkg, target)] = true
			}
		}
	}
	return changed
}

func (c *Census) alwaysFails(body *ast.BlockStmt, result *types.Var) bool {
	fails := true
	ast.Inspect(body, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.ReturnStmt:
			fails = fails && len(n.Results) == 1 && c.isFailure(n.Results[0])
		case *ast.DeferStmt:
			fails = false
		case *ast.RangeStmt:
			// An iterator runs on after a return in the loop, and may then assign a result that has a name.
			switch c.pkg.Info.TypeOf(n.X).Underlying().(type) {
			case *types.Signature, *types.Interface:
				fails = fails && result.Name() == ""
			}
		case ast.Expr:
			return false
		}
		return fails
	})
	return fails
}

// isFailure reports whether e, used as an error, is not nil.
func (c *Census) isFailure(e ast.Expr) bool {
	about := c.pkg.Info.Types[e]
	if _, isSeveral := about.Type.(*types.Tuple); isSeveral || about.Type == nil || about.IsNil() {
		return false
	}
	if !types.IsInterface(about.Type) {
		return true
	}
	if call, ok := ast.Unparen(e).(*ast.CallExpr); ok {
		callee := Callee(c.pkg, call)
		return callee != nil && c.IsNeverNil(callee)
	}
	v, ok := c.pkg.Named(e).(*types.Var)
	return ok && c.IsNeverNil(v)
}
