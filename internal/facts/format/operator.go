package format

import (
	"go/ast"
	"go/token"
	"math/bits"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/sketch"
)

func (r *run) unary(n *sketch.Node) value {
	operand, ok := r.evaluate(n.Args[0]).(Number)
	switch {
	case !ok || !n.Type.IsNumber() || n.Token == token.ARROW:
		r.lastWrite = write{}
		return r.unknown(n.Type)
	case n.Token == token.NOT:
		return r.truth(operand).negated()
	case n.Token == token.ADD:
		return operand
	case n.Token == token.XOR && operand.isConstant():
		return constant(^operand.Ones, n.Type)
	case n.Token == token.SUB:
		return r.summing(r.formOf(operand, n.Type).Negated(), n.Type)
	}
	return r.unknown(n.Type)
}

func (r *run) binary(n *sketch.Node) value {
	left := r.evaluate(n.Args[0])
	if x, ok := left.(Number); ok && x.isConstant() && (n.Token == token.LAND && x.Ones == 0 || n.Token == token.LOR && x.Ones == 1) {
		return x
	}
	right, t := r.evaluate(n.Args[1]), n.Args[0].Type
	if !t.IsNumber() && n.Args[1].Type.Kind == sketch.Error {
		t = n.Args[1].Type
	}
	if !t.IsNumber() || !n.Type.IsNumber() {
		r.lastWrite = write{}
		return r.unknown(n.Type)
	}
	x, y := r.number(left, t), r.number(right, t)
	switch n.Token {
	case token.LAND, token.LOR:
		return r.connect(r.truth(x), r.truth(y), n.Token)
	case token.EQL, token.NEQ, token.LSS, token.LEQ, token.GTR, token.GEQ:
		return r.compare(x, y, n, t)
	case token.OR, token.ADD:
		x, y = r.spelled(x, n.Args[0]), r.spelled(y, n.Args[1])
	}
	result, ok := r.calculate(x, y, n.Token, n.Type)
	if !ok || len(result.Parts) > mostParts {
		return r.opaque(n.Type)
	}
	isCut := n.Token == token.AND || n.Token == token.AND_NOT || n.Token == token.SHL || n.Token == token.SHR
	if isCut && y.isConstant() {
		piece, _ := r.calculate(r.pieceOf(x, n.Args[0]), y, n.Token, n.Type)
		result.Piece = firstPart(piece)
	}
	return r.note(n, result)
}

// pieceOf returns a number as a piece of a word, or as a word of its own.
func (r *run) pieceOf(x Number, code *sketch.Node) Number {
	if x.Piece != nil {
		return Number{Parts: []Part{*x.Piece}}
	}
	if x.isConstant() || !r.isOwnCode() {
		return Number{}
	}
	p, isSingle := x.only()
	if !isSingle || p.Shift != 0 || p.IsMasked || p.Source.Type.Width != code.Type.Width {
		p.Source = r.atomOf(x, code.Type)
	}
	word := whole(p.Source)
	word.Parts[0].Read, _ = code.Syntax().(ast.Expr)
	return word
}

func firstPart(x Number) *Part {
	if len(x.Data()) == 0 {
		return nil
	}
	return &x.Data()[0]
}

// spelled notes which operand brings each part into a join of the function's own code.
func (r *run) spelled(x Number, operand *sketch.Node) Number {
	spelling, ok := operand.Syntax().(ast.Expr)
	if !ok || !r.isOwnCode() {
		return x
	}
	isSingle := len(x.Data()) == 1
	return x.each(func(p *Part) {
		if isSingle || p.Spelling == nil {
			p.Spelling = spelling
		}
	})
}

// note keeps what an operation of the function's own code yields.
func (r *run) note(n *sketch.Node, result Number) Number {
	if _, isNoted := r.numbers[n.Syntax()]; !isNoted && n.Syntax() != nil && r.isOwnCode() && !result.isConstant() {
		r.numbers[n.Syntax()] = result
		if n.Token == token.OR || n.Token == token.ADD {
			r.Joins = append(r.Joins, Join{n.Syntax(), int(n.Type.Width), result})
		}
	}
	return result
}

func (r *run) calculate(x, y Number, operator token.Token, t sketch.Type) (Number, bool) {
	isSymmetric := operator == token.AND || operator == token.MUL
	if isSymmetric && x.isConstant() {
		x, y = y, x
	}
	switch {
	case operator == token.ADD:
		return r.add(x, y, t), true
	case operator == token.SUB:
		return r.summing(r.formOf(x, t).Minus(r.formOf(y, t)), t), true
	case operator == token.OR:
		return r.plain(x, t).joined(r.plain(y, t)), true
	case operator == token.XOR && x.isConstant() && y.isConstant():
		return Number{Ones: x.Ones ^ y.Ones}, true
	case operator == token.XOR:
		return r.plain(x, t).joined(r.plain(y, t)), r.plain(x, t).possible()&r.plain(y, t).possible() == 0
	case !y.isConstant():
		return x, false
	}
	return r.withConstant(x, y.Ones, operator, t)
}

