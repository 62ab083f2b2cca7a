package census

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// escapes holds what can be reached in a way that the flows do not show.
type escapes struct {
	pkg     *source.Package
	objects map[types.Object]bool
	// methods holds the names of the methods that an interface asks for.
	methods map[string]bool
	// allFields is set if generic code converts or casts structs that it cannot name, or reflection does.
	allFields bool
	// opened lists the structs that have a field whose address is taken, which matters if movesPointers is set.
	opened        []types.Type
	movesPointers bool
	// structs groups struct types by the names of their fields, and unnamed
	// marks those that are written in place.
	structs map[string][]*types.Struct
	unnamed map[*types.Struct]bool
}

func (e *escapes) hasVariable(v *types.Var) bool { return e.objects[v] || e.allFields && v.IsField() }

func (e *escapes) hasFunction(fn *types.Func) bool {
	return e.objects[fn] || fn.Signature().Recv() != nil && e.methods[fn.Name()]
}

func (c *Census) findEscapes() *escapes {
	e := &escapes{
		pkg: c.pkg, objects: map[types.Object]bool{}, methods: map[string]bool{},
		structs: map[string][]*types.Struct{}, unnamed: map[*types.Struct]bool{},
	}
	for _, file := range c.pkg.Files {
		if !file.Test {
			e.readComments(file.Syntax)
			ast.PreorderStack(file.Syntax, nil, e.read)
		}
	}
	if e.movesPointers {
		seen := map[types.Type]bool{}
		for _, t := range e.opened {
			eachField(t, seen, func(field *types.Var) { e.objects[field] = true })
		}
	}
	// A value is assigned between a struct type without a name and its twins with no conversion.
	for _, twins := range e.structs {
		if len(twins) > 1 && slices.ContainsFunc(twins, func(t *types.Struct) bool { return e.unnamed[t] }) {
			for _, twin := range twins {
				e.expose(twin)
			}
		}
	}
	return e
}

func (e *escapes) readComments(file *ast.File) {
	for _, group := range file.Comments {
		for _, comment := range group.List {
			if !strings.HasPrefix(comment.Text, "//go:") && !strings.HasPrefix(comment.Text, "//export ") {
				continue
			}
			words := strings.Fields(comment.Text)
			if len(words) > 1 && slices.Contains([]string{"//go:linkname", "//export"}, words[0]) {
				e.objects[e.pkg.Types.Scope().Lookup(words[1])] = true
			} else if words[0] == "//go:embed" {
				e.objects[e.pkg.Info.Defs[nameAfter(file, comment.End())]] = true
			}
		}
	}
}

// nameAfter returns the first variable or constant that a file declares after pos, or nil.
func nameAfter(file *ast.File, pos token.Pos) *ast.Ident {
	for _, decl := range file.Decls {
		if group, ok := decl.(*ast.GenDecl); ok && group.End() > pos {
			for _, spec := range group.Specs {
				if values, ok := spec.(*ast.ValueSpec); ok && values.Pos() > pos {
					return values.Names[0]
				}
			}
		}
	}
	return nil
}

func (e *escapes) read(n ast.Node, stack []ast.Node) bool {
	switch n := n.(type) {
	case *ast.FuncDecl:
		exports := func(c *ast.Comment) bool { return strings.HasPrefix(c.Text, "//go:wasmexport") }
		if n.Doc != nil && slices.ContainsFunc(n.Doc.List, exports) {
			e.objects[e.pkg.Info.Defs[n.Name]] = true
		}
	case *ast.Ident:
		e.readUse(e.pkg.Info.Uses[n])
		if fn, ok := e.pkg.Info.Uses[n].(*types.Func); ok && !fn.Exported() && !e.isCalled(n, stack) {
			e.objects[fn.Origin()] = true
		}
	case *ast.InterfaceType:
		for _, method := range n.Methods.List {
			for _, name := range method.Names {
				e.methods[name.Name] = true
			}
		}
	case *ast.CompositeLit:
		if t := e.pkg.Info.TypeOf(n); isGeneric(t) && structOf(t) != nil {
			e.expose(structOf(t))
		}
	case *ast.StructType:
		e.readStruct(n, stack[len(stack)-1])
	case *ast.UnaryExpr:
		if n.Op == token.AND {
			e.takeAddress(n.X)
		}
	case *ast.SelectorExpr:
		if method, ok := e.pkg.Info.Uses[n.Sel].(*types.Func); ok && takesAddress(method, e.pkg.Info.TypeOf(n.X)) {
			e.takeAddress(n.X)
		}
	case *ast.CallExpr:
		e.readConversion(n)
	}
	return true
}

