package format

import (
	"cmp"
	"maps"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/sketch"
)

// A state is what is known at a point. It is nil where no path leads.
type state struct {
	cells     map[*cell]value
	bytes     map[spot]written
	decisions *decision
}

func (r *run) fork(s *state) *state {
	r.work += (len(s.cells) + len(s.bytes)) / 8
	return &state{maps.Clone(s.cells), maps.Clone(s.bytes), s.decisions}
}

// A merger joins what two paths know, bit by bit.
type merger struct {
	*run
	// choice is 1 on the first path, and 0 on the second.
	choice Part
	// isOverride is set if the second path is the first without its last branch.
	isOverride bool
}

func (r *run) newMerger(a, b *state) (*merger, *decision) {
	x, y := a.decisions, b.decisions
	var lastX, lastY *decision
	for x != y {
		if y == nil || x != nil && x.depth > y.depth {
			lastX, x = x, x.before
		} else {
			lastY, y = y, y.before
		}
	}
	m := &merger{run: r, choice: r.opaque(sketch.Truth).Parts[0]}
	if lastX != nil && lastY != nil {
		opposite := lastY.truth
		if opposite.isInverted = !opposite.isInverted; lastX.truth.isAlong(opposite) {
			m.choice = lastX.truth
		}
	}
	return m, x
}

// merge uses up both states.
func (r *run) merge(a, b *state) *state {
	if a == nil || b == nil {
		return cmp.Or(a, b)
	}
	m, shared := r.newMerger(a, b)
	return m.states(a, b, shared)
}

func (m *merger) states(a, b *state, shared *decision) *state {
	m.work += (len(a.cells) + len(a.bytes)) / 8
	var changed []*cell
	for c, v := range a.cells {
		if !isSame(v, m.content(b, c)) {
			changed = append(changed, c)
		}
	}
	for c := range b.cells {
		if _, isInBoth := a.cells[c]; !isInBoth {
			changed = append(changed, c)
		}
	}
	slices.SortFunc(changed, func(x, y *cell) int { return x.serial - y.serial })
	for _, c := range changed {
		a.cells[c] = m.values(m.content(a, c), m.content(b, c))
	}
	m.bytes(a.bytes, b.bytes)
	a.decisions = shared
	return a
}

func isSame(a, b value) bool {
	switch a := a.(type) {
	case Number:
		b, ok := b.(Number)
		return ok && a.equals(b)
	case pointer:
		b, ok := b.(pointer)
		return ok && a.cell == b.cell && slices.Equal(a.steps, b.steps) && a.length == b.length
	}
	switch b.(type) {
	case Number, pointer:
		return false
	}
	return a == b
}

func (m *merger) bytes(a, b map[spot]written) {
	differs := func(at spot) bool {
		x, isInA := a[at]
		y, isInB := b[at]
		return isInA != isInB || x.run != y.run || !x.equals(y.Number)
	}
	onlyInB := func(at spot) bool { _, isInA := a[at]; return !isInA }
	for _, at := range append(sortedSpots(a, differs), sortedSpots(b, onlyInB)...) {
		x, isInA := a[at]
		y, isInB := b[at]
		switch {
		case !isInB && x.run != nil:
		case !isInA && y.run != nil:
			a[at] = y
		case x.run != nil || y.run != nil:
			a[at] = written{Number: m.opaque(sketch.Byte), at: x.at}
		case !isInA:
			a[at] = written{Number: m.numbers(m.residueIn(y.Number, at), y.Number), at: y.at}
		case !isInB:
			a[at] = written{Number: m.numbers(x.Number, m.residueIn(x.Number, at)), at: x.at}
		default:
			a[at] = written{Number: m.numbers(x.Number, y.Number), at: x.at}
		}
	}
}

// residueIn returns what a byte holds on the path that leaves it alone: its old value if the other builds on that, else nothing.
func (m *merger) residueIn(other Number, at spot) Number {
	if other.isConstant() {
		return m.unwritten(at)
	}
	old := at.row.bytes[at.offset]
	if slices.ContainsFunc(other.Parts, func(p Part) bool { return p.Source == old }) {
		return whole(old)
	}
	return Number{}
}

func (m *merger) values(a, b value) value {
	if isSame(a, b) {
		return a
	}
	switch x := a.(type) {
	case Number:
		if y, ok := b.(Number); ok {
			return m.numbers(x, y)
		}
	case span:
		if y, ok := b.(span); ok && x.buffer == y.buffer {
			return m.spans(x, y)
		}
	case pointer:
		if y, ok := b.(pointer); ok && x.cell == y.cell && slices.Equal(x.steps, y.steps) {
			x.length = nil
			return x
		}
	}
	_, isRecord := a.(*record)
	if _, isOtherRecord := b.(*record); isRecord || isOtherRecord {
		return m.records(recordOf(a), recordOf(b))
	}
	return m.alternatives(a, b)
}

