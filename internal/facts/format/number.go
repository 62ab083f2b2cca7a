package format

import (
	"go/ast"
	"math/bits"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/sketch"
)

// mostParts bounds the work for one number.
const mostParts = 72

// A Number is an integer or a truth, as some constant bits ORed with parts of other values.
type Number struct {
	Ones  uint64
	Parts []Part
	// Piece is set if masks, shifts and conversions have cut it from one word, whatever that is made of.
	Piece *Part
	// sum is what it adds up to, if its parts do not say so.
	sum *linear.Form
}

// A Part is some bits of a source, on their way into a number.
type Part struct {
	Source *Source
	// Kept marks the bits of the number that it lands on, and Shift says how far left they have moved.
	Kept  uint64
	Shift int
	// IsMasked is set if it has passed a constant mask, and IsSized if that was made for it alone.
	IsMasked, IsSized bool
	// IsSummed is set if it is added to bits that it may carry into.
	IsSummed bool
	// IsSign is set if all that it lands on copy one bit of the source, whose number is Shift.
	IsSign bool
	// Read is the function's own code that names the source, and Spelling the operand that brings it into a join.
	Read, Spelling ast.Expr

	// IsOptional is set if it is there on some paths only.
	IsOptional bool

	isInverted bool
	// isResidue marks what a cell held before it was written.
	isResidue  bool
	replacedBy *Source
}

// A Source is a value that is not taken apart further: a byte of a row, a field, or something unknown.
type Source struct {
	Type  sketch.Type
	Field Field
	// Row is set for a byte.
	Row    *Row
	Offset int

	id   linear.Var
	path string
	// of is the number that it stands for, times scale if that is not 0. A field with a scale has been divided by it.
	of    *Number
	scale uint64
	// limits lists the constants that it is compared with.
	limits   []int64
	isLength bool
	// tells holds what follows if it is false, and if it is true.
	tells [2]knowledge
}

func (s *Source) isField() bool { return s.Field.Role == Member || s.Field.Role == Parameter }

// Size is the number of bits that a part carries.
func (p Part) Size() int { return bits.OnesCount64(p.Kept) }

// Taken marks the bits of its source that a part carries.
func (p Part) Taken() uint64 { return Moved(p.Kept, -p.Shift) }

func (p Part) bitAt(index int) int {
	if p.IsSign {
		return p.Shift
	}
	return index - p.Shift
}

func (p Part) isAlong(other Part) bool {
	return p.Source == other.Source && p.Shift == other.Shift && p.IsSign == other.IsSign && p.isInverted == other.isInverted
}

// Moved shifts a set of bits left, or right by a negative count.
func Moved(set uint64, shift int) uint64 {
	if shift < 0 {
		return set >> -shift
	}
	return set << shift
}

func (Number) isValue() {}

func constant(pattern uint64, t sketch.Type) Number {
	return Number{Ones: pattern & ir.Ones(int(t.Width))}
}

func whole(s *Source) Number {
	return Number{Parts: []Part{{Source: s, Kept: ir.Ones(int(s.Type.Width))}}}
}

func (n Number) isConstant() bool { return len(n.Parts) == 0 }

func (n Number) isSummed() bool {
	return slices.ContainsFunc(n.Parts, func(p Part) bool { return p.IsSummed })
}

// possible marks the bits that may be 1.
func (n Number) possible() uint64 {
	set := n.Ones
	for _, p := range n.Parts {
		set |= p.Kept
	}
	return set
}

// Data returns the parts that are no copies of a sign.
func (n Number) Data() []Part {
	if !slices.ContainsFunc(n.Parts, func(p Part) bool { return p.IsSign }) {
		return n.Parts
	}
	return slices.DeleteFunc(slices.Clone(n.Parts), func(p Part) bool { return p.IsSign })
}

// only returns the one part that a number is.
func (n Number) only() (Part, bool) {
	data := n.Data()
	if n.Ones != 0 || len(data) != 1 || data[0].IsSummed {
		return Part{}, false
	}
	return data[0], true
}

func (n Number) equals(other Number) bool {
	isSame := func(a, b Part) bool { return a.isAlong(b) && a.Kept == b.Kept && a.IsSummed == b.IsSummed }
	haveOneSum := n.sum == other.sum || n.sum != nil && other.sum != nil && *n.sum == *other.sum
	return n.Ones == other.Ones && haveOneSum && slices.EqualFunc(n.Parts, other.Parts, isSame)
}

// each returns the number with every part changed, and without those that then keep nothing.
func (n Number) each(change func(*Part)) Number {
	parts := make([]Part, 0, len(n.Parts))
	for _, p := range n.Parts {
		if change(&p); p.Kept != 0 {
			parts = append(parts, p)
		}
	}
	n.Parts = parts
	return n
}

func (n Number) keeping(set uint64) Number {
	if n.possible()&^set == 0 {
		return n
	}
	n.Ones, n.sum, n.Piece = n.Ones&set, nil, nil
	return n.each(func(p *Part) { p.Kept &= set })
}

func (n Number) masked(mask uint64) Number {
	isAlone := len(n.Data()) == 1
	return n.keeping(mask).each(func(p *Part) { p.IsMasked, p.IsSized = true, p.IsSized || isAlone })
}

// shifted brings in zeros.
func (n Number) shifted(shift int, t sketch.Type) Number {
	all := ir.Ones(int(t.Width))
	n.Ones, n.sum, n.Piece = Moved(n.Ones, shift)&all, nil, nil
	return n.each(func(p *Part) {
		if p.Kept = Moved(p.Kept, shift) & all; !p.IsSign {
			p.Shift += shift
		}
	})
}

// filled copies the bit at an index of another number to a set of bits.
func (n Number) filled(set uint64, from Number, index int) Number {
	if from.Ones>>index&1 != 0 {
		n.Ones |= set
	}
	for _, p := range from.Parts {
		if p.Kept>>index&1 != 0 && set != 0 {
			p.Shift, p.Kept, p.IsSign = p.bitAt(index), set, true
			n.Parts = append(slices.Clip(n.Parts), p)
		}
	}
	return n
}

func (n Number) shiftedRight(count int, t sketch.Type) Number {
	shifted, all := n.shifted(-count, t), ir.Ones(int(t.Width))
	if t.IsSigned {
		return shifted.filled(all&^(all>>count), n, int(t.Width)-1)
	}
	return shifted
}

func (n Number) converted(from, to sketch.Type) Number {
	if from.IsSigned && from.Width < to.Width {
		return n.filled(ir.Ones(int(to.Width))&^ir.Ones(int(from.Width)), n, int(from.Width)-1)
	}
	return n.keeping(ir.Ones(int(to.Width)))
}

// joined is OR.
func (n Number) joined(other Number) Number {
	joined := Number{Ones: n.Ones | other.Ones, Parts: slices.Concat(n.Parts, other.Parts)}
	if joined.Ones == 0 {
		return joined
	}
	return joined.each(func(p *Part) { p.Kept &^= joined.Ones })
}

// negated is NOT, for a truth.
func (n Number) negated() Number {
	if n.isConstant() {
		return Number{Ones: n.Ones ^ 1}
	}
	return n.each(func(p *Part) { p.isInverted = !p.isInverted })
}

// signed reads a constant as its type does.
func signed(pattern uint64, t sketch.Type) int64 {
	if spare := 64 - t.Width; t.IsSigned {
		return int64(pattern<<spare) >> spare
	}
	return int64(pattern)
}
