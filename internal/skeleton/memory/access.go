package memory

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"
)

// access sums up how a local variable is used.
type access struct {
	// escapes is set if its address is handed on, or a closure writes it.
	escapes bool
	stores  int
	// storedAtBirth is set if a store fills it in the block that creates it.
	storedAtBirth bool
}

func (a access) assignedOnce() bool { return !a.escapes && a.stores == 1 && a.storedAtBirth }

func (m *Model) accessOf(alloc *ssa.Alloc) access {
	a, ok := m.accesses[alloc]
	if !ok {
		a.follow(alloc, alloc)
		m.accesses[alloc] = a
	}
	return a
}

func (a *access) follow(alloc *ssa.Alloc, address ssa.Value) {
	for _, instr := range *address.Referrers() {
		switch instr := instr.(type) {
		case *ssa.DebugRef:
		case *ssa.UnOp:
			a.escapes = a.escapes || instr.Op != token.MUL
		case *ssa.Store:
			a.stores++
			a.storedAtBirth = instr.Addr == alloc && instr.Block() == alloc.Block()
			a.escapes = a.escapes || instr.Val == address || instr.Parent() != alloc.Parent()
		case *ssa.FieldAddr:
			a.follow(alloc, instr)
		case *ssa.IndexAddr:
			a.follow(alloc, instr)
		case *ssa.MakeClosure:
			closure := instr.Fn.(*ssa.Function)
			a.escapes = a.escapes || closure.Parent() == nil // a method value
			if !a.escapes {
				a.follow(alloc, closure.FreeVars[slices.Index(instr.Bindings, address)])
			}
		default:
			a.escapes = true
		}
	}
}

// IsAssignedOnce reports whether a variable keeps the value that it is created with.
func (m *Model) IsAssignedOnce(variable *ssa.Alloc) bool { return m.accessOf(variable).assignedOnce() }
