package layout

import (
	"go/ast"
	"math"
	"math/bits"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// mostParts bounds the work for one value.
const mostParts = 32

// A part is some bits of a source, on their way into a value.
type part struct {
	source view.Operand
	// kept marks the bits of the value that it lands on, and shift says how far left they have moved.
	kept  uint64
	shift int
	// isMasked is set if a constant mask bounds it.
	isMasked bool
	// spelling is the code that places it.
	spelling ast.Node
	depth    int
}

func joins(op ir.Op) bool { return op == ir.Or || op == ir.Add }

// isJoinedFurther reports whether a value is only a step towards a larger one.
func isJoinedFurther(c *kit.Pass, s view.Site) bool {
	passes := func(op ir.Op) bool { return op == ir.Convert || op == ir.Shl }
	return c.HasOneUse(s.Node) && c.FlowsTo(s.Node, 0, passes, func(user view.Site, _ ir.ID) bool { return joins(user.Op) })
}

// partsOf takes apart a value that is put together.
func partsOf(c *kit.Pass, s view.Site) []part {
	written, _ := s.Syntax.(ast.Expr)
	return appendParts(c, nil, part{source: view.Operand{ID: s.Node, Expr: written}, kept: ir.Ones(c.Width(s.Node)),
		spelling: s.Syntax})
}

func appendParts(c *kit.Pass, parts []part, p part) []part {
	for range mostParts {
		s, ok := producer(c, p.source)
		if ok && joins(s.Op) && !p.isMasked && p.shift >= 0 && len(parts) < mostParts && p.depth < mostParts {
			p.depth++
			for _, side := range s.Sides() {
				if p.source, p.spelling = side[0], side[0].Expr; side[0].Expr != nil && c.Tracks(side[0].ID) {
					parts = appendParts(c, parts, p)
				}
			}
			return parts
		}
		if !ok || !p.peel(c, s) {
			break
		}
	}
	if c.Sign(p.source.ID) == lattice.Unsigned {
		p.kept &= moved(ir.Ones(c.Width(p.source.ID)), p.shift)
	}
	return append(parts, p)
}

// producer returns the operation that yields an operand. Of several alike, it is the one written there.
func producer(c *kit.Pass, o view.Operand) (view.Site, bool) {
	if s, ok := c.SiteOf(o.Expr); ok && s.Node == o.ID {
		return s, true
	}
	return c.Definition(o.ID)
}

func moved(set uint64, shift int) uint64 {
	if shift < 0 {
		return set >> -shift
	}
	return set << shift
}

// peel takes one conversion, mask or shift off the source.
func (p *part) peel(c *kit.Pass, s view.Site) bool {
	inner, other := s.First(), s.Second()
	if (s.Op == ir.And || s.Op == ir.Mul) && c.IsConst(s.X) {
		inner, other = other, inner
	}
	if inner.Expr == nil || !c.IsOperation(s.Node) || s.Op != ir.Convert && (other.ID == ir.None || !c.IsConst(other.ID)) {
		return false
	}
	if c.Sign(s.Node) == lattice.Unsigned {
		p.kept &= moved(ir.Ones(c.Width(s.Node)), p.shift)
	}
	if s.Op == ir.Convert {
		p.source = inner
		return true
	}
	switch amount := c.Nodes[other.ID].Aux; {
	case s.Op == ir.And:
		p.kept, p.isMasked = p.kept&moved(amount, p.shift), true
	case s.Op == ir.AndNot:
		p.kept, p.isMasked = p.kept&moved(^amount, p.shift), true
	case s.Op == ir.Shl && amount < 64:
		p.shift += int(amount)
		p.kept &= moved(math.MaxUint64, p.shift)
	case s.Op == ir.Mul && bits.OnesCount64(amount) == 1:
		p.shift += bits.TrailingZeros64(amount)
		p.kept &= moved(math.MaxUint64, p.shift)
	case s.Op == ir.Shr && amount < 64:
		p.shift -= int(amount)
	default:
		return false
	}
	p.source = inner
	return true
}

// size is the number of bits that it carries.
func (p part) size() int { return bits.OnesCount64(p.kept) }
