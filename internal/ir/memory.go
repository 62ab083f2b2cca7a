package ir

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// mostCells bounds the work of each read, store and merge. The oldest cell is forgotten.
const mostCells = 32

// A cell is a place whose content is known to be a node.
type cell struct {
	address, content ID
	place            *place
}

type memory []cell

type memoryModel struct {
	memory memory
	// exits holds the memory at the end of each lowered block.
	exits []memory
	// settled holds the content of variables that have had their only assignment.
	settled  map[ssa.Value]ID
	accesses map[*ssa.Alloc]access
}

func (m memory) content(address ID) ID {
	for _, c := range m {
		if c.address == address {
			return c.content
		}
	}
	return None
}

// enterMemory keeps the cells that are known on every path into the block.
func (l *lowerer) enterMemory() {
	l.memory = nil
	block := &l.Blocks[l.block]
	isHead := l.IsLoopHead(l.block)
	if len(block.Preds) == 0 || isHead && l.Irreducible {
		return
	}
	edges := make([]ID, 0, len(block.Preds))
	for _, c := range l.exits[l.Links[block.Preds[0]].From] {
		edges = edges[:0]
		same := true
		for _, edge := range block.Preds {
			if link := l.Links[edge]; !link.IsBack() {
				content := l.exits[link.From].content(c.address)
				edges, same = append(edges, content), same && content == c.content
				if content == None {
					break
				}
			}
		}
		if typ := l.Nodes[c.content].Type; !same {
			if isHead || !typ.Tracked() || edges[len(edges)-1] == None {
				continue
			}
			c.content = l.merge(typ, false, slices.Clone(edges))
		}
		l.memory = append(l.memory, c)
	}
	l.forgetWhatLoopChanges()
}

func (l *lowerer) forgetWhatLoopChanges() {
	stores, testsBits := false, false
	for b := l.block; b <= l.Blocks[l.block].LoopEnd && len(l.memory) > 0; b++ {
		for _, instr := range l.instructions(b) {
			if store, ok := instr.(*ssa.Store); ok {
				stores = true
				l.forgetAliases(l.placeOf(store.Addr))
			} else if l.isBarrier(instr) {
				l.forgetShared()
			}
			testsBits = testsBits || readsBitsOfField(instr)
		}
	}
	// A loop that only tests the bits of a field waits for a device to change them.
	if testsBits && !stores {
		l.forgetShared()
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

// isBarrier reports whether instr may write memory that others can reach, or
// make another goroutine's writes visible.
func (l *lowerer) isBarrier(instr ssa.Instruction) bool {
	switch instr := instr.(type) {
	case *ssa.Call:
		if builtin, ok := instr.Call.Value.(*ssa.Builtin); ok {
			return writesMemory(builtin.Name())
		}
		callee := staticCallee(&instr.Call)
		return callee == nil || !l.Callees.Pure(callee)
	case *ssa.UnOp:
		return instr.Op == token.ARROW
	case *ssa.Go, *ssa.Send, *ssa.Select, *ssa.RunDefers:
		return true
	}
	return false
}

func (l *lowerer) forgetShared() {
	l.memory = slices.DeleteFunc(l.memory, func(c cell) bool { return !c.place.private })
}

func (l *lowerer) forgetAliases(written *place) {
	l.memory = slices.DeleteFunc(l.memory, func(c cell) bool { return l.mayOverlap(written, c.place) })
}

func (l *lowerer) remember(address, content ID, at *place) {
	if len(l.memory) == mostCells {
		l.memory = slices.Delete(l.memory, 0, 1)
	}
	l.memory = append(l.memory, cell{address, content, at})
}

func (l *lowerer) lowerAlloc(v *ssa.Alloc) ID {
	id := l.unknown(v.Type(), l.syntax.inferred[v.Pos()])
	l.ids[v] = id
	if t := pointee(v.Type()); l.typeOf(t).Tracked() {
		l.remember(id, l.addConstant(Node{Op: Const, Type: l.typeOf(t), TypeVaries: l.Nodes[id].TypeVaries || l.typeVaries(t)}), l.placeOf(v))
	}
	return id
}

func (l *lowerer) store(address ssa.Value, content ID) {
	if alloc, ok := address.(*ssa.Alloc); ok && l.accessOf(alloc).assignedOnce() {
		l.settled[alloc] = content
	}
	id := l.value(address)
	written := l.placeOf(address)
	l.forgetAliases(written)
	if l.Nodes[id].TypeVaries && !l.Nodes[content].TypeVaries {
		return // a read would lose that the type varies
	}
	l.remember(id, content, written)
}

func (l *lowerer) load(v *ssa.UnOp) ID {
	if id, ok := l.settled[v.X]; ok {
		return id
	}
	address := l.value(v.X)
	if element, ok := v.X.(*ssa.IndexAddr); ok {
		if id := l.lookup(element.X, l.value(element.Index), v.Type()); id != None {
			return id
		}
	}
	read := l.placeOf(v.X)
	// Behind a pointer made with unsafe may be a device register, which changes by itself.
	if _, isForged := read.root.(*ssa.Convert); isForged || !read.private && l.syntax.isUnordered(v.Pos()) {
		return l.unknown(v.Type(), l.Nodes[address].TypeVaries)
	}
	id := l.memory.content(address)
	if id == None {
		id = l.unknown(v.Type(), l.Nodes[address].TypeVaries)
		l.remember(address, id, read)
	}
	return id
}
