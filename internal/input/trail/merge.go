package trail

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/input/formula"
)

// Where two ways meet, a path has gone round what the other tests. If input chose the
// way, that is a witness's right. If not, the other may be the one that always runs.

type blockSet []uint64

func (s blockSet) has(b int32) bool { return s[b/64]>>(b%64)&1 != 0 }

func (s blockSet) meets(other blockSet) bool {
	for i := range s {
		if s[i]&other[i] != 0 {
			return true
		}
	}
	return false
}

// findReach gives each block those that it leads to in the same round, with itself and the heads that it leads back to.
func (r *run) findReach() {
	words := len(r.origin)/64 + 1
	room := make([]uint64, words*len(r.origin))
	r.reach = make([]blockSet, len(r.origin))
	for b := int32(len(r.origin)) - 1; b >= 0; b-- {
		set := blockSet(room[int(b)*words:][:words])
		set[b/64] |= 1 << (b % 64)
		for _, edge := range r.shape.Blocks[b].Succs {
			link := r.shape.Links[edge]
			set[link.To/64] |= 1 << (link.To % 64)
			for i := 0; i < words && !link.IsBack(); i++ {
				set[i] |= r.reach[link.To][i]
			}
		}
		r.reach[b] = set
	}
}

// loopAround returns the head of the innermost loop that holds a block, or -1.
func (r *run) loopAround(b int32) (head int32) {
	for head = b; head >= 0 && r.shape.Blocks[head].LoopEnd < b; {
		head = r.shape.Blocks[head].Dominator
	}
	return head
}

// leavesLoop reports whether a link from the running block does.
func (r *run) leavesLoop(to int32) bool {
	head := r.loopAround(r.block)
	return head >= 0 && (to < head || to > r.shape.Blocks[head].LoopEnd)
}

// isLoopTest reports whether a block starts a loop, or leads back to its start.
func (r *run) isLoopTest(block *ssa.BasicBlock) bool {
	head := r.loopAround(r.block)
	return head == r.block || slices.ContainsFunc(block.Succs, func(next *ssa.BasicBlock) bool { return r.order[next.Index] == head })
}

func (r *run) openFork(s *state, holds *expr, at *site, taken, other int32) {
	if r.leavesLoop(taken) && !r.leavesLoop(other) || r.reach[taken].meets(r.reach[other]) && !r.leavesLoop(other) {
		s.forks = append(s.forks, fork{holds, at, r.block, other})
	}
}

// control returns what decides whether a path runs the code that it is at, other than by leaving for good.
func (r *run) control(s *state) (all *expr) {
	for _, f := range s.forks {
		all = r.All(all, f.holds)
	}
	return all
}

// enter closes the forks whose other way leads here too, and gives the phis their values.
func (r *run) enter(s *state, block *ssa.BasicBlock) {
	var closed []fork
	s.forks = slices.DeleteFunc(s.forks, func(f fork) bool {
		if len(block.Preds) > 1 && r.reach[f.other].has(r.block) || r.hasLeft(f) && !r.returnsEarly(f, block) {
			closed = append(closed, f)
			return true
		}
		return false
	})
	var by, merged *expr
	for _, f := range closed {
		by = r.All(by, f.holds)
	}
	var incoming []*expr
	for _, instr := range block.Instrs {
		phi, ok := instr.(*ssa.Phi)
		if !ok {
			break
		}
		value := r.value(s, phi.Edges[slices.Index(block.Preds, r.fn.Blocks[r.origin[s.from]])])
		if value.Type.Tracked() || value.Kind == formula.Slice {
			merged = r.All(merged, value)
		}
		incoming = append(incoming, r.Pick(value, by))
	}
	for i, value := range incoming {
		s.values[r.slots[block.Instrs[i].(*ssa.Phi)]] = value
	}
	for _, f := range closed {
		if !f.holds.Origins.Has(formula.FromState | formula.FromUnknown) {
			continue
		}
		if shield := r.shield(f, merged); shield != nil || r.isOfGlobal(f.holds) {
			r.assume(s, guard{holds: f.holds, shield: r.orZero(shield)})
		}
	}
}

func (r *run) orZero(e *expr) *expr {
	if e == nil {
		return r.Zero()
	}
	return e
}

func (r *run) isOfGlobal(e *expr) bool {
	return slices.ContainsFunc(r.Leaves(e), func(leaf *expr) bool { return leaf.Origin().Kind == formula.Global })
}

// returnsEarly reports whether a fork leads straight out of a loop to a return, which later rounds have no say in.
func (r *run) returnsEarly(f fork, block *ssa.BasicBlock) bool {
	return len(block.Preds) == 1 && len(block.Succs) == 0 && r.loopAround(f.block) != f.block && isWritten(f.at)
}

// hasLeft reports whether the running block lies after the loop that a fork's other way stays in.
func (r *run) hasLeft(f fork) bool {
	head := r.loopAround(f.block)
	return head >= 0 && f.other <= r.shape.Blocks[head].LoopEnd && (r.block < head || r.block > r.shape.Blocks[head].LoopEnd)
}

// shield returns what the other way of a fork tests or changes before it comes here.
func (r *run) shield(f fork, merged *expr) *expr {
	touched := r.Reach(merged)
	if head := r.loopAround(f.block); r.hasLeft(f) {
		return r.All(r.condense(r.testedIn(head, r.shape.Blocks[head].LoopEnd))...)
	}
	for b := f.other; int(b) < len(r.origin) && b != r.block && (b < r.block || r.block <= f.block); b++ {
		if r.reach[f.other].has(b) && r.reach[b].has(r.block) {
			touched = append(touched, r.tested[b]...)
		}
	}
	return r.All(r.condense(touched)...)
}

// testedIn returns what the blocks of a loop look at. Other rounds would look at other elements, so it has whole arrays.
func (r *run) testedIn(head, end int32) (touched []*expr) {
	for _, list := range r.tested[head : end+1] {
		for _, e := range list {
			if e.Kind == formula.Element && e.Type == formula.Byte || e.Kind == formula.Stretch {
				e = e.X
			}
			touched = append(touched, e)
		}
	}
	return touched
}

// condense drops repeats, and if many parts are left, stands the wholes in for them.
func (r *run) condense(touched []*expr) (distinct []*expr) {
	const most = 16
	for _, e := range touched {
		if !slices.Contains(distinct, e) {
			distinct = append(distinct, e)
		}
	}
	if len(distinct) <= most {
		return distinct
	}
	var wholes []*expr
	for _, e := range distinct {
		for e.Kind == formula.Stretch || e.Kind == formula.Element || e.Kind == formula.Field {
			e = e.X
		}
		if !slices.Contains(wholes, e) {
			wholes = append(wholes, e)
		}
	}
	return wholes
}
