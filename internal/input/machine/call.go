package machine

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/lower"
)

func (m *Machine) call(f *frame, v *ssa.Call) value {
	if builtin, ok := v.Call.Value.(*ssa.Builtin); ok {
		return m.builtin(v, builtin.Name())
	}
	var fn *types.Func
	args := m.getAll(v.Call.Args)
	if v.Call.IsInvoke() {
		fn, args = m.dispatch(v.Call.Method, m.get(v.Call.Value), args)
	} else if target, ok := m.get(v.Call.Value).(closure); ok && target.fn.Parent() != nil {
		return m.callClosure(f, target, args)
	} else if ok && len(target.captured) == 0 {
		fn, _ = target.fn.Object().(*types.Func)
	} else {
		args = append(args, m.get(v.Call.Value))
	}
	if fn == nil || fn.Pkg() == nil {
		return m.callUnseen(v, nil, args)
	}
	fn = fn.Origin()
	var route Route
	if len(f.route) > 1 && f.route[0].matches(v) {
		route = f.route[1:]
	}
	if code := m.program.Code(fn); code != nil && len(args) == len(code.Params) {
		if route != nil {
			m.note(Event{Kind: Call, At: f.spelling(v)})
		}
		return pack(m.enter(code, code.Function, args, nil, route))
	}
	if m.program.NoReturn(fn, nil) {
		m.Stop()
	}
	m.calling = v
	if result := m.model(fn, args); result != nil {
		m.noteRead(v, result)
		return result
	}
	return m.callUnseen(v, fn, args)
}

func (m *Machine) callClosure(f *frame, target closure, args []value) value {
	var route Route
	if target.code == f.code {
		route = f.route
	}
	return pack(m.enter(target.code, target.fn, args, target.captured, route))
}

func pack(results []value) value {
	if len(results) == 1 {
		return results[0]
	}
	return tuple(results)
}

// dispatch returns the method that a call through an interface reaches, as far as that is known.
func (m *Machine) dispatch(method *types.Func, receiver value, args []value) (*types.Func, []value) {
	switch box := receiver.(type) {
	case null:
		m.Stop()
	case boxed:
		found, path, _ := types.LookupFieldOrMethod(box.typ, false, method.Pkg(), method.Name())
		concrete, ok := found.(*types.Func)
		if ok && len(path) == 1 && !types.IsInterface(box.typ) {
			_, wantsPointer := concrete.Signature().Recv().Type().(*types.Pointer)
			if p, isPointer := box.inner.(pointer); isPointer && !wantsPointer {
				box.inner = m.load(p.cell)
			}
			method, receiver = concrete, box.inner
		}
	}
	return method, slices.Insert(args, 0, receiver)
}

func (m *Machine) builtin(v *ssa.Call, name string) value {
	args := m.getAll(v.Call.Args)
	switch name {
	case "len", "cap", lower.UnfoldedLength:
		switch args[0].(type) {
		case slice, pointer, aggregate:
			s := m.asSlice(args[0], v.Call.Args[0].Type())
			if name == "cap" {
				return number{s.capacity}
			}
			return number{s.length}
		case null:
			return m.zero(v.Type())
		}
	case "min", "max":
		if result, ok := args[0].(number); ok {
			for _, arg := range args[1:] {
				result.Term = m.Apply(map[string]ir.Op{"min": ir.Min, "max": ir.Max}[name], result.Term, arg.(number).Term)
			}
			return result
		}
	case "copy":
		to, from := args[0].(slice), args[1].(slice)
		n := to.length
		if n != from.length {
			n = m.Apply(ir.Min, n, from.length)
		}
		m.copy(to, from, n)
		return number{n}
	case "append":
		return m.appended(args[0].(slice), args[1].(slice))
	case "recover":
		return null{}
	case "ssa:wrapnilchk":
		return args[0]
	case "clear", "delete", "close":
		return m.callUnseen(v, nil, args)
	}
	return m.unmodelled(v)
}

// A deferral is a deferred call, with its function and arguments as they were at the time.
type deferral struct {
	call   *ssa.CallCommon
	target value
	args   []value
}

func (m *Machine) runDeferred(f *frame) {
	for _, d := range slices.Backward(f.deferred) {
		fn := calleeOf(d.call)
		if target, ok := d.target.(closure); ok && target.fn.Parent() != nil {
			m.enter(target.code, target.fn, d.args, target.captured, nil)
		} else if code := m.program.Code(fn); code != nil && len(d.args) == len(code.Params) {
			m.enter(code, code.Function, d.args, nil, nil)
		} else if !onlyReads(fn) {
			m.share(append(d.args, d.target)...)
		}
	}
}
