package summary

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/library"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// NoReturn implements lower.Callees. A nil file stands for any other package.
func (p *Package) NoReturn(fn *types.Func, file *source.File) bool {
	// A function with results whose body only panics is a stub or an intrinsic.
	if fn == nil || fn.Pkg() == nil || fn.Signature().Results().Len() > 0 {
		return false
	}
	if exits, known := library.Exits(fn); known {
		return exits
	}
	if fn.Pkg() != p.Source.Types {
		return p.imports.ofObject(fn).NoReturn
	}
	never, ok := p.noReturn[fn]
	if unit := p.Source.Unit(fn); !ok && unit != nil {
		p.noReturn[fn] = false // ends a cycle
		never = p.neverFinishes(unit)
		p.noReturn[fn] = never
	}
	// In another build, a function of the same name may well return.
	return never && !p.Source.Varies(fn, file)
}

func (p *Package) neverFinishes(unit *source.Unit) bool {
	statements := unit.Node.(*ast.FuncDecl).Body.List
	last := slices.IndexFunc(statements, func(s ast.Stmt) bool { return p.stops(s, unit.File) })
	return last >= 0 && !slices.ContainsFunc(statements[:last+1], mayLeave)
}

// stops reports whether control never passes a statement, unless it mayLeave.
func (p *Package) stops(stmt ast.Stmt, file *source.File) bool {
	switch stmt := stmt.(type) {
	case *ast.ExprStmt:
		call, ok := ast.Unparen(stmt.X).(*ast.CallExpr)
		if !ok {
			return false
		}
		switch callee := p.Source.Named(call.Fun).(type) {
		case *types.Builtin:
			return callee.Name() == "panic"
		case *types.Func:
			return p.NoReturn(callee.Origin(), file) && !p.Source.DispatchVaries(call, file)
		}
	case *ast.BlockStmt:
		return slices.ContainsFunc(stmt.List, func(s ast.Stmt) bool { return p.stops(s, file) })
	case *ast.IfStmt:
		return stmt.Else != nil && p.stops(stmt.Body, file) && p.stops(stmt.Else, file)
	}
	return false
}

// mayLeave reports whether a statement holds a return, a goto or a defer,
// which may recover.
func mayLeave(stmt ast.Stmt) (leaves bool) {
	ast.Inspect(stmt, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.ReturnStmt, *ast.DeferStmt:
			leaves = true
		case *ast.BranchStmt:
			leaves = leaves || n.Tok == token.GOTO
		case ast.Expr:
			return false
		}
		return !leaves
	})
	return leaves
}
