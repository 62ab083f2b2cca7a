package lower

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/memory"
	"github.com/bitlint/bitlint/internal/skeleton/source"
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
	writer
	fn *ssa.Function
	// origin gives the SSA block of each block, and lengths how many of an SSA
	// block's instructions can run.
	origin  []int32
	lengths []int
	ids     map[ssa.Value]ir.ID
	// offLinks holds the links that a constant condition never takes.
	offLinks []ir.Edge
	memory   *memory.Model
	// settled holds the content of variables that have had their only assignment.
	settled      map[ssa.Value]ir.ID
	tableOf      map[*source.Table]int
	texts        map[string]*source.Table
	tuples       map[ssa.Value][]ir.ID
	closureOf    map[*ssa.Function]int
	captures     map[*ssa.Function][]capture
	joins        map[*ssa.BasicBlock][]*join
	loopPhis     []loopPhi
	operandsRoom []*ssa.Value
	slotOf       []int32
	getters      []*types.Func
	// counters holds, for the body of a loop over a string, what counts its rounds.
	counters map[int32]roundCounter
	// changed is the struct whose paired fields are being stored to, or nil.
	changed *change
}

// A capture is a free variable that never changes after its closure is made.
type capture struct {
	variable   *ssa.FreeVar
	typeVaries bool
}

func (fam *family) lower(fn *ssa.Function, captures []capture) *ir.Func {
	size := 1
	for _, b := range fn.Blocks {
		size += len(b.Instrs)
	}
	code := &ir.Func{Nodes: make([]ir.Node, 1, size), Steps: make([]ir.Step, 0, size/2)}
	code.ThisBuildOnly, code.MayRecover = fam.syntax.thisBuildOnly, defersFromLoop(fn)
	l := &lowerer{
		family: fam, fn: fn,
		writer:    writer{Func: code, shared: make(map[nodeKey]ir.ID, size/2)},
		ids:       make(map[ssa.Value]ir.ID, size),
		tableOf:   map[*source.Table]int{},
		texts:     map[string]*source.Table{},
		tuples:    map[ssa.Value][]ir.ID{},
		closureOf: map[*ssa.Function]int{},
		captures:  map[*ssa.Function][]capture{},
		settled:   map[ssa.Value]ir.ID{},
	}
	if fam.ownLifting {
		l.joins = lift(fn)
	}
	for i, anon := range fn.AnonFuncs {
		l.closureOf[anon] = i
	}
	l.Closures = make([]ir.Closure, len(fn.AnonFuncs))
	for _, param := range fn.Params {
		l.Inputs = append(l.Inputs, l.value(param))
		if loop, ok := fn.Syntax().(*ast.RangeStmt); ok && fam.syntax.inferred[loop.Range] {
			l.Nodes[l.ids[param]].TypeVaries = true
		}
	}
	l.noteParameters()
	for _, free := range fn.FreeVars {
		l.ids[free] = l.unknown(free.Type(), fam.syntax.inferred[free.Pos()])
		if l.ShowAll {
			l.Reachable = append(l.Reachable, free.Pos())
		}
	}
	for _, c := range captures {
		id := l.unknown(ir.Pointee(c.variable.Type()), c.typeVaries)
		l.settled[c.variable] = id
		l.Inputs = append(l.Inputs, id)
	}

	l.origin = l.LayOut(l.successors())
	l.memory = memory.New(l.Func, l, l.Package.UsesUnsafe)
	for b := range l.Blocks {
		l.lowerBlock(int32(b))
	}
	l.block = -1
	for _, phi := range l.loopPhis {
		edges := l.phiEdges(phi.edges, l.Nodes[phi.id].Block)
		l.Nodes[phi.id].Edges = edges
	}
	l.MarkOff(l.offLinks)
	if l.ShowAll {
		l.listStranded()
	}
	l.IndexUsers()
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
			if !ok || l.syntax.redirected[call.Pos()] {
				return false
			}
			return l.Callees.NoReturn(cmp.Or(StaticCallee(&call.Call), call.Call.Method), l.file)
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
	l.memory.Enter(block, func(edges []ir.ID) ir.ID { return l.merge(l.Nodes[edges[0]].Type, false, edges) })
	l.forgetWhatLoopChanges()
	if block == 0 {
		l.readCells()
	}
	l.countRound()
	for _, j := range l.joins[l.fn.Blocks[l.origin[block]]] {
		l.ids[j] = l.lowerPhi(j.typ, j.Edges)
	}
	for _, instr := range l.instructions(block) {
		l.finishChangeBefore(instr)
		if l.ShowAll {
			l.listChange(instr)
		}
		l.lowerInstruction(instr)
	}
	l.Blocks[block].End = int32(len(l.Steps))
	l.memory.Leave(block)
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

func (l *lowerer) typeOf(t types.Type) ir.Type {
	if typ := l.typeParams.typeOf(t); typ.HasFacts() || l.Depth == Plain {
		return typ
	}
	return ir.MeasureOf(t)
}

func (l *lowerer) typeVaries(t types.Type) bool { return l.Package.TypeVaries(t, l.file) }

func (l *lowerer) unknown(t types.Type, varies bool) ir.ID {
	return l.add(ir.Node{Type: l.typeOf(t), TypeVaries: varies || l.typeVaries(t)})
}

// value returns the node of an operand.
func (l *lowerer) value(v ssa.Value) ir.ID {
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
