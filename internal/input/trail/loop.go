package trail

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/input/formula"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// A loop is run for a few rounds, and for more while no path has left it.
const (
	usualRounds = 3
	fixedRounds = 17
	// LongestNumber is how many rounds it takes digits to overflow 64 bits.
	LongestNumber = 21
	// pathsOfLateRound is how many paths go on after the usual rounds.
	pathsOfLateRound = 2
)

func (r *run) runLoop(head, end int32) {
	block, firstStore, left := r.fn.Blocks[r.origin[head]], len(r.stores), r.leavers[head]
	gathers := gathersDigits(block)
	round := func(most int, afterPhis func(*state)) {
		r.round++
		r.runBlock(head, most, afterPhis)
		r.runBlocks(head+1, end)
	}
	for rounds := 0; len(r.waiting[head]) > 0; rounds++ {
		hasLeft := r.leavers[head] > left
		switch isAffordable := r.work > 0; {
		case rounds == 0, isAffordable && rounds < usualRounds:
			round(mostPaths>>min(rounds, 1), nil)
		case isAffordable && (gathers && rounds <= LongestNumber || !hasLeft && rounds < fixedRounds):
			round(pathsOfLateRound, nil)
		default:
			// Code after the loop must not be hidden by it, so one path skips to the last round.
			if !hasLeft {
				round(1, func(s *state) { r.skipRounds(s, head, end, r.stores[firstStore:]) })
			}
			r.waiting[head], r.hasDropped = nil, true
		}
	}
	r.round++
}

// skipRounds forgets what a loop changes, and that it may have refused what it tests.
func (r *run) skipRounds(s *state, head, end int32, stores []*expr) {
	for _, instr := range r.fn.Blocks[r.origin[head]].Instrs {
		if phi, ok := instr.(*ssa.Phi); ok {
			s.values[r.slots[phi]] = r.Lost(ir.TypeOf(phi.Type()), r.behind(s, r.value(s, phi)))
		}
	}
	var done []*expr
	for _, address := range stores {
		for part := address; part.Kind == formula.FieldAddress || part.Kind == formula.ElementAddress; part = part.X {
			if part.Kind == formula.ElementAddress {
				address = part.X
			}
		}
		if !slices.Contains(done, address) {
			done, s.memory = append(done, address), r.Store(s.memory, address, r.clobbered(r.Load(s.memory, address, ir.Type{})))
		}
	}
	r.screen(s, r.All(r.condense(r.testedIn(head, end))...))
	s.opacity++
}

// screen notes that code which is not followed may have refused some values.
func (r *run) screen(s *state, values *expr) {
	if values != nil {
		r.assume(s, guard{holds: r.Lost(formula.Bool), shield: values})
	}
}

// gathersDigits recognises a loop that makes n = n*10 + digit, or n = n<<8 | b.
func gathersDigits(head *ssa.BasicBlock) bool {
	var feeds func(v ssa.Value, phi *ssa.Phi, depth int, isScaled bool) bool
	feeds = func(v ssa.Value, phi *ssa.Phi, depth int, isScaled bool) bool {
		op, ok := v.(*ssa.BinOp)
		if !ok || depth == 0 {
			return v == phi && isScaled
		}
		_, xIsConstant := op.X.(*ssa.Const)
		_, yIsConstant := op.Y.(*ssa.Const)
		isScaled = isScaled || op.Op == token.MUL && (xIsConstant || yIsConstant) || op.Op == token.SHL && yIsConstant
		isSum := op.Op == token.ADD || op.Op == token.OR || op.Op == token.SUB || op.Op == token.MUL || op.Op == token.SHL
		return isSum && (feeds(op.X, phi, depth-1, isScaled) || feeds(op.Y, phi, depth-1, isScaled))
	}
	return slices.ContainsFunc(head.Instrs, func(instr ssa.Instruction) bool {
		phi, ok := instr.(*ssa.Phi)
		isScaled := func(v ssa.Value) bool { return feeds(v, phi, 3, false) }
		return ok && ir.TypeOf(phi.Type()).Sign != 0 && slices.ContainsFunc(phi.Edges, isScaled)
	})
}

// noteStall looks for a step that wraps to 0, on a link that leads back to the head of a loop.
func (r *run) noteStall(s *state, head *ssa.BasicBlock) {
	test, ok := head.Instrs[len(head.Instrs)-1].(*ssa.If)
	if !ok || s.lastRead != nil {
		return
	}
	var steps []*expr
	tested := r.Leaves(r.number(s, test.Cond))
	for _, instr := range head.Instrs {
		phi, ok := instr.(*ssa.Phi)
		if !ok || !usesValue(test.Cond, phi, 3) {
			continue
		}
		now, next := r.value(s, phi).Plain(), r.value(s, phi.Edges[slices.Index(head.Preds, r.fn.Blocks[r.origin[r.block]])]).Plain()
		if !ir.TypeOf(phi.Type()).Tracked() {
			now, next = r.Length(now), r.Length(next)
		}
		change := r.Form(next).Minus(r.Form(now))
		if len(change.Terms()) != 1 || change.Constant().Sign() != 0 {
			return
		}
		steps = append(steps, r.Atom(change.Terms()[0].Var))
	}
	if len(steps) == 1 && len(tested) > 0 && steps[0].Wrap == steps[0] && steps[0].Op == ir.Add {
		step := steps[0]
		r.demand(s.trace, &demand{
			fails: r.Apply(ir.Eq, step, r.Constant(step.Type, 0)), value: step, wrap: step,
			failure: wraps, effect: NeverEnds, at: r.siteOfValue(test.Cond),
		})
	}
}

func usesValue(user, v ssa.Value, depth int) bool {
	instr, ok := user.(ssa.Instruction)
	if _, isPhi := user.(*ssa.Phi); user == v || isPhi || !ok || depth == 0 {
		return user == v
	}
	leadsToIt := func(operand *ssa.Value) bool { return *operand != nil && usesValue(*operand, v, depth-1) }
	return slices.ContainsFunc(instr.Operands(nil), leadsToIt)
}
