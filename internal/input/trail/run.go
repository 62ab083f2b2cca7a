package trail

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/input/formula"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/lower"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// These bound the paths through one function. Dropping a path can only lose a finding.
const (
	mostPaths = 8
	// workPerInstruction is spent before only one path goes on.
	workPerInstruction = 16
	leastWork          = 1200
)

// A run follows a few paths through one function, a block at a time.
type run struct {
	refuter
	*Package
	unit *source.Unit
	code *lower.Runnable
	fn   *ssa.Function
	// shape has the blocks in an order in which loops are contiguous. origin gives their indexes in fn, and order the reverse.
	shape         *ir.Func
	origin, order []int32
	reach         []blockSet
	slots         map[ssa.Value]int
	sites         map[ssa.Instruction]*site

	// waiting holds the paths that have come to each block, and tested what any path has looked at or overwritten there.
	waiting [][]*state
	tested  [][]*expr
	block   int32
	instr   ssa.Instruction
	// round tells the rounds of loops apart, and names numbers what is made at an instruction in a round.
	round uint64
	names map[name]uint64
	work  int
	// stores lists the addresses that any path has stored to, and leavers counts the paths that have left loops to go on.
	stores  []*expr
	leavers map[int32]int

	// written leaves out of stores what has only been handed to unseen code.
	written []*expr

	// texts marks the bytes and strings that are given, and measured those whose length the function tests.
	texts, measured map[*expr]bool
	// literals holds what a package's slices of bytes start with. Those that are searched for or compared with stay so.
	literals   map[*expr][]uint64
	demands    []*demand
	tries      map[attempt]int
	outcomes   []*outcome
	hasDropped bool
	// keepsText is set if a path stores something that is made of the text that is given, other than in an array of bytes.
	keepsText bool
	// isEntry is set if outside code calls the function, and isRoot also if no call that is seen does.
	isEntry, isRoot bool
}

type name struct {
	instr      ssa.Instruction
	round, sub uint64
}

// fresh returns the same number on every path that comes to this instruction in this round.
func (r *run) fresh(sub uint64) uint64 {
	n := name{r.instr, r.round, sub}
	if r.names[n] == 0 {
		r.names[n] = uint64(len(r.names) + 1)
	}
	return r.names[n]
}

// newRun returns nil for a function whose loops have several ways in.
func (p *Package) newRun(unit *source.Unit, code *lower.Runnable, fn *ssa.Function) *run {
	r := &run{
		refuter: refuter{Builder: formula.NewBuilder(p.wordSize)}, Package: p, unit: unit, code: code, fn: fn, shape: new(ir.Func),
		order: make([]int32, len(fn.Blocks)), slots: map[ssa.Value]int{}, sites: map[ssa.Instruction]*site{}, names: map[name]uint64{},
		leavers: map[int32]int{}, texts: map[*expr]bool{}, measured: map[*expr]bool{}, tries: map[attempt]int{}, work: leastWork,
		literals: map[*expr][]uint64{},
	}
	succs := make([][]int32, len(fn.Blocks))
	for i, block := range fn.Blocks {
		for _, next := range block.Succs {
			succs[i] = append(succs[i], int32(next.Index))
		}
		r.work += workPerInstruction * len(block.Instrs)
		for _, instr := range block.Instrs {
			if v, ok := instr.(ssa.Value); ok {
				r.slots[v] = len(r.slots)
			}
		}
	}
	if r.origin = r.shape.LayOut(succs); r.shape.Irreducible {
		return nil
	}
	for i, index := range r.origin {
		r.order[index] = int32(i)
	}
	r.waiting, r.tested = make([][]*state, len(r.origin)), make([][]*expr, len(r.origin))
	r.findReach()
	return r
}

// start runs the function. An argument that is not nil is a constant that it is run for.
func (r *run) start(constants []*expr) {
	var given []ssa.Value
	for _, param := range r.fn.Params {
		given = append(given, param)
	}
	for _, free := range r.fn.FreeVars {
		given = append(given, free)
	}
	s := &state{values: make([]*expr, len(r.slots), len(r.slots)+len(given)), from: -1}
	for i, v := range given {
		value := r.Parameter(i, ir.TypeOf(v.Type()), holdsText(v.Type()))
		if i < len(constants) && constants[i] != nil {
			value = r.Constant(constants[i].Type, constants[i].Number)
		}
		r.slots[v], s.values = len(s.values), append(s.values, value)
	}
	r.waiting[0] = []*state{s}
	r.runBlocks(0, int32(len(r.origin))-1)
}

func (r *run) runBlocks(first, last int32) {
	for b := first; b <= last; b++ {
		if end := r.shape.Blocks[b].LoopEnd; end >= 0 {
			r.runLoop(b, end)
			b = end
		} else {
			r.runBlock(b, mostPaths, nil)
		}
	}
}

func (r *run) keepFew(states []*state, most int) []*state {
	if r.work < 0 {
		most = 1
	}
	r.hasDropped = r.hasDropped || len(states) > most
	return fewest(states, most, func(s *state) int { return s.opacity })
}

