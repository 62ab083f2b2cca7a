package source

import (
	"cmp"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// A Table is an array, slice or string of integers that never changes.
type Table struct {
	// Entries holds the elements that are spelled out, by rising index.
	// The others, up to Length, are zero.
	Entries []Entry
	Length  uint64
	scope   scope
}

// An Entry is one element of a table, as a 64-bit pattern.
type Entry struct{ Index, Value uint64 }

// StringTable returns the table of the bytes of a constant string.
func StringTable(text string) *Table {
	t := &Table{Length: uint64(len(text)), Entries: make([]Entry, len(text))}
	for i := range len(text) {
		t.Entries[i] = Entry{uint64(i), uint64(text[i])}
	}
	return t
}

// Varies reports whether the table can differ between the builds that include f.
func (t *Table) Varies(f *File) bool { return t.scope.variesIn(f) }

// Table returns the contents of an unexported package-level array or slice of
// constants that is never written and never escapes, or nil.
func (p *Package) Table(v *types.Var) *Table {
	if v.Exported() || v.Pkg() != p.Types || !holdsIntegers(v.Type()) || !p.SeesAllUses(v) || p.IsNamedInAnyGap(v) {
		return nil
	}
	if p.tables == nil {
		p.tables = map[*types.Var]*Table{}
		p.findTables()
	}
	return p.tables[v]
}

func holdsIntegers(t types.Type) bool {
	var element types.Type
	switch t := t.Underlying().(type) {
	case *types.Array:
		element = t.Elem()
	case *types.Slice:
		element = t.Elem()
	default:
		return false
	}
	basic, ok := element.Underlying().(*types.Basic)
	return ok && basic.Info()&types.IsInteger != 0
}

func (p *Package) findTables() {
	literals := map[string]*ast.CompositeLit{}
	for _, unit := range p.Units {
		spec, ok := unit.Node.(*ast.ValueSpec)
		if !ok || len(spec.Names) != len(spec.Values) {
			continue
		}
		for i, name := range spec.Names {
			literal, ok := ast.Unparen(spec.Values[i]).(*ast.CompositeLit)
			if ok && !name.IsExported() && name.Name != "_" && holdsIntegers(p.Info.TypeOf(literal)) {
				literals[name.Name] = literal
			}
		}
	}
	for _, file := range p.Files {
		p.dropWritable(file, literals)
	}
	for name, literal := range literals {
		v, ok := p.Types.Scope().Lookup(name).(*types.Var)
		if table := p.readTable(literal); ok && table != nil {
			p.tables[v] = table
		}
	}
}

// dropWritable removes the variables that file does more than read.
func (p *Package) dropWritable(file *File, literals map[string]*ast.CompositeLit) {
	if len(literals) == 0 {
		return
	}
	for _, group := range file.Syntax.Comments {
		for _, comment := range group.List {
			if rest, ok := strings.CutPrefix(comment.Text, "//go:linkname "); ok {
				name, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
				delete(literals, name)
			}
		}
	}
	ast.PreorderStack(file.Syntax, nil, func(n ast.Node, stack []ast.Node) bool {
		if id, ok := n.(*ast.Ident); ok && literals[id.Name] != nil {
			if obj := p.Info.Uses[id]; obj != nil && obj.Parent() == p.Types.Scope() && !p.onlyReads(id, stack) {
				delete(literals, id.Name)
			}
		}
		return true
	})
}

// onlyReads reports whether this use of a table can neither change it nor hand it on.
func (p *Package) onlyReads(use ast.Expr, stack []ast.Node) bool {
	switch parent := stack[len(stack)-1].(type) {
	case *ast.ParenExpr:
		return p.onlyReads(parent, stack[:len(stack)-1])
	case *ast.RangeStmt:
		return parent.X == use
	case *ast.CallExpr:
		builtin, ok := p.Named(parent.Fun).(*types.Builtin)
		return ok && (builtin.Name() == "len" || builtin.Name() == "cap")
	case *ast.IndexExpr:
		return parent.X == use && p.isValueUse(parent, stack[:len(stack)-1])
	}
	return false
}

func (p *Package) isValueUse(element ast.Expr, stack []ast.Node) bool {
	switch parent := stack[len(stack)-1].(type) {
	case *ast.ParenExpr:
		return p.isValueUse(parent, stack[:len(stack)-1])
	case *ast.AssignStmt:
		return !slices.Contains(parent.Lhs, element)
	case *ast.RangeStmt:
		return parent.X == element
	case *ast.UnaryExpr:
		return parent.Op != token.AND
	case *ast.SelectorExpr:
		method, ok := p.Info.Uses[parent.Sel].(*types.Func)
		if !ok {
			return false
		}
		_, takesAddress := types.Unalias(method.Signature().Recv().Type()).(*types.Pointer)
		return !takesAddress
	case *ast.IncDecStmt:
		return false
	}
	return true
}

func (p *Package) readTable(literal *ast.CompositeLit) *Table {
	t := &Table{scope: p.FileAt(literal.Pos()).scope}
	if p.HasOtherBuilds() {
		t.scope = nowhere // a file of another build may write it
	}
	read := func(e ast.Expr) (uint64, bool) {
		value := p.Info.Types[e].Value
		if value == nil {
			return 0, false
		}
		t.scope = t.scope.intersect(p.exprScope(e))
		return Pattern(value)
	}
	var index uint64
	for _, element := range literal.Elts {
		if pair, ok := element.(*ast.KeyValueExpr); ok {
			index, _ = read(pair.Key)
			element = pair.Value
		}
		value, ok := read(element)
		if !ok {
			return nil
		}
		t.Entries = append(t.Entries, Entry{index, value})
		index++
		t.Length = max(t.Length, index)
	}
	if array, ok := p.Info.TypeOf(literal).Underlying().(*types.Array); ok {
		t.Length = uint64(array.Len())
		t.scope = t.scope.intersect(p.lengthScope(array))
	}
	slices.SortFunc(t.Entries, func(a, b Entry) int { return cmp.Compare(a.Index, b.Index) })
	return t
}

// Pattern returns an integer constant in 64-bit two's complement, if it fits.
func Pattern(value constant.Value) (uint64, bool) {
	value = constant.ToInt(value)
	if value.Kind() != constant.Int {
		return 0, false
	}
	if signed, ok := constant.Int64Val(value); ok {
		return uint64(signed), true
	}
	return constant.Uint64Val(value)
}
