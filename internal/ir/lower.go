package ir

import (
	"go/ast"
	"go/constant"
	"go/token"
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

// A loopPhi waits for the values that its loop has yet to define.
type loopPhi struct {
	id    ID
	edges []ssa.Value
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

func (l *lowerer) lowerPhi(t types.Type, edges []ssa.Value) ID {
	if l.IsLoopHead(l.block) {
		varies := slices.ContainsFunc(edges, func(v ssa.Value) bool { return l.Nodes[l.ids[v]].TypeVaries })
		id := l.newPhi(l.typeOf(t), varies || l.typeVaries(t), nil)
		l.loopPhis = append(l.loopPhis, loopPhi{id, edges})
		return id
	}
	return l.merge(l.typeOf(t), l.typeVaries(t), l.phiEdges(edges, l.block))
}

// merge returns the value that has the given value on each link into the block.
func (l *lowerer) merge(typ Type, varies bool, edges []ID) ID {
	if !slices.ContainsFunc(edges, func(id ID) bool { return id != edges[0] }) {
		return edges[0]
	}
	varies = varies || slices.ContainsFunc(edges, func(id ID) bool { return l.Nodes[id].TypeVaries })
	return l.newPhi(typ, varies, edges)
}

func (l *lowerer) newPhi(typ Type, varies bool, edges []ID) ID {
	id := l.add(Node{Op: Phi, Type: typ, TypeVaries: varies, Edges: edges})
	if typ.Tracked() {
		l.Blocks[l.block].Phis = append(l.Blocks[l.block].Phis, id)
	}
	return id
}

func (l *lowerer) phiEdges(values []ssa.Value, block int32) []ID {
	// Where a block comes twice among the predecessors, both values are the same.
	preds := l.fn.Blocks[l.origin[block]].Preds
	if len(l.slotOf) == 0 {
		l.slotOf = make([]int32, len(l.fn.Blocks))
	}
	for slot, pred := range preds {
		l.slotOf[pred.Index] = int32(slot)
	}
	edges := make([]ID, len(l.Blocks[block].Preds))
	for i, edge := range l.Blocks[block].Preds {
		v := values[l.slotOf[l.origin[l.Links[edge].From]]]
		if literal, ok := v.(*ssa.Function); ok && literal.Parent() == l.fn {
			l.Closures[l.closureOf[literal]].Untraced = true
		}
		edges[i] = l.value(v)
	}
	return edges
}

func (l *lowerer) lowerIf(instr *ssa.If) {
	block := &l.Blocks[l.block]
	if outcome, ok := l.constantCondition(instr.Cond); ok {
		l.offLinks = append(l.offLinks, block.Succs[boolIndex(outcome)])
		return
	}
	block.Cond = l.value(instr.Cond)
}

// constantCondition recognises a switch such as `if debug`, and the cases of
// `switch runtime.GOOS`.
func (l *lowerer) constantCondition(cond ssa.Value) (outcome, ok bool) {
	switch cond := cond.(type) {
	case *ssa.Const:
		return cond.Value != nil && constant.BoolVal(cond.Value), true
	case *ssa.ChangeType:
		return l.constantCondition(cond.X)
	case *ssa.UnOp:
		if cond.Op == token.NOT {
			outcome, ok = l.constantCondition(cond.X)
			return !outcome, ok
		}
	case *ssa.BinOp:
		x, xConst := cond.X.(*ssa.Const)
		y, yConst := cond.Y.(*ssa.Const)
		if xConst && yConst && cond.Pos().IsValid() && isExact(x) && isExact(y) {
			return constant.Compare(x.Value, cond.Op, y.Value), true
		}
	}
	return false, false
}

// isExact reports whether c compares at run time as it does as a constant.
func isExact(c *ssa.Const) bool {
	basic, ok := c.Type().Underlying().(*types.Basic)
	return ok && c.Value != nil && basic.Info()&(types.IsInteger|types.IsString|types.IsBoolean) != 0
}

func (l *lowerer) markOff() {
	if len(l.offLinks) == 0 {
		return
	}
	succs := make([][]int32, len(l.Blocks))
	for edge, link := range l.Links {
		if _, off := slices.BinarySearch(l.offLinks, Edge(edge)); !off {
			succs[link.From] = append(succs[link.From], link.To)
		}
		l.Blocks[link.To].Off = true
	}
	for _, block := range reversePostorder(succs) {
		l.Blocks[block].Off = false
	}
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
