package layout

import (
	"fmt"
	"go/ast"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/format"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/diagram"
	"github.com/bitlint/bitlint/internal/kit/view"
)

// A dispute is a field on which a decoder and its encoder disagree.
type dispute struct {
	pairing
	verdict
	reading, writing *format.Use
}

var pairSilences = kit.Silences[dispute]{{
	Name:   "other-format",
	Reason: "If some other encoder agrees with the decoder, or some other decoder with the encoder, a type has several formats.",
	Covers: hasOtherFormat,
}, {
	Name:   "other-variant",
	Reason: "A field that is read where a byte has some value is compared only with an encoder that always writes it, and that value.",
	Covers: isOtherVariant,
}, {
	Name:   "excerpt",
	Reason: "A key or the input of a hash leaves fields out, or has them in its own order.",
	Covers: isExcerpt,
}, {
	Name:   "far-apart",
	Reason: "A slip moves a field by a few bytes, and one that lies far off is in another structure.",
	Covers: func(_ *kit.Pass, d dispute) bool {
		const farthest = 16
		distance := d.writing.First()>>3 - d.reading.First()>>3 - d.distance
		return max(distance, -distance) > farthest
	},
}, {
	Name:   "mirrored",
	Reason: "Where the state of a connection is read, what was written as one end is read as the other.",
	Covers: isMirrored,
}}

// mostSides bounds the work for one field.
const mostSides = 64

func sidesWith(c *kit.Pass, f format.Field) []format.Side {
	sides := c.Formats.Sides(f)
	return sides[:min(len(sides), mostSides)]
}

// inspectDecoder compares the members that a function reads from a row with the encoder that agrees on most of them.
func (a atlas) inspectDecoder(read format.Side) {
	p, ok := a.partnerOf(read)
	if !ok {
		return
	}
	var disputes []dispute
	for _, u := range read.Uses {
		d := nearestDispute(p, u)
		if u.Role == format.Member && d.verdict > agrees && !slices.ContainsFunc(disputes, d.follows) {
			disputes = append(disputes, d)
		}
	}
	const mostDisputes = 2
	if len(disputes) > min(mostDisputes, p.agreeing+1) {
		return
	}
	for _, d := range disputes {
		isOwn := !a.isPassedOn(read, d.reading, sidesWith(a.Pass, d.reading.Field))
		isClear := isOwn && !read.IsVague(d.reading.Field) && !read.IsPartial && !p.written.IsPartial
		if isClear && !pairSilences.Hold(a.Pass, d.reading.At, d) {
			a.reportDispute(d, d.reading.Path, d.message(a))
		}
	}
}

// follows reports whether a dispute has the cause of an earlier one. A field of the wrong offset or size takes all after it along.
func (d dispute) follows(earlier dispute) bool {
	isTakenAlong := d.verdict == otherOffset && earlier.verdict <= tooNarrow && len(earlier.reading.Links)%8 == 0
	return earlier.reading.Field == d.reading.Field || isTakenAlong || d.isOfOrder() && earlier.isOfOrder()
}

func (d dispute) isOfOrder() bool {
	return d.verdict == otherBits && sharedPlaces(shifted(d.reading.Links, d.distance), d.writing.Links) == len(d.reading.Links)
}

// nearestDispute judges a reading by the encoder's layout that suits it best: each of its ways out has one.
func nearestDispute(p pairing, u *format.Use) dispute {
	d := dispute{pairing: p, reading: u}
	if d.verdict, d.writing = p.judge(u); d.verdict <= agrees {
		return d
	}
	for _, l := range p.written.Layouts {
		other := pair(p.read, format.Side{Map: p.written.Map, Layout: l})
		if v, w := other.judge(u); other.isFirm() && v.ofPlace() == agrees && d.ofPlace() != agrees {
			d = dispute{other, v, u, w}
		}
	}
	return d
}

func (a atlas) partnerOf(read format.Side) (best pairing, ok bool) {
	tried := map[*format.Layout]bool{}
	for _, u := range read.Uses {
		if u.Role != format.Member {
			continue
		}
		for _, written := range sidesWith(a.Pass, u.Field) {
			if tried[written.Layout] || written.Map == read.Map || len(tried) == mostSides {
				continue
			}
			tried[written.Layout] = true
			p := pair(read, written)
			isNearer := p.agreeing == best.agreeing && ok &&
				(len(written.Uses) < len(best.written.Uses) || a.pkg.Mentions(best.written.Unit.Node, written.Unit.Func))
			if p.isFirm() && (p.agreeing > best.agreeing || isNearer) {
				best, ok = p, true
			}
		}
	}
	return best, ok
}

