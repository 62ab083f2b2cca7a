package sketch

import (
	"go/ast"
	"go/types"

	"golang.org/x/tools/go/types/typeutil"
)

func (b *builder) call(e *ast.CallExpr) *Node {
	if operand, ok := b.Conversion(e); ok {
		return b.typed(Convert, e, b.expression(operand))
	}
	switch callee := typeutil.Callee(b.Info, e).(type) {
	case *types.Builtin:
		return b.builtin(e, callee.Name())
	case *types.Func:
		n := b.typed(Call, e, append(b.receiver(e, callee), b.expressions(e.Args)...)...)
		n.callee, n.Name = callee.Origin(), callee.Name()
		if callee.Pkg() != nil {
			n.Name = QualifiedName(callee)
		}
		if b.noReturn(n.callee) {
			return b.node(Stop, n.Type, e, n)
		}
		if callee.Signature().Variadic() && !e.Ellipsis.IsValid() {
			n.callee = nil
		}
		return n
	}
	return b.typed(Unknown, e, append([]*Node{b.expression(e.Fun)}, b.expressions(e.Args)...)...)
}

// QualifiedName spells a function as "io.ReadFull", and a method as "bytes.Buffer.Write".
func QualifiedName(fn *types.Func) string {
	if receiver := fn.Signature().Recv(); receiver != nil {
		return NameOf(receiver.Type()) + "." + fn.Name()
	}
	return fn.Pkg().Path() + "." + fn.Name()
}

// receiver returns the first argument of a method, by address or by value as the method takes it.
func (b *builder) receiver(e *ast.CallExpr, callee *types.Func) []*Node {
	selector, _ := ast.Unparen(e.Fun).(*ast.SelectorExpr)
	selection := b.Info.Selections[selector]
	if selection == nil || selection.Kind() != types.MethodVal || callee.Signature().Recv() == nil {
		return nil
	}
	path := selection.Index()
	n, t := b.fields(selector, path[:len(path)-1])
	n.syntax = selector.X
	wanted := callee.Signature().Recv().Type()
	switch isPointer, wantsPointer := pointee(t) != t, pointee(wanted) != wanted; {
	case wantsPointer && !isPointer:
		n = b.node(Address, Type{Kind: Pointer}, selector.X, n)
	case isPointer && !wantsPointer:
		n = b.node(Deref, TypeOf(wanted), selector.X, n)
	}
	return []*Node{n}
}

func (b *builder) builtin(e *ast.CallExpr, name string) *Node {
	switch count := len(e.Args); {
	case name == "len" && count == 1:
		return b.typed(Length, e, b.sequence(e.Args[0]))
	case name == "make" && count > 1:
		return b.typed(Make, e, b.expression(e.Args[1]))
	case name == "new" && count == 1 && b.Info.Types[e.Args[0]].IsType():
		return b.typed(New, e, b.typed(Literal, e.Args[0]))
	case name == "append" && count == 2 && e.Ellipsis.IsValid():
		return b.typed(Extend, e, b.expressions(e.Args)...)
	case name == "append" && count > 1:
		return b.typed(Append, e, b.expressions(e.Args)...)
	case name == "copy" && count == 2:
		return b.typed(Copy, e, b.expressions(e.Args)...)
	case name == "clear" && count == 1:
		n := b.typed(Call, e, b.expression(e.Args[0]))
		n.Name = name
		return n
	case name == "panic":
		return b.typed(Stop, e, b.expressions(e.Args)...)
	case name == "make" || name == "new":
		return b.typed(Unseen, e)
	case name == "min" || name == "max" || name == "cap":
		return b.typed(Unseen, e, b.expressions(e.Args)...)
	}
	return b.typed(Unknown, e, b.expressions(e.Args)...)
}
