// Package formula spells the values of one function as formulas over what it is given and what it reads.
//
// Memory is a value too: a store makes a new struct or array from the old one. So
// a callee's formulas become the caller's by substitution alone.
package formula

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// A Kind says how a formula is made from its parts X, Y and Z, and its Number.
type Kind uint8

// The kinds.
const (
	Const     Kind = iota // a number, or the zero value of any other type
	Operation             // X Op Y
	Lookup                // element Y of the table X

	// These are roots, told apart by their Number.
	Param
	Unknown // what is not modelled; it may depend on X
	Clobber // Unknown for memory that unseen code may have changed
	Read    // what the reader X gave, which had looked ahead at Y
	Derived // what a search or a parser made of the stretch X
	Global  // the address of a package's variable
	Object  // the address of something new
	Table   // an array of constants

	// These lead from a root to a part of it.
	Content  // what the address X held when the function was entered
	Field    // field Number of X
	Element  // element Y of X
	Unboxed  // what the interface X holds
	Base     // the address of the first element of the slice X
	Length   // of the slice X
	Capacity // of the slice X
	IsNil

	FieldAddress   // of field Number at X
	ElementAddress // of element Y at X
	Window         // the address of the array at X, less its first Y elements
	WithField      // X, with Z as field Number
	WithElement    // X, with Z as element Y
	Shifted        // the array X, less its first Y elements
	Filled         // the array X, with the stretch Z copied to its place Y
	Stretch        // Z elements of the array X, from Y on
	Slice          // of the array at X, with length Y and capacity Z
	Boxed          // an interface that holds X, and is not nil
	Closure        // a function whose free variables are the list X
	Both           // X and Y, as a list, or as all that something depends on
	Picked         // X, which branches on Y have picked from other constants
)

// Origins says what a formula is made from.
type Origins uint8

// The origins.
const (
	// FromText is a parameter that is bytes or text, and FromState any other, or a variable of a package.
	FromText Origins = 1 << iota
	FromState
	FromRead
	FromUnknown
	// Carries is set if any but FromUnknown is, if only in what an unknown value depends on.
	Carries
	// NeedsCaller is set if a parameter is among all that.
	NeedsCaller
)

// Has reports whether any of the given origins is present.
func (o Origins) Has(origins Origins) bool { return o&origins != 0 }

// A Site is a piece of code. One of another package has no Node, and keeps its position and its text.
type Site struct {
	Node     ast.Node
	Unit     *source.Unit
	Position token.Position
	Text     string
}

// An Expr is a formula. Equal formulas of one Builder are the same pointer.
type Expr struct {
	key
	Notes
	Origins Origins
	// Span holds all that a number can be.
	Span linear.Range
	// Wrap is the first operation that may wrap and that the value is a sum or a multiple of, or nil.
	Wrap *Expr

	// size counts the operations in a number, and weight all the parts of a formula as a tree.
	id, size, weight int32
	stamp            uint32
	form             *linear.Form
}

type key struct {
	Kind Kind
	Op   ir.Op
	// Type is untracked for all but numbers.
	Type ir.Type
	// Number holds a constant with its sign extended.
	Number  uint64
	X, Y, Z *Expr
}

// Notes do not tell formulas apart. The first that a formula gets stay.
type Notes struct {
	// Site is where it is computed or read, or nil. IsNamed is set if it is a number that the code reads as one.
	Site    *Site
	IsNamed bool
	// IsNumeral marks a Derived number that its stretch spells out, and IsLimited a Boxed reader that ends early.
	IsNumeral, IsLimited bool
	// IsMade marks an Unknown that a call which is not followed has returned.
	IsMade   bool
	Elements []uint64
	// The rest do not cross packages: the field or the variable, the type in an interface, the code of a closure.
	Variable *types.Var
	GoType   types.Type
	Function *ssa.Function
}

// A Builder makes the formulas of one function.
type Builder struct {
	WordSize int
	table
	stamp uint32
	// nameless numbers the unknown values that the builder makes up itself, downward.
	nameless uint64
}

// NewBuilder returns one for a build whose int has the given width.
func NewBuilder(wordSize int) *Builder { return &Builder{WordSize: wordSize} }

