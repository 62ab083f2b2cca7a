package flow

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// A guesser looks for the invariants of one loop. Each is a form that is at most 0.
type guesser struct {
	*solver
	head int32
	// entries and returns are the links from outside and those that lead back.
	entries, returns []way
	tried, found     []linear.Form
}

// A way is a link into the head. Its environment grows by what is guessed.
type way struct {
	slot int
	edge ir.Edge
	env  env
}

// A mover is a phi that goes only one way.
type mover struct {
	// value is the phi or its negation, whichever rises, and distance how far that has come.
	value, distance linear.Form
	// step holds what a round adds.
	step linear.Range
}

// mostPaired is how many of a loop's phis are compared with each other.
const mostPaired = 7

func (s *solver) guess(head int32) []linear.Form {
	g := guesser{solver: s, head: head}
	for slot, edge := range s.Blocks[head].Preds {
		if w := (way{slot, edge, s.onLink[edge]}); w.env != unreachable && s.Links[edge].IsBack() {
			g.returns = append(g.returns, w)
		} else if w.env != unreachable {
			g.entries = append(g.entries, w)
		}
	}
	if len(g.entries) == 0 || len(g.entries)+len(g.returns) > 2*mostLinks {
		return nil
	}
	phis := s.counted(head)
	g.guessAlone(phis)
	alone := len(g.found)
	phis = phis[:min(len(phis), mostPaired)]
	for _, p := range phis {
		for _, q := range phis {
			if p != q && s.types[p] == s.types[q] {
				g.try(atom(p).Minus(atom(q)))
			}
		}
	}
	// In start = i, start rises only because it is behind i.
	if len(g.found) > alone {
		g.tried = nil
		g.guessAlone(phis)
	}
	g.guessPaces(g.movers(phis))
	return g.found
}

// guessAlone bounds each phi by what bounds it on some link.
func (g *guesser) guessAlone(phis []ir.ID) {
	isOlder := func(v linear.Var) bool { return g.Nodes[v].Block != g.head && g.Dominates(g.Nodes[v].Block, g.head) }
	for _, sign := range [...]int64{-1, 1} {
		for _, phi := range phis {
			value := atom(phi).Times(sign)
			g.try(value)
			g.try(g.distance(value))
			var limits []limit
			for _, w := range slices.Concat(g.entries, g.returns) {
				g.goToLink(w.edge, w.env)
				limits = g.appendLimits(limits, g.onSlot(value, g.head, w.slot), isOlder)
			}
			for _, l := range limits {
				g.try(value.Times(l.scale).Minus(l.form))
			}
		}
	}
}

// distance returns a form over phis less its value before the loop.
func (g *guesser) distance(f linear.Form) linear.Form {
	return f.Minus(f.Substitute(func(phi linear.Var) linear.Form {
		start := g.Nodes[phi].Edges[g.entries[0].slot]
		if g.IsConst(start) {
			return g.Form(start)
		}
		if !g.Tracks(start) || !g.Dominates(g.Nodes[start].Block, g.head) {
			return linear.Invalid
		}
		return atom(start)
	}))
}

func (g *guesser) movers(phis []ir.ID) (movers []mover) {
	for _, phi := range phis {
		var step linear.Range
		for i, w := range g.returns {
			g.goToLink(w.edge, w.env)
			change := g.onSlot(atom(phi), g.head, w.slot).Minus(atom(phi))
			here := linear.Range{Lo: g.mostInCases(change.Negated(), largeStep).Negated(), Hi: g.mostInCases(change, largeStep)}
			if i == 0 {
				step = here
			}
			step = linear.Range{Lo: linear.Min(step.Lo, here.Lo), Hi: linear.Max(step.Hi, here.Hi)}
		}
		value := atom(phi)
		if step.Lo.Sign() < 0 {
			value, step = value.Negated(), linear.Range{Lo: step.Hi.Negated(), Hi: step.Lo.Negated()}
		}
		if step.Lo.Sign() >= 0 && step.Hi.Sign() > 0 {
			movers = append(movers, mover{value, g.distance(value), step})
		}
	}
	return movers
}

var largeStep = linear.Power(largestShift)

// guessPaces says that one mover cannot outrun another.
func (g *guesser) guessPaces(movers []mover) {
	for i, slow := range movers {
		for j, fast := range movers {
			if i == j {
				continue
			}
			g.try(slow.distance.Minus(fast.distance))
			if fast.step.Lo.Sign() > 0 && slow.step.Hi.Less(largeStep) && slow.step.Hi != fast.step.Lo {
				g.try(slow.distance.Times(clamp(fast.step.Lo)).Minus(fast.distance.Times(clamp(slow.step.Hi))))
			}
		}
	}
}

// try looks for a constant that bounds f in every round.
func (g *guesser) try(f linear.Form) {
	f = f.Varying()
	isSame := func(other linear.Form) bool { return other.IsParallel(&f) }
	if !f.IsValid() || slices.ContainsFunc(g.tried, isSame) || slices.ContainsFunc(g.found, isSame) {
		return
	}
	g.tried = append(g.tried, f)
	useless := g.uselessBound(f, func(v linear.Var) linear.Range { return g.rangeOfValue(ir.ID(v), g.top(ir.ID(v))) })
	bound := g.mostOn(g.entries, f, useless)
	if !bound.Less(useless) {
		return
	}
	if !g.comesRound(f.Shifted(bound.Negated())) {
		if bound = linear.Max(bound, g.mostOn(g.returns, f, useless)); !bound.Less(useless) {
			return
		}
	}
	f = f.Shifted(bound.Negated())
	g.found = append(g.found, f)
	for i, w := range g.returns {
		if g.goToLink(w.edge, w.env); g.state(g.expand(f)) {
			g.returns[i].env = g.current
		}
	}
}

func (g *guesser) mostOn(ways []way, f linear.Form, useless linear.Int) linear.Int {
	most := linear.Everything.Lo
	for _, w := range ways {
		if most.Less(useless) {
			g.goToLink(w.edge, w.env)
			most = linear.Max(most, g.mostInCases(g.onSlot(f, g.head, w.slot), useless))
		}
	}
	return most
}

// comesRound reports whether a round that starts with f <= 0 ends so.
func (g *guesser) comesRound(f linear.Form) bool {
	return !slices.ContainsFunc(g.returns, func(w way) bool {
		g.goToLink(w.edge, w.env)
		defer g.backTo(g.mark())
		return g.state(g.expand(f)) && !g.proves(g.onSlot(f, g.head, w.slot))
	})
}
