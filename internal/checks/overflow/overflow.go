// Package overflow reports arithmetic that some input makes wrap, with that input.
package overflow

import (
	_ "embed"
	"fmt"

	"github.com/bitlint/bitlint/internal/input/machine"
	"github.com/bitlint/bitlint/internal/input/trail"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/witness"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
	"github.com/bitlint/bitlint/transfer"
)

//go:embed overflow.md
var page string

// Check is the overflow check.
var Check = &kit.Check{
	Page: kit.ReadPage(page), Severity: kit.Error, Default: true, Claim: kit.Witness,
	Rules: silences.Rules(), Search: search,
	Profile: kit.Profile{
		Title: "InputWrapsArithmetic", Precision: kit.High, Security: 7.5,
		Tags: []string{"correctness", "external/cwe/cwe-190", "external/cwe/cwe-191", "external/cwe/cwe-681"},
	},
}

func search(c *kit.Pass) {
	faults := c.Faults(c.Searcher.Trails, trail.Wraparound)
	for s := range c.Sites() {
		if !canWrap(c, s) || c.HasCause(s.Node, s.Syntax) {
			continue
		}
		w := find(c, s, faults)
		if w == nil || silences.Hold(c, s.Syntax, wrap{s, w}) {
			continue
		}
		c.ShowWrap(s, fmt.Sprintf("wraps %s: %s; %s", wording.ResultType(c.Func, s), w.Story(c.Func, s), repair(c, s)), w)
	}
}

func canWrap(c *kit.Pass, s view.Site) bool {
	isArithmetic := s.Op == ir.Add || s.Op == ir.Sub || s.Op == ir.Mul || s.Op == ir.Convert
	if !isArithmetic && s.Op != ir.Shl || !c.IsOperation(s.Node) || c.PlainOverflow(s.Index) == transfer.Impossible {
		return false
	}
	return isArithmetic || shape.Accumulates(c.Func, s) || c.IsConst(s.Y) && !decodesSign(c, s)
}

// decodesSign recognises int16(b[0])<<8, which fills the sign bit because the number has one.
func decodesSign(c *kit.Pass, s view.Site) bool {
	return transfer.ShlOverflow(c.Value(s, s.X), c.Value(s, s.Y), lattice.Unsigned) == transfer.Impossible
}

func find(c *kit.Pass, s view.Site, faults []*trail.Fault) *witness.Witness {
	for _, f := range faults {
		if f.At.Node == s.Syntax && f.Effect >= leastEffect(c, s) {
			// A wrap that does no visible harm is mostly meant, so it needs a whole run, or a check that it fools.
			if w := c.Upgrade(witness.OfTrail(f)); w.IsRun || f.Effect >= trail.Allocates || f.Passed != nil {
				return w
			}
		}
	}
	if least, ok := showsItsBelief(c, s); ok {
		return c.Ask(witness.Question{At: s.Syntax, Wraps: true, Mode: machine.OnArguments, Least: least})
	}
	return nil
}

// leastEffect is the mildest effect that shows the wrap to be a mistake.
func leastEffect(c *kit.Pass, s view.Site) trail.Effect {
	switch {
	case s.Op == ir.Convert || c.Width(s.Node) == 64 || shape.Accumulates(c.Func, s):
		return trail.Allocates
	case s.Op == ir.Shl: // lostbits speaks of one that is widened
		return trail.PassesCheck
	case s.Op == ir.Add && c.Width(s.Node) == 32, s.Op == ir.Sub && !c.IsConst(s.Y): // an offset, or a distance on a ring
		return trail.PassesCheck
	}
	return trail.WidenedLate
}

// showsItsBelief recognises the arithmetic that needs no input: the code widens
// it, or takes it for an offset, and so believes that it fits.
func showsItsBelief(c *kit.Pass, s view.Site) (least trail.Effect, ok bool) {
	if c.Width(s.Node) > 16 || s.Op != ir.Add && s.Op != ir.Mul {
		return 0, false
	}
	if s.Op == ir.Mul && isWidened(c, s, 0) {
		return trail.WidenedLate, true
	}
	return trail.WrongBytes, shape.MeasuresMemory(c.Func, s.Node)
}

// isWidened looks through depth more operations of arithmetic.
func isWidened(c *kit.Pass, s view.Site, depth int) bool {
	return c.FlowsTo(s.Node, depth, ir.Op.CanOverflow, func(user view.Site, _ ir.ID) bool {
		return user.Op == ir.Convert && c.Width(user.Node) > c.Width(s.Node)
	})
}

func repair(c *kit.Pass, s view.Site) string {
	switch {
	case s.Op == ir.Convert:
		return "check " + c.Text(s.Left) + " before converting it"
	case s.Op == ir.Sub && c.Sign(s.Node) == lattice.Unsigned && s.Right == nil:
		return "check that " + c.Text(s.Left) + " > 0 first"
	case s.Op == ir.Sub && c.Sign(s.Node) == lattice.Unsigned:
		return fmt.Sprintf("check that %s >= %s first", c.Text(s.Left), c.Text(s.Right))
	case c.Width(s.Node) == 64:
		return "limit the operands first"
	}
	return "widen first"
}
