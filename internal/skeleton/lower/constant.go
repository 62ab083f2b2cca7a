package lower

import (
	"go/ast"
	"go/constant"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

var intType = ir.TypeOf(types.Typ[types.Int])

// operand returns the node of v, which the source spells as e.
func (l *lowerer) operand(v ssa.Value, e ast.Expr) ir.ID {
	if c, ok := v.(*ssa.Const); ok {
		return l.constant(c, e)
	}
	return l.value(v)
}

// constant returns the node of c. spelling is nil if it is not known.
func (l *lowerer) constant(c *ssa.Const, spelling ast.Expr) ir.ID {
	if id, ok := l.ids[c]; ok {
		return id
	}
	id := l.newConstant(c, spelling)
	l.ids[c] = id
	return id
}

func (l *lowerer) newConstant(c *ssa.Const, spelling ast.Expr) ir.ID {
	n := ir.Node{Op: ir.Const, Type: l.typeOf(c.Type()), TypeVaries: l.typeVaries(c.Type())}
	varies := false
	switch {
	case !n.Type.HasFacts():
		return l.add(ir.Node{})
	case !n.Type.Tracked():
		text, _ := constantText(c)
		return l.measure(n.Type, uint64(len(text)))
	case c.Value == nil:
	case n.Type.Kind == ir.Bool:
		n.Aux = ir.BoolBit(constant.BoolVal(c.Value))
		varies = l.syntax.varyingBools[n.Aux]
	default:
		var ok bool
		if n.Aux, ok = source.Pattern(c.Value); !ok {
			return l.add(ir.Node{Type: n.Type})
		}
		n.Negative = constant.Sign(c.Value) < 0
		varies = l.syntax.varyingNumbers[n.Aux]
	}
	if varies {
		n.Constancy = source.Varying
		if spelling != nil && n.Type.IsInteger() && l.Package.IsConstant(spelling) {
			n.Constancy = l.Package.ConstancyOf(spelling, l.file)
		}
	}
	n.TypeVaries = n.TypeVaries || n.Constancy == source.Varying && l.syntax.openTypes[n.Aux]
	return l.addConstant(n)
}

func constancy(varies bool) source.Constancy {
	if varies {
		return source.Varying
	}
	return source.Fixed
}

// constantText returns the value of a constant string.
func constantText(v ssa.Value) (string, bool) {
	c, ok := v.(*ssa.Const)
	if !ok || c.Value == nil || c.Value.Kind() != constant.String {
		return "", false
	}
	return constant.StringVal(c.Value), true
}
