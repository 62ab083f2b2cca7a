// Package provenance tells whether a value can be input: bytes or text that
// reach the package from outside, or a number decoded from them.
//
// It follows assignments, arguments and results by name and ignores their order,
// so it finds every way that it knows, and some that no run takes.
package provenance

import (
	"go/ast"
	"go/types"
	"maps"

	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// mostVisited bounds the variables that one question looks at. Past it, a value is no input.
const mostVisited = 512

// A Hop is one step on the way of input.
type Hop struct {
	// At is the code that reads the input, or hands it on to To.
	At ast.Node
	// To is nil for the read.
	To *types.Var
	// Unit holds At.
	Unit *source.Unit
}

// A Trail leads from where input is read to where it is asked about.
type Trail []Hop

// Imports tells which results of another package's function are input.
type Imports func(fn *types.Func) Results

// A Tracer answers for one package. It is not safe for concurrent use.
type Tracer struct {
	pkg     *source.Package
	census  *census.Census
	imports Imports
	// links holds, for each variable seen, where its values come from.
	links map[*types.Var]*links
	// clean marks the variables that are known to hold no input.
	clean map[*types.Var]bool
	// handlers says which of the functions that no call names are entries.
	handlers map[*types.Func]bool
	// The spares are what the last search left, for the next to reuse.
	spareQueue []visit
	spareSeen  map[*types.Var]bool
	// A tracer with a lens follows only some of what its base does.
	lens     lens
	base     *Tracer
	lenses   map[lens]*Tracer
	measures *measures
}

// links lists the hops into one variable.
type links struct {
	// read is set if input is read straight into it.
	read *Hop
	from []link
}

type link struct {
	hop  Hop
	from *types.Var
}

// New returns the tracer of a package.
func New(pkg *source.Package, c *census.Census, imports Imports) *Tracer {
	return &Tracer{
		pkg: pkg, census: c, imports: imports,
		links: map[*types.Var]*links{}, clean: map[*types.Var]bool{}, handlers: map[*types.Func]bool{},
	}
}

// Of returns a shortest trail to an expression of a unit, or nil if it is no input.
func (t *Tracer) Of(unit *source.Unit, e ast.Expr) Trail {
	var start links
	t.follow(&start, Hop{Unit: unit}, e, 0)
	return t.search(&start)
}

// OfVariable is Of for all that a variable, field, parameter or result is given.
func (t *Tracer) OfVariable(v *types.Var) Trail { return t.search(t.linksTo(v)) }

// A visit is a variable in the queue of a search.
type visit struct {
	*links
	// hop leads on to the visit with the index next.
	hop  Hop
	next int
}

// search goes backward, breadth first.
func (t *Tracer) search(start *links) Trail {
	queue, seen := append(t.spareQueue, visit{links: start, next: -1}), t.spareSeen
	if t.spareQueue, t.spareSeen = nil, nil; seen == nil {
		seen = map[*types.Var]bool{}
	}
	defer func() {
		clear(seen)
		t.spareQueue, t.spareSeen = queue[:0], seen
	}()
	for i := 0; i < len(queue); i++ {
		if read := queue[i].read; read != nil {
			trail := Trail{{At: read.At, Unit: read.Unit}}
			for ; queue[i].next >= 0; i = queue[i].next {
				if queue[i].hop.To != nil {
					trail = append(trail, queue[i].hop)
				}
			}
			return trail
		}
		for _, l := range queue[i].from {
			if len(seen) == mostVisited {
				return nil
			}
			if !seen[l.from] && !t.clean[l.from] {
				seen[l.from], queue = true, append(queue, visit{t.linksTo(l.from), l.hop, i})
			}
		}
	}
	maps.Copy(t.clean, seen)
	return nil
}

func (t *Tracer) linksTo(v *types.Var) *links {
	if known := t.links[v]; known != nil {
		return known
	}
	found := new(links)
	t.links[v] = found
	if t.IsEntrance(v) {
		found.read = &Hop{At: &ast.Ident{NamePos: v.Pos(), Name: v.Name()}}
		return found
	}
	for _, s := range t.census.Sources(v) {
		hop := Hop{At: s.At, To: v, Unit: s.Unit}
		if s.Lent {
			t.followLoan(found, hop, s.Value.(*ast.CallExpr), s.Result)
		} else if s.Value != nil {
			t.follow(found, hop, s.Value, s.Result)
		}
	}
	return found
}

// IsText reports whether t is a string, or a slice or an array of bytes, or a pointer to such an array.
func IsText(t types.Type) bool {
	isByte := func(t types.Type) bool { return types.Identical(t.Underlying(), types.Typ[types.Byte]) }
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return t.Info()&types.IsString != 0
	case *types.Slice:
		return isByte(t.Elem())
	case *types.Array:
		return isByte(t.Elem())
	case *types.Pointer:
		array, ok := t.Elem().Underlying().(*types.Array)
		return ok && isByte(array.Elem())
	}
	return false
}
