package trail

import (
	"slices"
	"unicode/utf8"

	"github.com/bitlint/bitlint/internal/input/formula"
	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// Leaves are solved as if each were free, but several may speak of the same bytes.

// A claim is the part of an array that a leaf, or something opaque, speaks of.
type claim struct {
	array, from, count *expr
	// by is an element, a search, or a reader of the bytes. It is nil for what is opaque.
	by        *expr
	isRelated bool
}

// isOneInput reports whether some text gives all the values at once.
func (s *solution) isOneInput() bool {
	const mostRounds = 4
	claims := s.claims()
	for _, c := range claims {
		if c.by != nil && c.by.Kind == formula.Derived && !s.spell(c) {
			return false
		}
	}
	for range mostRounds {
		s.path.Shorten()
		isSettled := true
		for i, a := range claims {
			for _, b := range claims[:i] {
				agrees := s.agreement(a, b)
				if isSettled = isSettled && agrees.Value == 1; agrees.Value == 0 && !s.holds(agrees) {
					return false
				}
			}
		}
		if isSettled {
			return true
		}
	}
	return false
}

func (s *solution) claims() (claims []claim) {
	add := func(about, by *expr, isRelated bool) {
		c := claim{about.X, about.Y, about.Z, by, isRelated}
		if about.Kind == formula.Element {
			c.count = s.Word(1)
		}
		if at := slices.IndexFunc(claims, func(other claim) bool { return other.by == by && by != nil }); at >= 0 {
			claims[at].isRelated = claims[at].isRelated || isRelated
		} else {
			claims = append(claims, c)
		}
	}
	var addLeaf func(leaf *expr, isRelated bool)
	addLeaf = func(leaf *expr, isRelated bool) {
		if leaf.Kind == formula.Element && leaf.Type.Tracked() {
			add(leaf, leaf, isRelated)
		}
		if text := stretchBehind(leaf); text != nil {
			by := leaf.Origin()
			if by.Kind == formula.Read {
				by = by.X.Unwrapped()
			}
			add(text, by, isRelated)
			addLeaf(text.X, isRelated)
		}
	}
	for _, leaf := range s.leaves {
		addLeaf(leaf, slices.Contains(s.related, leaf))
	}
	for _, seen := range s.screens {
		if seen.Kind == formula.Stretch || seen.Kind == formula.Element {
			add(seen, nil, false)
		}
	}
	return claims
}

// agreement returns whether two claims can both hold.
func (s *solution) agreement(a, b claim) *term.Term {
	if a.array != b.array || !a.isRelated && !b.isRelated {
		return term.Bool(true)
	}
	isElement := func(c claim) bool { return c.by != nil && c.by.Kind == formula.Element }
	if isElement(b) {
		a, b = b, a
	}
	agrees := term.Bool(false)
	switch {
	case a.by == nil || b.by == nil:
	case isElement(b) && a.by.Type == b.by.Type:
		agrees = s.path.Apply(ir.Eq, s.term(a.by), s.term(b.by))
	case s.isRoomy(a), s.isRoomy(b):
		agrees = term.Bool(true)
	case slices.Contains(a.by.Elements, nothingSought), slices.Contains(b.by.Elements, nothingSought):
	case isElement(a) && len(b.by.Elements) > 0:
		agrees = s.isLeftAlone(a.by, b.by)
	case len(a.by.Elements) > 0 && len(b.by.Elements) > 0:
		agrees = s.independence(a.by, b.by)
	}
	if s.has(s.leavesOf(a.from, a.count, b.from, b.count), opaque) {
		return agrees
	}
	before := func(first, second claim) *term.Term {
		return s.term(s.Apply(ir.Le, s.Apply(ir.Add, first.from, first.count), second.from))
	}
	return s.path.Apply(ir.Or, agrees, s.path.Apply(ir.Or, before(a, b), before(b, a)))
}

// isLeftAlone returns whether a byte is none that a search looks for. One that names none looks for space.
func (s *solution) isLeftAlone(element, search *expr) *term.Term {
	char, all := s.term(element), term.Bool(true)
	if len(search.Elements) == 0 {
		return s.path.Apply(ir.And, s.path.Apply(ir.Gt, char, char.Like(' ')), s.path.Apply(ir.Lt, char, char.Like(utf8.RuneSelf)))
	}
	for _, sought := range search.Elements {
		all = s.path.Apply(ir.And, all, s.path.Apply(ir.Ne, char, char.Like(int64(sought))))
	}
	return all
}

// isRoomy recognises a checksum that is compared with bytes of the input, which can be set to whatever it is.
func (s *solution) isRoomy(c claim) bool {
	isOfSum := func(leaf *expr) bool { return leaf.Origin() == c.by }
	isAlone := func(r rule) bool { return len(r.leaves) == 1 && isOfSum(r.leaves[0]) }
	return slices.Contains(c.by.Elements, nothingSought) && !c.isRelated && !slices.ContainsFunc(s.rules, isAlone)
}

// independence returns whether two searches of one text can end as they do. They cannot find different things in one place.
func (s *solution) independence(a, b *expr) *term.Term {
	if slices.ContainsFunc(a.Elements, func(sought uint64) bool { return slices.Contains(b.Elements, sought) }) {
		return term.Bool(false)
	}
	x, y := s.Field(a, 0, nil, formula.Int), s.Field(b, 0, nil, formula.Int)
	if s.terms[x] == nil || s.terms[y] == nil || s.has(s.leavesOf(a.X.Y, b.X.Y), opaque) {
		return term.Bool(true)
	}
	isMissing := s.Apply(ir.Or, s.Apply(ir.Lt, x, s.Word(0)), s.Apply(ir.Lt, y, s.Word(0)))
	return s.term(s.Apply(ir.Or, isMissing, s.Apply(ir.Ne, s.Apply(ir.Add, a.X.Y, x), s.Apply(ir.Add, b.X.Y, y))))
}

// spell makes room for the bytes that a number is parsed or summed from.
func (s *solution) spell(c claim) bool {
	const bitsOfVarintByte = 7
	needed := int(ir.BoolBit(c.by.IsNumeral))
	for _, leaf := range s.leaves {
		switch value := s.term(leaf); {
		case leaf.Kind == formula.IsNil && leaf.X.X == c.by:
			needed = max(needed, 1)
			continue
		case leaf.Kind == formula.Element && leaf.Type == formula.Byte && leaf.Origin() == c.by:
			if !s.holds(s.isLeftAlone(leaf, c.by)) {
				return false
			}
			continue
		case leaf.X != c.by || !leaf.Type.IsInteger():
			continue
		case c.by.IsNumeral:
			needed = len(value.String())
		case slices.Contains(c.by.Elements, nothingSought):
			needed = value.Width / 8
		case leaf.Type.Width == 64:
			needed = value.Big().BitLen()/bitsOfVarintByte + 1
		default:
			continue
		}
		s.holds(s.path.Apply(ir.Eq, s.term(leaf), s.term(leaf).Like(s.term(leaf).Int())))
	}
	return needed == 0 || !s.has(s.leavesOf(c.count), opaque) && s.holds(s.term(s.Apply(ir.Ge, c.count, s.Word(int64(needed)))))
}
