package format

import (
	"go/ast"
	"go/types"
	"strconv"

	"github.com/bitlint/bitlint/internal/skeleton/sketch"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// A run goes once through a function and its helpers, and makes its map.
type run struct {
	*Package
	*Map
	state   *state
	frame   *frame
	results []result
	// receiver is set if that is a Whole. A result of its type is a new value, and no field of it.
	receiver Field
	// isStopped is set once the statement that is running has panicked.
	isStopped    bool
	work, budget int
	// unrolling and collecting count the loops and the pointers that are being gone through.
	unrolling, collecting int
	endings               int

	sources, atoms []*Source
	cells          int
	globals        map[string]*cell
	elements       map[elementKey]*cell
	streams        map[streamKey]*stream
	rows           map[*Row]*row
	words          map[*Source]*Row
	hasRuns        map[*row]bool
	readings       map[*Row]*Layout

	retained []value

	lastWrite write
	suspects  []suspect
	reached   []span
}

type result struct {
	Field
	Type sketch.Type
	// home is set if its type has a name.
	home Field
}

func (p *Package) chart(unit *source.Unit, f *sketch.Func) *Map {
	const leastBudget, workPerNode = 4000, 40
	r := &run{
		Package: p, budget: leastBudget + workPerNode*f.Size,
		Map:     &Map{Unit: unit, vague: map[Field]bool{}, consulted: map[Field]bool{}, numbers: map[ast.Node]Number{}},
		globals: map[string]*cell{}, elements: map[elementKey]*cell{}, streams: map[streamKey]*stream{}, rows: map[*Row]*row{},
		words: map[*Source]*Row{}, hasRuns: map[*row]bool{}, readings: map[*Row]*Layout{},
	}
	var signature *types.Signature
	if unit.Func != nil {
		signature = unit.Func.Signature()
	}
	if signature != nil && signature.Recv() != nil {
		r.receiver = wholeOf(signature.Recv().Type())
	}
	r.start(f, signature)
	for _, closure := range f.Closures() {
		r.start(closure, nil)
	}
	r.judgeSuspects()
	r.sortUses()
	return r.Map
}

// start runs a function on any arguments. Those of a closure, which has no signature here, are no fields, nor are its results.
func (r *run) start(f *sketch.Func, signature *types.Signature) {
	args := make([]value, f.Parameters)
	for i, slot := range f.Slots[:f.Parameters] {
		given := &origin{path: slot.Name, isGiven: true}
		if signature != nil {
			given.field = parameterField(signature, i, slot)
		}
		args[i] = given
	}
	r.results = make([]result, f.Results)
	for i, slot := range f.Slots[f.Parameters:][:f.Results] {
		if r.results[i].Type = slot.Type; signature != nil {
			r.results[i].Field = Field{Role: Result, Name: resultName(signature, i)}
			r.results[i].home = wholeOf(signature.Results().At(i).Type())
		}
	}
	r.state, r.frame = &state{cells: map[*cell]value{}, bytes: map[spot]written{}}, nil
	r.enter(f, args).call = r.Unit.Node
	r.runBody()
}

func parameterField(signature *types.Signature, index int, slot sketch.Slot) Field {
	if receiver := signature.Recv(); receiver != nil && index == 0 {
		return wholeOf(receiver.Type())
	}
	return Field{Role: Parameter, Name: slot.Name}
}

// wholeOf returns the field that a value of a named type is, unless that is a struct.
func wholeOf(t types.Type) Field {
	name := sketch.NameOf(t)
	if pointer, ok := types.Unalias(t).(*types.Pointer); ok {
		t = pointer.Elem()
	}
	if reduced := sketch.TypeOf(t); name == "" || reduced.Kind != sketch.Integer && !reduced.IsText() {
		return Field{}
	}
	return Field{Role: Whole, Owner: name}
}

func resultName(signature *types.Signature, index int) string {
	results := signature.Results()
	if name := results.At(index).Name(); name != "" && name != "_" {
		return name
	}
	if results.Len() == 1 || results.Len() == 2 && sketch.TypeOf(results.At(1).Type()).Kind == sketch.Error {
		return "the result"
	}
	return "result " + strconv.Itoa(index+1)
}
