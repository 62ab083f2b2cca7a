package partial

import (
	"bytes"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"sort"
	"strings"

	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// A cutter removes the flawed parts of one file.
type cutter struct {
	*graph
	isTest bool
	gaps   []source.Gap
}

func (g *graph) cut(f *File) []source.Gap {
	c := &cutter{graph: g, isTest: isTest(g.Fset.Position(f.Syntax.Package).Filename)}
	f.Syntax.Decls = slices.DeleteFunc(f.Syntax.Decls, c.cutDeclaration)
	return c.gaps
}

func (c *cutter) cutDeclaration(decl ast.Decl) (isGone bool) {
	switch decl := decl.(type) {
	case *ast.FuncDecl:
		if c.leavesOut(decl, nameOf(decl)) {
			decl.Body = nil // what calls it sees a function like one in assembly
		}
		return c.heads[decl].isFlawed
	case *ast.GenDecl:
		earlier, had, from := len(c.gaps), len(decl.Specs), decl.Pos()
		decl.Specs = slices.DeleteFunc(decl.Specs, c.cutSpec)
		if isGone = had > 0 && len(decl.Specs) == 0; isGone {
			c.gaps[earlier].From = from
		}
	}
	return isGone
}

func (c *cutter) cutSpec(spec ast.Spec) (isGone bool) {
	switch spec := spec.(type) {
	case *ast.ValueSpec:
		if c.leavesOut(spec, spec.Names[0].Name) {
			spec.Values = nil
		}
	case *ast.TypeSpec:
		if members := membersOf(spec); !c.leavesOut(spec, spec.Name.Name) && members != nil {
			members.List = slices.DeleteFunc(members.List, func(member *ast.Field) bool {
				return c.leavesOut(member, spec.Name.Name+"."+memberName(member))
			})
		}
	default:
		return false
	}
	return c.heads[spec].isFlawed
}

// leavesOut notes a gap if a function, spec or field has a flawed part.
func (c *cutter) leavesOut(owner ast.Node, name string) bool {
	head, body := c.heads[owner], c.bodies[owner]
	isFlawed := head != nil && head.isFlawed || body != nil && body.isFlawed
	if isFlawed {
		c.gaps = append(c.gaps, source.Gap{Name: name, From: owner.Pos(), To: owner.End(), InTest: c.isTest, Mentions: c.mentions(owner)})
	}
	return isFlawed
}

// mentions leaves out the names that are known to be local.
func (c *cutter) mentions(code ast.Node) (names []string) {
	for n := range ast.Preorder(code) {
		switch n := n.(type) {
		case *ast.Ident:
			if v, isVariable := c.TypesInfo.ObjectOf(n).(*types.Var); !isVariable || v.IsField() || v.Kind() == types.PackageVar {
				names = append(names, n.Name)
			}
		case *ast.CompositeLit:
			for _, field := range c.filledInOrder(n) {
				names = append(names, field.Name())
			}
		}
	}
	return names
}

func nameOf(fn *ast.FuncDecl) string {
	if fn.Recv == nil || len(fn.Recv.List) == 0 {
		return fn.Name.Name
	}
	return typeName(fn.Recv.List[0].Type) + "." + fn.Name.Name
}

func memberName(member *ast.Field) string {
	if len(member.Names) > 0 {
		return member.Names[0].Name
	}
	embedded := typeName(member.Type)
	return embedded[strings.LastIndex(embedded, ".")+1:]
}

func typeName(e ast.Expr) string {
	name, _, _ := strings.Cut(strings.Trim(types.ExprString(e), "(*)"), "[")
	return name
}

// dropComments removes those in, above and beside the sorted gaps, or a directive would pass to the code that is left.
func (f *File) dropComments(fset *token.FileSet, gaps []source.Gap) {
	tokens := fset.File(f.Syntax.FileStart)
	between := func(from, to token.Pos) []byte { return f.Content[tokens.Offset(from):tokens.Offset(max(from, to))] }
	startsLine := func(pos token.Pos) bool {
		return len(bytes.TrimSpace(between(tokens.LineStart(tokens.PositionFor(pos, false).Line), pos))) == 0
	}
	dropped := token.NoPos // the start of the group that was dropped last
	var kept []*ast.CommentGroup
	for _, group := range slices.Backward(f.Syntax.Comments) {
		next := sort.Search(len(gaps), func(i int) bool { return gaps[i].From > group.Pos() })
		leadsTo := func(pos token.Pos) bool {
			return len(bytes.TrimSpace(between(group.End(), pos))) == 0 && startsLine(group.Pos())
		}
		isAbove := next < len(gaps) && (leadsTo(gaps[next].From) || dropped.IsValid() && leadsTo(dropped))
		isWithinOrBeside := next > 0 && !bytes.Contains(between(gaps[next-1].To, group.Pos()), []byte("\n"))
		if isAbove || isWithinOrBeside {
			dropped = group.Pos()
		} else {
			kept = append(kept, group)
		}
	}
	slices.Reverse(kept)
	f.Syntax.Comments = kept
}
