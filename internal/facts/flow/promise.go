package flow

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/contract"
	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// These bound the work and the size of a contract.
const (
	mostReturns = 24
	mostClauses = 24
)

// An exit is a return, with what is known there.
type exit struct {
	block int32
	env   env
}

// A promiser works out a function's contract.
type promiser struct {
	*Facts
	// exits lists the returns that can meet the conditions.
	exits      []exit
	conditions []linear.Form
	tried      []linear.Form
	contract   contract.Contract
}

// Contract returns what holds between the inputs and the results of a function that is solved in a Deep world:
// always, and if its last result is true, false or a nil error.
func (s *Facts) Contract() contract.Contract {
	var returns []exit
	for b := range int32(len(s.Blocks)) {
		if s.Blocks[b].Returns && s.atExit[b] != unreachable {
			returns = append(returns, exit{b, s.atExit[b]})
		}
	}
	if len(returns) == 0 || len(returns) > mostReturns || len(s.Blocks[returns[0].block].Results) == 0 {
		return nil
	}
	p := promiser{Facts: s, exits: returns}
	p.promise()
	results := s.Blocks[returns[0].block].Results
	last := len(results) - 1
	outcome := linear.Of(contract.Result(last))
	switch s.Nodes[results[last]].Type.Kind {
	case ir.Bool:
		p.promiseIf(returns, outcome.Negated().Offset(1), truth(true))
		fallthrough
	case ir.Failure:
		p.promiseIf(returns, outcome, truth(false))
	}
	return p.contract
}

func (p *promiser) promiseIf(returns []exit, condition linear.Form, last lattice.Value) {
	p.exits, p.conditions, p.tried = nil, []linear.Form{condition}, nil
	for _, e := range returns {
		results := p.Blocks[e.block].Results
		if p.goToExit(e); p.assume(results[len(results)-1], last) {
			p.exits = append(p.exits, exit{e.block, p.current})
		}
	}
	if len(p.exits) > 0 {
		p.promise()
	}
}

func (p *promiser) goToExit(e exit) {
	p.moveTo(e.env)
	p.block, p.step = e.block, p.Blocks[e.block].End
}

func (p *promiser) isInput(v linear.Var) bool { return slices.Contains(p.Func.Inputs, ir.ID(v)) }

// inSlots takes a form over inputs.
func (p *promiser) inSlots(f linear.Form) linear.Form {
	return f.Substitute(func(v linear.Var) linear.Form {
		if !p.isInput(v) {
			return linear.Invalid
		}
		return linear.Of(contract.Argument(slices.Index(p.Func.Inputs, ir.ID(v))))
	})
}

func (p *promiser) nodeIn(slot linear.Var, e exit) ir.ID {
	index, isResult := contract.Place(slot)
	if isResult {
		return p.Blocks[e.block].Results[index]
	}
	return p.Func.Inputs[index]
}

func (p *promiser) atExitOf(f linear.Form, e exit) linear.Form {
	return f.Substitute(func(slot linear.Var) linear.Form { return p.Form(p.nodeIn(slot, e)) })
}

// promise tries the bounds that some return shows.
func (p *promiser) promise() {
	var numbers []linear.Form
	for i, id := range p.Blocks[p.exits[0].block].Results {
		if p.Width(id) > 1 {
			numbers = append(numbers, linear.Of(contract.Result(i)))
		}
	}
	for i, number := range numbers {
		p.bound(number)
		p.bound(number.Negated())
		for _, other := range numbers[:i] {
			p.try(number.Minus(other))
			p.try(other.Minus(number))
			p.bound(number.Plus(other))
		}
	}
	for i, id := range p.Func.Inputs {
		if input := linear.Of(contract.Argument(i)); p.Width(id) > 1 {
			p.try(input)
			p.try(input.Negated())
			p.goToExit(p.exits[0])
			for _, c := range p.AppendConstraints(nil, linear.Var(id)) {
				p.try(p.inSlots(c.Form))
			}
		}
	}
}

// bound tries to bound a form of results by a constant, and by inputs.
func (p *promiser) bound(f linear.Form) {
	p.try(f)
	var limits []limit
	for _, e := range p.exits {
		p.goToExit(e)
		limits = p.appendLimits(limits, p.atExitOf(f, e), p.isInput)
	}
	for _, l := range limits {
		p.try(f.Times(l.scale).Minus(p.inSlots(l.form)))
	}
}

// try looks for a constant that bounds f at every exit.
func (p *promiser) try(f linear.Form) {
	f = f.Varying()
	if !f.IsValid() || len(p.contract) == mostClauses || slices.Contains(p.tried, f) {
		return
	}
	p.tried = append(p.tried, f)
	useless := p.uselessBound(f, func(slot linear.Var) linear.Range {
		id := p.nodeIn(slot, p.exits[0])
		if _, isResult := contract.Place(slot); isResult {
			return p.rangeOfValue(id, p.top(id))
		}
		return p.rangeOfValue(id, p.defined[id])
	})
	for _, clause := range p.contract {
		if clause.If == nil && clause.Then.IsParallel(&f) {
			useless = clause.Then.Constant().Negated()
		}
	}
	bound := linear.Everything.Lo
	for _, e := range p.exits {
		p.goToExit(e)
		if bound = linear.Max(bound, p.mostInCases(p.atExitOf(f, e), useless)); !bound.Less(useless) {
			return
		}
	}
	if then := f.Shifted(bound.Negated()); then.IsValid() {
		p.contract = append(p.contract, contract.Clause{If: p.conditions, Then: then})
	}
}
