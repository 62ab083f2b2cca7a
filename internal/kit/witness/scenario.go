package witness

import (
	"cmp"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/input/machine"
	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/lower"
	"github.com/bitlint/bitlint/internal/skeleton/provenance"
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
	readers := s.readers(q.Trail)
	for _, route := range routes {
		root := route[0].Func
		isAtFault := len(route) == 1
		switch {
		case q.plain, q.Mode != machine.OnInput && isAtFault, q.Mode == machine.OnArguments && s.IsEntry(root):
		case q.Mode == machine.OnInput && s.admitsInput(root, readers):
		default:
			continue
		}
		found = append(found, scenario{route: route})
	}
	staged := s.withSetups(q.Trail, routes, readers)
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

// readers returns the functions in whose course input is read from a reader, if that is where it comes from.
func (s *Searcher) readers(trail provenance.Trail) map[*types.Func]bool {
	if len(trail) == 0 || trail[0].Unit == nil || trail[0].Unit.Func == nil {
		return nil
	}
	readers := map[*types.Func]bool{}
	for _, route := range s.routesTo(machine.Stop{Func: trail[0].Unit.Func}) {
		readers[route[0].Func] = true
	}
	return readers
}

// admitsInput reports whether input can enter a call of fn with no caller having seen it.
func (s *Searcher) admitsInput(fn *types.Func, readers map[*types.Func]bool) bool {
	isMadeReader := func(param *types.Var) bool { return machine.ReaderKind(param.Type()) != "" && s.ReadsOwnBytes(param) }
	if !s.IsEntry(fn) && slices.ContainsFunc(census.Parameters(fn), isMadeReader) {
		return false
	}
	return readers[fn] || slices.ContainsFunc(census.Parameters(fn), func(param *types.Var) bool {
		return s.IsEntrance(param) || machine.ReaderKind(param.Type()) != ""
	})
}

// withSetups returns the scenarios in which one entry stores input in a field, and a later one uses it.
func (s *Searcher) withSetups(trail provenance.Trail, routes []machine.Route, readers map[*types.Func]bool) (found []scenario) {
	at := slices.IndexFunc(trail, func(hop provenance.Hop) bool {
		return hop.To != nil && hop.To.IsField() && hop.Unit.Func != nil
	})
	if at < 0 {
		return nil
	}
	setups := s.routesTo(machine.Stop{Func: trail[at].Unit.Func, Field: trail[at].To, Rounds: usualRounds})
	for _, route := range routes {
		user := route[0].Func
		for _, setup := range setups {
			maker := setup[0].Func
			subject, _ := machine.Subject(maker)
			takesSubject := slices.ContainsFunc(census.Parameters(user), func(param *types.Var) bool {
				return subject != nil && machine.NamedBehind(param.Type()) == subject
			})
			if takesSubject && maker != user && s.IsEntry(user) && s.IsEntry(maker) && s.admitsInput(maker, readers) {
				found = append(found, scenario{setup, route})
			}
		}
	}
	return found
}
