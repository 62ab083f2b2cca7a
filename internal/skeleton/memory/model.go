// Package memory tracks which cells of memory hold a known value while a
// function is lowered, and which stores and calls may change them.
package memory

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// mostCells bounds the work of each read, store and merge. The oldest cell is forgotten.
const mostCells = 32

// A cell is a place whose content is known to be a node.
type cell struct {
	address, content ir.ID
	place            *Place
}

type cells []cell

func (known cells) content(address ir.ID) ir.ID {
	for _, c := range known {
		if c.address == address {
			return c.content
		}
	}
	return ir.None
}

// A Model holds the known cells of one function, at the step being lowered.
type Model struct {
	code       *ir.Func
	values     Values
	usesUnsafe bool
	known      cells
	// exits holds the known cells at the end of each lowered block.
	exits    []cells
	accesses map[*ssa.Alloc]access
	// newborn lists the structs that this block has allocated, and shown to no other code.
	newborn []ir.ID
}

// New returns the model of a function whose blocks are laid out.
func New(code *ir.Func, values Values, usesUnsafe bool) *Model {
	return &Model{
		code: code, values: values, usesUnsafe: usesUnsafe,
		exits: make([]cells, len(code.Blocks)), accesses: map[*ssa.Alloc]access{},
	}
}

// Enter keeps the cells that are known on every path into a block, loops aside.
// merge makes one value of the different ones that a cell has on those paths.
func (m *Model) Enter(block int32, merge func(edges []ir.ID) ir.ID) {
	m.known, m.newborn = nil, m.newborn[:0]
	preds, isHead := m.code.Blocks[block].Preds, m.code.IsLoopHead(block)
	if len(preds) == 0 || isHead && m.code.Irreducible {
		return
	}
	edges := make([]ir.ID, 0, len(preds))
	for _, c := range m.exits[m.code.Links[preds[0]].From] {
		edges = m.contents(c.address, preds, edges[:0])
		if slices.ContainsFunc(edges, func(content ir.ID) bool { return content != c.content }) {
			if isHead || !m.code.Nodes[c.content].Type.HasFacts() || edges[len(edges)-1] == ir.None {
				continue
			}
			c.content = merge(slices.Clone(edges))
		}
		m.known = append(m.known, c)
	}
}

// contents lists what an address holds on each forward link, up to the first where that is not known.
func (m *Model) contents(address ir.ID, links []ir.Edge, room []ir.ID) []ir.ID {
	for _, edge := range links {
		if link := m.code.Links[edge]; !link.IsBack() {
			if room = append(room, m.exits[link.From].content(address)); room[len(room)-1] == ir.None {
				break
			}
		}
	}
	return room
}

// Leave records the cells at the end of a block.
func (m *Model) Leave(block int32) { m.exits[block] = m.known }

// IsEmpty reports whether no cell is known.
func (m *Model) IsEmpty() bool { return len(m.known) == 0 }

// Content returns what an address holds, or None.
func (m *Model) Content(address ir.ID) ir.ID { return m.known.content(address) }

// Remember notes what an address holds.
func (m *Model) Remember(address, content ir.ID, at *Place) {
	if len(m.known) == mostCells {
		m.known = slices.Delete(m.known, 0, 1)
	}
	m.known = append(m.known, cell{address, content, at})
}

// Create notes that a struct is new, until Publish.
func (m *Model) Create(root ir.ID) { m.newborn = append(m.newborn, root) }

// Publish notes that other code may get hold of an address.
func (m *Model) Publish(address ir.ID) {
	if len(m.newborn) == 0 {
		return
	}
	for n := &m.code.Nodes[address]; n.Op == ir.FieldAddr || n.Op == ir.IndexAddr; n = &m.code.Nodes[address] {
		address = n.X
	}
	m.newborn = slices.DeleteFunc(m.newborn, func(root ir.ID) bool { return root == address })
}

func (m *Model) isShared(p *Place) bool {
	return !p.private && (!p.closed || !slices.Contains(m.newborn, p.rootID))
}

// ForgetShared forgets every cell that other code can reach.
func (m *Model) ForgetShared() {
	m.known = slices.DeleteFunc(m.known, func(c cell) bool { return m.isShared(c.place) })
}

// ForgetAllBut is ForgetShared for a call that leaves some fields and variables as they are.
func (m *Model) ForgetAllBut(keeps func(v *types.Var, owner *types.Struct) bool) {
	m.known = slices.DeleteFunc(m.known, func(c cell) bool {
		owner, _ := c.place.owner.(*types.Struct)
		return m.isShared(c.place) && (c.place.variable == nil || !keeps(c.place.variable, owner))
	})
}

// ForgetAnswers forgets the cells that are Anywhere, as a change to a map must.
func (m *Model) ForgetAnswers() {
	m.known = slices.DeleteFunc(m.known, func(c cell) bool { return c.place == Anywhere })
}

// ForgetAliases forgets the cells that a store may change.
func (m *Model) ForgetAliases(written *Place) {
	m.known = slices.DeleteFunc(m.known, func(c cell) bool { return m.mayOverlap(written, c.place) })
}

// ForgetAll forgets every cell.
func (m *Model) ForgetAll() { m.known = nil }
