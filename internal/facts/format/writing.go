package format

import (
	"go/ast"
	"slices"
)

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
