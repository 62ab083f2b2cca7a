package machine

import (
	"go/token"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// A round is the state in which a loop started over.
type round struct {
	phis []value
	// clock and changes are the machine's at that time.
	clock, changes int
}

func isLoopHead(block *ssa.BasicBlock) bool { return slices.ContainsFunc(block.Preds, block.Dominates) }

func endsLoop(block *ssa.BasicBlock) bool {
	return strings.HasSuffix(block.Comment, ".loop") || slices.ContainsFunc(block.Succs, func(next *ssa.BasicBlock) bool {
		return next.Comment == "rangeint.body"
	})
}

// InLoop reports whether an instruction can run again in the same call.
func InLoop(instr ssa.Instruction) bool {
	for head := instr.Block(); head != nil; head = head.Idom() {
		if isLoopHead(head) {
			return true
		}
	}
	return false
}

// startRound tells the observer if nothing that decides the course of a loop has changed in its last round.
func (m *Machine) startRound(f *frame, head *ssa.BasicBlock, phis []value, isRepeat bool) {
	last := f.rounds[head]
	if f.rounds == nil {
		f.rounds = map[*ssa.BasicBlock]round{}
	}
	f.rounds[head] = round{phis, m.clock, len(m.touched)}
	if !isRepeat || slices.ContainsFunc(m.touched[last.changes:], func(born int) bool { return born <= last.clock }) {
		return
	}
	for i, now := range phis {
		if !areSame(now, last.phis[i]) && steers(head.Instrs[i].(*ssa.Phi), map[ssa.Value]bool{}) {
			return
		}
	}
	m.Observer.Repeating(head)
}

func areSame(a, b value) bool {
	switch a := a.(type) {
	case number:
		b, ok := b.(number)
		return ok && a.Value == b.Value
	case slice:
		b, ok := b.(slice)
		return ok && a.array == b.array && a.offset.Value == b.offset.Value && a.length.Value == b.length.Value
	case pointer:
		b, ok := b.(pointer)
		return ok && a == b
	case null:
		_, ok := b.(null)
		return ok
	}
	return false
}

// steers reports whether a value can do more than be counted, gathered and returned.
func steers(v ssa.Value, seen map[ssa.Value]bool) bool {
	if seen[v] {
		return false
	}
	seen[v] = true
	return slices.ContainsFunc(*v.Referrers(), func(user ssa.Instruction) bool {
		switch user := user.(type) {
		case *ssa.Return:
			return false
		case *ssa.Phi:
			return steers(user, seen)
		case *ssa.BinOp:
			return user.Op != token.ADD || steers(user, seen)
		case *ssa.Call:
			builtin, ok := user.Call.Value.(*ssa.Builtin)
			return !ok || builtin.Name() != "append" || steers(user, seen)
		}
		return true
	})
}
