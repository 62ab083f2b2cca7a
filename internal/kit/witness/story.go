package witness

import (
	"strings"

	"github.com/bitlint/bitlint/internal/input/trail"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// Story words a witness of a wrap at a site: the operands, what they give, and what comes of it.
func (w *Witness) Story(f *view.Func, s view.Site) string {
	var given []string
	for i, o := range [...]view.Operand{s.First(), s.Second()} {
		if value := [...]string{w.X, w.Y}[i]; value != "" && !f.IsConst(o.ID) {
			given = append(given, value)
		}
	}
	story := strings.Join(given, " and ") + " give " + w.Result
	if len(given) == 1 {
		story = given[0] + " gives " + w.Result
	}
	if w.Passed != nil {
		story += ", which passes the check on " + wording.Place(f, w.Passed)
	}
	place := wording.Place(f, w.Fault)
	switch w.Effect {
	case trail.Panics:
		return story + "; " + place + " then panics"
	case trail.NeverEnds:
		return story + "; the loop on " + place + " then never ends"
	case trail.Allocates:
		return story + "; " + place + " then asks for " + w.Value + " elements"
	case trail.WrongBytes:
		return story + "; " + place + " then " + w.misuse()
	case trail.WrongRounds:
		return story + "; the loop on " + place + " then runs the wrong number of rounds"
	case trail.WidenedLate:
		return story + ", which " + place + " widens too late"
	case trail.TurnsNegative:
		return story + ", and nothing tests for that"
	}
	return story
}

func (w *Witness) misuse() string {
	switch {
	case w.Check == ir.SizeCheck:
		return "makes a slice of the wrong size"
	case w.Check == ir.BoundCheck && w.IsShort:
		return "cuts the slice short"
	}
	return "uses the wrong place"
}
