package trail

import (
	"slices"

	"github.com/bitlint/bitlint/internal/input/formula"
)

// A Text is an argument: some bytes, and then zeros up to a length.
type Text struct {
	Start []byte
	Len   int
}

// wholeText returns the only argument of the function if every guard on the way is known and speaks of it alone, or nil.
func (s *solution) wholeText() *Text {
	isKnown := func(g guard) bool { return s.areChosen(s.leavesOf(g.holds)) }
	isPlain := len(s.fn.Params) == 1 && s.fn.Parent() == nil && s.fn.Signature.Recv() == nil && isKnown(guard{holds: s.d.fails})
	if !isPlain || slices.ContainsFunc(s.d.guards, func(g guard) bool { return !isKnown(g) }) {
		return nil
	}
	text := new(Text)
	for _, leaf := range s.leaves {
		value := s.term(leaf)
		isElement := leaf.Kind == formula.Element && leaf.X.Kind == formula.Content && leaf.X.X.Kind == formula.Base
		switch {
		case leaf.Kind == formula.Length && leaf.X.Kind == formula.Param:
			text.Len = int(value.Value)
		case !isElement || leaf.Type != formula.Byte || leaf.X.X.X.Kind != formula.Param || s.term(leaf.Y).Value >= formula.LongestInput:
			return nil
		case value.Value != 0:
			at := int(s.term(leaf.Y).Value)
			text.Start = append(text.Start, make([]byte, max(0, at+1-len(text.Start)))...)
			text.Start[at] = byte(value.Value)
		}
	}
	if len(text.Start) > text.Len {
		return nil
	}
	return text
}
