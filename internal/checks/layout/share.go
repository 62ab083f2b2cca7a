package layout

import (
	"fmt"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/format"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/diagram"
)

// A share is two fields that are cut from one row, each with bits of its own and some of the other's.
type share struct {
	format.Side
	earlier, later *format.Use
}

var shareSilences = kit.Silences[share]{{
	Name:   "windows",
	Reason: "Runs of whole bytes are taken at each offset on purpose.",
	Covers: func(_ *kit.Pass, s share) bool { return isWindow(s.earlier) && isWindow(s.later) },
}, {
	Name:   "several-views",
	Reason: "A word is read in several formats, as an instruction is, if it has more overlaps, or many fields below an unread top.",
	Covers: func(_ *kit.Pass, s share) bool {
		const many = 4
		isAtTop := func(u *format.Use) bool { return len(u.Links) > 0 && u.Links[len(u.Links)-1].Place == s.Width-1 }
		hasUnreadTop := s.Width > 0 && len(s.Uses) >= many && !slices.ContainsFunc(s.Uses, isAtTop)
		return hasUnreadTop || slices.ContainsFunc(s.Uses, func(u *format.Use) bool {
			return u != s.earlier && u != s.later && slices.ContainsFunc(s.Uses, func(other *format.Use) bool {
				return other != u && sharedPlaces(u.Links, other.Links) > 0
			})
		})
	},
}}

func isWindow(u *format.Use) bool { return u.First()%8 == 0 && len(u.Links)%8 == 0 }

// isPlainField reports whether a reading is always made, is one run of bits, and is moved down to bit 0.
func isPlainField(u *format.Use) bool {
	for i := 1; i < len(u.Links); i++ {
		below, link := u.Links[i-1].Place, u.Links[i].Place
		if isByteBefore := below&7 == 7 && link == below-15; link != below+1 && !isByteBefore {
			return false
		}
	}
	return len(u.Links) > 1 && u.Links[len(u.Links)-1].Bit == len(u.Links)-1 && !u.IsOptional && !u.IsDelegated
}

func drawSide(side format.Side, caption string, faults ...format.Field) diagram.Diagram {
	return diagram.Diagram{Caption: caption, Formats: []diagram.Format{diagram.OfLayout(side, faults...)}}
}

func (a atlas) inspectShares(read format.Side) {
	if len(read.Uses) > 4*longestSeries {
		return
	}
	for _, u := range read.Uses {
		for _, earlier := range read.Uses {
			areSiblings := earlier.Ending == u.Ending && earlier.Field != u.Field && earlier.Role == u.Role && earlier.Owner == u.Owner
			if !areSiblings || earlier.At.Pos() >= u.At.Pos() || !isPlainField(u) || !isPlainField(earlier) {
				continue
			}
			count := sharedPlaces(u.Links, earlier.Links)
			overlapInPart := count > 0 && count < len(u.Links) && count < len(earlier.Links)
			if !overlapInPart || shareSilences.Hold(a.Pass, u.At, share{read, earlier, u}) {
				continue
			}
			both := format.Use{Links: slices.DeleteFunc(slices.Clone(u.Links), func(link format.Link) bool {
				return sharedPlaces([]format.Link{link}, earlier.Links) == 0
			})}
			a.report(u.At, fmt.Sprintf("takes %s, and so does %s: each part has bits of its own, and these go to both",
				describe(read, &both, 0), a.file.Quote(earlier.At)), drawSide(read, "the part that takes bits of another", u.Field))
		}
	}
}

// inspectHoles looks for a number whose top is cut from the next byte, and put a few bits too high.
func (a atlas) inspectHoles(read format.Side) {
	for _, u := range read.Uses {
		top := len(u.Links) &^ 7
		if read.Width > 0 || u.IsDelegated || u.IsOptional || top == 0 || top == len(u.Links) || u.Links[top-1].Bit != top-1 {
			continue
		}
		below, first, last := u.Links[top-1], u.Links[top], u.Links[len(u.Links)-1]
		isNextByte := max(first.Place>>3-below.Place>>3, below.Place>>3-first.Place>>3) == 1 && below.Place&7 == 7
		isOneRun := first.Place&7 == 0 && last.Bit-first.Bit == len(u.Links)-1-top && last.Place-first.Place == last.Bit-first.Bit
		if gap := first.Bit - top; gap > 0 && gap < 8 && isNextByte && isOneRun && last.Bit > first.Bit {
			a.report(u.At, fmt.Sprintf("leaves a hole in %s: nothing sets its %s; did you mean a shift by %d?",
				u.Path, bitRange(top, first.Bit-1), top), drawSide(read, "the number with the hole", u.Field))
		}
	}
}

// inspectPlaces looks for two masked fields in one place, beside as many bits that stay empty.
func (a atlas) inspectPlaces(written format.Side) {
	for i := 1; i < len(written.Uses); i++ {
		u, earlier := written.Uses[i], written.Uses[i-1]
		size := len(u.Links)
		if size < 2 || size > 4 || !u.IsMasked || !earlier.IsMasked || u.IsOptional || earlier.IsOptional || written.Width > 0 {
			continue
		}
		above, _, _ := written.At(u.First() + size)
		hasRoom := above == format.Zero && u.First()&7+2*size <= 8
		sharePlace := u.Field != earlier.Field && slices.Equal(u.Links, earlier.Links)
		if sharePlace && hasRoom && !a.isPassedOn(written, u, sidesWith(a.Pass, u.Field)) {
			a.report(u.At, fmt.Sprintf("puts both %s and %s in %s, and nothing above them; did you mean to shift one by %d?",
				earlier.Path, u.Path, describe(written, u, 0), size), drawSide(written, "the place that two fields share", u.Field))
			return
		}
	}
}