// isCalled reports whether the name of a function stands for nothing but a direct call.
func (e *escapes) isCalled(name *ast.Ident, stack []ast.Node) bool {
	var use ast.Node = name
	for _, outer := range slices.Backward(stack) {
		switch outer := outer.(type) {
		case *ast.ParenExpr, *ast.IndexExpr, *ast.IndexListExpr:
		case *ast.SelectorExpr:
			if e.pkg.Info.Types[outer.X].IsType() {
				return false // a method expression
			}
		case *ast.CallExpr:
			return outer.Fun == use
		default:
			return false
		}
		use = outer
	}
	return false
}

func takesAddress(method *types.Func, operand types.Type) bool {
	receiver := method.Signature().Recv()
	if receiver == nil || operand == nil {
		return false
	}
	_, wantsPointer := types.Unalias(receiver.Type()).(*types.Pointer)
	_, isPointer := operand.Underlying().(*types.Pointer)
	return wantsPointer && !isPointer
}

func (e *escapes) takeAddress(of ast.Expr) {
	if v := named(e.pkg, of); v != nil {
		e.objects[v] = true
	}
	// From the address of a field, unsafe code reaches the others.
	if selector, ok := ast.Unparen(of).(*ast.SelectorExpr); ok && e.pkg.Info.Selections[selector] != nil {
		e.opened = append(e.opened, e.pkg.Info.TypeOf(selector.X))
	}
}

// readUse notes the functions that reach memory which their operands do not name.
func (e *escapes) readUse(used types.Object) {
	switch {
	case used == nil || used.Pkg() == nil:
	case used.Pkg().Path() == "reflect":
		_, isFunction := used.(*types.Func)
		givesAddress := isFunction && used.Name() == "Pointer" && e.pkg.UsesUnsafe
		opensFields := slices.Contains([]string{"UnsafePointer", "UnsafeAddr", "NewAt", "Convert"}, used.Name())
		e.allFields = e.allFields || givesAddress || opensFields
	case used.Pkg() == types.Unsafe:
		e.movesPointers = e.movesPointers || slices.Contains([]string{"Pointer", "Add", "Slice"}, used.Name())
	}
}

func (e *escapes) readStruct(syntax *ast.StructType, parent ast.Node) {
	fields, ok := e.pkg.Info.TypeOf(syntax).(*types.Struct)
	if !ok {
		return
	}
	var names []string
	for field := range fields.Fields() {
		names = append(names, field.Name())
	}
	key := strings.Join(names, " ")
	spec, isDeclared := parent.(*ast.TypeSpec)
	e.structs[key], e.unnamed[fields] = append(e.structs[key], fields), !isDeclared || spec.Assign.IsValid()
}

func (e *escapes) readConversion(call *ast.CallExpr) {
	operand, ok := e.pkg.Conversion(call)
	if !ok {
		return
	}
	to, from := e.pkg.Info.TypeOf(call), e.pkg.Info.TypeOf(operand)
	isCast := isUnsafePointer(to) || isUnsafePointer(from)
	toFields, fromFields := structOf(to), structOf(from)
	switch {
	case isCast:
		e.allFields = e.allFields || isGeneric(to) || isGeneric(from)
		// From the address of a field, arithmetic reaches the others.
		for n := range ast.Preorder(operand) {
			if selector, ok := n.(*ast.SelectorExpr); ok && e.pkg.Info.Selections[selector] != nil {
				e.expose(e.pkg.Info.TypeOf(selector.X))
			}
		}
	case toFields == nil || fromFields == nil:
		return
	case isGeneric(to) || isGeneric(from):
		// Its other choices may be other structs.
		e.allFields = e.allFields || !types.Identical(to, from)
	case toFields == fromFields:
		return
	}
	e.expose(to)
	e.expose(from)
}

func (e *escapes) expose(t types.Type) {
	eachField(t, map[types.Type]bool{}, func(field *types.Var) { e.objects[field] = true })
}

func isUnsafePointer(t types.Type) bool { return t.Underlying() == types.Typ[types.UnsafePointer] }

func isGeneric(t types.Type) bool {
	if container, ok := types.Unalias(t).(interface{ Elem() types.Type }); ok {
		return isGeneric(container.Elem())
	}
	_, ok := types.Unalias(t).(*types.TypeParam)
	return ok
}
