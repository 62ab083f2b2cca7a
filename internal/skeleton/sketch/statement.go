package sketch

import (
	"go/ast"
	"go/token"
	"slices"
)

func (b *builder) block(list []ast.Stmt) *Node {
	n := b.node(Block, Type{}, nil)
	for _, s := range list {
		n.Args = append(n.Args, b.statement(s, ""))
	}
	return n
}

func (b *builder) then(nodes ...*Node) *Node { return b.node(Block, Type{}, nil, nodes...) }

func (b *builder) statement(s ast.Stmt, label string) *Node {
	switch s := s.(type) {
	case *ast.BlockStmt:
		return b.block(s.List)
	case *ast.ExprStmt:
		return b.expression(s.X)
	case *ast.AssignStmt:
		return b.assignment(s)
	case *ast.IncDecStmt:
		place := b.expression(s.X)
		operator := map[token.Token]token.Token{token.INC: token.ADD, token.DEC: token.SUB}[s.Tok]
		return b.update(s, place, operator, b.node(Constant, place.Type, nil).numbered(1))
	case *ast.DeclStmt:
		return b.declarations(s)
	case *ast.ReturnStmt:
		return b.node(Return, Type{}, s, b.expressions(s.Results)...)
	case *ast.IfStmt:
		return b.then(b.statement(s.Init, ""), b.node(If, Type{}, s, b.expression(s.Cond), b.block(s.Body.List), b.statement(s.Else, "")))
	case *ast.ForStmt:
		first, condition := b.statement(s.Init, ""), b.node(Constant, Truth, nil).numbered(1)
		if s.Cond != nil {
			condition = b.expression(s.Cond)
		}
		return b.then(first, b.loop(condition, b.inside(breakable{label, true}, s.Body), b.statement(s.Post, "")))
	case *ast.RangeStmt:
		return b.ranging(s, label)
	case *ast.SwitchStmt:
		return b.then(b.statement(s.Init, ""), b.choice(s.Tag, s.Body, label))
	case *ast.TypeSwitchStmt:
		return b.then(b.statement(s.Init, ""), b.choice(nil, s.Body, label))
	case *ast.SelectStmt:
		return b.choice(nil, s.Body, label)
	case *ast.LabeledStmt:
		return b.then(b.node(Label, Type{}, s), b.statement(s.Stmt, s.Label.Name))
	case *ast.BranchStmt:
		return b.branch(s)
	case *ast.GoStmt:
		return b.later(s.Call)
	case *ast.DeferStmt:
		return b.later(s.Call)
	case *ast.SendStmt:
		return b.node(Unknown, Type{}, s, b.expression(s.Value))
	}
	return absent
}

// later sketches a call that is not made where it stands.
func (b *builder) later(call *ast.CallExpr) *Node {
	n := b.expression(call)
	return b.node(Unknown, Type{}, call, n.Args...)
}

func (b *builder) assignment(s *ast.AssignStmt) *Node {
	if s.Tok == token.ASSIGN || s.Tok == token.DEFINE {
		return b.node(Assign, Type{}, s, append(b.places(s.Lhs), b.expressions(s.Rhs)...)...).numbered(len(s.Lhs))
	}
	return b.update(s, b.expression(s.Lhs[0]), s.Tok-token.ADD_ASSIGN+token.ADD, b.expression(s.Rhs[0]))
}

func (b *builder) update(s ast.Stmt, place *Node, operator token.Token, operand *Node) *Node {
	return b.assign(s, place, b.node(Binary, place.Type, s, place, operand).with(operator))
}

func (b *builder) places(list []ast.Expr) []*Node {
	nodes := make([]*Node, len(list))
	for i, e := range list {
		if name, isName := e.(*ast.Ident); e == nil || isName && name.Name == "_" {
			nodes[i] = absent
		} else {
			nodes[i] = b.expression(e)
		}
	}
	return nodes
}

func (b *builder) declarations(s *ast.DeclStmt) *Node {
	n := b.then()
	if decl, ok := s.Decl.(*ast.GenDecl); ok {
		b.Declare(decl)
		for _, spec := range decl.Specs {
			if decl.Tok == token.VAR {
				n.Args = append(n.Args, b.declaration(spec.(*ast.ValueSpec)))
			}
		}
	}
	return n
}

func (b *builder) declaration(spec *ast.ValueSpec) *Node {
	names := make([]ast.Expr, len(spec.Names))
	for i, name := range spec.Names {
		names[i] = name
	}
	places, values := b.places(names), b.expressions(spec.Values)
	if len(values) == 0 {
		for _, place := range places {
			values = append(values, b.node(Literal, place.Type, place.syntax))
		}
	}
	return b.node(Assign, Type{}, spec, append(places, values...)...).numbered(len(places))
}

func (b *builder) inside(outer breakable, body *ast.BlockStmt) *Node {
	b.around = append(b.around, outer)
	defer func() { b.around = b.around[:len(b.around)-1] }()
	return b.block(body.List)
}

func (b *builder) branch(s *ast.BranchStmt) *Node {
	if s.Tok == token.FALLTHROUGH {
		return absent
	}
	for i, outer := range slices.Backward(b.around) {
		isMeant := s.Label != nil && s.Label.Name == outer.label || s.Label == nil && (outer.isLoop || s.Tok == token.BREAK)
		if op, leaves := map[token.Token]Op{token.BREAK: Break, token.CONTINUE: Repeat}[s.Tok]; isMeant && leaves {
			return b.node(op, Type{}, s).numbered(len(b.around) - 1 - i)
		}
	}
	return b.node(Jump, Type{}, s)
}

// choice turns any kind of switch into a chain of tests, with the default last.
func (b *builder) choice(tag ast.Expr, body *ast.BlockStmt, label string) *Node {
	b.around = append(b.around, breakable{label, false})
	defer func() { b.around = b.around[:len(b.around)-1] }()
	subject, first := absent, absent
	if tag != nil {
		subject, first = b.hold(b.expression(tag))
	}
	rest, next := absent, absent
	var tests []*Node
	for _, clause := range slices.Backward(body.List) {
		condition, statements := b.clause(subject, clause)
		arm := b.block(statements)
		if len(statements) > 0 && fallsThrough(statements[len(statements)-1]) {
			arm = b.then(arm, next)
		}
		if next = arm; condition == nil {
			rest = arm
		} else {
			tests = append(tests, b.node(If, Type{}, clause, condition, arm))
		}
	}
	for _, test := range tests {
		test.Args, rest = append(test.Args, rest), test
	}
	return b.then(first, b.node(Choice, Type{}, body, rest))
}

func fallsThrough(s ast.Stmt) bool {
	branch, ok := s.(*ast.BranchStmt)
	return ok && branch.Tok == token.FALLTHROUGH
}

// clause returns no condition for the default of a switch.
func (b *builder) clause(subject *Node, clause ast.Stmt) (condition *Node, body []ast.Stmt) {
	arm, ok := clause.(*ast.CaseClause)
	if !ok {
		communication := clause.(*ast.CommClause)
		return b.node(Unseen, Truth, clause), append([]ast.Stmt{communication.Comm}, communication.Body...)
	}
	for _, e := range arm.List {
		test := b.node(Unseen, Truth, e)
		if subject != absent {
			test = b.node(Binary, Truth, nil, subject, b.expression(e)).with(token.EQL)
		} else if b.Info.Types[e].IsValue() && !b.Info.Types[e].IsNil() {
			test = b.expression(e)
		}
		if condition != nil {
			test = b.node(Binary, Truth, nil, condition, test).with(token.LOR)
		}
		condition = test
	}
	return condition, arm.Body
}
