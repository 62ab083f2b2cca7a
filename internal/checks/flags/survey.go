package flags

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// A group is the integer constants of one declaration, in order.
type group struct {
	members []*member
	file    *source.File
	// hasCount is set if some members are counted by iota.
	hasCount bool
	// isPartial is set if code that was left out may declare or use a member.
	isPartial bool
	// uses lists those of all members, tests aside, in the order of the package.
	uses []use
}

// A member is one constant.
type member struct {
	*group
	name      *ast.Ident
	value     uint64
	spelling  ast.Expr
	isCounted bool
}

// A role says what a use takes a constant for.
type role uint8

const (
	tested   role = iota // x&C != 0
	set                  // x |= C, x &^= C
	combined             // C | D, both of one group
	numbered             // 1<<C, x>>C&1
)

func (r role) isMask() bool { return r <= combined }

type use struct {
	*member
	role role
	at   ast.Node
	file *source.File
	// within is the declaration of the file that holds it, and word what a test looks at.
	within ast.Node
	word   string
	// partner is the other member of a combination.
	partner *member
	// wantsAll is set for x&C == C.
	wantsAll bool
	// run is, for x |= C, the first of the statements in a row that add to x.
	run ast.Stmt
}

// A survey holds the constants of a package, and how they are used.
type survey struct {
	pkg     *source.Package
	groups  []*group
	members map[types.Object]*member
}

func newSurvey(pkg *source.Package) *survey {
	s := &survey{pkg: pkg, members: map[types.Object]*member{}}
	for _, file := range pkg.Files {
		ast.Inspect(file.Syntax, func(n ast.Node) bool {
			if decl, ok := n.(*ast.GenDecl); ok && decl.Tok == token.CONST {
				s.declare(decl, file)
			}
			_, isExpression := n.(*ast.BinaryExpr)
			return !isExpression
		})
	}
	for _, file := range pkg.Files {
		if len(s.groups) > 0 && !file.Test {
			ast.PreorderStack(file.Syntax, nil, func(n ast.Node, stack []ast.Node) bool {
				if name, ok := n.(*ast.Ident); ok {
					s.noteUse(name, stack, file)
				}
				return true
			})
		}
	}
	return s
}

func (s *survey) declare(decl *ast.GenDecl, file *source.File) {
	g := &group{file: file, isPartial: s.pkg.HasGap(decl)}
	var values []ast.Expr
	for _, spec := range decl.Specs {
		spec := spec.(*ast.ValueSpec)
		if len(spec.Values) > 0 {
			values = spec.Values
		}
		named, ok := s.pkg.Info.Defs[spec.Names[0]].(*types.Const)
		if !ok || len(values) != 1 || named.Val().Kind() != constant.Int {
			continue
		}
		if value, fits := constant.Uint64Val(named.Val()); fits {
			m := &member{g, spec.Names[0], value, values[0], s.counts(values[0])}
			g.members, g.hasCount, s.members[named] = append(g.members, m), g.hasCount || m.isCounted, m
			g.isPartial = g.isPartial || s.pkg.IsNamedInGap(named)
		}
	}
	if len(g.members) > 0 {
		s.groups = append(s.groups, g)
	}
}

// counts recognises iota and iota + 1, perhaps converted.
func (s *survey) counts(e ast.Expr) bool {
	e = ast.Unparen(e)
	if operand, ok := s.pkg.Conversion(e); ok {
		return s.counts(operand)
	}
	if sum, ok := e.(*ast.BinaryExpr); ok && sum.Op == token.ADD {
		return s.counts(sum.X) && s.is(sum.Y, 1) || s.is(sum.X, 1) && s.counts(sum.Y)
	}
	return s.pkg.Named(e) == types.Universe.Lookup("iota")
}

func (s *survey) is(e ast.Expr, want uint64) bool {
	value, ok := s.pkg.Number(e)
	return ok && value == want
}

// memberOf looks through conversions.
func (s *survey) memberOf(e ast.Expr) *member {
	if operand, ok := s.pkg.Conversion(ast.Unparen(e)); ok {
		return s.memberOf(operand)
	}
	return s.members[s.pkg.Named(e)]
}

// climb returns the nearest node around n that is no parenthesis or conversion, the child that holds n, and the rest of the stack.
func (s *survey) climb(n ast.Node, stack []ast.Node) (parent, child ast.Node, rest []ast.Node) {
	for child = n; len(stack) > 0; child, stack = parent, stack[:len(stack)-1] {
		parent = stack[len(stack)-1]
		_, isParenthesis := parent.(*ast.ParenExpr)
		if _, isConversion := s.pkg.Conversion(parent); !isParenthesis && !isConversion {
			return parent, child, stack[:len(stack)-1]
		}
	}
	return nil, child, nil
}

func otherSide(e *ast.BinaryExpr, side ast.Node) ast.Expr {
	if e.X == side {
		return e.Y
	}
	return e.X
}

func (s *survey) noteUse(name *ast.Ident, stack []ast.Node, file *source.File) {
	m := s.members[s.pkg.Info.Uses[name]]
	if m == nil {
		return
	}
	parent, child, rest := s.climb(name, stack)
	u, ok := use{member: m, at: parent, file: file, within: stack[1]}, false
	switch parent := parent.(type) {
	case *ast.AssignStmt:
		u.role, ok = set, parent.Tok == token.OR_ASSIGN || parent.Tok == token.AND_NOT_ASSIGN
		u.run = s.runOf(parent, rest)
	case *ast.BinaryExpr:
		ok = s.classify(&u, parent, child, rest)
	}
	if ok {
		m.uses = append(m.uses, u)
	}
}

func (s *survey) classify(u *use, operation *ast.BinaryExpr, side ast.Node, stack []ast.Node) bool {
	other := otherSide(operation, side)
	parent, child, _ := s.climb(operation, stack)
	around, _ := parent.(*ast.BinaryExpr)
	switch operation.Op {
	case token.SHL:
		isWidth := around != nil && around.Op != token.AND && around.Op != token.OR && around.Op != token.AND_NOT
		_, isSet := parent.(*ast.AssignStmt)
		_, isComplement := parent.(*ast.UnaryExpr)
		_, isNamed := parent.(*ast.ValueSpec)
		u.role = numbered
		return operation.Y == side && s.is(other, 1) && !isWidth && (around != nil || isSet || isComplement || isNamed)
	case token.SHR:
		u.role = numbered
		return operation.Y == side && around != nil && around.Op == token.AND && s.is(otherSide(around, child), 1)
	case token.AND:
		if around == nil || s.pkg.IsConstant(other) ||
			!slices.Contains([]token.Token{token.EQL, token.NEQ, token.GTR}, around.Op) {
			return false
		}
		against := otherSide(around, child)
		u.role, u.at, u.wantsAll = tested, around, s.memberOf(against) == u.member
		u.word = types.ExprString(other)
		return u.wantsAll || s.is(against, 0) && s.memberOf(against) == nil
	case token.OR:
		if chain, ok := ast.Unparen(other).(*ast.BinaryExpr); ok && chain.Op == token.OR {
			other = chain.Y
		}
		u.role, u.partner = combined, s.memberOf(other)
		return u.partner != nil && u.partner.group == u.group && u.partner != u.member
	}
	return false
}

// firstUse returns the first use that matches, if there is one.
func (g *group) firstUse(matches func(use) bool) (use, bool) {
	if i := slices.IndexFunc(g.uses, matches); i >= 0 {
		return g.uses[i], true
	}
	return use{}, false
}
