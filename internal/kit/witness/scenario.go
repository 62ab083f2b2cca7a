package witness

import (
	"cmp"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/input/machine"
	"github.com/bitlint/bitlint/internal/input/trail"
	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/lower"
)

// These bound the ways to a function that are looked at.
const (
	longestRoute = 6
	mostRoutes   = 24
)

// A scenario is a call from outside that may reach the place in question, after
// perhaps another that puts input into its object.
type scenario struct{ setup, route machine.Route }

// scenarios lists the nearest first.
func (s *Searcher) scenarios(q Question) (found []scenario) {
	routes := s.routesTo(machine.Stop{Func: q.Unit.Func, At: lower.PositionOf(q.At), Rounds: cmp.Or(q.Rounds, usualRounds)})
	for _, route := range routes {
		root := route[0].Func
		isAtFault := len(route) == 1
		switch {
		case q.plain, q.Mode != machine.OnInput && isAtFault, q.Mode == machine.OnArguments && s.program.Census.IsEntry(root):
		case q.Mode == machine.OnInput && s.admitsInput(root, q.Trail):
		default:
			continue
		}
		found = append(found, scenario{route: route})
	}
	staged := s.withSetups(q.Trail, routes)
	if !q.plain {
		found = found[:min(len(found), max(mostScenarios/2, mostScenarios-len(staged)))]
		staged = staged[:min(len(staged), mostScenarios-len(found))]
	}
	return append(found, staged...)
}

// routesTo returns the chains of calls that end at a stop, shortest first.
func (s *Searcher) routesTo(stop machine.Stop) []machine.Route {
	routes, seen := []machine.Route{{stop}}, map[*types.Func]int{stop.Func: mostRoutes}
	for i := 0; i < len(routes) && len(routes[i]) < longestRoute; i++ {
		for _, call := range s.program.Census.Callers(routes[i][0].Func) {
			const mostPerCaller = 2
			if caller := call.Unit.Func; caller != nil && seen[caller] < mostPerCaller && len(routes) < mostRoutes {
				seen[caller]++
				routes = append(routes, slices.Concat(machine.Route{{Func: caller, At: call.Expr.Lparen}}, routes[i]))
			}
		}
	}
	return routes
}

// admitsInput reports whether input can enter a call of fn with no caller having seen it.
func (s *Searcher) admitsInput(fn *types.Func, found *trail.Fault) bool {
	takesInput := func(param *types.Var) bool { return ir.IsText(param.Type()) || machine.ReaderKind(param.Type()) != "" }
	isStart := fn == found.Setup || fn == found.Root && found.Setup == nil
	return isStart || s.program.Census.IsEntry(fn) && slices.ContainsFunc(census.Parameters(fn), takesInput)
}

// withSetups returns the scenarios in which one entry stores input in a field, and a later one uses it.
func (s *Searcher) withSetups(found *trail.Fault, routes []machine.Route) (staged []scenario) {
	if found == nil || found.Setup == nil {
		return nil
	}
	var setups []machine.Route
	for _, store := range s.program.Census.Sources(found.Field) {
		if store.Unit.Func != nil && !store.Unit.File.Test {
			setups = append(setups, s.routesTo(machine.Stop{Func: store.Unit.Func, Field: found.Field, Rounds: usualRounds})...)
		}
	}
	isEntry := s.program.Census.IsEntry
	for _, route := range routes {
		user := route[0].Func
		for _, setup := range setups {
			maker := setup[0].Func
			subject, _ := machine.Subject(maker)
			takesSubject := slices.ContainsFunc(census.Parameters(user), func(param *types.Var) bool {
				return subject != nil && machine.NamedBehind(param.Type()) == subject
			})
			if takesSubject && maker != user && isEntry(user) && isEntry(maker) && s.admitsInput(maker, found) {
				staged = append(staged, scenario{setup, route})
			}
		}
	}
	return staged
}
