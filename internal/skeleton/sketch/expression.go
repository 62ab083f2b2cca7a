package sketch

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

func (b *builder) expressions(list []ast.Expr) []*Node {
	nodes := make([]*Node, len(list))
	for i, e := range list {
		nodes[i] = b.expression(e)
	}
	return nodes
}

func (b *builder) expression(e ast.Expr) *Node {
	if e == nil {
		return absent
	}
	e = ast.Unparen(e)
	known := b.Info.Types[e]
	if known.Value != nil {
		return b.constant(e, known.Value)
	}
	switch e := e.(type) {
	case *ast.Ident:
		return b.name(e, e)
	case *ast.SelectorExpr:
		return b.selector(e)
	case *ast.IndexExpr:
		if kind := b.typeOf(e.X).Kind; kind == Other {
			return b.typed(Unseen, e, b.expression(e.X), b.expression(e.Index))
		}
		return b.typed(Index, e, b.sequence(e.X), b.expression(e.Index))
	case *ast.SliceExpr:
		return b.typed(Slice, e, b.sequence(e.X), b.expression(e.Low), b.expression(e.High))
	case *ast.StarExpr:
		return b.typed(Deref, e, b.expression(e.X))
	case *ast.UnaryExpr:
		if e.Op == token.AND {
			return b.typed(Address, e, b.expression(e.X))
		}
		return b.typed(Unary, e, b.expression(e.X)).with(e.Op)
	case *ast.BinaryExpr:
		return b.typed(Binary, e, b.expression(e.X), b.expression(e.Y)).with(e.Op)
	case *ast.CallExpr:
		return b.call(e)
	case *ast.CompositeLit:
		return b.literal(e)
	case *ast.FuncLit:
		return b.closure(e)
	case *ast.TypeAssertExpr:
		return b.typed(Unseen, e, b.expression(e.X))
	}
	return b.typed(Unseen, e)
}

func (n *Node) with(operator token.Token) *Node {
	n.Token = operator
	return n
}

func (n *Node) numbered(number int) *Node {
	n.Number = uint64(number)
	return n
}

// constant leaves one unknown if it is another in another build.
func (b *builder) constant(e ast.Expr, value constant.Value) *Node {
	n := b.typed(Constant, e)
	pattern, fits := source.Pattern(value)
	switch {
	case b.ConstancyOf(e, b.file) != source.Fixed:
		n.Op = Unseen
	case value.Kind() == constant.String:
		n.Op, n.Number = Text, uint64(len(constant.StringVal(value)))
	case value.Kind() == constant.Bool && constant.BoolVal(value):
		n.Number = 1
	case value.Kind() == constant.Bool:
	case n.Type.IsNumber() && fits:
		n.Number = pattern
	default:
		n.Op = Unseen
	}
	return n
}

func (b *builder) name(e ast.Expr, name *ast.Ident) *Node {
	switch obj := b.Info.ObjectOf(name).(type) {
	case *types.Nil:
		return b.node(Nil, Type{}, e)
	case *types.Var:
		if obj.Pkg() == nil || obj.Parent() != obj.Pkg().Scope() {
			return b.variable(b.slotOf(obj), e)
		}
		global := b.node(Global, TypeOf(obj.Type()), e)
		global.Name = obj.Pkg().Path() + "." + obj.Name()
		return global
	}
	return b.typed(Unseen, e)
}

func (b *builder) selector(e *ast.SelectorExpr) *Node {
	selection := b.Info.Selections[e]
	switch {
	case selection == nil:
		return b.name(e, e.Sel)
	case selection.Kind() == types.FieldVal:
		n, _ := b.fields(e, selection.Index())
		return n
	case selection.Kind() == types.MethodVal:
		return b.typed(Unknown, e, b.node(Address, Type{Kind: Pointer}, e, b.expression(e.X)))
	}
	return b.typed(Unseen, e)
}

// fields spells out the embedded fields that a selector goes through, and returns the type of the last.
func (b *builder) fields(e *ast.SelectorExpr, path []int) (*Node, types.Type) {
	n, t := b.expression(e.X), b.Info.TypeOf(e.X)
	for _, index := range path {
		members, ok := pointee(t).Underlying().(*types.Struct)
		if !ok {
			return b.typed(Unseen, e), t
		}
		field := members.Field(index)
		n = b.node(Field, TypeOf(field.Type()), e, n)
		n.Name, n.Owner, t = field.Name(), NameOf(t), field.Type()
	}
	return n, t
}

func pointee(t types.Type) types.Type {
	if t == nil {
		return types.Typ[types.Invalid]
	}
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return t
}

// sequence looks through a pointer to an array.
func (b *builder) sequence(e ast.Expr) *Node {
	n := b.expression(e)
	if n.Type.Kind == Pointer {
		return b.node(Deref, TypeOf(pointee(b.Info.TypeOf(e))), e, n)
	}
	return n
}

func (b *builder) literal(e *ast.CompositeLit) *Node {
	const longest = 256
	t := pointee(b.Info.TypeOf(e))
	n := b.node(Literal, TypeOf(t), e)
	if n.Type.Kind == Other || len(e.Elts) > longest {
		n.Op = Unseen
	}
	members, _ := t.Underlying().(*types.Struct)
	next := 0
	for _, element := range e.Elts {
		keyed := b.node(Keyed, Type{}, element)
		if members != nil && next < members.NumFields() {
			keyed.Name, keyed.Owner = members.Field(next).Name(), NameOf(t)
		}
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			element = pair.Value
			if name, isName := pair.Key.(*ast.Ident); isName && members != nil {
				keyed.Name = name.Name
			} else if index, isNumber := b.Number(pair.Key); isNumber {
				next = int(int32(index))
			}
		}
		if n.Op == Literal {
			keyed.Args = []*Node{b.expression(element)}
			n.Args = append(n.Args, keyed.numbered(next))
		} else if !b.IsConstant(element) {
			n.Args = append(n.Args, b.expression(element))
		}
		next++
	}
	if b.typeOf(e).Kind == Pointer { // an element of []*T{{…}}
		return b.typed(Address, e, n)
	}
	return n
}

// closure sketches a function literal on its own. To the function around it, it is code that may change what it captures.
func (b *builder) closure(e *ast.FuncLit) *Node {
	signature, ok := b.Info.TypeOf(e).(*types.Signature)
	if !ok {
		return b.typed(Unseen, e)
	}
	inner := newBuilder(b.Package, b.file, b.noReturn, signature)
	inner.Body = inner.block(e.Body.List)
	b.closures = slices.Concat(b.closures, []*Func{inner.Func}, inner.closures)
	n := b.typed(Closure, e)
	for _, v := range inner.variables {
		if v != nil && (v.Pos() < e.Pos() || v.Pos() >= e.End()) {
			n.Args = append(n.Args, b.variable(b.slotOf(v), e))
		}
	}
	for code := range ast.Preorder(e.Body) {
		for _, target := range census.Targets(code) {
			if v := b.rootOf(target); v != nil && v.Pos() < e.Pos() {
				b.Slots[b.slotOf(v)].IsVolatile = true
			}
		}
	}
	return n
}

// rootOf returns the local variable that a place is, or is a field of.
func (b *builder) rootOf(place ast.Expr) *types.Var {
	switch e := ast.Unparen(place).(type) {
	case *ast.SelectorExpr:
		return b.rootOf(e.X)
	case *ast.Ident:
		if v, ok := b.Info.Uses[e].(*types.Var); ok && v.Pkg() != nil && v.Parent() != v.Pkg().Scope() {
			return v
		}
	}
	return nil
}
