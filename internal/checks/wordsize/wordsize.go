// Package wordsize reports what some input makes wrap only where int has 32 bits.
package wordsize

import (
	_ "embed"
	"fmt"
	"math/bits"
	"slices"

	"github.com/bitlint/bitlint/internal/input/trail"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/witness"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/transfer"
)

//go:embed wordsize.md
var page string

// Check is the wordsize check.
var Check = &kit.Check{
	Page: kit.ReadPage(page), Severity: kit.Warning, Claim: kit.Witness,
	Rules: silences.Rules(), Search: search,
	Profile: kit.Profile{
		Title: "InputWrapsNarrowWord", Precision: kit.Medium, Security: 5,
		Tags: []string{"portability", "external/cwe/cwe-190", "external/cwe/cwe-681"},
	},
}

const narrowWord = 32

var silences = kit.Silences[*witness.Witness]{
	kit.Recovered(func(w *witness.Witness) bool { return w.IsRecovered && w.Effect == trail.Panics }),
}

func search(c *kit.Pass) {
	if !slices.Contains(c.File.WordSizes, narrowWord) {
		return
	}
	for _, f := range c.Faults(c.Searcher.Trails.Narrow(), trail.Wraparound) {
		s, ok := c.SiteOf(f.At.Node)
		if !ok || !canOutgrowWord(c, s) || c.HasCause(s.Node, s.Syntax) {
			continue
		}
		if w := c.Upgrade(witness.OfTrail(f)); !silences.Hold(c, s.Syntax, w) {
			const repair = "use a 64-bit type, or limit the value first"
			c.ShowWrap(s, fmt.Sprintf("wraps a 32-bit %s: %s; %s", wording.ResultType(c.Func, s), w.Story(c.Func, s), repair), w)
		}
	}
	for s := range c.Sites() {
		if s.Op == ir.Convert && c.IsOperation(s.Node) && !c.HasCause(s.Node, s.Syntax) {
			inspectAssembled(c, s)
		}
	}
}

// inspectAssembled looks for a number that is put together from more bits of input than an int may hold, and converted to one.
func inspectAssembled(c *kit.Pass, s view.Site) {
	if c.Nodes[s.X].Type.Kind != ir.Sized || c.Nodes[s.Node].Type.Kind != ir.Word {
		return
	}
	n, _ := c.Formats.Of(c.Unit.Unit).Number(s.Syntax)
	var set uint64
	for _, p := range n.Parts {
		if p.Source.Row == nil || p.IsSummed {
			return
		}
		set |= p.Kept
	}
	// A whole word is read for its size alone, and mostly holds less.
	size := bits.Len64(set & c.Value(s, s.X).Bits().O())
	if size > narrowWord && size < c.Width(s.X) {
		c.Report(s.Syntax, fmt.Sprintf("cuts a number of %d bits to a 32-bit %s; use a 64-bit type", size, wording.ResultType(c.Func, s)))
	}
}

func canOutgrowWord(c *kit.Pass, s view.Site) bool {
	isArithmetic := s.Op.CanOverflow() && s.Op != ir.Div && s.Op != ir.Neg
	if !isArithmetic || !c.IsOperation(s.Node) || c.Nodes[s.Node].Type.Kind != ir.Word {
		return false
	}
	if c.WordSize == narrowWord {
		return c.PlainOverflow(s.Index) != transfer.Impossible
	}
	sign := c.Sign(s.Node)
	return transfer.ConvertOverflow(c.Value(s, s.Node), sign, narrowWord, sign) != transfer.Impossible
}
