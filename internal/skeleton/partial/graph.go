package partial

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"
)

// go/types reports no error that follows from another, so a lack of errors says little. Instead
// a flaw spreads from where it is to all the code that names, directly or not, what was declared there.

// A part is code that stands or falls as one: the header or the body of a function, the type or the value
// of a variable, a constant, a field, or the rest of a type.
type part struct {
	nodes    []ast.Node
	declares []types.Object
	isFlawed bool
	// followers need the part without naming it.
	followers []*part
}

type graph struct {
	*analysis.Pass
	all    Flaws
	errors []token.Pos
	// heads holds the part that declares each function, spec or field, and bodies the part that is run for it.
	heads, bodies map[ast.Node]*part
	users         map[types.Object][]*part
	// flawed lists the parts whose flaw has yet to spread.
	flawed []*part
}

func newGraph(pass *analysis.Pass, all Flaws) *graph {
	g := &graph{
		Pass: pass, all: all, errors: errorPlaces(pass),
		heads: map[ast.Node]*part{}, bodies: map[ast.Node]*part{}, users: map[types.Object][]*part{},
	}
	for _, file := range pass.Files {
		for _, decl := range file.Decls {
			g.addDeclaration(decl)
		}
	}
	for i := 0; i < len(g.flawed); i++ {
		for _, obj := range g.flawed[i].declares {
			all[pass.Pkg].objects[obj] = true
			g.condemn(g.users[obj]...)
		}
		g.condemn(g.flawed[i].followers...)
	}
	return g
}

func (g *graph) condemn(parts ...*part) {
	for _, p := range parts {
		if !p.isFlawed {
			p.isFlawed, g.flawed = true, append(g.flawed, p)
		}
	}
}

func (g *graph) addDeclaration(decl ast.Decl) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		if g.addHead(decl, decl.Name, decl.Type); decl.Recv != nil {
			g.extend(g.heads[decl], decl.Recv)
		}
		if decl.Body != nil {
			g.addBody(decl, decl.Body)
		}
	case *ast.GenDecl:
		var spelled *part // the last constant with a value of its own
		for _, spec := range decl.Specs {
			switch spec := spec.(type) {
			case *ast.TypeSpec:
				g.addType(spec)
			case *ast.ValueSpec:
				if g.addValue(spec, decl.Tok); len(spec.Values) > 0 {
					spelled = g.heads[spec]
				} else if decl.Tok == token.CONST && spelled != nil {
					spelled.followers = append(spelled.followers, g.heads[spec])
				}
			}
		}
	}
}

// addValue lets a variable whose type is spelled out outlive its initialiser.
func (g *graph) addValue(spec *ast.ValueSpec, kind token.Token) {
	if kind == token.CONST || spec.Type == nil || len(spec.Values) == 0 {
		g.addHead(spec, spec)
		return
	}
	g.addHead(spec, append(asNodes(spec.Names), spec.Type)...)
	g.addBody(spec, asNodes(spec.Values)...)
}

// addType lets a struct outlive a field, and an interface a method.
func (g *graph) addType(spec *ast.TypeSpec) {
	members := membersOf(spec)
	if members == nil {
		g.addHead(spec, spec)
		return
	}
	if g.addHead(spec, spec.Name); spec.TypeParams != nil {
		g.extend(g.heads[spec], spec.TypeParams)
	}
	_, isInterface := spec.Type.(*ast.InterfaceType)
	for _, member := range members.List {
		if isInterface && len(member.Names) == 0 {
			g.extend(g.heads[spec], member) // it decides which types the interface admits
		} else {
			g.addHead(member, member)
			g.heads[spec].followers = append(g.heads[spec].followers, g.heads[member])
		}
	}
}

func membersOf(spec *ast.TypeSpec) *ast.FieldList {
	switch t := spec.Type.(type) {
	case *ast.StructType:
		return t.Fields
	case *ast.InterfaceType:
		return t.Methods
	}
	return nil
}

func asNodes[Node ast.Node](list []Node) (nodes []ast.Node) {
	for _, n := range list {
		nodes = append(nodes, n)
	}
	return nodes
}

func (g *graph) addHead(owner ast.Node, nodes ...ast.Node) {
	g.heads[owner] = new(part)
	g.extend(g.heads[owner], nodes...)
}

func (g *graph) addBody(owner ast.Node, nodes ...ast.Node) {
	body := new(part)
	g.extend(body, nodes...)
	body.declares = nil // nothing outside it can name its locals
	g.bodies[owner], g.heads[owner].followers = body, append(g.heads[owner].followers, body)
}

func (g *graph) extend(p *part, nodes ...ast.Node) {
	p.nodes = append(p.nodes, nodes...)
	for _, root := range nodes {
		if next, _ := slices.BinarySearch(g.errors, root.Pos()); next < len(g.errors) && g.errors[next] < root.End() {
			g.condemn(p)
		}
		for n := range ast.Preorder(root) {
			if name, ok := n.(*ast.Ident); ok {
				g.readName(p, name)
			}
			for _, field := range g.impliedFields(n) {
				g.need(p, field)
			}
			if g.mayBeHidden(n) {
				g.condemn(p)
			}
		}
	}
}

func (g *graph) readName(p *part, name *ast.Ident) {
	declared, isDeclared := g.TypesInfo.Defs[name]
	used := g.TypesInfo.Uses[name]
	if declared != nil {
		p.declares = append(p.declares, declared)
	}
	if used != nil {
		g.need(p, used)
	}
	isUnresolved := !isDeclared && used == nil && name.Name != "_"
	if isUnresolved || isInvalid(declared) || isInvalid(used) {
		g.condemn(p)
	}
}

func isInvalid(obj types.Object) bool {
	switch obj := obj.(type) {
	case *types.PkgName:
		return obj.Imported().Scope().Len() == 0 // what stands in for a missing package
	case *types.Const:
		return obj.Val().Kind() == constant.Unknown
	case *types.Var, *types.TypeName:
		return obj.Type() == nil || obj.Type().Underlying() == types.Typ[types.Invalid]
	}
	return false
}

func (g *graph) need(p *part, obj types.Object) {
	switch instance := obj.(type) {
	case *types.Var:
		obj = instance.Origin()
	case *types.Func:
		obj = instance.Origin()
	}
	if theirs := g.all[obj.Pkg()]; obj.Pkg() == g.Pkg {
		g.users[obj] = append(g.users[obj], p)
	} else if theirs != nil && theirs.objects[obj] {
		g.condemn(p)
	}
}
