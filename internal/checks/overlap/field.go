package overlap

import (
	"go/ast"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// A field is one operand of a chain of | or +.
type field struct {
	// top is the operation that yields it, and from the value that it is cut from.
	top    view.Site
	from   ir.ID
	source ast.Expr
	// shift is how far left it is moved from there, and placed how far after its mask.
	shift, placed int
	// masked is set if a constant mask bounds it.
	masked bool
	// extended is the width of the value, signed, whose sign it extends, or 0.
	extended int
	signed   ast.Expr
}

func fields(c *kit.Pass, join ir.Op, id ir.ID, found []field) []field {
	const most = 16
	top, ok := c.Definition(id)
	switch {
	case !ok || len(found) == most:
		return found
	case (top.Op == ir.Or || top.Op == join) && isShallow(c, id, most):
		return fields(c, join, top.Y, fields(c, join, top.X, found))
	}
	f := field{top: top}
	for s := top; ok; s, ok = c.Definition(f.from) {
		if !peel(c, &f, s) {
			break
		}
	}
	if f.from == ir.None {
		return found
	}
	return append(found, f)
}

// isShallow reports whether a chain has at most depth links on its left.
func isShallow(c *kit.Pass, id ir.ID, depth int) bool {
	for ; c.Nodes[id].Op == ir.Or || c.Nodes[id].Op == ir.Add; id = c.Nodes[id].X {
		if depth--; depth < 0 {
			return false
		}
	}
	return true
}

// peel takes one shift, mask or conversion off a field.
func peel(c *kit.Pass, f *field, s view.Site) bool {
	if s.Op == ir.And && c.IsConst(s.X) {
		s.X, s.Y, s.Left = s.Y, s.X, s.Right
	}
	var amount uint64
	constant := false
	if s.Y != ir.None {
		amount, constant = c.Defined(s.Y).Const()
	}
	switch {
	case s.Op == ir.Convert:
		widensSigned := c.Sign(s.X) == lattice.Signed && c.Width(s.X) < c.Width(s.Node)
		if widensSigned && !f.masked && f.shift == f.placed {
			f.extended, f.signed = c.Width(s.X), s.Left
		}
	case !constant:
		return false
	case s.Op == ir.And:
		f.masked = true
	case s.Op == ir.Shl && f.extended == 0:
		if f.shift += int(amount); !f.masked {
			f.placed += int(amount)
		}
	case s.Op == ir.Shr && f.extended == 0:
		f.shift -= int(amount)
	default:
		return false
	}
	f.from, f.source = s.X, s.Left
	return true
}