// The types that the language itself needs.
var (
	Int  = ir.TypeOf(types.Typ[types.Int])
	Bool = ir.TypeOf(types.Typ[types.Bool])
	Byte = ir.TypeOf(types.Typ[types.Byte])
)

func (b *Builder) make(k key) *Expr {
	e, isNew := b.intern(k)
	if !isNew {
		return e
	}
	e.size, e.weight = 1, 1
	for _, part := range [...]*Expr{k.X, k.Y, k.Z} {
		if part != nil {
			e.Origins, e.size = e.Origins|part.Origins, min(e.size+part.size, 1<<20)
			e.weight = min(e.weight+part.weight, 1<<20)
		}
	}
	switch k.Kind {
	case Unknown, Clobber:
		e.Origins, e.size = e.Origins&(Carries|NeedsCaller)|FromUnknown, 1
	case Read:
		e.Origins, e.size, e.weight = e.Origins&NeedsCaller|FromRead|Carries, 1, 2
	case Global:
		e.Origins = FromState | Carries
	case Picked:
		e.Origins = k.X.Origins | k.Y.Origins&(Carries|NeedsCaller)
	case Derived, Field, Element, Length:
		e.size = 1
	}
	if k.Type.Tracked() {
		b.measure(e)
	}
	return e
}

// Parameter returns the value of parameter number index.
func (b *Builder) Parameter(index int, t ir.Type, isText bool) *Expr {
	e := b.make(key{Kind: Param, Type: t, Number: uint64(index)})
	if e.Origins = FromState | Carries | NeedsCaller; isText {
		e.Origins = FromText | Carries | NeedsCaller
	}
	return e
}

// Root returns a root other than a parameter. x and y may be nil.
func (b *Builder) Root(kind Kind, t ir.Type, number uint64, x, y *Expr) *Expr {
	if (kind == Unknown || kind == Clobber) && x != nil && !x.Origins.Has(Carries) {
		x = nil
	}
	return b.make(key{Kind: kind, Type: t, Number: number, X: x, Y: y})
}

// Lost returns a value that is not modelled, and is the same whenever it is made from the same formulas.
func (b *Builder) Lost(t ir.Type, from ...*Expr) *Expr {
	b.nameless--
	return b.Root(Unknown, t, b.nameless, b.All(from...), nil)
}

// All returns what depends on each of some formulas, which may be nil, or nil if none of them carries anything.
func (b *Builder) All(parts ...*Expr) (all *Expr) {
	for _, part := range parts {
		switch {
		case part == nil || part == all || !part.Origins.Has(Carries):
		case all == nil:
			all = part
		default:
			all = b.make(key{Kind: Both, X: all, Y: part})
		}
	}
	if all != nil && all.weight > heaviest {
		return b.coarsen(all)
	}
	return all
}

// heaviest bounds the tree of what a value depends on.
const heaviest = 200

// coarsen returns what depends on the parts that a formula may tell something of, or if they are many, on their roots.
func (b *Builder) coarsen(e *Expr) (all *Expr) {
	var parts, roots []*Expr
	weight := int32(0)
	for _, part := range b.Reach(e) {
		root := part
		if root.Kind == Stretch {
			root = root.X
		}
		if root = root.Origin(); !root.IsPath() || root.Kind == Unknown || root.Kind == Clobber {
			continue
		}
		if parts, weight = append(parts, part), weight+part.weight; root.Kind != Derived && !contains(roots, root) {
			roots = append(roots, root)
		}
	}
	if weight > heaviest/3 {
		parts, weight = roots, 0
	}
	for _, part := range parts {
		if weight += part.weight; part.Kind == Read && weight > heaviest/3 {
			part = b.AnyRead()
		}
		if all == nil {
			all = part
		} else if all.Y != part {
			all = b.make(key{Kind: Both, X: all, Y: part})
		}
	}
	return all
}

// AnyRead stands for all that readers have given so far.
func (b *Builder) AnyRead() *Expr { return b.make(key{Kind: Read}) }

// List returns a list that Items takes apart.
func (b *Builder) List(items []*Expr) (list *Expr) {
	for _, item := range items {
		list = b.make(key{Kind: Both, X: list, Y: item})
	}
	return list
}

// Items returns those of a list, which is nil if it is empty.
func (e *Expr) Items() []*Expr {
	if e == nil {
		return nil
	}
	return append(e.X.Items(), e.Y)
}

