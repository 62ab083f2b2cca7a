package format

import (
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/sketch"
)

// loop runs the rounds of a short loop one by one. Of any other it runs one round, which stands for all.
func (r *run) loop(n *sketch.Node) {
	const mostRounds = 16
	var broken []*state
	isEndless := n.Args[0].Op == sketch.Constant
	for round := 0; r.state != nil; round++ {
		goesOn := r.condition(n.Args[0])
		if goesOn.isConstant() && goesOn.Ones == 0 && round > 0 {
			break
		}
		if goesOn.Ones == 0 || isEndless || round == mostRounds || r.work > r.budget/4 || r.unrolling > 1 {
			broken = append(broken, r.anyRound(n))
			break
		}
		r.unrolling++
		broken = append(broken, r.round(n)...)
		r.unrolling--
	}
	r.state, r.lastWrite = r.mergeAll(append(broken, r.state)), write{}
}

func (r *run) round(loop *sketch.Node) (broken []*state) {
	r.lastWrite = write{}
	exits := r.within(loop.Args[1])
	r.state = r.mergeAll(append(exits.repeated, r.state))
	r.execute(loop.Args[2])
	return exits.broken
}

// anyRound returns the state after the loop.
func (r *run) anyRound(loop *sketch.Node) *state {
	r.forgetChanges(loop)
	before, age := r.fork(r.state), r.cells
	if goesOn := r.condition(loop.Args[0]); !goesOn.isConstant() {
		r.state.decisions = r.state.decisions.then(goesOn.Parts[0])
	}
	broken := r.round(loop)
	if r.state = r.mergeAll(append(broken, r.state)); r.state == nil {
		return before
	}
	// What a round writes at a place of its own is a layout. What every round writes at one place is unknown.
	isChanged := func(at spot) bool {
		old, isOld := before.bytes[at]
		return !isOld || !old.equals(r.state.bytes[at].Number)
	}
	changed := sortedSpots(r.state.bytes, isChanged)
	movesOn := func(at spot) bool {
		return at.row.serial > age && (at.row.IsFloating || at.row.buffer.renewal.serial > age)
	}
	r.collectWritings(slices.DeleteFunc(slices.Clone(changed), func(at spot) bool { return !movesOn(at) }))
	for _, at := range changed {
		if at.row.buffer.isShared = true; movesOn(at) {
			r.sweep(at)
			delete(r.state.bytes, at)
		} else {
			r.state.bytes[at] = written{Number: r.opaque(sketch.Byte), at: r.state.bytes[at].at}
		}
	}
	r.forgetChanges(loop)
	after := r.state
	after.decisions, r.state = before.decisions, nil
	return after
}

// sweep forgets the bytes at constant places that a loop may go over, if it reads and rewrites them from a spot on.
func (r *run) sweep(from spot) {
	isSwept := func(at spot) bool {
		return at.row.buffer == from.row.buffer && !at.row.IsFloating && at.offset >= from.offset
	}
	if p, ok := r.state.bytes[from].only(); !ok || p.Source.isField() || len(from.row.base.Terms()) != 1 || !from.row.wasRead {
		return
	}
	for _, at := range sortedSpots(r.state.bytes, isSwept) {
		r.state.bytes[at] = written{Number: r.opaque(sketch.Byte), at: r.state.bytes[at].at}
	}
}

func (r *run) forgetChanges(loop *sketch.Node) {
	for _, place := range loop.Args[3:] {
		if p, ok := r.address(place); ok {
			r.forget(p)
			r.loseStream(p)
		}
	}
}
