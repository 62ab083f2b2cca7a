package census

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// A Call is a call in some unit.
type Call struct {
	Unit *source.Unit
	Expr *ast.CallExpr
}

// A Source is one thing that is assigned to a variable, or to a part of it.
type Source struct {
	Unit *source.Unit
	// At is the target of the assignment, or the argument.
	At ast.Node
	// Value is nil for ++, -- and omitted variadic arguments. For x += y it is an x + y that has no recorded type.
	// If it has several results, Result is the one that is meant.
	Value  ast.Expr
	Result int
	// Lent is set if Value is a call that gets the variable, as argument number
	// Result, in a way that lets it fill the variable.
	Lent bool
}

type flows struct {
	pkg     *source.Package
	sources map[*types.Var][]Source
	callers map[*types.Func][]Call
	owners  map[*types.Var]*types.Func
	// indirect lists the calls of a function value, or of a method that the package's own interface has.
	indirect []Call
	// unit is being read.
	unit *source.Unit
}

func (c *Census) findFlows() *flows {
	f := &flows{
		pkg: c.pkg, sources: map[*types.Var][]Source{},
		callers: map[*types.Func][]Call{}, owners: map[*types.Var]*types.Func{},
	}
	for _, f.unit = range c.pkg.Units {
		if f.unit.File.Test {
			continue
		}
		var results *types.Tuple
		if fn := f.unit.Func; fn != nil {
			results = fn.Signature().Results()
			for _, param := range Parameters(fn) {
				f.owners[param] = fn
			}
		}
		f.read(f.unit.Node, results)
	}
	return f
}

// Parameters returns those of a function, after its receiver.
func Parameters(fn *types.Func) (params []*types.Var) {
	if receiver := fn.Signature().Recv(); receiver != nil {
		params = append(params, receiver)
	}
	return slices.AppendSeq(params, fn.Signature().Params().Variables())
}

// read takes the results of the function that a return in root leaves, or nil.
func (f *flows) read(root ast.Node, results *types.Tuple) {
	ast.Inspect(root, func(n ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			f.read(n.Body, nil)
			return false
		case *ast.AssignStmt:
			values := n.Rhs
			if n.Tok != token.ASSIGN && n.Tok != token.DEFINE {
				op := n.Tok - token.ADD_ASSIGN + token.ADD
				values = []ast.Expr{&ast.BinaryExpr{X: n.Lhs[0], Op: op, OpPos: n.TokPos, Y: n.Rhs[0]}}
			}
			for i, target := range n.Lhs {
				f.assign(Variable(f.pkg, target), target, values, i)
			}
		case *ast.ValueSpec:
			for i, name := range n.Names {
				f.assign(Variable(f.pkg, name), name, n.Values, i)
			}
		case *ast.ReturnStmt:
			for i := range results.Len() {
				f.assign(results.At(i), n, n.Results, i)
			}
		case *ast.IncDecStmt:
			f.add(Variable(f.pkg, n.X), Source{At: n.X})
		case *ast.RangeStmt:
			f.add(Variable(f.pkg, n.Key), Source{At: n.Key})
			f.add(Variable(f.pkg, n.Value), Source{At: n.Value, Value: n.X})
		case *ast.CompositeLit:
			f.readLiteral(n)
		case *ast.CallExpr:
			f.readCall(n)
		}
		return true
	})
}

func (f *flows) add(to *types.Var, s Source) {
	if s.Unit = f.unit; to != nil {
		f.sources[to] = append(f.sources[to], s)
	}
}

// assign records value number i of a list, which may be one call with several results.
func (f *flows) assign(to *types.Var, at ast.Node, values []ast.Expr, i int) {
	if len(values) == 1 {
		f.add(to, Source{At: at, Value: values[0], Result: i})
	} else if i < len(values) {
		f.add(to, Source{At: at, Value: values[i]})
	}
}

func (f *flows) readLiteral(literal *ast.CompositeLit) {
	fields := structOf(f.pkg.Info.TypeOf(literal))
	if fields == nil {
		return
	}
	for i, element := range literal.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			f.add(named(f.pkg, pair.Key), Source{At: pair, Value: pair.Value})
		} else {
			f.add(fields.Field(i).Origin(), Source{At: element, Value: element})
		}
	}
}

// structOf returns the struct that a literal of type t makes, or nil. Inside
// another literal t may be a pointer, and in generic code a type parameter.
func structOf(t types.Type) *types.Struct {
	switch t := t.Underlying().(type) {
	case *types.Struct:
		return t
	case *types.Pointer:
		return structOf(t.Elem())
	case *types.Union:
		return structOf(t.Term(0).Type())
	case *types.Interface:
		for embedded := range t.EmbeddedTypes() {
			if fields := structOf(embedded); fields != nil {
				return fields
			}
		}
	}
	return nil
}

func (f *flows) readCall(call *ast.CallExpr) {
	if f.pkg.Info.Types[call.Fun].IsType() {
		return
	}
	for i, arg := range call.Args {
		if v := Variable(f.pkg, arg); v != nil && canBeFilled(f.pkg.Info.TypeOf(arg)) {
			f.lend(v, Source{At: arg, Value: call, Result: i, Lent: true})
		}
	}
	fn := Callee(f.pkg, call)
	if fn == nil && !f.pkg.Info.Types[call.Fun].IsBuiltin() || fn != nil && !fn.Exported() && f.pkg.Unit(fn) == nil {
		f.indirect = append(f.indirect, Call{f.unit, call})
	}
	if fn == nil || f.pkg.Unit(fn) == nil {
		return
	}
	f.callers[fn] = append(f.callers[fn], Call{f.unit, call})
	params := Parameters(fn)
	if selector, ok := ast.Unparen(call.Fun).(*ast.SelectorExpr); ok && fn.Signature().Recv() != nil {
		if !f.pkg.Info.Types[selector.X].IsType() {
			f.add(params[0], Source{At: selector.X, Value: selector.X})
			params = params[1:]
		}
	}
	for i, param := range params {
		f.assign(param, call, call.Args, i)
	}
	// A call that leaves the variadic arguments out passes nil. One argument may be several, and is noted above.
	if len(call.Args) < len(params) && len(call.Args) != 1 {
		f.add(params[len(params)-1], Source{At: call})
	}
}

// lend notes a loan of a variable. A struct that goes to encoding/binary lends its fields too.
func (f *flows) lend(v *types.Var, s Source) {
	f.add(v, s)
	if fn := Callee(f.pkg, s.Value.(*ast.CallExpr)); fn != nil && fn.Pkg() != nil && fn.Pkg().Path() == "encoding/binary" {
		eachField(v.Type(), map[types.Type]bool{}, func(field *types.Var) { f.add(field, s) })
	}
}

func canBeFilled(t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Pointer, *types.Slice:
		return true
	}
	return false
}

// eachField visits the fields of all the structs that can be reached from a value of type t.
func eachField(t types.Type, seen map[types.Type]bool, visit func(*types.Var)) {
	if seen[t] {
		return
	}
	seen[t] = true
	switch t := t.Underlying().(type) {
	case *types.Struct:
		for field := range t.Fields() {
			visit(field.Origin())
			eachField(field.Type(), seen, visit)
		}
	case interface{ Elem() types.Type }:
		eachField(t.Elem(), seen, visit)
	}
}
