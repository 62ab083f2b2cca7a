package trail

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/facts/library"
	"github.com/bitlint/bitlint/internal/input/formula"
	"github.com/bitlint/bitlint/internal/skeleton/census"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/lower"
)

// call appends the paths that come back from a call.
func (r *run) call(s *state, v *ssa.Call, after []*state) []*state {
	returning := func(result *expr) []*state {
		if s.values[r.slots[v]] = result; result != nil {
			after = append(after, s)
		}
		return after
	}
	if builtin, ok := v.Call.Value.(*ssa.Builtin); ok {
		return returning(r.builtin(s, v, builtin.Name()))
	}
	callee, closure, args := r.target(s, &v.Call)
	isDynamic := closure == nil && (callee == nil || types.IsInterface(receiverOf(callee)))
	if isDynamic && v.Call.Signature().Results().Len() == 0 || callee != nil && r.mayStop(callee) {
		if endsArm(v) && !givesText(v) {
			r.hasDropped = true
			return after
		}
		r.screen(s, r.control(s))
	}
	var sum *summary
	switch {
	case closure != nil:
		sum = r.summaryOfClosure(closure)
	case callee == nil:
		r.dispatch(s, v, nil, args)
	case r.Summaries.NoReturn(callee, r.unit.File):
		return after
	case r.roleOf(callee) != library.NoRole:
		if result, ok := r.library(s, callee, args); ok {
			return returning(result)
		}
	case r.Census.IsNeverNil(callee):
		return returning(r.Box(r.Zero(), nil, r.fresh(0)))
	case types.IsInterface(receiverOf(callee)):
		r.dispatch(s, v, callee, args)
	default:
		sum = r.summaryFor(s, callee, args)
	}
	if sum == nil || r.work < -leastWork {
		return returning(r.callUnseen(s, &v.Call))
	}
	return r.apply(s, v, sum, args, after)
}

// endsArm reports whether a call is the last thing that one arm of a branch does before the ways meet.
func endsArm(call *ssa.Call) bool {
	block := call.Block()
	_, jumps := block.Instrs[len(block.Instrs)-1].(*ssa.Jump)
	return jumps && block.Instrs[len(block.Instrs)-2] == call && len(block.Preds) > 0 && !block.Succs[0].Dominates(block)
}

func receiverOf(fn *types.Func) types.Type {
	if recv := fn.Signature().Recv(); recv != nil {
		return recv.Type()
	}
	return types.Typ[types.Invalid]
}

// target returns the function or the closure that a call reaches, or the method of an interface, with its arguments.
func (r *run) target(s *state, call *ssa.CallCommon) (callee *types.Func, closure *ssa.Function, args []*expr) {
	args = r.values(s, call.Args)
	if callee = lower.StaticCallee(call); callee != nil {
		return callee, nil, args
	}
	value := r.value(s, call.Value).Plain()
	if call.IsInvoke() {
		if method, receiver := r.methodOf(s, value, call.Method); method != nil {
			return method, nil, slices.Insert(args, 0, receiver)
		}
		return call.Method, nil, slices.Insert(args, 0, value)
	}
	if value.Kind != formula.Closure || value.Function == nil {
		return nil, nil, args
	}
	if value.Function.Parent() != nil {
		return nil, value.Function, append(args, value.X.Items()...)
	}
	// A method value holds its receiver.
	if declared, ok := value.Function.Object().(*types.Func); ok {
		if args = append(value.X.Items(), args...); len(args) == len(census.Parameters(declared)) {
			return declared.Origin(), nil, args
		}
	}
	return nil, nil, r.values(s, call.Args)
}

// methodOf returns nil unless the type in an interface is known, and declares the method itself.
func (r *run) methodOf(s *state, boxed *expr, wanted *types.Func) (method *types.Func, receiver *expr) {
	if boxed.Kind != formula.Boxed || boxed.GoType == nil {
		return nil, nil
	}
	found, path, _ := types.LookupFieldOrMethod(boxed.GoType, false, wanted.Pkg(), wanted.Name())
	method, ok := found.(*types.Func)
	if !ok || len(path) != 1 || types.IsInterface(boxed.GoType) {
		return nil, nil
	}
	_, hasPointer := boxed.GoType.Underlying().(*types.Pointer)
	if _, wantsPointer := receiverOf(method).Underlying().(*types.Pointer); hasPointer && !wantsPointer {
		return method.Origin(), r.Load(s.memory, boxed.X, ir.TypeOf(receiverOf(method)))
	}
	return method.Origin(), boxed.X
}

func givesText(v *ssa.Call) bool {
	return slices.ContainsFunc(v.Call.Args, func(arg ssa.Value) bool {
		_, isConstant := arg.(*ssa.Const)
		return holdsText(arg.Type()) && !isConstant
	})
}

