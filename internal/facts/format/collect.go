package format

import (
	"cmp"
	"go/ast"
	"maps"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/sketch"
)

// conclude notes what has been read and written where the function succeeds.
func (r *run) conclude(results []value, places []ast.Node) {
	for i, result := range results {
		r.collectResult(result, r.results[i], places[i])
	}
	cells := slices.SortedFunc(maps.Keys(r.state.cells), func(a, b *cell) int { return a.serial - b.serial })
	r.work += len(cells) + len(r.state.bytes)
	for _, c := range cells {
		name := r.nameOf(pointer{cell: c})
		old, wasNumber := name.realised.(Number)
		if n, isNumber := r.state.cells[c].(Number); isNumber && wasNumber && name.field.Role == Whole {
			r.collectWord(n, name, member{kind: old.Parts[0].Source.Type, at: r.frame.call})
		}
		r.collect(r.state.cells[c], name)
	}
	r.collectWritings(sortedSpots(r.state.bytes, func(at spot) bool { return !r.isCutOff(at, results) }))
	r.endings++
}

// isCutOff reports whether a byte lies outside the part of its buffer that is returned.
func (r *run) isCutOff(at spot, results []value) bool {
	if len(results) == 0 {
		return false
	}
	s, isText := results[0].(span)
	if !isText || !s.isZero || r.current(s.buffer) != at.row.buffer {
		return false
	}
	offset := at.row.base.Offset(int64(at.offset)).Minus(s.start)
	before, knowsStart := constantOf(offset)
	room, knowsEnd := constantOf(s.length.Minus(offset))
	return knowsStart && before < 0 || knowsEnd && room <= 0
}

func (r *run) collectResult(v value, result result, at ast.Node) {
	name, m := &origin{field: result.Field, path: result.Name}, member{kind: result.Type, at: at}
	switch v := v.(type) {
	case Number:
		if result.Type.Kind != sketch.Error {
			if result.home.Role == NoField || result.home != r.receiver {
				r.collectNumber(v, name, m)
			}
			r.collectWord(v, &origin{field: result.home, path: result.Name}, m)
		}
	case span:
		if r.collectRun(v, name, m); result.home.Role == Whole && v.start == fixed(0) {
			r.current(v.buffer).around = &surroundings{home: result.home}
		}
	case pointer:
		r.collect(r.load(v), &origin{})
	default:
		r.collect(v, &origin{})
	}
}

// collect notes where the members of a struct have their values from.
func (r *run) collect(v value, name *origin) {
	outer, ok := v.(*record)
	if !ok {
		return
	}
	r.work += len(outer.members)
	for _, key := range slices.Sorted(maps.Keys(outer.members)) {
		m := outer.members[key]
		inner := name.at(m.step)
		switch v := m.value.(type) {
		case *record:
			r.collect(v, inner)
		case Number:
			if inner.field.Role == Member {
				r.collectNumber(v, inner, m)
				r.collectWord(v, inner, m)
			}
		case span:
			if inner.field.Role == Member {
				r.collectRun(v, inner, m)
				r.surround(v, inner.field, outer)
			}
		case pointer:
			if v.cell.isMade() && r.collecting < mostNested {
				r.collecting++
				r.collect(r.load(v), inner)
				r.collecting--
			}
		case *origin:
			r.vague[inner.field] = r.vague[inner.field] || !v.isZero && v.field != inner.field
		}
	}
}

const mostNested = 2

// isMade reports whether a cell has had members from the start, and so may be in no state.
func (c *cell) isMade() bool {
	_, isRecord := c.initial.(*record)
	return isRecord
}

// surround notes the struct that a buffer is the body of.
func (r *run) surround(body span, home Field, outer *record) {
	if body.start != fixed(0) || !body.isZero {
		return
	}
	around := &surroundings{home: home}
	for _, key := range slices.Sorted(maps.Keys(outer.members)) {
		m := outer.members[key]
		if n, isNumber := m.value.(Number); isNumber && n.isConstant() {
			around.tags = append(around.tags, Tag{Field{}.within(m.step), n.Ones})
		}
	}
	r.current(body.buffer).around = around
}

func (r *run) sortUses() {
	for _, l := range r.Layouts {
		slices.SortStableFunc(l.Uses, func(a, b *Use) int { return cmp.Compare(a.First(), b.First()) })
	}
}
