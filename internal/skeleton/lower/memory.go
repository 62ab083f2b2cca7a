package lower

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/memory"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// NodeOf implements memory.Values.
func (l *lowerer) NodeOf(v ssa.Value) ir.ID { return l.ids[v] }

// FixedIndex implements memory.Values.
func (l *lowerer) FixedIndex(c *ssa.Const) (int64, bool) {
	n := l.Nodes[l.value(c)]
	return int64(n.Aux), n.Op == ir.Const && n.Constancy == source.Fixed
}

func (l *lowerer) lowerAlloc(v *ssa.Alloc) ir.ID {
	id := l.unknown(v.Type(), l.syntax.inferred[v.Pos()])
	l.ids[v] = id
	if t := ir.Pointee(v.Type()); l.typeOf(t).Tracked() {
		zero := ir.Node{Op: ir.Const, Type: l.typeOf(t), TypeVaries: l.Nodes[id].TypeVaries || l.typeVaries(t)}
		l.memory.Remember(id, l.addConstant(zero), l.memory.PlaceOf(v))
	}
	return id
}

func (l *lowerer) store(address ssa.Value, content ir.ID) {
	if alloc, ok := address.(*ssa.Alloc); ok && l.memory.IsAssignedOnce(alloc) {
		l.settled[alloc] = content
	}
	id := l.value(address)
	written := l.memory.PlaceOf(address)
	l.memory.ForgetAliases(written)
	// Other initialisers may run between those of one declaration.
	if _, isGlobal := address.(*ssa.Global); isGlobal && l.fn.Synthetic != "" && l.fn.Parent() == nil {
		l.memory.ForgetShared()
		return
	}
	if written.MayBeCopy() {
		l.memory.ForgetAll()
		return
	}
	if l.Nodes[id].TypeVaries && !l.Nodes[content].TypeVaries {
		return // a read would lose that the type varies
	}
	l.memory.Remember(id, content, written)
}

func (l *lowerer) load(v *ssa.UnOp) ir.ID {
	if id, ok := l.settled[v.X]; ok {
		return id
	}
	address := l.value(v.X)
	if element, ok := v.X.(*ssa.IndexAddr); ok {
		if id := l.lookup(element.X, l.value(element.Index), v.Type()); id != ir.None {
			return id
		}
	}
	read := l.memory.PlaceOf(v.X)
	if read.IsForged() || read.MayBeCopy() || !read.IsPrivate() && l.syntax.readsLate(v) {
		return l.read(v, address)
	}
	id := l.memory.Content(address)
	if id == ir.None {
		id = l.read(v, address)
		l.memory.Remember(address, id, read)
	}
	return id
}

// read returns a new node for the content of an address.
func (l *lowerer) read(v *ssa.UnOp, address ir.ID) ir.ID {
	id := l.unknown(v.Type(), l.Nodes[address].TypeVaries)
	l.noteRead(id, memory.VariableAt(v.X))
	return id
}

func (l *lowerer) forgetWhatLoopChanges() {
	stores, testsBits := false, false
	for b := l.block; b <= l.Blocks[l.block].LoopEnd && !l.memory.IsEmpty(); b++ {
		for _, instr := range l.instructions(b) {
			if store, ok := instr.(*ssa.Store); ok {
				stores = true
				l.memory.ForgetAliases(l.memory.PlaceOf(store.Addr))
			}
			l.passBarrier(instr)
			testsBits = testsBits || readsBitsOfField(instr)
		}
	}
	// A loop that only tests the bits of a field waits for a device to change them.
	if testsBits && !stores {
		l.memory.ForgetShared()
	}
}

func readsBitsOfField(instr ssa.Instruction) bool {
	cut, ok := instr.(*ssa.BinOp)
	if !ok || cut.Op != token.AND && cut.Op != token.SHR {
		return false
	}
	read, ok := cut.X.(*ssa.UnOp)
	if !ok {
		return false
	}
	_, isElement := read.X.(*ssa.IndexAddr)
	return read.Op == token.MUL && !isElement
}

// passBarrier forgets what instr may change, if it is no store.
func (l *lowerer) passBarrier(instr ssa.Instruction) {
	if l.memory.IsEmpty() || !l.isBarrier(instr) {
		return
	}
	if call, ok := instr.(*ssa.Call); ok && StaticCallee(&call.Call) != nil {
		callee := StaticCallee(&call.Call)
		l.memory.ForgetAllBut(func(v *types.Var, owner *types.Struct) bool { return l.Callees.Keeps(callee, v, owner) })
	} else {
		l.memory.ForgetShared()
	}
}

// isBarrier reports whether instr may write memory that others can reach, or
// make another goroutine's writes visible.
func (l *lowerer) isBarrier(instr ssa.Instruction) bool {
	switch instr := instr.(type) {
	case *ssa.Call:
		if builtin, ok := instr.Call.Value.(*ssa.Builtin); ok {
			return writesMemory(builtin.Name())
		}
		callee := StaticCallee(&instr.Call)
		return callee == nil || !l.Callees.Pure(callee)
	case *ssa.UnOp:
		return instr.Op == token.ARROW
	case *ssa.Go, *ssa.Send, *ssa.Select, *ssa.RunDefers:
		return true
	}
	return false
}
