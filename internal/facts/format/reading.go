package format

import (
	"math/bits"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/sketch"
)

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
