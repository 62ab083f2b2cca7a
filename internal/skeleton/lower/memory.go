package lower

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/skeleton/census"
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

// IsClosed implements memory.Values.
func (l *lowerer) IsClosed(v *types.Var) bool { return l.Depth >= Whole && l.Census.IsClosed(v) }

func (l *lowerer) lowerAlloc(v *ssa.Alloc) ir.ID {
	id := l.unknown(v.Type(), l.syntax.inferred[v.Pos()])
	l.ids[v] = id
	if t := ir.Pointee(v.Type()); l.typeOf(t).HasFacts() {
		l.memory.Remember(id, l.zero(t, l.Nodes[id].TypeVaries), l.memory.PlaceOf(v))
	} else if l.Depth == Related && l.clearPairs(object{id, l.memory.PlaceOf(v)}) {
		l.memory.Create(id)
	}
	return id
}

// zero returns the zero value of a type that has facts.
func (l *lowerer) zero(t types.Type, varies bool) ir.ID {
	if typ := l.typeOf(t); !typ.Tracked() {
		return l.measure(typ, 0)
	}
	return l.addConstant(ir.Node{Op: ir.Const, Type: l.typeOf(t), TypeVaries: varies || l.typeVaries(t)})
}

func (l *lowerer) store(address, value ssa.Value) {
	content := l.value(value)
	l.noteChange(address, content)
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
	if _, isZero := value.(*ssa.Const); isZero && l.Depth == Related {
		l.clearPairs(object{id, written})
	}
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
	if global, ok := v.X.(*ssa.Global); ok && l.Depth != Plain && l.Census.IsNeverNil(global.Object()) {
		return l.measure(l.typeOf(v.Type()), 1)
	}
	read := l.memory.PlaceOf(v.X)
	if read.IsForged() || read.MayBeCopy() || !read.IsPrivate() && l.syntax.readsLate(v) {
		return l.read(v, address)
	}
	id := l.memory.Content(address)
	if field, ok := v.X.(*ssa.FieldAddr); ok && id == ir.None && l.isPaired(field) {
		return l.readPairs(l.objectAt(field.X))[field.Field]
	}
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

// passBarrier forgets what instr may change, if it is no store: memory that
// others can reach and that it may write, or in which another goroutine's writes may show.
func (l *lowerer) passBarrier(instr ssa.Instruction) {
	if l.memory.IsEmpty() {
		return
	}
	switch instr := instr.(type) {
	case *ssa.Call:
		l.passCall(instr)
	case *ssa.MapUpdate:
		l.memory.ForgetAnswers()
	case *ssa.UnOp:
		if instr.Op == token.ARROW {
			l.memory.ForgetShared()
		}
	case *ssa.Go, *ssa.Send, *ssa.Select, *ssa.RunDefers:
		l.memory.ForgetShared()
	}
}

func (l *lowerer) passCall(call *ssa.Call) {
	builtin, isBuiltin := call.Call.Value.(*ssa.Builtin)
	if l.Depth != Plain && l.writesOf(call) != nil {
		if writes := l.writesOf(call); writes.Effect() < census.Reads {
			l.memory.ForgetAllBut(func(v *types.Var, owner *types.Struct) bool { return writes.Keeps(v, owner, l.IsClosed) })
		}
		return
	}
	callee := StaticCallee(&call.Call)
	if isHarmless := isBuiltin && !writesMemory(builtin.Name()) || callee != nil && l.Callees.Pure(callee); !isHarmless {
		l.memory.ForgetShared()
	}
}
