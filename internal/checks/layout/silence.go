package layout

import (
	"go/ast"
	"go/token"
	"go/types"
	"math/bits"
	"regexp"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/format"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// A misplaced is a series of parts with the one whose shift is out of step.
type misplaced struct {
	site  view.Site
	parts []part
	slip
}

var slipSilences = kit.Silences[misplaced]{{
	Name:   "pair-in-test",
	Reason: "A test may make up its data from one byte twice.",
	Covers: func(c *kit.Pass, m misplaced) bool { return c.File.Test && len(m.parts) == 2 },
}, {
	Name:   "added-base",
	Reason: "A number that is added, unshifted, to a series that is whole without it is a base.",
	Covers: func(_ *kit.Pass, m misplaced) bool {
		return m.site.Op == ir.Add && m.twin >= 0 && m.parts[m.index].Shift == 0 && max(m.twin-m.index, m.index-m.twin) > 1
	},
}, {
	Name:   "decoder-agrees",
	Reason: "A field lies where it should if a decoder takes it from there.",
	Covers: isReadBack,
}, {
	Name:   "gap-is-filled",
	Reason: "A series may step around another field, which fills the gap.",
	Covers: isGapFilled,
}}

var repeatSilences = kit.Silences[repeat]{{
	Name: "stretched",
	Reason: "`v[i]<<8 | v[i]` stretches a sample to 16 bits, if its neighbours are stretched too, a test of the length " +
		"leaves it none, or nothing shows a walk over pairs.",
	Covers: isStretched,
}}

var lossSilences = kit.Silences[loss]{{
	Name:   "top-of-channel",
	Reason: "A mask of whole bytes selects a channel, of which the shift keeps a part.",
	Covers: func(_ *kit.Pass, l loss) bool {
		areBytes := bits.TrailingZeros64(l.selected)%8 == 0 && bits.OnesCount64(l.selected)%8 == 0
		return areBytes && l.isRight && l.count%8 > 1 || l.selected == 0xff
	},
}, {
	Name:   "last-group",
	Reason: "The last 7-bit group of a varint has more bits than are left.",
	Covers: func(_ *kit.Pass, l loss) bool { return l.selected == 0x7f && l.count%7 == 0 },
}, {
	Name:   "split-field",
	Reason: "A field that is also used elsewhere is being taken apart.",
	Covers: func(c *kit.Pass, l loss) bool { return !c.HasOneUse(l.mask.Node) },
}}

func isReadBack(c *kit.Pass, m misplaced) bool {
	field, own := m.parts[m.index].Source.Field, c.Formats.Of(c.Unit.Unit)
	if field.Role != format.Member {
		return false
	}
	for _, l := range own.Layouts {
		for _, read := range sidesWith(c, field) {
			p := pair(read, format.Side{Map: own, Layout: l})
			agreesOnIt := func(u *format.Use) bool {
				v, _ := p.judge(u)
				return u.Field == field && v == agrees
			}
			if p.isFirm() && slices.ContainsFunc(read.Uses, agreesOnIt) {
				return true
			}
		}
	}
	return false
}

func isGapFilled(c *kit.Pass, m misplaced) bool {
	if !joins(m.site.Op) {
		return false
	}
	culprit := m.parts[m.index]
	series, others := uint64(0), numberAt(c, m.site).Ones
	for i, p := range m.parts {
		if i != m.index {
			series |= p.Kept
		}
	}
	for _, p := range partsOf(c, m.site) {
		if !slices.Contains(m.parts, p) {
			others |= settable(c, p)
		}
	}
	return culprit.Kept&series == 0 && others&format.Moved(culprit.Kept, m.want-culprit.Shift) != 0
}

var pairwise = regexp.MustCompile(`\b2 ?\*|\* ?2\b|<< ?1\b`)

func isStretched(_ *kit.Pass, r repeat) bool {
	element := r.culprit()
	if !r.isAssembled || len(r.elements) > 2 {
		return false
	}
	stepsByTwo := regexp.MustCompile(`\b` + regexp.QuoteMeta(element.Base) + ` ?\+=? ?[12]\b`).MatchString(r.file.Text(r.code))
	isLone := element.Base == types.ExprString(element.Syntax.Index) && !stepsByTwo && !pairwise.MatchString(element.Base)
	return isLone || stretchesAnother(r) || isOnlyElement(r)
}

// isOnlyElement reports whether the code asks if the sequence has exactly the one element that is read.
func isOnlyElement(r repeat) bool {
	element := r.culprit()
	for n := range ast.Preorder(r.code) {
		if test, ok := n.(*ast.BinaryExpr); ok && types.ExprString(test.X) == "len("+element.Sequence+")" {
			length, _ := r.pkg.Number(test.Y)
			if isEquality := test.Op == token.EQL || test.Op == token.NEQ; length == 1 && (isEquality || test.Op == token.LSS) {
				return element.Base == "" && element.Offset == 0
			}
		}
	}
	return false
}

// stretchesAnother reports whether the code joins some other element of the row with itself too.
func stretchesAnother(r repeat) bool {
	for n := range ast.Preorder(r.code) {
		join, ok := n.(*ast.BinaryExpr)
		if !ok || join.Op != token.OR && join.Op != token.ADD {
			continue
		}
		var offsets []int
		for inner := range ast.Preorder(join) {
			e, _ := inner.(ast.Expr)
			if element, ok := shape.ElementOf(r.pkg, e); ok && element.Syntax == inner && element.Row == r.culprit().Row {
				offsets = append(offsets, element.Offset)
			}
		}
		if len(offsets) == 2 && offsets[0] == offsets[1] && offsets[0] != r.culprit().Offset {
			return true
		}
	}
	return false
}
