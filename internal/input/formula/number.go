package formula

import (
	"math/bits"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

const (
	// LongestInput keeps to inputs that anyone could send.
	LongestInput = 1 << 22
	// largest bounds the operations in one number.
	largest = 150
)

// Width returns that of a number's type.
func (b *Builder) Width(t ir.Type) int { return t.WidthIn(b.WordSize) }

// Limits returns what a type can hold.
func (b *Builder) Limits(t ir.Type) linear.Range {
	if t.Sign == lattice.Signed {
		half := linear.Power(b.Width(t) - 1)
		return linear.Range{Lo: half.Negated(), Hi: half.Minus(linear.Signed(1))}
	}
	return linear.Range{Hi: linear.Unsigned(ir.Ones(b.Width(t)))}
}

// Constant returns a number, or for a type that is not tracked the zero value.
func (b *Builder) Constant(t ir.Type, pattern uint64) *Expr {
	if t.Tracked() {
		pattern = ir.Extend(pattern&ir.Ones(b.Width(t)), b.Width(t), t.Sign)
	}
	return b.make(key{Type: t, Number: pattern})
}

// Zero returns the zero value of all that is no number.
func (b *Builder) Zero() *Expr { return b.make(key{}) }

// Word returns a constant of type int.
func (b *Builder) Word(n int64) *Expr { return b.Constant(Int, uint64(n)) }

// Truth returns a boolean constant.
func (b *Builder) Truth(holds bool) *Expr { return b.Constant(Bool, ir.BoolBit(holds)) }

// Is reports whether a formula is a certain constant.
func (e *Expr) Is(n uint64) bool { return e.Kind == Const && e.Number == n }

// As returns a formula for use as a number of some type. Only generic code gives it another.
func (b *Builder) As(e *Expr, t ir.Type) *Expr {
	switch plain := e.Plain(); {
	case plain.Type == t:
		return plain
	case plain.Kind == Const && !plain.Type.Tracked():
		return b.Constant(t, 0)
	}
	return b.Lost(t, e)
}

// Operation returns the operator of a formula with its types settled.
func (b *Builder) Operation(e *Expr) ir.Operation { return b.operation(e.key) }

func (b *Builder) operation(k key) ir.Operation {
	o := ir.Operation{Op: k.Op, Width: b.Width(k.Type), Sign: k.Type.Sign, XWidth: b.Width(k.X.Type), XSign: k.X.Type.Sign}
	if k.Y != nil {
		o.YWidth, o.YSign = b.Width(k.Y.Type), k.Y.Type.Sign
	}
	return o
}

// Convert returns a number in another type.
func (b *Builder) Convert(x *Expr, to ir.Type) *Expr {
	if x.Type == to {
		return x
	}
	return b.operate(key{Kind: Operation, Op: ir.Convert, Type: to, X: x})
}

// Not returns the opposite of a truth value.
func (b *Builder) Not(x *Expr) *Expr { return b.Apply(ir.Not, x, nil) }

// Apply returns x op y. y is nil for ir.Neg and ir.Not.
func (b *Builder) Apply(op ir.Op, x, y *Expr) *Expr {
	k := key{Kind: Operation, Op: op, Type: x.Type, X: x, Y: y}
	if op.IsComparison() {
		k.Type = Bool
	}
	if simpler := b.simplify(k); simpler != nil {
		return simpler
	}
	return b.operate(k)
}

func (b *Builder) simplify(k key) *Expr {
	x, y, op := k.X, k.Y, k.Op
	switch {
	case op == ir.Not && x.Kind == Operation && x.Op == ir.Not:
		return x.X
	case op == ir.Not && x.Kind == Operation && x.Op.IsComparison():
		return b.Apply(x.Op.Negate(), x.X, x.Y)
	case y == nil || x.Kind == Const && y.Kind == Const:
		return nil
	case x.Type == Bool:
		return b.simplifyLogic(op, x, y)
	case y.Is(0) && (op == ir.Add || op == ir.Sub || op == ir.Or || op == ir.Shl || op == ir.Shr), y.Is(1) && op == ir.Mul:
		return x
	case x.Is(0) && (op == ir.Add || op == ir.Or):
		return y
	case x.Type == Int && (op == ir.Add || op == ir.Sub):
		return b.simplifyOffset(op, x, y)
	}
	return nil
}

func (b *Builder) simplifyLogic(op ir.Op, x, y *Expr) *Expr {
	if x.Kind == Const {
		x, y = y, x
	}
	switch {
	case y.Kind != Const:
		return nil
	case op == ir.And && y.Is(0), op == ir.Or && y.Is(1):
		return y
	case op == ir.Eq && y.Is(0), op == ir.Ne && y.Is(1):
		return b.Not(x)
	}
	return x
}

// simplifyOffset gathers the constants of an int at its end, so that equal places in a buffer look equal.
func (b *Builder) simplifyOffset(op ir.Op, x, y *Expr) *Expr {
	// A sum that may wrap stays as it is written, since it may be the one to blame.
	isOffset := func(e *Expr) bool { return e.Kind == Operation && e.Op == ir.Add && e.Y.Kind == Const && e.Wrap != e }
	switch {
	case op == ir.Sub && x == y:
		return b.Word(0)
	case op == ir.Sub && x.Kind == Operation && x.Op == ir.Add && x.X == y && x.Wrap != x:
		return x.Y
	case op == ir.Sub && y.Kind == Const && x.Span.Lo.IsWithin(b.WordSize-2):
		return b.Apply(ir.Add, x, b.Word(-int64(y.Number)))
	case op == ir.Add && x.Kind == Const && y.Span.Hi.IsWithin(b.WordSize-2):
		return b.Apply(ir.Add, y, x)
	case op == ir.Add && y.Kind == Const && isOffset(x):
		return b.Apply(ir.Add, x.X, b.Word(int64(x.Y.Number+y.Number)))
	case y.Kind != Const && isOffset(x):
		return b.Apply(ir.Add, b.Apply(op, x.X, y), x.Y)
	case x.Kind != Const && isOffset(y):
		return b.Apply(op, b.Apply(op, x, y.X), y.Y)
	}
	return nil
}

func (b *Builder) operate(k key) *Expr {
	if k.X.Kind == Const && (k.Y == nil || k.Y.Kind == Const) {
		o := b.operation(k)
		var y uint64
		if k.Y != nil {
			y = k.Y.Number & ir.Ones(o.YWidth)
		}
		result, _ := o.Eval(k.X.Number&ir.Ones(o.XWidth), y, 0) // a path on which it panics has ended
		return b.Constant(k.Type, result)
	}
	switch e := b.make(k); {
	case e.Span.Lo == e.Span.Hi:
		return b.Constant(k.Type, e.Span.Lo.Pattern())
	case e.size > largest && k.Type != Bool:
		return b.Lost(k.Type, b.Leaves(e)...)
	default:
		return e
	}
}

// measure works out the span of a new number, and whether it may wrap.
func (b *Builder) measure(e *Expr) {
	limits := b.Limits(e.Type)
	switch e.Span = limits; e.Kind {
	case Const:
		if e.Span.Lo = linear.Unsigned(e.Number); e.Type.Sign == lattice.Signed {
			e.Span.Lo = linear.Signed(int64(e.Number))
		}
		e.Span.Hi = e.Span.Lo
	case Length, Capacity:
		e.Span = linear.Range{Hi: linear.Signed(LongestInput)}
	case Field:
		if isPlace := e.X.Kind == Derived && !e.X.IsNumeral && e.Type == Int; isPlace {
			e.Span = linear.Range{Lo: linear.Signed(-LongestInput), Hi: linear.Signed(LongestInput)}
		}
	case Operation:
		span, isKnown := b.trueSpan(e)
		if isKnown && limits.Covers(span) {
			e.Span = span
		} else if e.Op.CanOverflow() && e.Op != ir.Div && e.Op != ir.Neg && !b.isPosition(e) {
			e.Wrap = e
		}
		b.inheritWrap(e)
	}
}

// isPosition takes a sum of ints that callers pass not to wrap. That can only lose a finding, and keeps their guards linear.
func (b *Builder) isPosition(e *Expr) bool {
	return e.Type == Int && b.WordSize == 64 && e.Op != ir.Convert && e.Origins.Has(FromState|FromUnknown) && e.X.Wrap == nil &&
		(e.Y == nil || e.Y.Wrap == nil)
}

func (b *Builder) inheritWrap(e *Expr) {
	const largestAlignment = 64
	isAlignment := e.Op == ir.AndNot && e.Y.Kind == Const && e.Y.Number < largestAlignment
	switch isWidening := e.Op == ir.Convert && b.Width(e.Type) >= b.Width(e.X.Type); {
	case e.Op == ir.Add, e.Op == ir.Sub, e.Op == ir.Mul, e.Op == ir.Shl, e.Op == ir.Div, isWidening, isAlignment:
		if e.X.Wrap != nil && (e.Wrap == nil || e.X.Wrap.Op != ir.Convert) {
			e.Wrap = e.X.Wrap
		} else if e.Y != nil && e.Y.Wrap != nil && e.Wrap == nil && !e.Op.IsShift() {
			e.Wrap = e.Y.Wrap
		}
	}
}

// MayWrap reports whether the operation of a formula can have a result that its type does not hold.
func (b *Builder) MayWrap(e *Expr) bool {
	if e.Kind != Operation || !e.Op.CanOverflow() || e.Op == ir.Div || e.Op == ir.Neg {
		return false
	}
	span, isKnown := b.trueSpan(e)
	return !isKnown || !b.Limits(e.Type).Covers(span)
}

// trueSpan returns what an operation would give if it did not wrap.
func (b *Builder) trueSpan(e *Expr) (span linear.Range, isKnown bool) {
	x := e.X.Span
	if e.Op == ir.Convert {
		return x, true
	}
	if e.Y == nil {
		return linear.Range{Lo: x.Hi.Negated(), Hi: x.Lo.Negated()}, e.Op == ir.Neg
	}
	y := e.Y.Span
	switch {
	case e.Op == ir.Add:
		return linear.Range{Lo: x.Lo.Plus(y.Lo), Hi: x.Hi.Plus(y.Hi)}, true
	case e.Op == ir.Sub:
		return linear.Range{Lo: x.Lo.Minus(y.Hi), Hi: x.Hi.Minus(y.Lo)}, true
	case e.Op == ir.Min:
		return linear.Range{Lo: linear.Min(x.Lo, y.Lo), Hi: linear.Min(x.Hi, y.Hi)}, true
	case e.Op == ir.Max:
		return linear.Range{Lo: linear.Max(x.Lo, y.Lo), Hi: linear.Max(x.Hi, y.Hi)}, true
	case e.Op.IsComparison():
		return compareSpans(e.Op, x, y, e.X == e.Y), true
	case e.Op == ir.Mul:
		return multiplySpans(x, y)
	case e.Op == ir.And && (x.Lo.Sign() < 0) != (y.Lo.Sign() < 0):
		if x.Lo.Sign() < 0 {
			x = y
		}
		return linear.Range{Hi: x.Hi}, true
	case x.Lo.Sign() < 0 || y.Lo.Sign() < 0:
		return span, false
	}
	return spanOfNaturals(e.Op, x.Lo.Pattern(), x.Hi.Pattern(), y.Lo.Pattern(), y.Hi.Pattern())
}

func compareSpans(op ir.Op, x, y linear.Range, areSame bool) linear.Range {
	difference := linear.Range{Lo: x.Lo.Minus(y.Hi), Hi: x.Hi.Minus(y.Lo)}
	if areSame {
		difference = linear.Range{}
	}
	can := [3]bool{difference.Lo.Sign() < 0, difference.Covers(linear.Range{}), difference.Hi.Sign() > 0}
	truths := linear.Range{Lo: linear.Signed(1)}
	for order, isPossible := range can {
		holds, _ := ir.Operation{Op: op, Width: 1, XWidth: 8}.Eval(uint64(order), 1, 0)
		if truth := linear.Unsigned(holds); isPossible {
			truths = linear.Range{Lo: linear.Min(truths.Lo, truth), Hi: linear.Max(truths.Hi, truth)}
		}
	}
	return truths
}

func multiplySpans(x, y linear.Range) (span linear.Range, isKnown bool) {
	const factorBits = 48
	if !y.Lo.IsWithin(factorBits) || !y.Hi.IsWithin(factorBits) {
		if x, y = y, x; !y.Lo.IsWithin(factorBits) || !y.Hi.IsWithin(factorBits) {
			return span, false
		}
	}
	span = linear.Range{Lo: linear.Everything.Hi, Hi: linear.Everything.Lo}
	for _, a := range [...]linear.Int{x.Lo, x.Hi} {
		for _, k := range [...]linear.Int{y.Lo, y.Hi} {
			corner := a.Times(int64(k.Pattern()))
			span = linear.Range{Lo: linear.Min(span.Lo, corner), Hi: linear.Max(span.Hi, corner)}
		}
	}
	return span, true
}

func spanOfNaturals(op ir.Op, xlo, xhi, ylo, yhi uint64) (span linear.Range, isKnown bool) {
	var lo, hi uint64
	switch op {
	case ir.And:
		hi = min(xhi, yhi)
	case ir.AndNot:
		hi = xhi
	case ir.Or, ir.Xor:
		if hi = ir.Ones(bits.Len64(xhi | yhi)); op == ir.Or {
			lo = max(xlo, ylo)
		}
	case ir.Div:
		lo, hi = xlo/max(yhi, 1), xhi/max(ylo, 1)
	case ir.Rem:
		hi = min(xhi, max(yhi, 1)-1)
	case ir.Shr:
		lo, hi = xlo>>yhi, xhi>>ylo
	case ir.Shl:
		if yhi > uint64(bits.LeadingZeros64(xhi)) {
			return span, false
		}
		lo, hi = xlo<<ylo, xhi<<yhi
	default:
		return span, false
	}
	return linear.Range{Lo: linear.Unsigned(lo), Hi: linear.Unsigned(hi)}, true
}

// Form returns a number as a sum, where that cannot wrap. A capacity counts as the length: that can only lose a finding.
func (b *Builder) Form(e *Expr) linear.Form {
	switch {
	case e.Kind == Const:
		return linear.Constant(e.Span.Lo)
	case e.Kind == Capacity:
		return b.Form(b.Length(e.X))
	case e.Kind != Operation:
		return linear.Of(linear.Var(e.id))
	case e.form == nil:
		if e.form = new(b.sum(e)); !e.form.IsValid() || len(e.form.Terms()) > 4 {
			*e.form = linear.Of(linear.Var(e.id))
		}
	}
	return *e.form
}

func (b *Builder) sum(e *Expr) linear.Form {
	if !e.Op.CanOverflow() || b.MayWrap(e) && !b.isPosition(e) {
		return linear.Invalid
	}
	isFactor := func(k *Expr) bool { return k.Kind == Const && k.Span.Lo.IsWithin(31) }
	switch {
	case e.Op == ir.Convert:
		return b.Form(e.X)
	case e.Op == ir.Add:
		return b.Form(e.X).Plus(b.Form(e.Y))
	case e.Op == ir.Sub:
		return b.Form(e.X).Minus(b.Form(e.Y))
	case e.Op == ir.Mul && isFactor(e.Y):
		return b.Form(e.X).Times(int64(e.Y.Number))
	case e.Op == ir.Mul && isFactor(e.X):
		return b.Form(e.Y).Times(int64(e.X.Number))
	case e.Op == ir.Shl && e.Y.Kind == Const && e.Y.Number < 31:
		return b.Form(e.X).Times(1 << e.Y.Number)
	}
	return linear.Invalid
}

// Atom returns the formula that a variable of a Form stands for.
func (b *Builder) Atom(v linear.Var) *Expr { return b.all[v] }

// distance returns what x - y can be.
func (b *Builder) distance(x, y *Expr) linear.Range {
	difference := b.Form(x).Minus(b.Form(y))
	return difference.Span(func(v linear.Var) linear.Range { return b.all[v].Span })
}
