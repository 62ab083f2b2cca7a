// Package machine runs functions of one package on concrete inputs, which it
// changes as it goes so that the run takes the way that is wanted.
//
// A run stops where it cannot tell what the program would do: at a branch that
// depends on input in a way that it does not know. So a run that gets somewhere
// shows that some input does.
package machine

import (
	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/lattice"
)

// These bound one run.
const (
	deepestCall = 10
	// longestInput keeps to inputs that anyone could send.
	longestInput = 1 << 22
)

// A Mode says which values a run may choose as it likes.
type Mode uint8

// The modes.
const (
	// OnInput chooses only input.
	OnInput Mode = iota
	// OnArguments also chooses integer arguments, and the fields that only callers set.
	OnArguments
	// OnAnything also chooses what any field, variable or unseen function holds.
	OnAnything
)

// A Config describes a run.
type Config struct {
	Mode     Mode
	WordSize int
	// Plain keeps to what a test can set up: arguments, and zero for all else.
	Plain    bool
	Observer Observer
}

// An Observer watches a run. It may steer it through the Path, and Stop it.
type Observer interface {
	// Computed is called for each arithmetic operation and conversion.
	Computed(at ssa.Instruction, result *term.Term)
	// Checking is called before each check that Go makes at run time.
	Checking(Check)
	Branched(Branch)
	// HandingOn is called for each number that is stored, returned, or given to code that is not run.
	HandingOn(*term.Term)
	// Repeating is called when a loop starts a round just as it started the last.
	Repeating(head *ssa.BasicBlock)
	// Returning is called when a function returns, with whether it reports no error.
	Returning(fn *ssa.Function, succeeded bool)
}

// A heap holds the values and the memory of a run. It is the lowest of three layers, each of which sees only those below.
type heap struct {
	*term.Path
	Config

	program *Program
	// named holds the values that were made on first use, by name.
	named map[string]value
	// clock numbers the cells as they are made, and touched holds the oldest that
	// each change of memory has touched; 0 is the world outside.
	clock    int
	touched  []int
	unknowns int
}

// A library does what Go's runtime and standard library do with slices, readers and input.
type library struct {
	heap
	// Trace lists what has happened.
	Trace []Event
	// HasSkippedDecoder is set if the run has chosen what a decoder or a checksum gives, and not the bytes that give it.
	HasSkippedDecoder bool

	stack    []*frame
	numerals []*numeral
	// streams lists the readers that came from memory, and calling is the call that a model is answering.
	streams []*Stream
	calling *ssa.Call
}

// A Machine makes one run, instruction by instruction.
type Machine struct {
	library
	// Invocations lists the calls that were made from outside.
	Invocations []Invocation

	choices  *Choices
	hasSetup bool
}

// halt ends a run.
type halt struct{}

// New returns a machine that makes the given choices, and then its own.
func New(program *Program, path *term.Path, choices *Choices, config Config) *Machine {
	choices.next = 0
	m := &Machine{choices: choices}
	m.heap = heap{Path: path, Config: config, program: program, named: map[string]value{}}
	return m
}

// Stop ends the run. It does not return.
func (m *heap) Stop() { panic(halt{}) }

// Run makes a call from outside along a route. If there is a setup, that is
// called first, and the object that it makes or fills goes to the other call.
func (m *Machine) Run(setup, route Route) {
	defer func() {
		if cause := recover(); cause != nil && cause != (halt{}) {
			panic(cause)
		}
	}()
	var made *object
	if m.hasSetup = setup != nil; m.hasSetup {
		made = m.prepare(setup)
	}
	m.invoke(route, made)
}

// frozen returns the inputs that must stay as they are while a condition is
// brought about. What callers and memory hold is not bent to suit the input.
func (m *heap) frozen(condition *term.Term) term.Traits {
	if condition.Traits.Has(term.Data) && m.Mode == OnInput {
		return term.Argument | term.State
	}
	return 0
}

// Insist makes a condition hold from here on, and reports whether that can be done.
func (m *heap) Insist(holds *term.Term) bool {
	return !holds.Traits.Has(term.Opaque) && m.Assume(holds, m.frozen(holds))
}

// If calls then under inputs for which a condition holds, if there are any, and as short as can be.
func (m *library) If(holds *term.Term, then func()) {
	if holds.Traits.Has(term.Opaque) {
		return
	}
	m.Suppose(holds, m.frozen(holds), func() {
		if m.spellNumerals() {
			m.Shorten()
			then()
		}
	})
}

// require stops the run unless a condition can be made to hold. It is for what
// the program takes for granted, and so may bend anything.
func (m *heap) require(holds *term.Term) {
	if !m.Assume(holds, 0) {
		m.Stop()
	}
}

// pin returns the value of an integer, which may not change from here on.
func (m *heap) pin(t *term.Term) int64 {
	m.require(m.Apply(ir.Eq, t, t.Like(t.Int())))
	return t.Int()
}

// Function returns the function that is running.
func (m *library) Function() *ssa.Function { return m.top().fn }

// IsOutermost reports whether the running function is the one that was called from outside.
func (m *library) IsOutermost() bool { return len(m.stack) == 1 }

func (m *library) top() *frame { return m.stack[len(m.stack)-1] }

// word returns a constant of type int.
func (m *heap) word(n int64) *term.Term { return term.Const(m.WordSize, lattice.Signed, uint64(n)) }

// guess notes that the run goes on without knowing what the program does. No test can repeat that.
func (m *heap) guess() {
	if m.Plain {
		m.Stop()
	}
}
