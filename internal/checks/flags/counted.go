package flags

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"sort"
	"strings"

	"github.com/bitlint/bitlint/internal/kit"
	"github.com/bitlint/bitlint/internal/kit/diagram"
)

// A confusion is a use of a counted constant that cannot be told from the use of another.
type confusion struct {
	use
	with *member
}

var countedSilences = kit.Silences[confusion]{{
	Name:   "named-union",
	Reason: "A constant that is named as a union or a mask (`ReadWrite`, `Both`, `All`) is meant to share bits.",
	Covers: func(_ *kit.Pass, k confusion) bool { return isNamedUnion(k.member) || isNamedUnion(k.with) },
}}

func (q inquiry) inspectCounted(g *group) {
	for _, u := range g.uses {
		with := confusedWith(u)
		if with == nil {
			continue
		}
		if countedSilences.Hold(q.Pass, u.at, confusion{u, with}) {
			continue
		}
		if u.file == q.file {
			reason := fmt.Sprintf("%s is %d and %s is %d", u.name.Name, u.value, with.name.Name, with.value)
			if u.role == combined && with != u.partner {
				reason = fmt.Sprintf("%s|%s is %d, which is also %s", u.name.Name, u.partner.name.Name, with.value,
					with.name.Name)
			}
			q.report(u.at, "uses counted constants as bits: "+reason+"; did you mean 1 << iota?",
				diagram.OfConstants("bits that they share", u.value&with.value, u.constant(), with.constant()))
		}
		return
	}
}

// confusedWith returns the member that keeps a use from working, or nil.
func confusedWith(u use) *member {
	if !u.isCounted {
		return nil
	}
	switch u.role {
	case tested:
		other, _ := u.firstUse(func(other use) bool {
			isWithin := other.value != 0 && other.value&u.value != 0
			return other.role.isMask() && other.isCounted && other.member != u.member && isWithin
		})
		if u.value > 2 && !isOneBit(u.value) {
			return other.member
		}
	case set:
		other, _ := u.firstUse(func(other use) bool {
			isEarlier := u.run != nil && other.run == u.run && other.at.Pos() < u.at.Pos()
			return isEarlier && other.isCounted && other.member != u.member && other.value&u.value != 0
		})
		return other.member
	case combined:
		if u.partner.isCounted && u.value&u.partner.value != 0 {
			return u.partner
		}
		union := u.value | u.partner.value
		isUnion := func(m *member) bool { return m.isCounted && m.value == union && m != u.member && m != u.partner }
		if i := slices.IndexFunc(u.members, isUnion); i >= 0 && u.partner.isCounted {
			return u.members[i]
		}
	}
	return nil
}

var unionWords = regexp.MustCompile(
	`(?i:both|either|stereo|dual|full|all|any|mask|bits|max|last|rw|rdwr|duplex|bidi\w*)$|[a-z](And|Or)[A-Z]`)

// isNamedUnion reports whether a name says so, or holds the names of all the bits of its value.
func isNamedUnion(m *member) bool {
	if isOneBit(m.value) || m.value == 0 {
		return false
	}
	var spelled uint64
	for _, other := range m.members {
		own, others := withoutCommonWords(m.name.Name, other.name.Name)
		if other != m && other.value&^m.value == 0 && (others == "" || strings.Contains(own, others)) {
			spelled |= other.value
		}
	}
	return spelled == m.value || unionWords.MatchString(m.name.Name)
}

// withoutCommonWords drops the start and the end that two names share, and their case.
func withoutCommonWords(a, b string) (string, string) {
	for a != "" && b != "" && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	for a != "" && b != "" && a[len(a)-1] == b[len(b)-1] {
		a, b = a[:len(a)-1], b[:len(b)-1]
	}
	return strings.ToLower(a), strings.ToLower(b)
}

// gathered returns the x of an x |= C, which may stand under an option of its own, or "".
func (s *survey) gathered(statement ast.Stmt) string {
	if branch, ok := statement.(*ast.IfStmt); ok && len(branch.Body.List) == 1 && branch.Else == nil && s.isOption(branch.Cond) {
		statement = branch.Body.List[0]
	}
	if assignment, ok := statement.(*ast.AssignStmt); ok && assignment.Tok == token.OR_ASSIGN {
		return types.ExprString(assignment.Lhs[0])
	}
	return ""
}

// isOption recognises a parameter or a field. Conditions that the code works out may exclude each other.
func (s *survey) isOption(condition ast.Expr) bool {
	v, ok := s.pkg.Named(condition).(*types.Var)
	return ok && (v.IsField() || v.Kind() == types.ParamVar)
}

// runOf takes the nodes around an assignment, outermost first.
func (s *survey) runOf(assignment *ast.AssignStmt, around []ast.Node) ast.Stmt {
	var own ast.Stmt = assignment
	if branch, ok := around[len(around)-2].(*ast.IfStmt); ok && s.gathered(branch) != "" {
		own, around = branch, around[:len(around)-2]
	}
	block, ok := around[len(around)-1].(*ast.BlockStmt)
	if !ok || s.gathered(own) == "" {
		return nil
	}
	const longestRun = 64
	at := sort.Search(len(block.List), func(i int) bool { return block.List[i].Pos() >= own.Pos() })
	for least := max(0, at-longestRun); at > least && s.gathered(block.List[at-1]) == s.gathered(own); {
		at--
	}
	return block.List[min(at, len(block.List)-1)]
}