// dispatch makes the demands of each function of the package that a call may reach. method is nil for a function value.
func (r *run) dispatch(s *state, v *ssa.Call, method *types.Func, args []*expr) {
	if !givesText(v) {
		return
	}
	// A test of what picks the target may go with only one of them.
	pickers := r.Reach(r.value(s, v.Call.Value))
	isPicker := func(leaf *expr) bool { return leaf.Kind != formula.Length && slices.Contains(pickers, leaf) }
	for t := s.trace; t != nil && len(pickers) > 0; t = t.older {
		isKnownTest := t.at != nil && !t.holds.Origins.Has(formula.FromUnknown)
		if isKnownTest && t.holds.Op == ir.Eq && slices.ContainsFunc(r.Leaves(t.holds), isPicker) {
			return
		}
	}
	for _, target := range r.targets(method, v.Call.Signature()) {
		given := slices.Clone(args)
		if method != nil {
			given[0] = r.Lost(ir.Type{})
		}
		if sum := r.summaryOf(target); sum != nil {
			r.demandAll(s, r.substitution(s, given), sum)
		}
	}
}

// callUnseen returns the results of a call that is not followed.
func (r *run) callUnseen(s *state, call *ssa.CallCommon) *expr {
	args, callee := r.values(s, call.Args), lower.StaticCallee(call)
	if callee == nil {
		args = append(args, r.value(s, call.Value))
	}
	var depends *expr
	for _, arg := range args {
		depends = r.All(depends, r.behind(s, arg))
	}
	effect := census.Anything
	if syntax, ok := r.code.Spelling(call.Pos()).(*ast.CallExpr); ok {
		effect = r.Census.WritesOfCall(syntax).Effect()
	}
	isOwnCode := callee == nil && (!call.IsInvoke() || !call.Method.Exported())
	if isOwnCode {
		// It may be a closure that has the same memory under other names.
		for _, w := range r.sharedWrites(s) {
			depends = r.All(depends, w.value)
			s.memory = r.Store(s.memory, w.address, r.clobbered(w.value))
		}
	}
	if callee != nil && r.mayRefuse(callee) {
		r.screen(s, depends)
	}
	for i, arg := range args {
		// What is given a closure runs it, whatever else it may do.
		if (effect < census.Reads || arg.Kind == formula.Closure) && (i >= len(call.Args) || !isString(call.Args[i].Type())) {
			r.handOver(s, arg, r.All(depends, r.control(s)))
		}
	}
	var t types.Type = call.Signature().Results()
	if call.Signature().Results().Len() == 1 {
		t = call.Signature().Results().At(0).Type()
	}
	result := r.unknown(t, depends)
	result.IsMade = result.Kind == formula.Unknown
	return result
}

// sharedWrites returns the numbers that a path has stored where other code can reach them.
func (r *run) sharedWrites(s *state) (writes []write) {
	for _, address := range s.stored {
		writes = append(writes, write{address, r.Load(s.memory, address, ir.Type{})})
	}
	for m := s.memory; m != nil; m = m.Older {
		if m.Owner.Kind == formula.Global {
			writes = append(writes, write{m.Owner, m.Value})
		}
	}
	return slices.DeleteFunc(writes, func(w write) bool { return !w.value.Plain().Type.Tracked() })
}

// handOver forgets the memory that a value leads to. What it holds then depends on more, which may be nil.
func (r *run) handOver(s *state, value, more *expr) {
	forget := func(address, slice *expr) {
		old := r.Load(s.memory, address, ir.Type{})
		if slice != nil {
			r.fill(s, address, r.Cut(r.clobbered(r.Contents(s.memory, slice), more), r.Word(0), r.Length(slice)))
		} else {
			s.memory, r.stores = r.Store(s.memory, address, r.clobbered(old, more)), append(r.stores, address)
		}
	}
	r.eachAddress(s, value, forget)
	for value = value.Plain(); value.Kind == formula.Boxed; {
		value = value.X.Plain()
	}
	if value.IsPath() && !value.Type.Tracked() && value.Kind != formula.Object && !value.Origins.Has(formula.FromText) {
		forget(value, nil)
	}
}

func (r *run) substitution(s *state, args []*expr) *formula.Substitution {
	atCall := &state{memory: s.memory}
	behind := func(value *expr) *expr { return r.behind(atCall, value) }
	return &formula.Substitution{Builder: r.Builder, Args: args, Memory: s.memory, Behind: behind, Rename: func(root *expr) uint64 {
		if root.Number == wholeFile {
			return wholeFile
		}
		return r.fresh(root.Number<<8 | uint64(root.Kind))
	}}
}

