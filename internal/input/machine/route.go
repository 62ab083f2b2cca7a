package machine

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/memory"
)

// A Stop is a place in a function that a run must pass.
type Stop struct {
	Func *types.Func
	// At is where go/ssa puts the instruction. Without it, any store to Field will do.
	At    token.Pos
	Field *types.Var
	// Rounds is how often a run may come back to it.
	Rounds int
}

// A Route leads from a function to a place. Each stop but the last is a call of the next one's function.
type Route []Stop

func (s Stop) matches(instr ssa.Instruction) bool {
	if store, ok := instr.(*ssa.Store); ok && !s.At.IsValid() {
		return memory.VariableAt(store.Addr) == s.Field
	}
	return s.At.IsValid() && instr.Pos() == s.At
}

// isIn reports whether a function or one of its closures has the stop.
func (s Stop) isIn(fn *ssa.Function) bool {
	has := func(block *ssa.BasicBlock) bool { return slices.ContainsFunc(block.Instrs, s.matches) }
	return slices.ContainsFunc(fn.Blocks, has) || slices.ContainsFunc(fn.AnonFuncs, s.isIn)
}

// leadingTo marks the blocks from which a stop can be reached. It is nil if the function does not have it.
func (s Stop) leadingTo(fn *ssa.Function) (leads []bool) {
	inClosure := slices.ContainsFunc(fn.AnonFuncs, s.isIn)
	leadsOn := func(instr ssa.Instruction) bool {
		call, ok := instr.(*ssa.Call)
		return s.matches(instr) || inClosure && ok && calleeOf(&call.Call) == nil
	}
	var mark func(block *ssa.BasicBlock)
	mark = func(block *ssa.BasicBlock) {
		if !leads[block.Index] {
			leads[block.Index] = true
			for _, pred := range block.Preds {
				mark(pred)
			}
		}
	}
	for _, block := range fn.Blocks {
		if slices.ContainsFunc(block.Instrs, leadsOn) {
			if leads == nil {
				leads = make([]bool, len(fn.Blocks))
			}
			mark(block)
		}
	}
	return leads
}

// Arrive tells the machine that the end of the route is reached, so that it steers no more.
func (m *Machine) Arrive() {
	for _, f := range m.stack {
		f.route, f.leads = nil, nil
	}
}

// Choices records the branches at which a run could have gone another way, so that the next one does.
type Choices struct {
	made []choice
	next int
}

type choice struct{ outcome, hasOther bool }

// Next sets up the next way to try, latest choice first. It reports false if none is left.
func (c *Choices) Next() bool {
	c.made = c.made[:min(c.next, len(c.made))]
	for len(c.made) > 0 {
		last := &c.made[len(c.made)-1]
		if last.hasOther {
			*last = choice{outcome: !last.outcome}
			return true
		}
		c.made = c.made[:len(c.made)-1]
	}
	return false
}

// choose makes a condition have the recorded outcome, or else the preferred one if it can.
func (m *Machine) choose(condition *term.Term, preferred, mayDiffer bool) bool {
	has := func(outcome bool) bool {
		if outcome {
			return m.Insist(condition)
		}
		return m.Insist(m.Not(condition))
	}
	c := m.choices
	if c.next++; c.next <= len(c.made) {
		if !has(c.made[c.next-1].outcome) {
			m.Stop()
		}
		return c.made[c.next-1].outcome
	}
	made := choice{preferred, mayDiffer}
	if !has(preferred) {
		if made = (choice{outcome: !preferred}); !has(made.outcome) {
			m.Stop()
		}
	}
	c.made = append(c.made, made)
	return made.outcome
}
