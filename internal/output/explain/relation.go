package explain

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// relations words each with where it comes from, and leaves out those that speak of a value without a name.
func (e *File) relations(at point, list []flow.Relation) (found []reason) {
	for _, r := range list {
		if text, ok := e.inequality(at, r.Form); ok {
			pos, source := e.sourceOf(at, r.Cause)
			found = append(found, reason{pos, source + " " + text})
		}
	}
	return found
}

// inequality spells a relation in what the variables hold at a point: after off += 3, the old off is off - 3.
func (e *File) inequality(at point, f linear.Form) (text string, isNamed bool) {
	names := map[linear.Var]string{}
	for _, t := range f.Terms() {
		name, ahead := e.currentName(at, t.Var)
		if name == "" {
			name = e.nameOf(at, ir.ID(t.Var))
		}
		if name == "" {
			return "", false
		}
		if names[t.Var] = name; at.Nodes[t.Var].Type.Kind == ir.Length {
			names[t.Var] = "len(" + name + ")"
		}
		f = f.Shifted(ahead.Times(-int64(t.Factor)))
	}
	return f.Inequality(func(v linear.Var) string { return names[v] }), true
}

// currentName returns a variable or a field that holds an atom at a point, and how much more it holds.
func (e *File) currentName(at point, v linear.Var) (name string, ahead linear.Int) {
	const farthest = 400
	atom, seen := linear.Of(v), map[string]bool{}
	for i := at.step - 1; i >= max(0, at.step-farthest); i-- {
		step := &at.Steps[i]
		expr, _ := step.Syntax.(ast.Expr)
		if _, isVariable := e.pkg.Named(expr).(*types.Var); step.Kind != ir.Show || !isVariable || e.isBareField(expr) {
			continue
		}
		text := e.file.Quote(expr)
		if seen[text] || !at.Dominates(step.Block, at.Steps[at.step].Block) {
			continue
		}
		seen[text] = true
		isAlike := (at.Nodes[step.Node].Type.Kind == ir.Length) == (at.Nodes[v].Type.Kind == ir.Length)
		if f := at.Form(step.Node); isAlike && f.IsParallel(&atom) && (name == "" || f == atom && ahead.Sign() != 0) && !e.isStale(at, i) {
			name, ahead = text, f.Constant()
		}
	}
	return name, ahead
}

// isBareField reports whether go/ssa shows a field under its name alone, as it does besides the whole selector.
func (e *File) isBareField(n ast.Node) bool {
	name, _ := n.(*ast.Ident)
	field, ok := e.pkg.Info.Uses[name].(*types.Var)
	return ok && field.IsField()
}

func (e *File) sourceOf(at point, cause flow.Cause) (token.Pos, string) {
	switch cause.Kind {
	case flow.ByLoop:
		return e.placeAfter(at, at.Blocks[cause.Index].Start), "every round of the loop keeps"
	case flow.ByMerge:
		return e.placeAfter(at, at.Blocks[cause.Index].Start), "every way here has"
	case flow.ByBranch:
		return e.placeBefore(at, at.Blocks[at.Links[cause.Index].From].End), "the test gives"
	}
	switch step := &at.Steps[cause.Index]; step.Kind {
	case ir.Invoke:
		call := &at.Calls[step.Aux]
		return call.At, call.Callee.Name() + " makes sure that"
	case ir.Expect:
		pair := at.Pairs[step.Aux]
		return pair[0].Pos(), "every store to " + pair[0].Name() + " and " + pair[1].Name() + " keeps"
	}
	return e.placeBefore(at, cause.Index), "the bounds check gives"
}

// placeBefore and placeAfter return the nearest code around a step.
func (e *File) placeBefore(at point, index int32) token.Pos {
	for _, step := range slices.Backward(at.Steps[:index]) {
		if step.Syntax != nil {
			return step.Syntax.Pos()
		}
	}
	return e.placeAfter(at, index)
}

func (e *File) placeAfter(at point, index int32) token.Pos {
	for _, step := range at.Steps[min(index, at.step):] {
		if step.Syntax != nil {
			return step.Syntax.Pos()
		}
	}
	return token.NoPos
}

// nameOf returns how the code first spells a node that no variable holds at a point, or nothing.
func (e *File) nameOf(at point, id ir.ID) string {
	for i, step := range at.Steps {
		if step.Kind != ir.Show || step.Node != id || e.isBareField(step.Syntax) {
			continue
		}
		switch _, isVariable := e.pkg.Named(step.Syntax.(ast.Expr)).(*types.Var); {
		case int32(i) >= at.step:
		case isVariable:
			return "old " + e.file.Quote(step.Syntax)
		case e.isStale(at, int32(i)):
			return "old (" + e.file.Quote(step.Syntax) + ")"
		}
		return e.file.Quote(step.Syntax)
	}
	if i := slices.IndexFunc(at.Reads, func(read ir.Read) bool { return read.Node == id }); i >= 0 {
		if v := at.Reads[i].Variable; v.Kind() == types.ParamVar {
			return "initial " + v.Name()
		}
		return at.Reads[i].Variable.Name()
	}
	if n := &at.Nodes[id]; n.Op == ir.Cap {
		if name, _ := e.currentName(at, linear.Var(n.X)); name != "" {
			return "cap(" + name + ")"
		}
	}
	return ""
}