// alternatives keeps a value that has nothing beside it. Of two origins with one name, that stays.
func (m *merger) alternatives(a, b value) value {
	if isNothing(a) || isNothing(b) {
		if isNothing(a) {
			a = b
		}
		if text, ok := a.(span); ok {
			text.length = m.anyOffset()
			return text
		}
		if _, ok := a.(pointer); ok {
			return a
		}
	}
	if x, ok := a.(*origin); ok {
		if y, ok := b.(*origin); ok && x.field == y.field {
			return x.again()
		}
	}
	return &origin{}
}

func isNothing(v value) bool {
	o, isOrigin := v.(*origin)
	_, isNull := v.(null)
	return isNull || isOrigin && o.isZero
}

func (m *merger) spans(a, b span) span {
	end, otherEnd := a.start.Plus(a.length), b.start.Plus(b.length)
	a.start = m.forms(a.start, b.start)
	a.length = m.forms(end, otherEnd).Minus(a.start)
	return a
}

func (m *merger) forms(a, b linear.Form) linear.Form {
	if a == b {
		return a
	}
	return m.anyOffset()
}

func (m *merger) records(a, b *record) *record {
	merged := &record{a.origin, map[string]member{}}
	if a.origin != b.origin && (!a.isZero || !b.isZero) {
		merged.origin = a.again()
	}
	maps.Copy(merged.members, b.members)
	maps.Copy(merged.members, a.members)
	for _, name := range slices.Sorted(maps.Keys(merged.members)) {
		each := merged.members[name]
		each.value = m.values(m.memberBeside(a, each), m.memberBeside(b, each))
		merged.members[name] = each
	}
	return merged
}

// memberBeside returns a record's member. One that it leaves alone is nothing, unless the other path builds on it.
func (m *merger) memberBeside(r *record, other member) value {
	v := memberOf(r, other.step)
	old, isUntouched := v.(*origin)
	if _, isSet := r.members[other.step.name]; isSet || !isUntouched {
		return v
	}
	switch other.value.(type) {
	case Number:
		if old.realised == nil {
			return Number{}
		}
	case span:
		if old.realised == nil {
			return null{}
		}
	default:
		return v
	}
	return old.realised
}

// numbers makes a bit of a branch that sets one, and gives up on the bits where the paths have different data.
func (m *merger) numbers(a, b Number) Number {
	if a.equals(b) {
		return a
	}
	all := a.possible() | b.possible()
	if a.isSummed() || b.isSummed() || len(a.Parts)+len(b.Parts) > mostParts {
		return m.opaque(sketch.Int).keeping(spread(all))
	}
	merged := Number{Ones: a.Ones & b.Ones}
	onlyA, onlyB := apart(a, b), apart(b, a)
	contested := onlyA.possible() & onlyB.possible()
	for _, p := range a.Parts {
		if p.Kept &= keptAlong(p, b); p.Kept != 0 {
			merged.Parts = append(merged.Parts, p)
		}
	}
	if m.isOverride && a.isConstant() && a.Ones != 0 {
		onlyB = onlyB.each(func(p *Part) { p.replacedBy = m.choice.Source })
	}
	merged = merged.joined(onlyA.keeping(^contested)).joined(onlyB.keeping(^contested))
	if contested != 0 {
		merged = merged.joined(m.opaque(sketch.Int).keeping(contested))
	}
	chosen := Number{Parts: []Part{m.choice}}
	return merged.joined(chosen.copiedTo(a.Ones &^ b.Ones)).joined(chosen.negated().copiedTo(b.Ones &^ a.Ones))
}

// spread sets every bit below the highest.
func spread(set uint64) uint64 {
	for shift := 1; shift < 64; shift *= 2 {
		set |= set >> shift
	}
	return set
}

// apart returns the data of a number that another lacks.
func apart(n, other Number) Number {
	return Number{Parts: n.Parts}.each(func(p *Part) { p.Kept, p.IsOptional = p.Kept&^keptAlong(*p, other), true })
}

func keptAlong(p Part, n Number) (kept uint64) {
	for _, other := range n.Parts {
		if p.isAlong(other) {
			kept |= other.Kept
		}
	}
	return kept
}

// copiedTo puts a truth in each of some bits.
func (n Number) copiedTo(set uint64) Number {
	if set&(set-1) != 0 {
		return Number{}.filled(set, n, 0)
	}
	return n.each(func(p *Part) {
		for p.Kept = set; set > 1; set >>= 1 {
			p.Shift++
		}
	})
}
