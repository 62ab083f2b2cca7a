package machine

import (
	"go/types"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	promises "github.com/bitlint/bitlint/internal/facts/library"
	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/census"
)

// callUnseen returns what a function that is not run may give, and forgets what it may write.
func (m *Machine) callUnseen(v *ssa.Call, fn *types.Func, args []value) value {
	if fn != nil && m.program.Census.IsNeverNil(fn) {
		return &unknown{isNil: term.Bool(false)}
	}
	if m.mayBeGuard(v, fn, args) || m.Plain && isOnNil(fn, args) {
		m.Stop()
	}
	m.handOn(args...)
	traits := traitsOf(tuple(args), deepestTrait)
	// What is made from the run's own values is not the run's to choose, and nor is a reader's way back.
	if len(args) > 0 && !slices.ContainsFunc(args, isFromMemory) || reshapesReader(fn) {
		traits |= term.Opaque
	}
	if !onlyReads(fn) {
		m.guess()
		m.touched = append(m.touched, 0)
		for i, arg := range args {
			// No one writes to a string, nor may a Write change what it is given.
			at := i - len(args) + len(v.Call.Args)
			isString := at >= 0 && types.Identical(v.Call.Args[at].Type().Underlying(), types.Typ[types.String])
			isWritten := fn != nil && fn.Name() == "Write" && i > 0
			if fn == nil || !isString && !isWritten {
				m.handOver(arg, traits|m.controlTraits())
			}
		}
	}
	return m.unknownFrom(v.Type(), traits)
}

// mayBeGuard reports whether a call that gives no result may be there to stop the program on bad input.
func (m *Machine) mayBeGuard(v *ssa.Call, fn *types.Func, args []value) bool {
	if _, isBuiltin := v.Call.Value.(*ssa.Builtin); isBuiltin || v.Call.Signature().Results().Len() > 0 || onlyReads(fn) {
		return false
	}
	takesInput := slices.ContainsFunc(args, func(arg value) bool {
		n, ok := arg.(number)
		return ok && n.Traits.Has(term.Data|term.Length)
	})
	return takesInput && (fn == nil || fn.Signature().Recv() == nil) || m.top().chosen == v.Block()
}

// isOnNil recognises a method of a nil receiver, which may panic before the fault is reached.
func isOnNil(fn *types.Func, args []value) bool {
	if fn == nil || fn.Signature().Recv() == nil {
		return false
	}
	_, isNil := args[0].(null)
	return isNil
}

func reshapesReader(fn *types.Func) bool {
	reshaping := []promises.Role{promises.Peeks, promises.Unreads, promises.Seeks, promises.Buffers, promises.Limits}
	return fn != nil && slices.Contains(reshaping, promises.RoleOf(fn))
}

// isFromMemory reports whether a value is, or leads to, something that the run has not made.
func isFromMemory(v value) bool {
	switch v := v.(type) {
	case boxed:
		return isFromMemory(v.inner)
	case pointer:
		if v.from.traits != 0 {
			return true
		}
	}
	return traitsOf(v, deepestTrait).Has(term.State | term.Argument)
}

// share gives values to code that runs at a time that is not known.
func (m *Machine) share(values ...value) {
	m.touched = append(m.touched, 0)
	m.guess()
	for _, v := range values {
		m.handOver(v, term.Opaque)
	}
}

// onlyReads recognises the library functions that neither change their arguments nor fail.
func onlyReads(fn *types.Func) bool {
	if fn == nil || fn.Pkg() == nil {
		return false
	}
	switch name := fn.Name(); fn.Pkg().Path() {
	case "fmt":
		return strings.HasPrefix(name, "Sprint") || strings.HasPrefix(name, "Print")
	case "bytes", "strings":
		return fn.Signature().Recv() == nil && name != "Repeat"
	case "sync":
		return strings.HasSuffix(name, "Lock") || strings.HasSuffix(name, "Unlock")
	case "encoding/hex":
		return name == "EncodeToString"
	}
	promise := promises.Of(fn)
	return promise != nil && promise.Effect == census.Computes ||
		slices.Contains([]string{"errors", "strconv", "unicode", "time", "net/netip"},
			fn.Pkg().Path())
}

// handOver forgets what code that is not run can reach through a value.
func (m *heap) handOver(v value, traits term.Traits) {
	becomes := term.State
	if traits.Has(term.Data | term.Length | term.Opaque) {
		becomes = term.Opaque
	}
	switch v := v.(type) {
	case boxed:
		m.handOver(v.inner, traits)
	case pointer:
		if m.named["reader "+v.from.name] != nil {
			becomes = term.Opaque
		}
		m.handOverParts(v.cell, traits)
		m.spoil(v.cell, becomes)
	case aggregate:
		m.handOverParts(v.cell, traits)
	case closure:
		for _, captured := range v.captured {
			m.handOver(captured, traits)
		}
	case *unknown:
		if v.stream != nil || becomes == term.Opaque && !traits.Has(term.Data|term.Length) {
			v.stream, v.traits = nil, v.traits|term.Opaque
		}
	case slice:
		// What is passed for ... is a copy, but may hold pointers.
		for _, index := range slices.Sorted(maps.Keys(v.array.cells)) {
			if box, ok := v.array.cells[index].content.(boxed); ok {
				m.handOver(box, traits)
			}
		}
		m.spoilArray(v.array, becomes)
	}
}

// handOverParts hands over what the fields of a cell point to. It empties each first, so that a cycle ends.
func (m *heap) handOverParts(c *cell, traits term.Traits) {
	if c == nil {
		return
	}
	if content := c.content; content != nil {
		c.content = nil
		m.handOver(content, traits)
		c.content = content
	}
	for _, field := range c.fields {
		m.handOverParts(field, traits)
	}
}
