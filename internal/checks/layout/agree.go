package layout

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/format"
)

// A verdict says how a reading of a field compares with a writing.
type verdict uint8

// The verdicts. Those after agrees are disagreements.
const (
	absent verdict = iota
	unsure
	agrees
	otherOffset
	otherBits
	tooWide
	tooNarrow
	otherSign
	replaced
)

// A pairing lays a decoder's row over an encoder's, whose offsets are distance bytes larger.
type pairing struct {
	read, written format.Side
	distance      int
	// agreeing and differing count fields.
	agreeing, differing int
}

func pair(read, written format.Side) (best pairing) {
	best = pairing{read: read, written: written}
	if !written.IsWritten || read.IsWritten || read.Width != written.Width {
		return best
	}
	isNamed := func(s format.Side) bool { return s.Home.Role == format.Member || s.Home.Role == format.Whole }
	if read.Width > 0 && isNamed(read) && isNamed(written) && read.Home != written.Home {
		return best
	}
	for _, distance := range distances(read, written) {
		p := pairing{read: read, written: written, distance: distance}
		p.count()
		if p.agreeing > best.agreeing {
			best = p
		}
		// The first fields show how the rows lie, however many later ones a slip has moved.
		if p.isFirm() && (p.agreeing > 1 || !read.IsFloating && !written.IsFloating) {
			break
		}
	}
	return best
}

// distances lists those at which some field may agree, with 0 first.
func distances(read, written format.Side) []int {
	const most = 8
	found := []int{0}
	for _, u := range read.Uses {
		for _, w := range written.Uses {
			distance := w.First()>>3 - u.First()>>3
			if u.Field == w.Field && read.Width == 0 && len(found) < most && !slices.Contains(found, distance) {
				found = append(found, distance)
			}
		}
	}
	return found
}

func (p *pairing) count() {
	byField := map[format.Field]verdict{}
	for _, u := range p.read.Uses {
		if v, _ := p.judge(u); u.Role == format.Member && byField[u.Field] != agrees {
			byField[u.Field] = v.ofPlace()
		}
	}
	for _, v := range byField {
		if v == agrees {
			p.agreeing++
		} else if v > agrees {
			p.differing++
		}
	}
}

// ofPlace leaves out what is wrong with a field that lies where it should.
func (v verdict) ofPlace() verdict {
	if v >= tooWide {
		return agrees
	}
	return v
}

// isFirm reports whether more than chance speaks for a pairing: any one field agrees at some distance.
func (p pairing) isFirm() bool { return p.agreeing > 1 || p.agreeing == 1 && p.distance == 0 }

// judge compares a reading with the writings of its field, and returns the nearest.
func (p pairing) judge(u *format.Use) (best verdict, nearest *format.Use) {
	for _, w := range p.written.Uses {
		if w.Field != u.Field {
			continue
		}
		v := p.compare(u, w)
		isNearer := best == absent || v == unsure || best > agrees && v.ofPlace() == agrees
		if v == agrees {
			return v, w
		} else if isNearer && best != unsure {
			best, nearest = v, w
		}
	}
	return best, nearest
}

func (p pairing) compare(u, w *format.Use) verdict {
	isRun := len(u.Links) == 0
	switch {
	case isRun != (len(w.Links) == 0) || u.Scale != w.Scale:
		return unsure
	case isRun && u.Start+p.distance == w.Start:
		return agrees
	case isRun && p.isKnown(8*u.Start):
		return otherOffset
	case isRun:
		return unsure
	}
	strays := p.strays(u, w, p.distance)
	isWrittenElsewhere := func(link format.Link) bool {
		return slices.ContainsFunc(w.Links, func(other format.Link) bool { return other.Bit == link.Bit })
	}
	switch {
	case slices.ContainsFunc(strays, func(link format.Link) bool { return !p.isKnown(link.Place) }):
		return unsure
	case len(strays) == 0:
		return p.compareRest(u, w)
	case len(strays) < len(u.Links) && !slices.ContainsFunc(strays, isWrittenElsewhere):
		return p.compareExcess(u, w, strays)
	case p.read.Width == 0 && len(p.strays(u, w, w.First()>>3-u.First()>>3)) == 0:
		return otherOffset
	}
	return otherBits
}

func (p pairing) isKnown(place int) bool {
	content, _, _ := p.written.At(place + 8*p.distance)
	return content != format.Unknown
}

// strays lists the links of a reading that a writing lacks.
func (pairing) strays(u, w *format.Use, distance int) []format.Link {
	return slices.DeleteFunc(slices.Clone(u.Links), func(link format.Link) bool {
		return slices.Contains(w.Links, format.Link{Bit: link.Bit, Place: link.Place + 8*distance})
	})
}

// compareExcess judges a reading that takes more bits than are written. That does harm where it meets other data.
func (p pairing) compareExcess(u, w *format.Use, excess []format.Link) verdict {
	for _, link := range excess {
		switch content, other, _ := p.written.At(link.Place + 8*p.distance); {
		case content == format.OfField && other == u.Field:
			return otherBits
		case (content == format.OfField || content == format.One) && !u.IsOptional && !w.IsOptional:
			return tooWide
		}
	}
	return agrees
}

// compareRest judges a reading that lies within its writing.
func (p pairing) compareRest(u, w *format.Use) verdict {
	switch {
	case p.isCutShort(u, w):
		return tooNarrow
	case hasOtherSign(u, w):
		return otherSign
	case w.ReplacedBy.Role == format.Member && !u.IsOptional && slices.ContainsFunc(p.read.Uses, func(flag *format.Use) bool {
		return flag.Field == w.ReplacedBy && flag.First()>>3 == u.First()>>3
	}):
		return replaced
	}
	return agrees
}

// isCutShort reports whether the encoder takes care to write a higher bit of a field, which the decoder passes over.
func (p pairing) isCutShort(u, w *format.Use) bool {
	top := u.Links[len(u.Links)-1]
	at := slices.IndexFunc(w.Links, func(link format.Link) bool { return link.Bit == top.Bit+1 })
	if at < 0 || u.IsOptional || w.IsOptional || u.Width <= top.Bit+1 {
		return false
	}
	next := w.Links[at]
	content, owner, _ := p.written.At(next.Place)
	const mostMistyped = 2
	isWiderMask := w.IsMasked && len(w.Links)%8 != 0 && len(w.Links)-len(u.Links) <= mostMistyped
	hasMoreBytes := p.read.Width == 0 && isWindow(u) && isWindow(w) && len(owned(access{p.written, w})) == len(w.Links)
	isReadElse := slices.ContainsFunc(p.read.Uses, func(other *format.Use) bool {
		return slices.ContainsFunc(other.Links, func(link format.Link) bool { return link.Place+8*p.distance == next.Place })
	})
	return content == format.OfField && owner == u.Field && (isWiderMask || hasMoreBytes) && !isReadElse
}

// hasOtherSign goes by the range that the encoder allows, for a field that is wider than its place.
func hasOtherSign(u, w *format.Use) bool {
	size := len(u.Links)
	if size >= u.Width || size >= 63 || size < 2 || !u.IsSigned || len(w.Links) != size {
		return false
	}
	half := int64(1) << (size - 1)
	allows := func(limits ...int64) bool {
		return slices.ContainsFunc(w.Limits, func(limit int64) bool { return slices.Contains(limits, limit) })
	}
	allowsNegative, allowsUpperHalf := allows(-half, -half-1), allows(2*half-1, 2*half)
	if u.IsExtended {
		return allowsUpperHalf && !allowsNegative && !allows(half-1, half)
	}
	return allowsNegative && !allowsUpperHalf
}
