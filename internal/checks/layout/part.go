package layout

import (
	"go/ast"

	"github.com/bitlint/bitlint/internal/facts/format"
	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// longestSeries bounds the work for one value.
const longestSeries = 32

type part = format.Part

func joins(op ir.Op) bool { return op == ir.Or || op == ir.Add }

// isJoinedFurther reports whether a value is only a step towards a larger one.
func isJoinedFurther(c *kit.Pass, s view.Site) bool {
	passes := func(op ir.Op) bool { return op == ir.Convert || op == ir.Shl }
	return c.HasOneUse(s.Node) && c.FlowsTo(s.Node, 0, passes, func(user view.Site, _ ir.ID) bool { return joins(user.Op) })
}

// numberAt returns what the map has for an operation. That has no parts where the map has nothing.
func numberAt(c *kit.Pass, s view.Site) format.Number {
	n, _ := c.Formats.Of(c.Unit.Unit).Number(s.Syntax)
	return n
}

// partsOf returns the data that a join puts together, if that is the same on every path.
func partsOf(c *kit.Pass, s view.Site) []part {
	parts := numberAt(c, s).Data()
	for _, p := range parts {
		if p.IsOptional || p.Read == nil || p.Spelling == nil {
			return nil
		}
	}
	return parts
}

// pieceAt returns an operation as a piece of one word.
func pieceAt(c *kit.Pass, s view.Site) (piece part, ok bool) {
	found := numberAt(c, s).Piece
	if found == nil || found.Read == nil {
		return piece, false
	}
	piece = *found
	piece.Spelling, ok = s.Syntax.(ast.Expr)
	return piece, ok
}

func widthOf(p part) int { return int(p.Source.Type.Width) }

// readAt returns the node of a part's source, and the operation that takes it.
func readAt(c *kit.Pass, p part) (user view.Site, id ir.ID, ok bool) {
	if user, ok = c.SiteOf(c.Parent(p.Read)); !ok {
		return user, ir.None, false
	}
	if ast.Unparen(user.Left) == p.Read {
		return user, user.X, c.Tracks(user.X)
	}
	return user, user.Y, ast.Unparen(user.Right) == p.Read && c.Tracks(user.Y)
}

// possible marks the bits of a part's source that the facts allow to be 1.
func possible(c *kit.Pass, p part) uint64 {
	if user, id, ok := readAt(c, p); ok && c.Width(id) <= widthOf(p) {
		return c.Value(user, id).Bits().O()
	}
	return ir.Ones(widthOf(p))
}

// settable marks the bits that a part can set.
func settable(c *kit.Pass, p part) uint64 { return p.Kept & format.Moved(possible(c, p), p.Shift) }
