package format

import (
	"go/ast"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/sketch"
)

// execute runs a statement from the current state, and leaves the state after it.
func (r *run) execute(n *sketch.Node) {
	if r.work++; r.work > r.budget {
		r.state, r.IsPartial = nil, true
	}
	if r.state == nil && n.Op != sketch.Block && n.Op != sketch.Label {
		return
	}
	switch n.Op {
	case sketch.Absent:
	case sketch.Block:
		for _, statement := range n.Args {
			r.execute(statement)
		}
	case sketch.Assign:
		r.assign(n)
	case sketch.If:
		r.branch(n)
	case sketch.Loop:
		r.loop(n)
	case sketch.Choice:
		exits := r.within(n.Args[0])
		r.state = r.mergeAll(append(exits.broken, r.state))
	case sketch.Break, sketch.Repeat:
		exits := r.frame.around[len(r.frame.around)-1-int(n.Number)]
		if n.Op == sketch.Break {
			exits.broken = append(exits.broken, r.state)
		} else {
			exits.repeated = append(exits.repeated, r.state)
		}
		r.state = nil
	case sketch.Return:
		r.leave(n)
	case sketch.Jump:
		r.state, r.IsPartial, r.frame.jumps = nil, true, true
	case sketch.Label:
		r.land()
	default:
		r.evaluateAll(n)
	}
	if r.isStopped {
		r.state, r.isStopped = nil, false
	}
}

// land forgets all where a goto may arrive.
func (r *run) land() {
	if r.frame.jumps && r.work <= r.budget {
		r.state = &state{cells: map[*cell]value{}, bytes: map[spot]written{}}
		for _, variable := range r.frame.variables {
			r.state.cells[variable] = &origin{}
		}
	}
}

// exits holds the states that leave a loop or a choice, and those that start its next round.
type exits struct{ broken, repeated []*state }

func (r *run) within(body *sketch.Node) *exits {
	f, e := r.frame, &exits{}
	f.around = append(f.around, e)
	r.execute(body)
	f.around = f.around[:len(f.around)-1]
	return e
}

// mergeAll starts with the last, since later paths have parted later.
func (r *run) mergeAll(states []*state) (merged *state) {
	for _, s := range slices.Backward(states) {
		merged = r.merge(s, merged)
	}
	return merged
}

func (r *run) condition(n *sketch.Node) Number {
	truth := r.truth(r.number(r.evaluate(n), sketch.Truth))
	return r.state.decided(truth)
}

func (r *run) branch(n *sketch.Node) {
	truth := r.condition(n.Args[0])
	if truth.isConstant() {
		r.execute(n.Args[2-truth.Ones])
		return
	}
	other := r.fork(r.state)
	other.decisions = other.decisions.then(truth.negated().Parts[0])
	r.state.decisions, r.lastWrite = r.state.decisions.then(truth.Parts[0]), write{}
	r.execute(n.Args[1])
	taken := r.state
	r.state, r.lastWrite = other, write{}
	if r.execute(n.Args[2]); taken != nil && r.state != nil {
		m, shared := r.newMerger(taken, r.state)
		m.isOverride = n.Args[2].Op == sketch.Absent
		r.state = m.states(taken, r.state, shared)
	} else if taken != nil {
		r.state = taken
	}
	r.lastWrite = write{}
}

func (r *run) assign(n *sketch.Node) {
	places, sources := n.Args[:n.Number], n.Args[n.Number:]
	values := r.valuesOf(sources, len(places))
	// The places are found before any is assigned to.
	targets := make([]target, len(places))
	for i, place := range places {
		targets[i] = r.target(place)
	}
	for i, place := range places {
		from := sources[min(i, len(sources)-1)]
		r.put(targets[i], place, r.copyOf(r.typed(values[i], place.Type), from), r.syntaxOf(from), r.syntaxOf(n))
	}
}

// valuesOf evaluates a list, which may be one call with several results.
func (r *run) valuesOf(list []*sketch.Node, count int) (values []value) {
	for _, n := range list {
		if len(list) == 1 && count > 1 {
			values = r.evaluateAll(n)
		} else {
			values = append(values, r.evaluate(n))
		}
	}
	for len(values) < count {
		values = append(values, &origin{})
	}
	return values
}

// copyOf parts an array from the variable that it is taken from.
func (r *run) copyOf(v value, from *sketch.Node) value {
	array, isText := v.(span)
	if isStored := from.Op != sketch.Literal && from.Op != sketch.Call; isText && isStored && from.Type.Kind == sketch.ByteArray {
		return r.cloned(array, r.syntaxOf(from))
	}
	return v
}

// syntaxOf returns the code to name for a node. For a helper's, that is the call.
func (r *run) syntaxOf(n *sketch.Node) ast.Node {
	if !r.frame.isHelper && n.Syntax() != nil {
		return n.Syntax()
	}
	return r.frame.call
}
