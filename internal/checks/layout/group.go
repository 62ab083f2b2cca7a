package layout

import (
	"fmt"
	"go/ast"
	"go/types"
	"math/bits"
	"slices"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// A group is a few bits that are cut from a word, as a digit is. The top one needs no mask.
type group struct {
	part
	site view.Site
}

// inspectGroups looks at each run of groups that are cut from one word.
func inspectGroups(c *kit.Pass) {
	var run []group
	for s := range c.Sites() {
		g, ok := groupAt(c, s)
		if !ok {
			continue
		}
		if len(run) > 0 && (run[0].Source != g.Source || run[0].site.Block != s.Block) {
			inspectGroupRun(c, run)
			run = nil
		}
		run = append(run, g)
	}
	inspectGroupRun(c, run)
}

func groupAt(c *kit.Pass, s view.Site) (g group, ok bool) {
	if s.Op != ir.And && s.Op != ir.Shr || !c.IsOperation(s.Node) || !c.IsConst(s.Y) {
		return g, false
	}
	isMask := func(user view.Site, _ ir.ID) bool { return user.Op == ir.And }
	if s.Op == ir.Shr && c.FlowsTo(s.Node, 1, shape.IsConversion, isMask) {
		return g, false
	}
	g.site = s
	g.part, ok = pieceAt(c, s)
	return g, ok && g.Shift <= 0 && g.Kept&(g.Kept+1) == 0 && joinsSequence(c, s.Syntax)
}

// joinsSequence tells a digit from a field of an instruction, which gets a name or a place of its own.
func joinsSequence(c *kit.Pass, n ast.Node) bool {
	// A word has no more digits than bits. The bound keeps a long sum from costing its square.
	const deepest = 64
	for range deepest {
		n = c.Parent(n)
		switch parent := n.(type) {
		case *ast.BinaryExpr, *ast.IndexExpr:
		case *ast.CallExpr:
			if _, isConversion := c.Package.Conversion(parent); !isConversion {
				return c.Package.Named(parent.Fun) == types.Universe.Lookup("append") || len(parent.Args) == 1
			}
		case *ast.CompositeLit:
			return ir.IsText(c.TypeOf(parent))
		case *ast.AssignStmt:
			element, ok := parent.Lhs[0].(*ast.IndexExpr)
			return ok && ir.IsText(c.TypeOf(element.X))
		default:
			return false
		}
	}
	return false
}

// inspectGroupRun reports a group that takes bits of another. One that only stands apart may be a field of its own.
func inspectGroupRun(c *kit.Pass, run []group) {
	const leastRun, leastSize = 4, 3
	if len(run) < leastRun {
		return
	}
	shifts, size := collect(run, func(g group) int { return -g.Shift }), run[1].Size()
	found, ok := findShift(shifts, size, widthOf(run[0].part))
	if !ok || size < leastSize || size >= 8 {
		return
	}
	meant := found.applied(shifts)
	if slices.Min(meant) != 0 {
		return
	}
	top, overlaps := slices.Max(meant), false
	var taken []part
	for i, g := range run {
		if isTop := meant[i] == top; g.IsMasked && g.Size() != size || !g.IsMasked && !isTop {
			return
		}
		distance := shifts[i] - shifts[found.index]
		overlaps = overlaps || i != found.index && max(distance, -distance) < size
		g.Kept = ir.Ones(min(size, bits.Len64(g.Kept))) << shifts[i]
		taken = append(taken, g.part)
	}
	if overlaps {
		c.ReportWith(run[found.index].Spelling,
			fmt.Sprintf("is out of step: the other groups are %d bits apart; did you mean a shift by %d?", size, found.want),
			drawStep(c, taken, widthOf(run[0].part), taken[found.index]))
	}
}
