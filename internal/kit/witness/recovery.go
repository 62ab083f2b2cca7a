package witness

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"

	"github.com/bitlint/bitlint/internal/input/machine"
	"github.com/bitlint/bitlint/internal/skeleton/census"
)

// recovers reports whether a function on a route, or one that calls its first, stops a panic.
func (s *Searcher) recovers(route machine.Route) bool {
	stops := func(fn *types.Func) bool { return fn != nil && s.stopsPanics(fn) }
	isAbove := func(above machine.Route) bool {
		top, calls := above[0].Func, s.program.Census
		dispatches := func(call census.Call) bool { return stops(call.Unit.Func) }
		return stops(top) || calls.Escapes(top) && slices.ContainsFunc(calls.Dispatchers(top), dispatches)
	}
	return slices.ContainsFunc(route, func(stop machine.Stop) bool { return stops(stop.Func) }) ||
		slices.ContainsFunc(s.routesTo(route[0]), isAbove)
}

var recoveryWords = regexp.MustCompile(`(?i)recover|catch|panic`)

// stopsPanics looks for recover in a function, in what it defers, and in what it gives a closure to.
func (s *Searcher) stopsPanics(fn *types.Func) bool {
	recovers, known := s.recovering[fn]
	if known {
		return recovers
	}
	pkg, builtin := s.program.Source, types.Universe.Lookup("recover")
	mayRecover := func(call *ast.CallExpr) bool {
		callee := census.Callee(pkg, call)
		if callee == nil || pkg.Unit(callee) == nil {
			return callee != nil && recoveryWords.MatchString(callee.Name())
		}
		return pkg.Mentions(pkg.Unit(callee).Node, builtin)
	}
	isClosure := func(arg ast.Expr) bool {
		_, ok := arg.(*ast.FuncLit)
		return ok
	}
	recovers = pkg.Mentions(pkg.Unit(fn).Node, builtin)
	for n := range ast.Preorder(pkg.Unit(fn).Node) {
		switch n := n.(type) {
		case *ast.DeferStmt:
			maker, isMade := n.Call.Fun.(*ast.CallExpr)
			recovers = recovers || mayRecover(n.Call) || isMade && mayRecover(maker)
		case *ast.CallExpr:
			recovers = recovers || slices.ContainsFunc(n.Args, isClosure) && mayRecover(n)
		}
	}
	s.recovering[fn] = recovers
	return recovers
}
