package format

import (
	"cmp"
	"go/ast"
	"go/token"
	"math/bits"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/sketch"
)

// knowledge is what follows from one outcome of a test.
type knowledge struct {
	// tags lists what a member may be.
	tags []Tag
	// marks lists bytes that have one value.
	marks []mark
	// room lists forms of a length that are not negative.
	room []room
}

type mark struct {
	of    *Source
	value uint64
}

type room struct {
	form linear.Form
	test ast.Node
}

// A decision is a branch that a path has taken: its truth is 1 there.
type decision struct {
	truth  Part
	before *decision
	depth  int
}

func (d *decision) then(truth Part) *decision {
	if d == nil {
		return &decision{truth: truth, depth: 1}
	}
	return &decision{truth, d, d.depth + 1}
}

func (p Part) tells() knowledge {
	if p.isInverted {
		return p.Source.tells[0]
	}
	return p.Source.tells[1]
}

// recent lists the last decisions of a path, the latest first.
func (d *decision) recent() (truths []Part) {
	const most = 64
	for ; d != nil && len(truths) < most; d = d.before {
		truths = append(truths, d.truth)
	}
	return truths
}

// decided makes a constant of a truth that the path has settled.
func (s *state) decided(x Number) Number {
	p, ok := x.only()
	if !ok {
		return x
	}
	for _, taken := range s.decisions.recent() {
		if taken.Source == p.Source && taken.bitAt(0) == p.bitAt(0) {
			return truthOf(taken.isInverted == p.isInverted)
		}
	}
	return x
}

func (s *state) tags() []Tag {
	for _, taken := range s.decisions.recent() {
		if tags := taken.tells().tags; len(tags) > 0 {
			return tags
		}
	}
	return nil
}

func (d *decision) marks(in *Row) (marks []Mark) {
	for _, taken := range d.recent() {
		for _, m := range taken.tells().marks {
			if m.of.Row == in {
				marks = append(marks, Mark{m.of.Offset, byte(m.value)})
			}
		}
	}
	return marks
}

func truthOf(holds bool) Number {
	if holds {
		return Number{Ones: 1}
	}
	return Number{}
}

// connect evaluates && and ||. Both sides have run, as they do where a function goes on.
func (r *run) connect(x, y Number, operator token.Token) Number {
	if operator == token.LAND {
		return r.connect(x.negated(), y.negated(), token.LOR).negated()
	}
	switch {
	case x.Ones == 1 || y.isConstant() && y.Ones == 0:
		return x
	case y.Ones == 1 || x.isConstant():
		return y
	}
	either := r.opaque(sketch.Truth)
	s, a, b := either.Parts[0].Source, x.Parts[0], y.Parts[0]
	s.isLength = a.Source.isLength || b.Source.isLength
	if len(a.tells().tags) > 0 && len(b.tells().tags) > 0 {
		s.tells[1].tags = slices.Concat(a.tells().tags, b.tells().tags)
	}
	notA, notB := x.negated().Parts[0].tells(), y.negated().Parts[0].tells()
	if len(notA.room)+len(notB.room) < mostParts {
		s.tells[0] = knowledge{
			slices.Concat(notA.tags, notB.tags), slices.Concat(notA.marks, notB.marks), slices.Concat(notA.room, notB.room),
		}
	}
	return either
}

var mirrored = map[token.Token]token.Token{
	token.EQL: token.EQL, token.NEQ: token.NEQ, token.LSS: token.GTR, token.LEQ: token.GEQ, token.GTR: token.LSS, token.GEQ: token.LEQ,
}

func (r *run) compare(x, y Number, n *sketch.Node, t sketch.Type) Number {
	operator := n.Token
	if x.isConstant() {
		x, y, operator = y, x, mirrored[operator]
	}
	if x.isConstant() {
		order := cmp.Compare(x.Ones, y.Ones)
		if t.IsSigned {
			order = cmp.Compare(signed(x.Ones, t), signed(y.Ones, t))
		}
		return truthOf(satisfies(order, operator))
	}
	if bit, ok := testedBit(x, y, operator, t); ok {
		return bit
	}
	outcome := r.opaque(sketch.Truth)
	s, isEquality := outcome.Parts[0].Source, operator == token.EQL || operator == token.NEQ
	if p, ok := x.only(); ok && y.isConstant() && p.Source.isField() && p.Shift == 0 && !p.IsMasked {
		p.Source.limits = append(p.Source.limits, signed(y.Ones, t))
		if isEquality && p.Source.Field.Role == Member {
			s.tells[truthOf(operator == token.EQL).Ones].tags = []Tag{{p.Source.Field, y.Ones}}
		}
	}
	if p, ok := x.only(); ok && y.isConstant() && isEquality && p.Source.Row != nil && p.Shift == 0 && p.Kept == 0xff {
		s.tells[truthOf(operator == token.EQL).Ones].marks = []mark{{p.Source, y.Ones}}
	}
	if t.Kind == sketch.Integer {
		r.noteRoom(s, r.formOf(x, t).Minus(r.formOf(y, t)), operator, n.Syntax())
	}
	return outcome
}

func satisfies(order int, operator token.Token) bool {
	switch operator {
	case token.EQL:
		return order == 0
	case token.NEQ:
		return order != 0
	case token.LSS:
		return order < 0
	case token.LEQ:
		return order <= 0
	case token.GTR:
		return order > 0
	}
	return order >= 0
}

// testedBit recognises a comparison that only asks whether one bit is set.
func testedBit(x, y Number, operator token.Token, t sketch.Type) (Number, bool) {
	set := x.possible()
	if len(x.Parts) != 1 || x.Ones != 0 || x.isSummed() || !y.isConstant() || set&(set-1) != 0 || signed(set, t) < 0 {
		return x, false
	}
	limit := signed(y.Ones, t)
	ifClear, ifSet := satisfies(cmp.Compare(0, limit), operator), satisfies(cmp.Compare(int64(set), limit), operator)
	bit := x.shifted(-bits.TrailingZeros64(set), t)
	if ifClear {
		bit = bit.negated()
	}
	return bit, ifClear != ifSet && (t.IsSigned || limit >= 0)
}

// noteRoom says what each outcome of `difference operator 0` leaves of a length.
func (r *run) noteRoom(outcome *Source, difference linear.Form, operator token.Token, test ast.Node) {
	outcome.isLength = slices.ContainsFunc(difference.Terms(), func(t linear.Term) bool { return r.sources[t.Var].isLength })
	if !outcome.isLength || !r.isOwnCode() || test == nil {
		return
	}
	if operator == token.GTR || operator == token.LEQ {
		difference, operator = difference.Negated(), mirrored[operator]
	}
	switch operator {
	case token.LSS:
		outcome.tells[0].room = []room{{difference, test}}
	case token.GEQ:
		outcome.tells[1].room = []room{{difference, test}}
	case token.EQL, token.NEQ:
		outcome.tells[truthOf(operator == token.EQL).Ones].room = []room{{difference, test}, {difference.Negated(), test}}
	}
}
