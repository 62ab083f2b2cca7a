package flags

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"math/bits"
	"regexp"
	"slices"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/diagram"
	"github.com/bitlint/bitlint/internal/kit/shape"
	"github.com/bitlint/bitlint/internal/kit/wording"
)

// A stray is the one constant that breaks a run of single bits.
type stray struct {
	*member
	want uint64
	// isMisread is set if its digits, in the other base, are the value that it should have.
	isMisread bool
}

var straySilences = kit.Silences[stray]{{
	Name: "not-one-bit",
	Reason: "Codes, sizes and fields may double for a while, so a constant is out of step only if the code tests it " +
		"as a single bit, with `x&C != 0`.",
	Covers: func(_ *kit.Pass, s stray) bool { return !s.isUsed(use.testsOneBit) },
}, {
	Name:   "union-or-field",
	Reason: "A constant that is named or tested as a union, or a field of bits that the flags leave free, belongs in the set.",
	Covers: isUnionOrField,
}, {
	Name: "another-bit",
	Reason: "A single bit works wherever it is listed, and two kinds of word may give it two names, so it is a slip only " +
		"if one function tests one word for both.",
	Covers: func(_ *kit.Pass, s stray) bool { return isOneBit(s.value) && !s.isUsed(use.isMistakenForTwin) },
}}

// leastRun is how many flags, the stray included, it takes to show a pattern. Three do if it copies a neighbour and is used.
const leastRun = 4

func (q inquiry) inspectSet(g *group) {
	for i, m := range g.members {
		s, ok := strayAt(g, i)
		if ok && !straySilences.Hold(q.Pass, m.name, s) {
			q.report(m.name, fmt.Sprintf("is %s, out of step in a set of single bits; did you mean %s?",
				wording.Hex(m.value), wording.Hex(s.want)), s.draw(i))
			return
		}
	}
}

// draw takes the stray's place in its set.
func (s stray) draw(index int) diagram.Diagram {
	const neighbours = 2
	first := max(0, index-neighbours)
	var constants []diagram.Constant
	for _, m := range s.members[first:min(len(s.members), index+neighbours+1)] {
		constants = append(constants, m.constant())
	}
	d := diagram.OfConstants("bits that break the series", 0, constants...)
	d.Rows[index-first].Mark(s.value ^ s.want)
	return d
}

func strayAt(g *group, index int) (s stray, ok bool) {
	for _, direction := range [...]int{1, -1} {
		for _, anchor := range [...]int{index - 1, index + 1} {
			if anchor < 0 || anchor >= len(g.members) || !isOneBit(g.members[anchor].value) {
				continue
			}
			bitAt := func(i int) uint64 {
				return uint64(1) << uint(bits.TrailingZeros64(g.members[anchor].value)+direction*(i-anchor))
			}
			inStep := func(step int) (count int) {
				for i := index + step; i >= 0 && i < len(g.members) && bitAt(i) != 0 && g.members[i].value == bitAt(i); i += step {
					count++
				}
				return count
			}
			before, after := inStep(-1), inStep(1)
			s = stray{member: g.members[index], want: bitAt(index)}
			s.isMisread = fmt.Sprintf("%x", s.value) == fmt.Sprint(s.want) || fmt.Sprint(s.value) == fmt.Sprintf("%x", s.want)
			isFree := !slices.ContainsFunc(g.members, func(m *member) bool { return m.value == s.want })
			isEnclosed := before > 0 && after > 0
			isUsedCopy := s.value == g.members[anchor].value && s.isUsed(func(u use) bool { return u.role.isMask() })
			isShown := before+after+1 >= leastRun && (isEnclosed || s.isMisread) || isEnclosed && isUsedCopy
			if s.want != 0 && s.value != 0 && isFree && isShown && isNumeral(s.spelling) {
				return s, true
			}
		}
	}
	return s, false
}

// isNumeral reports whether a value is written out, and so is not made from other constants.
func isNumeral(e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.BinaryExpr:
		return e.Op == token.SHL && isNumeral(e.X) && isNumeral(e.Y)
	case *ast.CallExpr:
		return len(e.Args) == 1 && isNumeral(e.Args[0])
	case *ast.BasicLit:
		return true
	}
	return false
}

func (u use) testsOneBit() bool { return u.role == tested && !u.wantsAll }

// isMistakenForTwin reports whether the declaration around a test also tests the word for a constant of the same value.
func (u use) isMistakenForTwin() bool {
	_, found := u.firstUse(func(other use) bool {
		isTwin := other.member != u.member && other.value == u.value
		return isTwin && u.role == tested && other.role == tested && other.within == u.within && other.word == u.word
	})
	return found
}

var bitSpelling = regexp.MustCompile(`\b0[xXbB]|<<`)

func (m *member) isSpelledAsBits() bool { return bitSpelling.MatchString(types.ExprString(m.spelling)) }

func (m *member) isUsed(matches func(use) bool) bool {
	_, ok := m.firstUse(func(u use) bool { return u.member == m && matches(u) })
	return ok
}

func isUnionOrField(_ *kit.Pass, s stray) bool {
	var others uint64
	for _, m := range s.members {
		if isOneBit(m.value) && m != s.member {
			others |= m.value
		}
	}
	isField := s.value&others == 0 && s.value&s.want != 0 && shape.IsContiguous(s.value)
	impliesOthers := s.value&^others == s.want && s.isUsed(func(u use) bool { return u.wantsAll })
	at := slices.Index(s.members, s.member)
	isNextCount := at > 0 && s.members[at-1].value+1 == s.value && s.value < s.want && !isOneBit(s.value)
	return isNextCount || !s.isMisread && (isField || impliesOthers || isNamedUnion(s.member))
}