// runBlock takes the paths that wait for a block through it. afterPhis may be nil.
func (r *run) runBlock(b int32, most int, afterPhis func(*state)) {
	states, block := r.keepFew(r.waiting[b], most), r.fn.Blocks[r.origin[b]]
	r.waiting[b], r.block = nil, b
	for _, s := range states {
		if r.enter(s, block); afterPhis != nil {
			afterPhis(s)
		}
	}
	for _, instr := range block.Instrs {
		r.instr, r.work = instr, r.work-len(states)
		if slices.ContainsFunc(states, (*state).isTooLong) {
			states, r.hasDropped = slices.DeleteFunc(states, (*state).isTooLong), true
		}
		if call, ok := instr.(*ssa.Call); ok {
			var after []*state
			for _, s := range states {
				after = r.call(s, call, after)
			}
			// Those that have failed mostly leave at the next branch.
			states = r.keepFew(after, most+most/2)
		} else {
			states = slices.DeleteFunc(states, func(s *state) bool { return !r.execute(s, instr) })
		}
	}
}

func (r *run) follow(s *state, next *ssa.BasicBlock) {
	to := r.order[next.Index]
	if s.from = r.block; r.shape.Dominates(to, r.block) {
		r.noteStall(s, next)
	} else if !isFailing(next) {
		for head := r.block; head >= 0; head = r.shape.Blocks[head].Dominator {
			if end := r.shape.Blocks[head].LoopEnd; end >= r.block && to > end {
				r.leavers[head]++
			}
		}
	}
	r.waiting[to] = append(r.waiting[to], s)
}

func (r *run) branch(s *state, at *ssa.If) {
	holds, succs := r.number(s, at.Cond), at.Block().Succs
	if holds.Kind == formula.Const {
		r.follow(s, succs[ir.BoolBit(holds.Is(0))])
		return
	}
	r.noteTest(holds)
	ways := [2]*expr{holds, r.Not(holds)}
	isOpen := [2]bool{!r.refutes(s.trace, ways[0]), !r.refutes(s.trace, ways[1])}
	if isOpen[0] != isOpen[1] && len(r.outlineOf(r.unit).suspects) == 0 {
		r.follow(s, succs[ir.BoolBit(isOpen[1])])
		return
	}
	test := r.siteOfValue(at.Cond)
	endsLoop := r.leavesLoop(r.order[succs[0].Index]) != r.leavesLoop(r.order[succs[1].Index]) && r.isLoopTest(at.Block())
	for i, path := range [...]*state{s.clone(), s} {
		if !isOpen[i] || !r.assume(path, guard{holds: ways[i], at: test, isInverted: i == 1, endsLoop: endsLoop}) {
			continue
		}
		if !isFailing(succs[i]) {
			r.noteComparedWrap(path, holds, endsLoop, isFailing(succs[1-i]), test)
		}
		r.openFork(path, ways[i], test, r.order[succs[i].Index], r.order[succs[1-i].Index])
		r.follow(path, succs[i])
	}
}

// noteTest takes the condition of a branch, here or in a callee.
func (r *run) noteTest(holds *expr) {
	for _, reached := range r.Reach(holds) {
		r.noteTouched(reached)
		if reached.Kind == formula.Length && isComparison(holds) && !holds.Origins.Has(formula.FromUnknown) {
			if r.siteOfValue(r.instr.(*ssa.If).Cond).Node != nil && !r.refusesLong(holds, reached) {
				r.measured[reached.X] = true
			}
		}
	}
}

// refusesLong reports whether the running branch only fails for a length that is too large.
func (r *run) refusesLong(holds, length *expr) bool {
	succs := r.instr.Block().Succs
	return r.limitsFromAbove(holds, length) && isFailing(succs[1]) && !isFailing(succs[0]) ||
		r.limitsFromAbove(r.Not(holds), length) && isFailing(succs[0]) && !isFailing(succs[1])
}

func (r *run) limitsFromAbove(holds, length *expr) bool {
	forms, measure := r.formsOf(nil, holds), r.Form(length)
	return holds.Op.IsOrder() && len(forms) == 1 && len(measure.Terms()) == 1 && forms[0].Factor(measure.Terms()[0].Var) > 0
}

func (r *run) noteTouched(e *expr) {
	if e.Origins.Has(formula.Carries) && !slices.Contains(r.tested[r.block], e) {
		r.tested[r.block] = append(r.tested[r.block], e)
	}
}

// isFailing reports whether a block only panics, or returns an error that it has not been given by a merge.
func isFailing(block *ssa.BasicBlock) bool {
	switch exit := block.Instrs[len(block.Instrs)-1].(type) {
	case *ssa.Panic:
		return true
	case *ssa.Return:
		if len(exit.Results) == 0 {
			return false
		}
		last := exit.Results[len(exit.Results)-1]
		_, isConstant := last.(*ssa.Const)
		_, isMerged := last.(*ssa.Phi)
		return isError(last.Type()) && !isConstant && !isMerged && len(block.Preds) > 0 && !isForwarded(block, last)
	}
	return false
}

// isForwarded reports whether a block ends in `return f()`, which may well succeed.
func isForwarded(block *ssa.BasicBlock, failure ssa.Value) bool {
	if part, ok := failure.(*ssa.Extract); ok {
		return part.Block() == block
	}
	call, ok := failure.(*ssa.Call)
	if !ok || call.Block() != block {
		return false
	}
	callee := lower.StaticCallee(&call.Call)
	return callee == nil || callee.Pkg() == block.Parent().Pkg.Pkg
}
