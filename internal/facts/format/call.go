package format

import (
	"go/ast"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/sketch"
)

// A frame is a function that is being run.
type frame struct {
	*sketch.Func
	caller    *frame
	variables []*cell
	around    []*exits
	// isHelper is set for all but the function whose map is made. call is then its code that leads here.
	isHelper bool
	call     ast.Node
	jumps    bool
	endings  []ending
}

// An ending is one way to return.
type ending struct {
	*state
	results []value
	fails   bool
}

func (r *run) isOwnCode() bool { return !r.frame.isHelper }

func (r *run) call(n *sketch.Node) []value {
	args := r.valuesOf(n.Args, 0)
	if results, ok := r.transfer(n, args); ok {
		return results
	}
	callee := n.Callee
	if n.Called() != nil {
		callee = r.helper(n.Called())
	}
	if callee != nil && callee.Parameters == len(args) && r.hasRoomFor(callee) {
		for i, arg := range args {
			args[i] = r.copyOf(r.typed(arg, callee.Slots[i].Type), n.Args[i])
		}
		return r.follow(callee, args, r.syntaxOf(n))
	}
	r.lastWrite = write{}
	for i, arg := range args {
		if kind := n.Args[i].Type.Kind; kind != sketch.String && kind != sketch.ByteArray {
			r.hand(arg)
		}
		if _, isPointer := arg.(pointer); isPointer && n.Type.Kind == sketch.Pointer {
			r.retain(arg)
		}
	}
	r.disturb(null{})
	return nil
}

// runUnknown takes code that is not followed. Unless it only reads, it may be a closure, or call one.
func (r *run) runUnknown(n *sketch.Node) {
	for _, arg := range n.Args {
		if v := r.evaluate(arg); n.Op == sketch.Unknown && arg.Type.Kind != sketch.String {
			r.hand(v)
		} else if n.Op == sketch.Closure {
			r.hand(v)
			r.retain(v)
		}
	}
	if n.Op == sketch.Unknown {
		for _, v := range r.retained {
			r.hand(v)
		}
	}
	r.isStopped, r.lastWrite = r.isStopped || n.Op == sketch.Stop, write{}
}

func (r *run) hasRoomFor(callee *sketch.Func) bool {
	const deepest = 4
	depth := 0
	for f := r.frame; f != nil; f = f.caller {
		if depth++; f.Func == callee {
			return false
		}
	}
	return depth <= deepest && r.work+callee.Size < r.budget/4
}

func (r *run) enter(f *sketch.Func, args []value) *frame {
	r.frame = &frame{Func: f, caller: r.frame, variables: make([]*cell, len(f.Slots))}
	for i := range f.Slots {
		var initial value = &origin{isZero: i < f.Parameters+f.Results}
		if i < f.Parameters {
			initial = args[i]
		}
		r.frame.variables[i] = r.newCell(initial)
	}
	return r.frame
}

// follow runs a helper, and goes on where it has succeeded.
func (r *run) follow(callee *sketch.Func, args []value, call ast.Node) []value {
	before := r.fork(r.state)
	f := r.enter(callee, args)
	f.isHelper, f.call = true, call
	r.runBody()
	r.frame = f.caller
	if slices.ContainsFunc(f.endings, func(e ending) bool { return !e.fails }) {
		f.endings = slices.DeleteFunc(f.endings, func(e ending) bool { return e.fails })
	}
	if len(f.endings) == 0 || f.jumps || r.work > r.budget {
		r.state = before
		for _, arg := range args {
			r.hand(arg)
		}
		return nil
	}
	last := f.endings[len(f.endings)-1]
	for _, e := range slices.Backward(f.endings[:len(f.endings)-1]) {
		m, shared := r.newMerger(e.state, last.state)
		for i, result := range e.results {
			last.results[i] = m.values(result, last.results[i])
		}
		last.state = m.states(e.state, last.state, shared)
	}
	r.state = last.state
	return last.results
}

func (r *run) runBody() {
	if r.execute(r.frame.Body); r.state != nil {
		r.leave(&sketch.Node{Op: sketch.Return})
	}
}

// leave returns from the function.
func (r *run) leave(n *sketch.Node) {
	f := r.frame
	if len(n.Args) == 1 && r.isOwnResult(n.Args[0]) {
		r.state = nil
		return
	}
	e := ending{results: r.valuesOf(n.Args, f.Results*min(1, len(n.Args)))}
	places := make([]ast.Node, f.Results)
	for i, slot := range f.Slots[f.Parameters:][:f.Results] {
		if places[i] = r.syntaxOf(n); len(n.Args) == 0 {
			e.results = append(e.results, r.load(pointer{cell: f.variables[f.Parameters+i]}))
		} else {
			places[i] = r.syntaxOf(n.Args[min(i, len(n.Args)-1)])
		}
		if slot.IsVolatile && slot.Type.Kind != sketch.Error {
			e.results[i] = &origin{}
		}
		e.results[i] = r.typed(e.results[i], slot.Type)
	}
	if e.state, e.fails = r.state, r.fails(e.results); !f.isHelper && !e.fails && !r.isStopped {
		r.conclude(e.results, places)
	}
	if f.isHelper && !r.isStopped {
		for _, variable := range f.variables {
			if !variable.isPointedTo {
				delete(e.cells, variable)
			}
		}
		f.endings = append(f.endings, e)
	}
	r.state, r.isStopped = nil, false
}

// isOwnResult recognises a call of the running function, whose results are those of its other endings.
func (r *run) isOwnResult(n *sketch.Node) bool {
	return n.Op == sketch.Call && n.Called() != nil && r.sketchOf(n.Called()) == r.frame.Func
}

// fails reports whether the function returns an error, or nothing but zeros right after a test of a length.
func (r *run) fails(results []value) bool {
	f := r.frame
	if f.Results == 0 {
		return false
	}
	if f.Slots[f.Parameters+f.Results-1].Type.Kind == sketch.Error {
		return r.state.decided(results[f.Results-1].(Number)).Ones == 1
	}
	isData := func(v value) bool {
		n, isNumber := v.(Number)
		return !isNothing(v) && (!isNumber || n.possible() != 0)
	}
	return r.state.decisions != nil && r.state.decisions.truth.Source.isLength && !slices.ContainsFunc(results, isData)
}
