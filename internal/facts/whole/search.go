package whole

import "slices"

// A vertex is a variable or a pair, which needs its writers, or a writer, which needs the variables and pairs that it touches.
type vertex struct {
	variable  *variable
	pair      *pair
	writer    *writer
	findNeeds func() []*vertex
	needs     []*vertex

	index, lowest int
	isSettled     bool
}

// search is the state of Tarjan's algorithm.
type search struct {
	stack   []*vertex
	visited int
}

// visit settles a vertex and all that it needs, a group of mutual needs at a time.
func (s *search) visit(v *vertex, settle func(group []*vertex)) {
	if v.index != 0 {
		return
	}
	s.visited++
	v.index, v.lowest, v.needs = s.visited, s.visited, v.findNeeds()
	depth := len(s.stack)
	s.stack = append(s.stack, v)
	for _, need := range v.needs {
		if s.visit(need, settle); !need.isSettled {
			v.lowest = min(v.lowest, need.lowest)
		}
	}
	if v.lowest == v.index {
		group := slices.Clone(s.stack[depth:])
		s.stack = s.stack[:depth]
		settle(group)
		for _, member := range group {
			member.isSettled = true
		}
	}
}
