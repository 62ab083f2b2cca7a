package sketch

import (
	"go/ast"
	"go/token"
	"slices"
)

// ranging counts through a sequence or a number. Over anything else, its variables are unknown.
func (b *builder) ranging(s *ast.RangeStmt, label string) *Node {
	over, first := b.hold(b.sequence(s.X))
	places, body := b.places([]ast.Expr{s.Key, s.Value}), b.inside(breakable{label, true}, s.Body)
	limit := b.node(Length, Int, nil, over)
	switch over.Type.Kind {
	case Integer:
		limit = over
	case Bytes, ByteArray, Array, List:
	default:
		next := b.node(Assign, Type{}, nil, places[0], places[1], b.node(Unseen, Type{}, nil)).numbered(2)
		return b.then(first, b.loop(b.node(Unseen, Truth, nil), b.then(next, body), absent))
	}
	counter, start := b.hold(b.node(Constant, limit.Type, nil))
	next := b.then(b.assign(nil, places[0], counter))
	if places[1] != absent {
		next.Args = append(next.Args, b.assign(nil, places[1], b.node(Index, places[1].Type, s.Value, over, counter)))
	}
	step := b.update(nil, counter, token.ADD, b.node(Constant, limit.Type, nil).numbered(1))
	return b.then(first, start, b.loop(b.node(Binary, Truth, nil, counter, limit).with(token.LSS), b.then(next, body), step))
}

func (b *builder) loop(condition, body, step *Node) *Node {
	n := b.node(Loop, Type{}, nil, condition, body, step)
	n.Args = append(n.Args, changedBy(changedBy(changedBy(nil, condition), body), step)...)
	return n
}

// changedBy adds the places that some code assigns to, and those that it hands to a call, as a Deref of each.
func changedBy(places []*Node, n *Node) []*Node {
	add := func(place *Node) {
		if place != nil && !slices.ContainsFunc(places, place.isSamePlace) {
			places = append(places, place)
		}
	}
	switch n.Op {
	case Loop:
		for _, place := range n.Args[3:] {
			add(place)
		}
		return places
	case Assign:
		for _, target := range n.Args[:n.Number] {
			add(settled(target))
		}
	case Address:
		add(settled(n.Args[0]))
	case Call, Unknown:
		for _, arg := range n.Args {
			if kind := arg.Type.Kind; arg.Op != Address && (kind == Pointer || kind == List) {
				add(settled(&Node{Op: Deref, Type: Type{Kind: Struct}, Args: []*Node{arg}}))
			}
		}
	}
	for _, arg := range n.Args {
		places = changedBy(places, arg)
	}
	return places
}

// settled returns the nearest place around one that is the same in every round. It is nil for a byte of a sequence.
func settled(place *Node) *Node {
	switch place.Op {
	case Variable, Global:
		return place
	case Index:
		if sequence := place.Args[0]; sequence.Type.Kind == List {
			return settled(&Node{Op: Deref, Type: Type{Kind: Array}, Args: place.Args[:1]})
		} else if !sequence.Type.IsText() {
			return settled(sequence)
		}
	case Field, Deref:
		if outer := settled(place.Args[0]); outer != place.Args[0] {
			return outer
		}
		return place
	}
	return nil
}

func (n *Node) isSamePlace(other *Node) bool {
	return n.Op == other.Op && n.Number == other.Number && n.Name == other.Name && slices.EqualFunc(n.Args, other.Args, (*Node).isSamePlace)
}
