package sketch

import (
	"go/ast"
	"go/types"

	"github.com/bitlint/bitlint/internal/skeleton/source"
)

type builder struct {
	*Func
	*source.Package
	file     *source.File
	noReturn func(*types.Func) bool
	// variables lists what each slot stands for, or nil for one that the code does not name.
	variables []*types.Var
	slots     map[*types.Var]int
	// around lists the statements that a break can leave, outermost first.
	around []breakable
}

type breakable struct {
	label  string
	isLoop bool
}

var absent = &Node{}

// Build sketches a unit. An initialiser is a function that assigns to its variables.
func Build(pkg *source.Package, unit *source.Unit, noReturn func(*types.Func) bool) *Func {
	if unit.Func == nil {
		b := newBuilder(pkg, unit.File, noReturn, types.NewSignatureType(nil, nil, nil, nil, nil, false))
		b.Body = b.declaration(unit.Node.(*ast.ValueSpec))
		return b.Func
	}
	b := newBuilder(pkg, unit.File, noReturn, unit.Func.Signature())
	b.Body = b.block(unit.Node.(*ast.FuncDecl).Body.List)
	return b.Func
}

func newBuilder(pkg *source.Package, file *source.File, noReturn func(*types.Func) bool, signature *types.Signature) *builder {
	b := &builder{Func: &Func{}, Package: pkg, file: file, noReturn: noReturn, slots: map[*types.Var]int{}}
	if signature.Recv() != nil {
		b.slotOf(signature.Recv())
	}
	for v := range signature.Params().Variables() {
		b.slotOf(v)
	}
	b.Parameters, b.Results = len(b.Slots), signature.Results().Len()
	for v := range signature.Results().Variables() {
		b.slotOf(v)
	}
	return b
}

func (b *builder) slotOf(v *types.Var) int {
	slot, ok := b.slots[v]
	if !ok {
		slot, b.slots[v] = len(b.Slots), len(b.Slots)
		b.Slots, b.variables = append(b.Slots, Slot{Name: v.Name(), Type: TypeOf(v.Type())}), append(b.variables, v)
	}
	return slot
}

func (b *builder) variable(slot int, syntax ast.Node) *Node {
	return b.node(Variable, b.Slots[slot].Type, syntax).numbered(slot)
}

// hold returns a variable that the code does not name, and the statement that gives it a value.
func (b *builder) hold(value *Node) (variable, assignment *Node) {
	b.Slots, b.variables = append(b.Slots, Slot{Type: value.Type}), append(b.variables, nil)
	variable = b.variable(len(b.Slots)-1, value.syntax)
	return variable, b.assign(nil, variable, value)
}

func (b *builder) assign(syntax ast.Node, place, value *Node) *Node {
	return b.node(Assign, Type{}, syntax, place, value).numbered(1)
}

func (b *builder) node(op Op, t Type, syntax ast.Node, args ...*Node) *Node {
	b.Size++
	return &Node{Op: op, Type: t, Args: args, syntax: syntax}
}

func (b *builder) typed(op Op, e ast.Expr, args ...*Node) *Node {
	return b.node(op, b.typeOf(e), e, args...)
}

// typeOf gives the type of the first of several results.
func (b *builder) typeOf(e ast.Expr) Type {
	t := b.Info.TypeOf(e)
	if tuple, ok := t.(*types.Tuple); ok {
		if tuple.Len() == 0 {
			return Type{}
		}
		t = tuple.At(0).Type()
	}
	return TypeOf(t)
}
