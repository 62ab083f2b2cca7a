package flow

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/contract"
	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// invoke reports whether call number index can return.
func (s *solver) invoke(index int32) bool {
	call := &s.Calls[index]
	instance, args := s.instantiate(call), s.getAll(call.Args)
	results := s.Callees.Results(instance, args, s.World)
	for i, id := range call.Results {
		if !s.Tracks(id) {
			continue
		}
		s.defined[id] = s.top(id)
		if i < len(results) && s.fits(id, results[i]) && s.trusts(id) {
			if s.defined[id] = s.defined[id].Meet(results[i]); s.defined[id].IsEmpty() {
				return false
			}
		}
	}
	promised := s.Callees.Contract(instance, args, s.World)
	if !s.boundResults(call, promised) {
		return false
	}
	if !s.Deep {
		return true
	}
	if s.contracts == nil {
		s.contracts = make([]contract.Contract, len(s.Calls))
	}
	s.contracts[index] = promised
	return s.stateContract(index, func(contract.Clause) bool { return true })
}

// boundResults gives each result the range that the contract and the ranges of the arguments leave it.
func (s *solver) boundResults(call *ir.Call, promised contract.Contract) bool {
	for _, clause := range promised {
		isOpen := func(condition linear.Form) bool { return s.span(s.atCall(condition, call)).Hi.Sign() > 0 }
		if slices.ContainsFunc(clause.If, isOpen) {
			continue
		}
		f := s.atCall(clause.Then, call)
		least := s.span(f).Lo
		for _, t := range f.Terms() {
			if id := ir.ID(t.Var); slices.Contains(call.Results, id) && s.trusts(id) {
				if s.defined[id] = s.defined[id].Meet(s.valueIn(id, t.Room(s.rangeOf(t.Var), least))); s.defined[id].IsEmpty() {
					return false
				}
				least = s.span(f).Lo
			}
		}
	}
	return true
}

// atCall puts the nodes of a call into the slots of a contract's form.
func (s *relater) atCall(f linear.Form, call *ir.Call) linear.Form {
	return f.Substitute(func(slot linear.Var) linear.Form {
		nodes := call.Args
		index, isResult := contract.Place(slot)
		if isResult {
			nodes = call.Results
		}
		switch {
		case slot == contract.Memory && s.Deep:
			return linear.Constant(linear.Power(ir.AddressBits))
		case slot == contract.Memory || index >= len(nodes) || !s.Tracks(nodes[index]):
			return linear.Invalid
		case !s.Deep:
			return atom(nodes[index])
		}
		return s.Form(nodes[index])
	})
}

// stateContract learns the chosen clauses of a call whose conditions hold here.
func (s *reasoner) stateContract(index int32, isChosen func(contract.Clause) bool) bool {
	call := &s.Calls[index]
	for _, clause := range s.contracts[index] {
		isOpen := func(condition linear.Form) bool { return !s.isAtMostZero(s.atCall(condition, call)) }
		if isChosen(clause) && !slices.ContainsFunc(clause.If, isOpen) && !s.state(s.atCall(clause.Then, call)) {
			return false
		}
	}
	return true
}

func (s *reasoner) learnFromCall(result ir.ID, value lattice.Value, depth int) bool {
	number := int32(s.Nodes[result].Aux)
	call := &s.Calls[number]
	index := slices.Index(call.Results, result)
	for i, arg := range s.Callees.Arguments(s.instantiate(call), s.getAll(call.Args), index, value, s.World) {
		if !s.learn(call.Args[i], arg, depth) {
			return false
		}
	}
	waitsForResult := func(clause contract.Clause) bool {
		return slices.ContainsFunc(clause.If, func(condition linear.Form) bool { return condition.Factor(contract.Result(index)) != 0 })
	}
	// What a clause says is learnt at a shallow depth, and so sets off no other.
	return !s.Deep || depth < shallowLesson || s.stateContract(number, waitsForResult)
}