func (r *run) withConstant(x Number, k uint64, operator token.Token, t sketch.Type) (Number, bool) {
	isPositive := k > 0 && signed(k, t) > 0
	isPower, power := isPositive && k&(k-1) == 0, bits.TrailingZeros64(k)
	switch {
	case operator == token.AND:
		return r.plain(x, t).masked(k), true
	case operator == token.AND_NOT:
		return r.plain(x, t).keeping(^k).each(func(p *Part) { p.IsMasked = true }), true
	case operator == token.SHL:
		return r.shiftedLeft(x, int(min(k, 64)), t), true
	case operator == token.SHR:
		return r.plain(x, t).shiftedRight(int(min(k, 64)), t), true
	case !isPositive:
		return x, false
	case operator == token.MUL && isPower:
		return r.shiftedLeft(x, power, t), true
	case operator == token.MUL:
		return r.product(x, k, t), true
	case x.isConstant() && signed(x.Ones, t) >= 0:
		return Number{Ones: map[token.Token]uint64{token.QUO: x.Ones / k, token.REM: x.Ones % k}[operator]}, true
	case x.isConstant():
		return x, false
	// What is packed is taken not to be negative.
	case operator == token.QUO && isPower:
		return r.plain(x, t).shiftedRight(power, t), true
	case operator == token.REM && isPower:
		return r.plain(x, t).masked(k - 1), true
	case operator == token.QUO:
		return r.quotient(x, k, t)
	}
	return x, false
}

func (r *run) shiftedLeft(x Number, count int, t sketch.Type) Number {
	shifted := x.shifted(count, t)
	if x.sum != nil && count < 31 {
		shifted.sum = new(x.sum.Times(1 << count))
	}
	return shifted
}

// add takes values that start at different bits to be packed, each below the next, as OR does.
func (r *run) add(x, y Number, t sketch.Type) Number {
	if x.isConstant() && y.isConstant() {
		return constant(x.Ones+y.Ones, t)
	}
	sum := r.formOf(x, t).Plus(r.formOf(y, t))
	result := Number{Ones: x.Ones | y.Ones, Parts: slices.Concat(x.Parts, y.Parts), sum: &sum}
	if x.isSummed() || y.isSummed() || !arePacked(x, y) && !arePacked(y, x) {
		return result.each(func(p *Part) { p.IsSummed = true })
	}
	return result
}

// arePacked reports whether all that two numbers share is the upper bits of an unmasked field, which may not use them.
func arePacked(low, high Number) bool {
	shared, start := low.possible()&high.possible(), bits.TrailingZeros64(high.possible())
	if shared&(low.Ones|high.Ones) != 0 {
		return false
	}
	return !slices.ContainsFunc(low.Parts, func(p Part) bool {
		mayBeNarrower := p.Source.isField() && p.Source.Row == nil && !p.IsSized && (p.IsSign || bits.TrailingZeros64(p.Kept) < start)
		return p.Kept&shared != 0 && !mayBeNarrower
	})
}

// plain gives up on the parts of a sum, whose carries they do not show.
func (r *run) plain(x Number, t sketch.Type) Number {
	if !x.isSummed() {
		return x
	}
	atom := whole(r.atomOf(x, t))
	atom.sum = x.sum
	return atom
}

// truth makes one part of a truth that has several.
func (r *run) truth(x Number) Number {
	if len(x.Parts) > 1 || x.isSummed() {
		return r.opaque(sketch.Truth)
	}
	return x
}

func (r *run) summing(sum linear.Form, t sketch.Type) Number {
	if k, ok := constantOf(sum); ok {
		return constant(uint64(k), t)
	}
	result := r.opaque(t)
	result.sum = &sum
	return result
}

func (r *run) product(x Number, k uint64, t sketch.Type) Number {
	if x.isConstant() {
		return constant(x.Ones*k, t)
	}
	result := r.opaque(t)
	result.sum = new(r.formOf(x, t).Times(int64(k)))
	result.Parts[0].Source.of, result.Parts[0].Source.scale = &x, k
	return result
}

// quotient keeps the name of a field that is written in larger units.
func (r *run) quotient(x Number, k uint64, t sketch.Type) (Number, bool) {
	p, ok := x.only()
	if !ok || p.Source.Field.Role != Member || p.Source.scale != 0 || p.Shift != 0 || p.IsMasked {
		return x, false
	}
	result := r.opaque(t)
	scaled := result.Parts[0].Source
	scaled.Field, scaled.path, scaled.scale = p.Source.Field, p.Source.path, k
	return result, true
}

func (r *run) convert(n *sketch.Node) value {
	operand, from := r.evaluate(n.Args[0]), n.Args[0].Type
	switch x, isNumber := operand.(Number); {
	case isNumber && from.Kind == sketch.Integer && n.Type.Kind == sketch.Integer:
		sum, keepsSum := x.sum, n.Type.Width >= min(from.Width, leastOffsetWidth)
		if p, ok := x.only(); ok && n.Type.IsSigned && n.Type.Width < from.Width && p.Source.isField() && p.Shift == 0 {
			p.Source.limits = append(p.Source.limits, -1<<(n.Type.Width-1)) // the code takes it to be in that range
		}
		piece := r.pieceOf(x, n.Args[0]).converted(from, n.Type)
		if widens := from.Width < n.Type.Width; widens && from.IsSigned || from.Width > n.Type.Width {
			x = r.plain(x, from)
		}
		if x = x.converted(from, n.Type); keepsSum && !x.isConstant() {
			x.sum = sum
		}
		x.Piece = firstPart(piece)
		return r.note(n, x)
	case from.IsText() && n.Type.IsText():
		text := r.span(operand)
		if n.Type.Kind == sketch.ByteArray {
			text.length = fixed(int(n.Type.Length))
		}
		if r.lastWrite = (write{}); from.Kind != n.Type.Kind && (n.Type.Kind == sketch.Bytes || len(r.contentsOf(text)) > 0) {
			return r.cloned(text, r.syntaxOf(n))
		}
		return text
	case from.Kind == n.Type.Kind || n.Args[0].Op == sketch.Nil:
		return operand
	}
	r.hand(operand)
	return r.unknown(n.Type)
}