// Pick notes that branches on by have picked a value that shows nothing of them. What is not modelled then depends on them.
func (b *Builder) Pick(value, by *Expr) *Expr {
	if by == nil || value.Plain().Origins.Has(Carries) {
		return value
	}
	if value.Type.Tracked() && value.Kind != Const {
		return b.Lost(value.Type, by)
	}
	if value.Kind == Picked {
		value, by = value.X, cmp.Or(b.All(value.Y, by), by)
	}
	return b.make(key{Kind: Picked, X: value, Y: by})
}

// Plain returns a value without the note of Pick.
func (e *Expr) Plain() *Expr {
	if e.Kind == Picked {
		return e.X
	}
	return e
}

// Box returns an interface value that is not nil. t may be nil.
func (b *Builder) Box(value *Expr, t types.Type, number uint64) *Expr {
	e := b.make(key{Kind: Boxed, X: value, Number: number})
	e.GoType = t
	return e
}

// Close returns a function value.
func (b *Builder) Close(fn *ssa.Function, free []*Expr, number uint64) *Expr {
	e := b.make(key{Kind: Closure, X: b.List(free), Number: number})
	e.Function = fn
	return e
}

// IsPath reports whether a formula is a root, or leads from one to a part.
func (e *Expr) IsPath() bool { return Param <= e.Kind && e.Kind <= IsNil }

// Origin returns the root of a path.
func (e *Expr) Origin() *Expr {
	for Content <= e.Kind && e.Kind <= IsNil {
		e = e.X
	}
	return e
}

// Walk visits each formula within some roots once, and goes on into its parts if visit says so. It cannot be nested.
func (b *Builder) Walk(visit func(*Expr) bool, roots ...*Expr) {
	b.stamp++
	for _, root := range roots {
		b.walk(visit, root)
	}
}

func (b *Builder) walk(visit func(*Expr) bool, e *Expr) {
	for ; e != nil && e.stamp != b.stamp; e = e.X {
		if e.stamp = b.stamp; !visit(e) {
			return
		}
		b.walk(visit, e.Y)
		b.walk(visit, e.Z)
	}
}

// Size counts the formulas within some roots, up to a limit.
func (b *Builder) Size(limit int, roots ...*Expr) (count int) {
	b.Walk(func(*Expr) bool {
		count++
		return count <= limit
	}, roots...)
	return count
}

// Leaves returns the paths that numbers are made from, with those in their indexes.
func (b *Builder) Leaves(numbers ...*Expr) (leaves []*Expr) {
	for len(numbers) > 0 {
		start := len(leaves)
		b.Walk(func(e *Expr) bool {
			if e.IsPath() && e.Kind != Table && !contains(leaves[:start], e) {
				leaves = append(leaves, e)
			}
			return !e.IsPath() && e.Origins != 0
		}, numbers...)
		numbers = nil
		for _, leaf := range leaves[start:] {
			for part := leaf; part.Kind >= Content && part.Kind <= IsNil; part = part.X {
				if part.Kind == Element && part.Y.Kind != Const {
					numbers = append(numbers, part.Y)
				}
			}
		}
	}
	return leaves
}

func contains(list []*Expr, e *Expr) bool {
	for _, other := range list {
		if other == e {
			return true
		}
	}
	return false
}

// Reach returns the paths and stretches that some formulas may tell something of, through unknown values too.
func (b *Builder) Reach(roots ...*Expr) (reached []*Expr) {
	for len(roots) > 0 {
		var behind []*Expr
		earlier := reached
		b.Walk(func(e *Expr) bool {
			if !e.IsPath() && e.Kind != Stretch || !e.Origins.Has(Carries) {
				return e.Origins.Has(Carries)
			}
			if contains(earlier, e) {
				return false
			}
			reached = append(reached, e)
			switch origin := e.Origin(); {
			case e.Kind == Stretch && !e.X.IsPath():
				behind = append(behind, e.X)
			case e.Kind == Stretch && e.X.Origins.Has(FromUnknown):
				behind = append(behind, e.X)
			case origin.Kind == Unknown || origin.Kind == Clobber || origin.Kind == Derived:
				behind = append(behind, origin.X)
			}
			return false
		}, roots...)
		roots = behind
	}
	return reached
}
