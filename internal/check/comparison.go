package check

import (
	"go/ast"
	"go/token"
	"slices"

	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/lattice"
)

// comparison gives a comparison whose outcome is fixed to the first check that
// has something to say about it, so that one mistake gives one finding.
func (c *context) comparison(s site) {
	value, fixed := c.value(s, s.Node).Const()
	if !fixed {
		c.suspectTest(s)
		return
	}
	if c.IsConst(s.X) && c.IsConst(s.Y) || c.followsMistake(s.Node) {
		return
	}
	outcome := value == 1
	if _, isCase := s.Syntax.(*ir.Case); isCase {
		if !outcome {
			c.deadCase(s)
		}
		return
	}
	_ = c.deadGuard(s, outcome) || c.wrappedGuard(s, outcome) || c.bitTest(s, outcome) || c.wholeCondition(s, outcome)
}

// once reports whether n has no finding of this kind yet, and notes that it has one now.
func (c *context) once(n ast.Node) bool {
	if c.reported[n] {
		return false
	}
	if c.reported == nil {
		c.reported = map[ast.Node]bool{}
	}
	c.reported[n] = true
	return true
}

// againstConstant returns the operand that varies, the other, and the
// comparison as it reads with the one that varies first.
func (c *context) againstConstant(s site) (variable, limit operand, op ir.Op, ok bool) {
	sides := s.sides()
	_, yFixed := c.value(s, s.Y).Const()
	if !c.IsConst(s.X) && (yFixed || c.IsConst(s.Y)) {
		return sides[0][0], sides[0][1], s.op, true
	}
	_, xFixed := c.value(s, s.X).Const()
	return sides[1][0], sides[1][1], s.op.Mirror(), xFixed || c.IsConst(s.X)
}

// decides reports whether such operands fix the outcome of the comparison.
func (c *context) decides(s site, x, y lattice.Value) bool {
	o, _ := c.Operation(s.Node)
	_, fixed := o.Apply(x, y, lattice.Value{}).Const()
	return fixed
}

// neighbours returns the other comparisons that a reader sees as one test with
// s: those of its condition, and of the conditions just before and after it.
func (c *context) neighbours(s site) (sites []site) {
	whole := c.condition(s.Syntax)
	leaves := parts(whole, nil)
	branch := c.parent(whole)
	near := []ast.Node{c.parent(branch)}
	if list := c.statements(branch); list != nil {
		at, _ := slices.BinarySearchFunc(list, branch.Pos(), func(s ast.Stmt, pos token.Pos) int { return int(s.Pos() - pos) })
		near = nil
		for _, stmt := range list[max(at-1, 0):min(at+2, len(list))] {
			near = append(near, stmt)
		}
	}
	if own, ok := branch.(*ast.IfStmt); ok {
		near = append(near, own.Else)
	}
	for _, n := range near {
		switch n := n.(type) {
		case *ast.IfStmt:
			leaves = parts(n.Cond, leaves)
		case *ast.CaseClause:
			for _, e := range n.List {
				leaves = parts(e, leaves)
			}
		}
	}
	for _, leaf := range leaves {
		if other, ok := c.siteOf(leaf); ok && other.index != s.index && other.op.IsComparison() {
			sites = append(sites, other)
		}
	}
	return sites
}

// hasWorkingNeighbour reports whether a comparison near s that can go either way matches.
func (c *context) hasWorkingNeighbour(s site, matches func(other site) bool) bool {
	return slices.ContainsFunc(c.neighbours(s), func(other site) bool {
		_, fixed := c.value(other, other.Node).Const()
		return !fixed && matches(other)
	})
}

// isHalfOfRangeTest reports whether a working comparison nearby bounds the same
// value: `i < 0 || i >= n` is how a range test is written, whatever the type.
func (c *context) isHalfOfRangeTest(s site, variable ir.ID) bool {
	// The first half of a clamp leaves a phi for the second.
	isSame := func(id ir.ID) bool {
		return c.Unconverted(id) == c.Unconverted(variable) || !c.IsLoopHead(c.Nodes[id].Block) && slices.Contains(c.Nodes[id].Edges, variable)
	}
	return c.hasWorkingNeighbour(s, func(other site) bool {
		return other.op.IsOrder() && (isSame(other.X) || isSame(other.Y))
	})
}

// hasWorkingPart reports whether another part of the condition tests the same
// value to some effect, as in `m != 0 && m <= 0x80` or `sum < a || sum > limit`.
func (c *context) hasWorkingPart(s site, variable ir.ID) bool {
	return c.hasWorkingNeighbour(s, func(other site) bool {
		return c.condition(other.Syntax) == c.condition(s.Syntax) && (c.Unconverted(other.X) == variable || c.Unconverted(other.Y) == variable)
	})
}

// shareVariable reports whether two nodes are made from a common variable.
func (c *context) shareVariable(a, b ir.ID) bool {
	return c.DependsOn(a, func(shared ir.ID) bool {
		return !c.IsConst(shared) && c.DependsOn(b, func(id ir.ID) bool { return id == shared })
	})
}
