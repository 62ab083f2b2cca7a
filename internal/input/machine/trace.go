package machine

import (
	"go/ast"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/input/term"
)

// An EventKind says what happened.
type EventKind uint8

// The kinds of event.
const (
	Read  EventKind = iota // At yields the input Value
	Guard                  // the condition At has the outcome Value
	Call                   // At is a call on the route
)

// An Event is a step of a run that a reader may want to see.
type Event struct {
	Kind  EventKind
	At    ast.Node
	Value *term.Term
}

func (m *library) note(e Event) {
	if e.At != nil {
		m.Trace = append(m.Trace, e)
	}
}

// noteRead takes the result of a call, or an element.
func (m *library) noteRead(at ssa.Value, result value) {
	if several, ok := result.(tuple); ok && len(several) > 0 {
		result = several[0]
	}
	if n, ok := result.(number); ok && n.Traits.Has(term.Data) && n.Width > 1 {
		m.note(Event{Read, m.top().spelling(at), n.Term})
	}
}

// Spelling returns the syntax of an instruction of the running function, or nil.
func (m *library) Spelling(instr ssa.Instruction) ast.Node { return m.top().code.Spelling(instr.Pos()) }