// pass takes a path through the guards of a callee, and reports whether it can go that way.
func (r *run) pass(s *state, into *formula.Substitution, guards []guard) bool {
	for _, g := range guards {
		if g.holds = into.Number(g.holds); g.shield != nil {
			if !g.holds.Origins.Has(formula.FromState | formula.FromUnknown) {
				continue
			}
			g.shield = r.orZero(into.Dependency(g.shield))
		}
		if !r.assume(s, g) {
			return false
		}
	}
	return true
}

// demandAll makes the demands of a callee the caller's.
func (r *run) demandAll(s *state, into *formula.Substitution, sum *summary) {
	by := r.siteOf(r.instr)
	for _, theirs := range sum.demands {
		const longestRoute = 8
		d := *theirs
		d.calls = slices.Concat([]*site{by}, theirs.calls)
		tries := r.tries[d.attempt()]
		if isTried := tries >= mostAttempts || tries >= mostAttempts/2 && r.work < 0; isTried || by == nil || len(d.calls) > longestRoute {
			continue
		}
		r.work -= 2
		d.fails, d.buffer = into.Number(d.fails), into.Of(d.buffer)
		if !r.isWorthKeeping(&d) || d.failure < wraps && r.refutes(s.trace, d.fails) {
			continue
		}
		d.value, d.limit, d.wrap = into.Number(d.value), into.Number(d.limit), into.Number(d.wrap)
		if d.wrap != nil && (!r.MayWrap(d.wrap) || d.wrap.Site == nil) {
			continue
		}
		r.work -= len(d.guards)
		if path := (&state{trace: s.trace}); r.pass(path, into, d.guards) && (d.failure >= wraps || !r.refutes(path.trace, d.fails)) {
			r.demand(path.trace, &d)
		}
	}
}

// apply appends a path for each outcome of a callee that this one can have.
func (r *run) apply(s *state, v *ssa.Call, sum *summary, args []*expr, after []*state) []*state {
	into, before, canSucceed := r.substitution(s, args), len(after), false
	r.demandAll(s, into, sum)
	tests := into.Dependency(sum.tests)
	for _, reached := range r.Reach(tests) {
		r.noteTouched(reached)
	}
	r.hasDropped = r.hasDropped || sum.isPartial
	for _, o := range sum.outcomes {
		r.work -= len(o.guards) + len(o.writes)
		trial := state{trace: s.trace, opacity: s.opacity}
		if !r.pass(&trial, into, o.guards) {
			continue
		}
		path := s.clone()
		path.trace, path.opacity, canSucceed = trial.trace, trial.opacity, canSucceed || !o.fails
		for _, w := range o.writes {
			r.write(path, into, into.Of(w.address), w.address, w.value)
		}
		if path.values[r.slots[v]] = r.results(into, o.results, v); !o.fails && givesUnknown(o, v) {
			path.opacity++
		}
		after = append(after, path)
	}
	r.work -= into.Work() / 4
	// The way that it would take may be among those that were left out.
	if sum.isPartial && (!canSucceed || len(after) == before) {
		r.screen(s, tests)
		s.values[r.slots[v]], s.opacity = r.callUnseen(s, &v.Call), s.opacity+1
		after = append(after, s)
	}
	return after
}

// givesUnknown reports whether the first result of an outcome is a number or text that is not modelled.
func givesUnknown(o *outcome, call *ssa.Call) bool {
	if len(o.results) == 0 || !o.results[0].Origins.Has(formula.FromUnknown) {
		return false
	}
	first := call.Call.Signature().Results().At(0).Type()
	return ir.TypeOf(first).IsInteger() || ir.IsText(first) && o.results[0].Plain().Kind != formula.Slice
}

// write stores a field at a time what a callee has left at an address.
func (r *run) write(s *state, into *formula.Substitution, address, theirs, value *expr) {
	if closure := address.Unwrapped(); closure.Kind == formula.Closure {
		r.handOver(s, closure, into.Dependency(value))
		return
	}
	untouched := value
	for untouched.Kind == formula.WithField {
		untouched = untouched.X
	}
	if untouched.Kind != formula.Content || untouched.X != theirs {
		r.store(s, address, into.Of(value))
		return
	}
	for ; value.Kind == formula.WithField; value = value.X {
		r.store(s, r.FieldAddress(address, value.Number, value.Variable), into.Of(value.Z))
	}
}

func (r *run) results(into *formula.Substitution, theirs []*expr, v *ssa.Call) *expr {
	results := make([]*expr, len(theirs))
	for i, result := range theirs {
		results[i] = into.Of(result)
		if isDecoded := results[i].Origins.Has(formula.FromRead) && !result.Origins.Has(formula.FromState|formula.FromText); isDecoded &&
			results[i].Kind == formula.Operation && results[i].Wrap == nil {
			r.name(results[i], r.siteOf(v))
		}
	}
	if len(results) == 1 {
		return results[0]
	}
	return r.orZero(r.List(results))
}
