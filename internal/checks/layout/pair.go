package layout

import (
	"fmt"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/format"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/diagram"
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
		v, w := p.judge(u)
		// A field that lies at another offset takes all after it along.
		follows := func(earlier dispute) bool {
			return earlier.reading.Field == u.Field || v == otherOffset && earlier.verdict <= tooNarrow && len(earlier.reading.Links)%8 == 0
		}
		if u.Role == format.Member && v > agrees && !slices.ContainsFunc(disputes, follows) {
			disputes = append(disputes, dispute{p, v, u, w})
		}
	}
	const mostDisputes = 2
	if len(disputes) > min(mostDisputes, p.agreeing+1) {
		return
	}
	for _, d := range disputes {
		isClear := !d.reading.IsDelegated && !read.IsVague(d.reading.Field) && !read.IsPartial && !p.written.IsPartial
		if isClear && !pairSilences.Hold(a.Pass, d.reading.At, d) {
			a.reportDispute(d, d.reading.Path, d.message(a))
		}
	}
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
			isNearer := p.agreeing == best.agreeing && ok && len(written.Uses) < len(best.written.Uses)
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
		Related: &kit.Related{Node: d.writing.At, Text: fmt.Sprintf("%s writes %s here", d.written.Map.Name(), field)},
		Diagram: diagram.Diagram{
			Caption: "the field on which they disagree",
			Formats: []diagram.Format{diagram.OfLayout(d.read, d.reading.Field), diagram.OfLayout(d.written, d.writing.Field)},
		},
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
			isSameCase := d.verdict != otherSign || len(u.Links) == len(d.reading.Links)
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
	return !isRead || slices.ContainsFunc(d.written.Uses, func(w *format.Use) bool { return d.read.Consults(w.Field) && w.Field == other })
}
