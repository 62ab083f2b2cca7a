package ir

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/source"
)

// A family is what a function shares with its closures.
type family struct {
	*Builder
	file       *source.File
	syntax     *syntax
	typeParams typeParams
	// ownLifting is set if go/ssa has left the variables in memory.
	ownLifting bool
}

// A lowerer turns one ssa.Function into a Func.
type lowerer struct {
	*family
	*Func
	fn *ssa.Function
	// origin gives the SSA block of each block, and lengths how many of an SSA
	// block's instructions can run.
	origin  []int32
	lengths []int
	block   int32
	ids     map[ssa.Value]ID
	shared  map[nodeKey]ID
	// offLinks holds the links that a constant condition never takes.
	offLinks []Edge
	memoryModel
	knownLength  map[ID]ID
	tableOf      map[*source.Table]int
	texts        map[string]*source.Table
	tuples       map[ssa.Value][]ID
	closureOf    map[*ssa.Function]int
	captures     map[*ssa.Function][]capture
	joins        map[*ssa.BasicBlock][]*join
	loopPhis     []loopPhi
	operandsRoom []*ssa.Value
	slotOf       []int32
}

type nodeKey struct {
	op      Op
	typ     Type
	varies  bool
	x, y, z ID
	aux     uint64
}

// A capture is a free variable that never changes after its closure is made.
type capture struct {
	variable   *ssa.FreeVar
	typeVaries bool
}

func (fam *family) lower(fn *ssa.Function, captures []capture) *Func {
	size := 1
	for _, b := range fn.Blocks {
		size += len(b.Instrs)
	}
	l := &lowerer{
		family: fam, fn: fn,
		Func:        &Func{Nodes: make([]Node, 1, size), Steps: make([]Step, 0, size/2), ThisBuildOnly: fam.syntax.thisBuildOnly},
		ids:         make(map[ssa.Value]ID, size),
		shared:      make(map[nodeKey]ID, size/2),
		knownLength: map[ID]ID{},
		tableOf:     map[*source.Table]int{},
		texts:       map[string]*source.Table{},
		tuples:      map[ssa.Value][]ID{},
		closureOf:   map[*ssa.Function]int{},
		captures:    map[*ssa.Function][]capture{},
		memoryModel: memoryModel{settled: map[ssa.Value]ID{}, accesses: map[*ssa.Alloc]access{}},
	}
	if fam.ownLifting {
		l.joins = lift(fn)
	}
	for i, anon := range fn.AnonFuncs {
		l.closureOf[anon] = i
	}
	l.Closures = make([]Closure, len(fn.AnonFuncs))
	for _, param := range fn.Params {
		l.Inputs = append(l.Inputs, l.value(param))
		if loop, ok := fn.Syntax().(*ast.RangeStmt); ok && fam.syntax.inferred[loop.Range] {
			l.Nodes[l.ids[param]].TypeVaries = true
		}
	}
	for _, free := range fn.FreeVars {
		l.ids[free] = l.unknown(free.Type(), fam.syntax.inferred[free.Pos()])
	}
	for _, c := range captures {
		id := l.unknown(pointee(c.variable.Type()), c.typeVaries)
		l.settled[c.variable] = id
		l.Inputs = append(l.Inputs, id)
	}

	l.origin = l.layOut(l.successors())
	l.exits = make([]memory, len(l.Blocks))
	for b := range l.Blocks {
		l.lowerBlock(int32(b))
	}
	l.block = -1
	for _, phi := range l.loopPhis {
		edges := l.phiEdges(phi.edges, l.Nodes[phi.id].Block)
		l.Nodes[phi.id].Edges = edges
	}
	l.markOff()
	if l.ShowAll {
		l.listStranded()
	}
	l.indexUsers()
	for i, anon := range fn.AnonFuncs {
		closure := &l.Closures[i]
		closure.Func = fam.lower(anon, l.captures[anon])
		// A literal without free variables is a constant, which moves freely.
		closure.Untraced = closure.Untraced || len(closure.Steps) == 0 && len(anon.FreeVars) == 0
	}
	return l.Func
}

