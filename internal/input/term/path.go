package term

import (
	"strconv"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// largest bounds the operations in one number. A larger one is Opaque.
const largest = 160

// A Model gives each variable its value. It outlives a run, so that the next starts where that one ended.
type Model map[string]uint64

// A Budget counts the work that is left: steps of a run, and terms looked at in a search.
type Budget struct{ Left int }

// Spend reports whether any work is left after this much.
func (b *Budget) Spend(work int) bool {
	b.Left -= work
	return b.Left > 0
}

// A Path holds the terms of one run, and what the run has assumed of them.
type Path struct {
	*Budget
	// PrefersHigh makes a search try large values of Data first.
	PrefersHigh bool

	model       Model
	terms       []*Term
	variables   map[string]*Term
	assumptions []assumption
	stamp       int32
	nameless    int
}

// An assumption is a truth value that must be true.
type assumption struct {
	holds     *Term
	variables []*Term
}

// NewPath starts a run.
func NewPath(model Model, budget *Budget) *Path {
	return &Path{Budget: budget, model: model, variables: map[string]*Term{}}
}

// Const returns a constant.
func Const(width int, sign lattice.Sign, value uint64) *Term {
	return &Term{Operation: ir.Operation{Op: ir.Const, Width: width, Sign: sign}, Value: value & ir.Ones(width)}
}

// Bool returns a truth value.
func Bool(truth bool) *Term { return Const(1, lattice.Unsigned, ir.BoolBit(truth)) }

// Like returns a constant of the type of t.
func (t *Term) Like(value int64) *Term { return Const(t.Width, t.Sign, uint64(value)) }

// Variable returns the variable with a key, or with an empty key a new one.
func (p *Path) Variable(key string, allowed lattice.Value, sign lattice.Sign, traits Traits) *Term {
	if key == "" {
		p.nameless++
		key = "#" + strconv.Itoa(p.nameless)
	}
	if known := p.variables[key]; known != nil && known.Width == allowed.Width() && known.Sign == sign {
		return known
	}
	t := &Term{Operation: ir.Operation{Width: allowed.Width(), Sign: sign}, Traits: traits, leaf: &leaf{key: key, allowed: allowed}}
	if t.Value = p.model[key] & ir.Ones(t.Width); !allowed.Contains(t.Value) {
		t.Value, _ = allowed.Unsigned()
	}
	p.variables[key] = t
	return p.add(t)
}

func (p *Path) add(t *Term) *Term {
	t.index, p.terms = int32(len(p.terms)), append(p.terms, t)
	return t
}

// Apply returns x op y. Y is nil for ir.Neg and ir.Not.
func (p *Path) Apply(op ir.Op, x, y *Term) *Term {
	o := ir.Operation{Op: op, Width: x.Width, Sign: x.Sign, XWidth: x.Width, XSign: x.Sign}
	if y != nil {
		o.YWidth, o.YSign = y.Width, y.Sign
	}
	if op.IsComparison() {
		o.Width, o.Sign = 1, lattice.Unsigned
	}
	if same := simplify(op, x, y); same != nil {
		return same
	}
	return p.operate(Term{Operation: o, X: x, Y: y})
}

// simplify returns an operand that is the result, or nil. It keeps the offsets and lengths of slices small.
func simplify(op ir.Op, x, y *Term) *Term {
	is := func(t *Term, value uint64) bool { return t != nil && t.IsConst() && t.Value == value }
	isNeutralRight := is(y, 0) && (op == ir.Add || op == ir.Sub || op == ir.Or || op == ir.Shl || op == ir.Shr)
	switch {
	case isNeutralRight, op == ir.And && x.Width == 1 && (is(y, 1) || is(x, 0)):
		return x
	case is(x, 0) && (op == ir.Add || op == ir.Or), op == ir.And && x.Width == 1 && (is(x, 1) || is(y, 0)):
		return y
	case x == y && op.IsComparison():
		return Bool(op == ir.Eq || op == ir.Le || op == ir.Ge)
	case op == ir.Sub && x.Op == ir.Add && x.X == y:
		return x.Y
	}
	return nil
}

// Convert returns x in another type.
func (p *Path) Convert(x *Term, width int, sign lattice.Sign) *Term {
	if x.Width == width && x.Sign == sign {
		return x
	}
	return p.operate(Term{Operation: ir.Operation{Op: ir.Convert, Width: width, Sign: sign, XWidth: x.Width,
		XSign: x.Sign}, X: x})
}

// Lookup returns an element of a table, at an index that is in range.
func (p *Path) Lookup(table []uint64, index *Term, width int, sign lattice.Sign) *Term {
	return p.operate(Term{Operation: ir.Operation{Op: ir.Lookup, Width: width, Sign: sign}, X: index, leaf: &leaf{table: table}})
}

// Not returns the opposite of a truth value.
func (p *Path) Not(t *Term) *Term { return p.Apply(ir.Not, t, nil) }

func (p *Path) operate(t Term) *Term {
	t.Value, t.Traits, t.size = t.evaluate(t.X.Value, valueOf(t.Y)), t.X.Traits, t.X.size+1
	if t.Y != nil {
		t.Traits, t.size = t.Traits|t.Y.Traits, t.size+t.Y.size
	}
	switch {
	case t.Traits == 0:
		return Const(t.Width, t.Sign, t.Value)
	case t.size > largest && t.Width > 1:
		return p.Variable("", lattice.Top(t.Width), t.Sign, t.Traits|Opaque)
	}
	return p.add(new(t))
}

// Assume makes a truth value true from here on, if need be by changing the
// inputs, except those with a frozen trait. It reports whether it found a way.
func (p *Path) Assume(holds *Term, frozen Traits) bool {
	if holds.IsConst() {
		return holds.Value == 1
	}
	p.assumptions = append(p.assumptions, assumption{holds: holds})
	if holds.Value == 1 || p.solve(frozen) {
		return true
	}
	p.assumptions = p.assumptions[:len(p.assumptions)-1]
	return false
}

// Suppose is Assume for the length of a call of then, which runs only if a way is found.
func (p *Path) Suppose(holds *Term, frozen Traits, then func()) {
	before := len(p.assumptions)
	if p.Assume(holds, frozen) {
		then()
		p.assumptions = p.assumptions[:before]
	}
}

// Shorten makes each length as small as the assumptions allow, with all else as it is.
func (p *Path) Shorten() {
	for _, t := range p.terms {
		if t.Op == ir.Unknown && t.Traits == Length && t.Value > 0 {
			p.Suppose(p.Apply(ir.Lt, t, t.Like(t.Int())), ^Length, func() {})
		}
	}
}