func (a atlas) reportDispute(d dispute, field, message string) {
	a.Add(kit.Finding{
		Node: d.reading.At, Message: message, IsIndirect: true,
		Behind:  append(joinsOf(d.read, d.reading), joinsOf(d.written, d.writing)...),
		Related: &kit.Related{Node: d.writing.At, Text: fmt.Sprintf("%s writes %s here", d.written.Function(), field)},
		Diagram: diagram.Diagram{
			Caption: "the field on which they disagree",
			Formats: []diagram.Format{diagram.OfLayout(d.read, d.reading.Field), diagram.OfLayout(d.written, d.writing.Field)},
		},
	})
}

// joinsOf lists the operations that put the parts of a use together.
func joinsOf(side format.Side, u *format.Use) (code []ast.Node) {
	for _, join := range side.Joins {
		if slices.ContainsFunc(u.Spellings, func(part ast.Expr) bool { return view.Within(part, join.At) }) {
			code = append(code, join.At)
		}
	}
	return code
}

// isPassedOn reports whether a function calls another that has the same field, and so gets any finding about it.
func (a atlas) isPassedOn(side format.Side, u *format.Use, others []format.Side) bool {
	return u.IsDelegated || slices.ContainsFunc(others, func(other format.Side) bool {
		isSame := func(v *format.Use) bool {
			if u.Role == format.Result {
				return v.Role == u.Role && v.IsMasked == u.IsMasked && slices.Equal(v.Links, u.Links) && v.Start == u.Start
			}
			return v.Field == u.Field && len(v.Links) == len(u.Links)
		}
		return other.IsWritten == side.IsWritten && other.Map != side.Map && slices.ContainsFunc(other.Uses, isSame) &&
			a.pkg.Mentions(side.Unit.Node, other.Unit.Func)
	})
}

func hasOtherFormat(c *kit.Pass, d dispute) bool {
	field := d.reading.Field
	acquits := func(p pairing) bool {
		if !p.isFirm() && (p.agreeing == 0 || d.verdict == otherOffset) {
			return false
		}
		return slices.ContainsFunc(p.read.Uses, func(u *format.Use) bool {
			v, _ := p.judge(u)
			// A wrong sign or flag is one in just those bits.
			isSameCase := d.verdict < otherSign || len(u.Links) == len(d.reading.Links) && !u.IsOptional && v == agrees
			return u.Field == field && (v == agrees || v == unsure) && isSameCase
		})
	}
	for _, side := range sidesWith(c, field) {
		if acquits(pair(d.read, side)) || acquits(pair(side, d.written)) {
			return true
		}
	}
	return false
}

func isOtherVariant(_ *kit.Pass, d dispute) bool {
	return slices.ContainsFunc(d.reading.Marks, func(mark format.Mark) bool {
		isConstant := true
		for bit := range 8 {
			content, _, _ := d.written.At(8*(mark.Offset+d.distance) + bit)
			if isSet := mark.Value>>bit&1 != 0; content == format.Zero && isSet || content == format.One && !isSet {
				return true
			}
			isConstant = isConstant && (content == format.Zero || content == format.One)
		}
		return !isConstant && (d.writing.IsOptional || d.writing.Tags != nil) && d.verdict <= otherBits
	})
}

func isExcerpt(_ *kit.Pass, d dispute) bool {
	strays := 0
	for _, u := range d.read.Uses {
		v, w := d.judge(u)
		fillsGap := len(u.Links) == d.reading.First()+8*d.distance-d.writing.First() && u.First() < d.reading.First()
		if v == absent && u.Role == format.Member && fillsGap {
			return d.verdict == otherOffset
		}
		if w != nil && u.First() != d.reading.First() && (u.First() < d.reading.First()) != (w.First() < d.writing.First()) {
			strays++
		}
	}
	return d.verdict == otherOffset && strays > 1
}

// isMirrored looks for a whole member of the same size where the disputed one is read.
// A message has no use for what it held before, and gets both from its decoder.
func isMirrored(_ *kit.Pass, d dispute) bool {
	at := slices.IndexFunc(d.written.Uses, func(w *format.Use) bool {
		return w.Field != d.reading.Field && w.First() == d.reading.First()+8*d.distance && len(w.Links) == len(d.reading.Links)
	})
	if at < 0 || d.verdict != otherOffset {
		return false
	}
	other := d.written.Uses[at].Field
	isRead := slices.ContainsFunc(d.read.Uses, func(u *format.Use) bool { return u.Field == other })
	return !isRead || d.read.Consults(other)
}