// successors returns the SSA graph, cut after each call that never returns.
func (l *lowerer) successors() [][]int32 {
	succs := make([][]int32, len(l.fn.Blocks))
	room := make([]int32, 2*len(succs))
	l.lengths = make([]int, len(succs))
	for i, b := range l.fn.Blocks {
		last := slices.IndexFunc(b.Instrs, func(instr ssa.Instruction) bool {
			call, ok := instr.(*ssa.Call)
			return ok && l.Callees.NoReturn(staticCallee(&call.Call), l.file)
		})
		if last >= 0 {
			l.lengths[i] = last + 1
			continue
		}
		l.lengths[i] = len(b.Instrs)
		succs[i] = room[2*i : 2*i : 2*i+2]
		for _, next := range b.Succs {
			succs[i] = append(succs[i], int32(next.Index))
		}
	}
	return succs
}

func (l *lowerer) instructions(block int32) []ssa.Instruction {
	index := l.origin[block]
	return l.fn.Blocks[index].Instrs[:l.lengths[index]]
}

func (l *lowerer) lowerBlock(block int32) {
	l.block = block
	l.Blocks[block].Start = int32(len(l.Steps))
	l.enterMemory()
	for _, j := range l.joins[l.fn.Blocks[l.origin[block]]] {
		l.ids[j] = l.lowerPhi(j.typ, j.Edges)
	}
	for _, instr := range l.instructions(block) {
		l.lowerInstruction(instr)
	}
	l.Blocks[block].End = int32(len(l.Steps))
	l.exits[block] = l.memory
}

func (l *lowerer) listStranded() {
	lowered := make([]int, len(l.fn.Blocks))
	for _, index := range l.origin {
		lowered[index] = l.lengths[index]
	}
	for i, b := range l.fn.Blocks {
		for _, instr := range b.Instrs[lowered[i]:] {
			if ref, ok := instr.(*ssa.DebugRef); ok {
				l.Stranded = append(l.Stranded, ref.Expr)
			}
		}
	}
}

func (l *lowerer) typeOf(t types.Type) Type { return l.typeParams.typeOf(t) }

func (l *lowerer) typeVaries(t types.Type) bool { return l.Package.TypeVaries(t, l.file) }

func (l *lowerer) add(n Node) ID {
	n.Block = max(l.block, 0)
	l.Nodes = append(l.Nodes, n)
	return ID(len(l.Nodes) - 1)
}

func (l *lowerer) unknown(t types.Type, varies bool) ID {
	return l.add(Node{Type: l.typeOf(t), TypeVaries: varies || l.typeVaries(t)})
}

// share returns an equal node that is already computed on every path, or adds n.
func (l *lowerer) share(n Node) ID {
	key := nodeKey{n.Op, n.Type, n.TypeVaries, n.X, n.Y, n.Z, n.Aux}
	if n.Op.commutes() && key.x > key.y {
		key.x, key.y = key.y, key.x
	}
	id, ok := l.shared[key]
	if !ok || !l.Dominates(l.Nodes[id].Block, l.block) {
		id = l.add(n)
		l.shared[key] = id
	}
	return id
}

// compute shares n and adds a step that evaluates it.
func (l *lowerer) compute(n Node, syntax ast.Node) ID {
	id := l.share(n)
	l.step(Step{Kind: Eval, Node: id, X: n.X, Y: n.Y, Syntax: syntax})
	return id
}

func (l *lowerer) step(s Step) {
	s.Block = l.block
	l.Steps = append(l.Steps, s)
}

// value returns the node of an operand.
func (l *lowerer) value(v ssa.Value) ID {
	if c, ok := v.(*ssa.Const); ok {
		return l.constant(c, nil)
	}
	id, ok := l.ids[v]
	if !ok {
		global, _ := v.(*ssa.Global)
		id = l.unknown(v.Type(), global != nil && l.Package.Varies(global.Object(), l.file))
		l.Nodes[id].Block = 0
		l.ids[v] = id
	}
	return id
}

func pointee(t types.Type) types.Type {
	if pointer, ok := t.Underlying().(*types.Pointer); ok {
		return pointer.Elem()
	}
	return types.Typ[types.Invalid]
}
