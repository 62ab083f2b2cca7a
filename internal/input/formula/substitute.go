package formula

import "github.com/bitlint/bitlint/internal/skeleton/ir"

// A Substitution turns the formulas of a callee into those of its caller.
type Substitution struct {
	*Builder
	Args []*Expr
	// Memory is the caller's at the call.
	Memory *Memory
	// Rename gives each of the callee's own roots a number among the caller's.
	Rename func(root *Expr) uint64
	// Behind returns all that a value of the caller leads to, or nil.
	Behind func(value *Expr) *Expr

	done, depended map[*Expr]*Expr
}

// Of takes a formula, which may be nil.
func (s *Substitution) Of(e *Expr) *Expr {
	if e == nil {
		return nil
	}
	result := s.done[e]
	if result != nil {
		return result
	}
	result = s.rebuild(e)
	if result.Site == nil && result.Kind == e.Kind && e.Kind != Const {
		result.Site, result.IsNamed = e.Site, e.IsNamed
	}
	if s.done == nil {
		s.done = map[*Expr]*Expr{}
	}
	s.done[e] = result
	return result
}

// Dependency takes what something depends on. The callee cannot know what its pointers lead to, so that is added here.
// It returns nil if nothing is left.
func (s *Substitution) Dependency(e *Expr) *Expr {
	result, ok := s.depended[e]
	switch {
	case ok || e == nil:
		return result
	case e.Kind == Both:
		result = s.All(s.Dependency(e.X), s.Dependency(e.Y))
	case e.IsPath() && !e.Type.Tracked() && e.Kind != Base && e.Origin().Kind == Param:
		result = s.Behind(s.Of(e))
	default:
		result = s.All(s.Of(e))
	}
	if s.depended == nil {
		s.depended = map[*Expr]*Expr{}
	}
	s.depended[e] = result
	return result
}

// Work returns how many formulas have been turned.
func (s *Substitution) Work() int { return len(s.done) }

// Number takes a formula that is a number, or nil.
func (s *Substitution) Number(e *Expr) *Expr {
	if e == nil {
		return nil
	}
	return s.As(s.Of(e), e.Type)
}

func (s *Substitution) rebuild(e *Expr) *Expr {
	switch e.Kind {
	case Const:
		return s.Constant(e.Type, e.Number)
	case Operation:
		if e.Op == ir.Convert {
			return s.Convert(s.Number(e.X), e.Type)
		}
		return s.Apply(e.Op, s.Number(e.X), s.Number(e.Y))
	case Param:
		if e.Number < uint64(len(s.Args)) {
			return s.Args[e.Number]
		}
		return s.Lost(e.Type)
	case Table:
		return s.Constants(e.Number, e.Elements)
	case Global, Object, Unknown, Clobber, Read, Derived:
		return s.root(e)
	case Content:
		return s.Load(s.Memory, s.Of(e.X), e.Type)
	case Boxed:
		boxed := s.Box(s.Of(e.X), e.GoType, s.Rename(e))
		boxed.IsLimited = e.IsLimited
		return boxed
	case Closure:
		return s.Close(e.Function, s.all(e.X.Items()), s.Rename(e))
	case Both:
		if all := s.Dependency(e); all != nil {
			return all
		}
		return s.Zero()
	case Picked:
		return s.Pick(s.Of(e.X), s.Dependency(e.Y))
	}
	return s.rebuildPart(e)
}

func (s *Substitution) all(list []*Expr) []*Expr {
	for i, e := range list {
		list[i] = s.Of(e)
	}
	return list
}

func (s *Substitution) root(e *Expr) *Expr {
	if e.Kind == Read && e.X == nil {
		return s.AnyRead()
	}
	number, turn := e.Number, s.Of
	if e.Kind == Unknown || e.Kind == Clobber {
		turn = s.Dependency
	}
	if e.Kind != Global {
		number = s.Rename(e)
	}
	root := s.Root(e.Kind, e.Type, number, turn(e.X), s.Of(e.Y))
	root.Notes = e.Notes
	return root
}

func (s *Substitution) rebuildPart(e *Expr) *Expr {
	x := s.Of(e.X)
	switch e.Kind {
	case Field:
		return s.Field(x, e.Number, e.Variable, e.Type)
	case Element, Lookup:
		return s.Element(x, s.Number(e.Y), e.Type)
	case Base, Length, Capacity:
		return s.ofSlice(x, e.Kind, e.Type)
	case Unboxed:
		return s.Unboxed(x)
	case IsNil:
		return s.IsNil(x)
	case FieldAddress:
		return s.FieldAddress(x, e.Number, e.Variable)
	case ElementAddress:
		return s.ElementAddress(x, s.Number(e.Y))
	case Window:
		return s.Window(x, s.Number(e.Y))
	case WithField:
		return s.WithField(x, e.Number, e.Variable, s.Of(e.Z))
	case WithElement:
		return s.WithElement(x, s.Number(e.Y), s.Of(e.Z))
	case Shifted:
		return s.Shift(x, s.Number(e.Y))
	case Filled:
		return s.Fill(x, s.Number(e.Y), s.Of(e.Z))
	case Stretch:
		return s.Cut(x, s.Number(e.Y), s.Number(e.Z))
	}
	return s.Slice(x, s.Number(e.Y), s.Number(e.Z))
}
