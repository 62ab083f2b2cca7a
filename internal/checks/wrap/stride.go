package wrap

import (
	"fmt"
	"go/ast"
	"math/bits"
	"slices"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// stepsOver reports a loop whose counter, by its stride, passes the limit that it is to meet.
func stepsOver(c *kit.Pass, s view.Site) {
	if s.Op != ir.Ne || !c.IsOperation(s.Node) || !c.Nodes[s.X].Type.IsInteger() {
		return
	}
	if loop, ok := c.Parent(s.Syntax).(*ast.ForStmt); !ok || loop.Cond == nil || !view.Within(s.Syntax, loop.Cond) {
		return
	}
	for _, sides := range s.Sides() {
		counter, limit := sides[0], sides[1]
		start, stride, ok := progression(c, counter.ID)
		if !ok || c.Nodes[limit.ID].Edges != nil {
			continue
		}
		from, to, sign := c.Defined(start), c.Value(s, limit.ID), c.Sign(counter.ID)
		step := uint64(max(stride, -stride))
		mine, isKnown := residue(from, sign, step)
		theirs, isKnownToo := residue(to, sign, step)
		// A limit behind the start is there to be reached by wraparound.
		isBehind := isAlwaysBelow(to, from, sign)
		if stride < 0 {
			isBehind = isAlwaysBelow(from, to, sign)
		}
		// With a power of two it misses the limit after wraparound too, and endlessLoop says so.
		isEndless := c.IsFixed(s, s.Node)
		isLeftToOther := isEndless && bits.OnesCount64(step) == 1
		if isKnown && isKnownToo && mine != theirs && !isBehind && !isLeftToOther && c.Once(s.Syntax) {
			repair := ">"
			if stride > 0 == (counter.ID == s.X) {
				repair = "<"
			}
			f := c.Finding(s.Syntax, fmt.Sprintf(
				"stays true until %s wraps around: it moves by %d and steps over %s; did you mean %s?",
				c.Text(counter.Expr), step, c.Text(limit.Expr), repair))
			f.Endless = isEndless
			c.Add(f)
		}
	}
}

func isAlwaysBelow(x, y lattice.Value, sign lattice.Sign) bool {
	less := ir.Operation{Op: ir.Lt, Width: 1, XWidth: x.Width(), XSign: sign, YWidth: y.Width(), YSign: sign}
	return less.Apply(x, y, lattice.Value{}) == lattice.Const(1, 1)
}

// progression returns where a counter starts, and the constant that each round adds.
func progression(c *kit.Pass, counter ir.ID) (start ir.ID, stride int64, ok bool) {
	edges := slices.Compact(slices.Clone(c.Nodes[counter].Edges))
	if len(edges) != 2 || edges[0] == ir.None || edges[1] == ir.None {
		return ir.None, 0, false
	}
	next := &c.Nodes[edges[1]]
	if next.Op != ir.Add && next.Op != ir.Sub || next.X != counter || !c.IsConst(next.Y) {
		return ir.None, 0, false
	}
	if stride = int64(ir.Extend(c.Nodes[next.Y].Aux, c.Width(counter), c.Sign(counter))); next.Op == ir.Sub {
		stride = -stride
	}
	const longestStride = 1 << 31
	return edges[0], stride, max(stride, -stride) > 1 && max(stride, -stride) < longestStride
}

// residue returns what is left of every member after a division by step, rounded down.
func residue(v lattice.Value, sign lattice.Sign, step uint64) (uint64, bool) {
	if only, ok := v.Const(); ok && sign == lattice.Signed {
		return uint64(int64(ir.Extend(only, v.Width(), sign))%int64(step)+int64(step)) % step, true
	} else if ok {
		return only % step, true
	}
	modulus, rest := v.Congruence(sign)
	return rest % step, modulus > 1 && modulus%step == 0
}
