package format

import (
	"cmp"
	"go/ast"
	"maps"
	"math/bits"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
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

func (r *run) newUse(name *origin, m member) *Use {
	use := &Use{
		Field: name.field, Path: name.path, At: m.at, Width: int(m.kind.Width), IsSigned: m.kind.IsSigned,
		IsDelegated: m.isDelegated, Ending: r.endings,
	}
	if name.field.Role == Result {
		use.Tags = r.state.tags()
	}
	return use
}

// collectNumber notes a number that is made of nothing but the bytes of one row, or of some bits of one word.
func (r *run) collectNumber(n Number, name *origin, m member) {
	use := r.newUse(name, m)
	if p, ok := n.only(); ok && p.Source.of != nil && p.Source.scale != 0 && p.Shift == 0 && !p.IsMasked {
		n, use.Scale, use.IsOptional = *p.Source.of, p.Source.scale, p.IsOptional
	}
	var from *Row
	for _, p := range n.Parts {
		row, start := r.rowOf(p)
		isPattern := p.IsSign && p.Kept>>(m.kind.Width-1) == 0 && n.possible()>>bits.Len64(p.Kept) == 0 && !m.kind.IsSigned
		if p.IsSign && !isPattern && row == nil {
			continue // it belongs to a word that is taken whole
		}
		if row == nil || p.IsSummed || isPattern || from != nil && from != row || n.Ones != 0 {
			r.vague[name.field] = true
			return
		}
		from, use.IsMasked, use.IsOptional = row, use.IsMasked || p.IsMasked, use.IsOptional || p.IsOptional
		if p.Spelling != nil {
			use.Spellings = append(use.Spellings, p.Spelling)
		}
		for index := range eachBit(p.Kept) {
			link := Link{index, start + p.bitAt(index)}
			if !p.IsSign || !slices.ContainsFunc(use.Links, func(other Link) bool { return other.Place == link.Place }) {
				use.Links = append(use.Links, link)
			}
		}
		use.IsExtended = use.IsExtended || p.IsSign
	}
	if from == nil {
		r.vague[name.field] = r.vague[name.field] || !n.isConstant()
		return
	}
	use.Marks = m.path.marks(from)
	r.addReading(from, use)
}

// rowOf returns the row that a part is cut from, and the place of its source there.
func (r *run) rowOf(p Part) (*Row, int) {
	s := p.Source
	if s.Row != nil {
		return s.Row, 8 * s.Offset
	}
	isCut := p.IsMasked || p.Taken() != ir.Ones(int(s.Type.Width))
	if s.Field.Role == NoField || s.scale != 0 || s.isLength || s.Type.Kind != sketch.Integer || !isCut {
		return nil, 0
	}
	if r.words[s] == nil {
		r.words[s] = &Row{Name: s.path, Home: s.Field, Width: int(s.Type.Width)}
	}
	return r.words[s], 0
}

func eachBit(set uint64) func(func(int) bool) {
	return func(yield func(int) bool) {
		for rest := set; rest != 0 && yield(bits.TrailingZeros64(rest)); rest &= rest - 1 {
		}
	}
}

// collectRun notes bytes that are taken as they are, and the number that says how many.
func (r *run) collectRun(s span, name *origin, m member) {
	length := s.length
	for range mostNested + 1 {
		if copied := r.state.bytes[r.first(s)].run; copied != nil {
			s = *copied
		}
	}
	start := r.first(s)
	if b := start.row.buffer; b.isZero || b.field == name.field || len(r.contentsOf(s)) > 0 {
		r.vague[name.field] = true
		return
	}
	size, isFixed := constantOf(length)
	if !isFixed {
		size = 0
	}
	use := r.newUse(name, m)
	use.Start, use.Size, use.Marks = start.offset, size, m.path.marks(&start.row.Row)
	r.addReading(&start.row.Row, use)
	if m.kind = sketch.Int; !isFixed && name.field.Role == Member {
		r.collectNumber(r.numberOf(length), &origin{field: name.field.length(), path: "len(" + name.path + ")"}, m)
	}
}

func (r *run) addReading(from *Row, use *Use) {
	if use.Role == NoField {
		return
	}
	l := r.readings[from]
	if l == nil {
		l = &Layout{Row: *from}
		if bytes := r.rows[from]; bytes != nil {
			l.Name = bytes.buffer.name
		}
		r.readings[from], r.Layouts = l, append(r.Layouts, l)
	}
	slices.SortStableFunc(use.Links, func(a, b Link) int { return a.Bit - b.Bit })
	if !slices.ContainsFunc(l.Uses, use.isSame) {
		l.Uses = append(l.Uses, use)
	}
}

func (u *Use) isSame(other *Use) bool {
	return u.Field == other.Field && u.Start == other.Start && u.IsExtended == other.IsExtended && slices.Equal(u.Links, other.Links) &&
		slices.Equal(u.Tags, other.Tags)
}

// collectWord notes a word that fields are packed into.
func (r *run) collectWord(n Number, name *origin, m member) {
	isPacked := func(p Part) bool {
		return p.Source.isField() && p.Source.Field != name.field && (p.Shift > 0 || len(n.Data()) > 1)
	}
	if !slices.ContainsFunc(n.Data(), isPacked) {
		return
	}
	l := &Layout{Row: Row{Name: name.path, Home: name.field, Width: int(m.kind.Width)}, IsWritten: true, cells: map[int]Number{}}
	l.cells[0] = n.each(func(p *Part) { p.isResidue = p.Source.Field == name.field && p.Shift == 0 })
	l.addCell(0, m.at)
	r.addWriting(l)
}

// collectWritings takes spots in order.
func (r *run) collectWritings(spots []spot) {
	for len(spots) > 0 {
		in := spots[0].row
		l := &Layout{Row: in.Row, IsWritten: true, cells: map[int]Number{}, isShared: in.buffer.isShared}
		if l.Name = in.buffer.name; in.buffer.around != nil {
			l.Home, l.Tags = in.buffer.around.home, in.buffer.around.tags
		}
		for ; len(spots) > 0 && spots[0].row == in; spots = spots[1:] {
			offset, w := spots[0].offset, r.state.bytes[spots[0]]
			if w.run != nil {
				l.addRun(offset, *w.run, w.at)
				continue
			}
			l.cells[offset] = w.each(func(p *Part) { p.isResidue = p.Source == in.bytes[offset] && p.Shift == 0 })
			l.addCell(offset, w.at)
		}
		for _, u := range l.Uses {
			u.Tags = r.state.tags()
		}
		if !in.buffer.isScratch {
			r.addWriting(l)
		}
	}
}

func (l *Layout) addRun(offset int, run span, at ast.Node) {
	size, isFixed := constantOf(run.length)
	if !isFixed {
		size = 0
	}
	if isField := run.field.Role == Member || run.field.Role == Parameter; isField && run.start == fixed(0) {
		l.Uses = append(l.Uses, &Use{Field: run.field, Path: run.path, At: at, Start: offset, Size: size})
	} else {
		l.isShared = true
	}
}

// addCell adds the fields of a cell to the uses, each to one that lacks those bits of it.
func (l *Layout) addCell(offset int, at ast.Node) {
	for _, p := range l.cells[offset].Parts {
		s := p.Source
		if !s.isField() || p.isResidue || p.IsSummed || p.IsSign && s.Type.Width > 1 {
			continue
		}
		var links []Link
		for index := range eachBit(p.Kept) {
			links = append(links, Link{p.bitAt(index), 8*offset + index})
		}
		isRest := func(u *Use) bool {
			return u.Field == s.Field && u.Path == s.path && len(u.Links) > 0 &&
				!slices.ContainsFunc(u.Links, func(k Link) bool { return k.Bit == links[0].Bit })
		}
		known := slices.IndexFunc(l.Uses, isRest)
		if known < 0 {
			known = len(l.Uses)
			l.Uses = append(l.Uses, &Use{
				Field: s.Field, Path: s.path, At: at, Width: int(s.Type.Width), IsSigned: s.Type.IsSigned, IsOptional: true,
			})
		}
		u := l.Uses[known]
		u.Links, u.Scale, u.Limits = append(u.Links, links...), s.scale, s.limits
		if isTop := !slices.ContainsFunc(u.Links, func(k Link) bool { return k.Bit > links[len(links)-1].Bit }); isTop {
			u.IsMasked = p.IsSized
		}
		if u.IsOptional = u.IsOptional && p.IsOptional; p.Spelling != nil {
			u.Spellings = append(u.Spellings, p.Spelling)
		}
		if p.replacedBy != nil {
			u.ReplacedBy = p.replacedBy.Field
		}
		slices.SortStableFunc(u.Links, func(a, b Link) int { return a.Bit - b.Bit })
	}
}

func (r *run) addWriting(l *Layout) {
	isKnown := func(other *Layout) bool {
		isSameRow := other.IsWritten && other.Row == l.Row && slices.Equal(other.Tags, l.Tags)
		return isSameRow && slices.EqualFunc(other.Uses, l.Uses, (*Use).isSame)
	}
	if r.work += len(r.Layouts); len(l.Uses) > 0 && !slices.ContainsFunc(r.Layouts, isKnown) {
		r.Layouts = append(r.Layouts, l)
	}
}

func (r *run) sortUses() {
	for _, l := range r.Layouts {
		slices.SortStableFunc(l.Uses, func(a, b *Use) int { return cmp.Compare(a.First(), b.First()) })
	}
}
