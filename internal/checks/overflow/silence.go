package overflow

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/bitlint/bitlint/internal/input/trail"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/witness"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// A wrap is an operation with a run in which it wraps.
type wrap struct {
	view.Site
	witness *witness.Witness
}

var silences = kit.Silences[wrap]{kit.Recovered(func(w wrap) bool { return w.witness.IsRecovered && w.witness.Effect == trail.Panics }), {
	Name: "trusted-input",
	Reason: "Code with no check on a 32-bit count or length trusts its input, and a wrong number does no more " +
		"harm than a large one.",
	Covers: func(c *kit.Pass, w wrap) bool {
		isQuiet := w.witness.Effect == trail.WrongBytes || w.witness.Effect == trail.WrongRounds
		return isQuiet && w.witness.Passed == nil && c.Width(w.Node) >= 32
	},
}, {
	Name:   "displacement",
	Reason: "A signed number that is made unsigned and added is a displacement, which works by wraparound.",
	Covers: addsDisplacement,
}, {
	Name:   "stays-modular",
	Reason: "A widened value that is only masked, mixed, narrowed again or tested for equality was meant modulo its type.",
	Covers: whereOnlyWidened(staysModular),
}, {
	Name: "counter",
	Reason: "A sum that is only widened is a sequence number or a checksum if it steps by one, adds a loop's counter " +
		"or keeps a running total; a character less `'0'` is a digit.",
	Covers: whereOnlyWidened(func(c *kit.Pass, w wrap) bool { return isStepOrDigit(c, w) || isRunning(c, w) }),
}, {
	Name:   "count-by-wraparound",
	Reason: "`0 - b`, `1 - b` and `int(b-1) + 1` are how formats spell a count.",
	Covers: countsByWraparound,
}}

func isRunning(c *kit.Pass, w wrap) bool {
	_, isUpdate := w.Syntax.(*ast.AssignStmt)
	isCounter := func(id ir.ID) bool { return c.Nodes[id].Op == ir.Phi && c.IsLoopHead(c.Nodes[id].Block) }
	addsData := isUpdate && !c.IsConst(w.Y)
	return w.Op == ir.Add && (addsData || isCounter(c.Unconverted(w.X)) || isCounter(c.Unconverted(w.Y)))
}

func countsByWraparound(c *kit.Pass, w wrap) bool {
	isAddedBack := func(user view.Site, _ ir.ID) bool {
		return user.Op == ir.Add && c.Width(user.Node) > c.Width(w.Node) && c.IsConst(user.Y) && c.Nodes[user.Y].Aux == 1
	}
	negates := c.IsConst(w.X) && c.Nodes[w.X].Aux <= 1
	takesOne := c.IsConst(w.Y) && c.Nodes[w.Y].Aux == 1
	return w.Op == ir.Sub && w.witness.Effect < trail.Allocates &&
		(negates || takesOne && c.FlowsTo(w.Node, 1, shape.IsConversion, isAddedBack))
}

// whereOnlyWidened keeps a rule from hiding a wrap that does visible harm.
func whereOnlyWidened(covers func(*kit.Pass, wrap) bool) func(*kit.Pass, wrap) bool {
	return func(c *kit.Pass, w wrap) bool { return w.witness.Effect == trail.WidenedLate && covers(c, w) }
}

func staysModular(c *kit.Pass, w wrap) bool {
	widening, ok := c.SiteOf(w.witness.Fault)
	if !ok || c.IsHandedOn(widening.Node) {
		return false
	}
	users := c.Consumers(widening.Node, widening.Index)
	return len(users) > 0 && !slices.ContainsFunc(users, func(user view.Site) bool {
		isNarrowed := user.Op == ir.Convert && c.Width(user.Node) <= c.Width(w.Node)
		return !isNarrowed && !user.Op.IsBitwise() && user.Op != ir.Rem && user.Op != ir.Eq && user.Op != ir.Ne
	})
}

func isStepOrDigit(c *kit.Pass, w wrap) bool {
	literal, ok := c.Uncast(w.Right).(*ast.BasicLit)
	isCharacter := ok && literal.Kind == token.CHAR
	return w.Op != ir.Mul && (isCharacter || c.IsConst(w.Y) && c.Nodes[w.Y].Aux == 1)
}

func addsDisplacement(c *kit.Pass, w wrap) bool {
	isExtended := func(id ir.ID) bool {
		n := &c.Nodes[id]
		return n.Op == ir.Convert && c.Sign(id) == lattice.Unsigned && c.Sign(n.X) == lattice.Signed &&
			c.Width(n.X) < c.Width(id)
	}
	isAdded := func(sum view.Site, _ ir.ID) bool { return sum.Op == ir.Add && (isExtended(sum.X) || isExtended(sum.Y)) }
	return isAdded(w.Site, ir.None) || w.Op == ir.Convert && c.FlowsTo(w.Node, 1, shape.IsConversion, isAdded)
}
