package trail

import (
	"go/ast"
	"go/constant"
	"go/types"
	"hash/fnv"
	"math"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/input/formula"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// longestTable is how many constants a formula may look among.
const longestTable = 512

func digest(text string) uint64 {
	h := fnv.New64()
	h.Write([]byte(text))
	return h.Sum64()
}

func isError(t types.Type) bool { return ir.MeasureOf(t).Kind == ir.Failure }

// holdsText reports whether t is bytes or text, or a slice of such.
func holdsText(t types.Type) bool {
	list, isList := t.Underlying().(*types.Slice)
	return ir.IsText(t) || isList && ir.IsText(list.Elem())
}

func (r *run) value(s *state, v ssa.Value) *expr {
	switch v := v.(type) {
	case *ssa.Const:
		return r.constant(v)
	case *ssa.Global:
		return r.global(v)
	case *ssa.Function:
		return r.Close(v, nil, digest(v.String()))
	}
	if slot, ok := r.slots[v]; ok && s.values[slot] != nil {
		return s.values[slot]
	}
	return r.Lost(ir.TypeOf(v.Type()))
}

// number takes an integer or a boolean.
func (r *run) number(s *state, v ssa.Value) *expr { return r.As(r.value(s, v), ir.TypeOf(v.Type())) }

func (r *run) constant(c *ssa.Const) *expr {
	t, isForeign := ir.TypeOf(c.Type()), r.wordSize != r.Source.WordSize
	switch {
	case c.Value == nil:
		return r.Constant(t, 0)
	case c.Value.Kind() == constant.String:
		return r.text(constant.StringVal(c.Value))
	case t.Kind == ir.Bool && (!isForeign || !r.code.HasVaryingCondition()):
		return r.Truth(constant.BoolVal(c.Value))
	case t.IsInteger():
		switch pattern, _ := source.Pattern(c.Value); {
		case !isForeign || !r.code.Varies(pattern):
			return r.Constant(t, pattern)
		case pattern == math.MaxInt64 || pattern == math.MaxUint64:
			return r.Constant(t, pattern>>(64-r.wordSize))
		}
	}
	return r.Lost(t)
}

func (r *run) text(text string) *expr {
	length, array := r.Word(int64(len(text))), r.Root(formula.Unknown, ir.Type{}, digest(text), nil, nil)
	if len(text) <= longestTable {
		if array = r.Constants(digest(text), r.elements[text]); array.Elements == nil {
			for i := range len(text) {
				array.Elements = append(array.Elements, uint64(text[i]))
			}
			r.elements[text] = array.Elements
		}
	}
	return r.Slice(array, length, length)
}

// textOf returns the bytes of a constant string, or of a slice that is made from one.
func (r *run) textOf(s *state, slice *expr) (text []uint64, ok bool) {
	if text, ok = r.literals[slice.Plain()]; ok {
		return text, true
	}
	content := r.Contents(s.memory, slice)
	for content.X.Kind == formula.Filled && content.X.Y.Is(0) && content.Y.Is(0) && content.X.Z.Z == content.Z {
		content = content.X.Z
	}
	if content.X.Kind != formula.Table || content.Y.Kind != formula.Const || content.Z.Kind != formula.Const {
		return nil, content.Z.Is(0)
	}
	if from, count := content.Y.Number, content.Z.Number; from+count <= uint64(len(content.X.Elements)) && from <= from+count {
		return content.X.Elements[from : from+count], true
	}
	return nil, false
}

func (r *run) global(g *ssa.Global) *expr {
	v, _ := g.Object().(*types.Var)
	if _, isArray := ir.Pointee(g.Type()).Underlying().(*types.Array); isArray && v != nil {
		if table := r.table(v); table != nil {
			return table
		}
	}
	address := r.Root(formula.Global, ir.Type{}, digest(g.String()), nil, nil)
	address.Variable = v
	return address
}

func (r *run) table(v *types.Var) *expr {
	table := r.Source.Table(v)
	if table == nil || table.Length > longestTable {
		return nil
	}
	key := v.Pkg().Path() + "\x00" + v.Name()
	if r.elements[key] == nil {
		r.elements[key] = make([]uint64, table.Length)
		for _, entry := range table.Entries {
			r.elements[key][entry.Index] = entry.Value
		}
	}
	return r.Constants(digest(key), r.elements[key])
}

// settled returns what a package's variable holds if it never changes and its declaration shows that, or nil.
func (r *run) settled(s *state, g *ssa.Global) *expr {
	v, ok := g.Object().(*types.Var)
	switch {
	case !ok:
		return nil
	case r.Census.IsNeverNil(v):
		return r.Box(r.Zero(), nil, digest(g.String()))
	case ir.MeasureOf(v.Type()).Kind != ir.Length && !ir.TypeOf(v.Type()).Tracked():
		return nil
	}
	if table := r.table(v); table != nil {
		return r.Slice(table, r.Word(int64(len(table.Elements))), r.Word(int64(len(table.Elements))))
	}
	initial := ast.Unparen(r.declaredValue(v))
	if operand, isConversion := r.Source.Conversion(initial); isConversion && ir.IsText(v.Type()) {
		initial = operand
	}
	if known := r.Source.Info.Types[initial].Value; known != nil && known.Kind() == constant.String {
		return r.text(constant.StringVal(known))
	} else if known != nil && r.wordSize == r.Source.WordSize {
		return r.constant(ssa.NewConst(known, v.Type()))
	}
	literal, ok := initial.(*ast.CompositeLit)
	if !ok {
		return nil
	}
	var text []uint64
	for _, element := range literal.Elts {
		if _, isKeyed := element.(*ast.KeyValueExpr); isKeyed {
			return nil
		} else if char, isConstant := r.Source.Number(element); isConstant {
			text = append(text, char)
		}
	}
	length := r.Word(int64(len(literal.Elts)))
	slice := r.Slice(r.Base(r.Load(s.memory, r.global(g), ir.Type{})), length, length)
	if len(text) == len(literal.Elts) && ir.IsText(v.Type()) {
		r.literals[slice] = text
	}
	return slice
}

// declaredValue returns the initialiser of a variable of this package that nothing else assigns, or nil.
func (p *Package) declaredValue(v *types.Var) ast.Expr {
	if v.Pkg() != p.Source.Types {
		return nil
	}
	var initial ast.Expr
	for _, s := range p.Census.Sources(v) {
		if s.At == p.Source.Name(v) && s.Result == 0 {
			initial = s.Value
		} else if !s.Lent {
			return nil
		}
	}
	if initial == nil || p.Census.Escapes(v) {
		return nil
	}
	return initial
}

// behind returns all that code which is given a value can learn from it: the value, and what it leads to.
func (r *run) behind(s *state, value *expr) *expr {
	all := r.All(value)
	r.eachAddress(s, value, func(address, slice *expr) {
		if slice != nil {
			all = r.All(all, r.Contents(s.memory, slice))
		} else {
			all = r.All(all, r.Load(s.memory, address, ir.Type{}))
		}
	})
	return all
}

// eachAddress visits the memory that a value leads to, the farthest first. slice is nil for what a pointer points to.
func (r *run) eachAddress(s *state, value *expr, visit func(address, slice *expr)) {
	const mostValues = 96
	reached, places := []*expr{value.Plain()}, []write(nil)
	reach := func(next *expr) {
		if next != nil && !next.Plain().Type.Tracked() && len(reached) < mostValues && !slices.Contains(reached, next.Plain()) {
			reached = append(reached, next.Plain())
		}
	}
	for i := 0; i < len(reached); i++ {
		switch value := reached[i]; value.Kind {
		case formula.Slice:
			places = append(places, write{value.X, value})
			reach(r.Load(s.memory, value.X, ir.Type{}))
		case formula.Object, formula.Global, formula.FieldAddress, formula.ElementAddress, formula.Window:
			places = append(places, write{value, nil})
			reach(r.Load(s.memory, value, ir.Type{}))
		case formula.Boxed, formula.Closure, formula.Both, formula.WithField, formula.WithElement, formula.Shifted:
			reach(value.Z)
			reach(value.Y)
			reach(value.X)
		default:
			// Of a value that was given, only what has been stored through it is not part of the value itself.
			for m := s.memory; m != nil && value.IsPath() && !value.Type.Tracked(); m = m.Older {
				if place := (write{m.Owner, nil}); isWithin(m.Owner, value) && !slices.Contains(places, place) {
					places = append(places, place)
				}
			}
		}
	}
	r.work -= len(reached) / 4
	for _, place := range slices.Backward(places) {
		visit(place.address, place.value)
	}
}

// isWithin reports whether a path leads through another, or is that.
func isWithin(path, whole *expr) bool {
	for ; path != whole; path = path.X {
		if path.Kind < formula.Content || path.Kind > formula.IsNil {
			return false
		}
	}
	return true
}

func (r *run) clobbered(depends ...*expr) *expr {
	return r.Root(formula.Clobber, ir.Type{}, r.Lost(ir.Type{}).Number, r.All(depends...), nil)
}
