package lower

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// go/ssa turns variables into values by way of dominance frontiers, which take
// quadratic time and memory on a long switch. For a function with very many
// branches that step is left out, and done here by looking backward from each
// read, after Braun and others (CC 2013).

// A join is a phi of this package's making. Only its type and edges are used.
type join struct {
	ssa.Phi
	typ types.Type
	// same is the one value that it turned out to have, or nil.
	same ssa.Value
}

func (j *join) Type() types.Type { return j.typ }

type variableIn struct {
	variable *ssa.Alloc
	block    *ssa.BasicBlock
}

type lifter struct {
	// atEnd holds what variables hold at the end of blocks.
	atEnd, atStart map[variableIn]ssa.Value
	loaded         map[ssa.Value]ssa.Value
	joins          map[*ssa.BasicBlock][]*join
	created        []*join
}

// lift removes the variables that are only read and written, and returns the
// phis that take their place.
func lift(fn *ssa.Function) map[*ssa.BasicBlock][]*join {
	l := &lifter{
		atEnd: map[variableIn]ssa.Value{}, atStart: map[variableIn]ssa.Value{},
		loaded: map[ssa.Value]ssa.Value{}, joins: map[*ssa.BasicBlock][]*join{},
	}
	lifted := map[ssa.Value]*ssa.Alloc{}
	var incoming []*ssa.UnOp // reads of what an earlier block stored
	for _, b := range fn.DomPreorder() {
		b.Instrs = slices.DeleteFunc(b.Instrs, func(instr ssa.Instruction) bool {
			switch instr := instr.(type) {
			case *ssa.Alloc:
				if isPlainVariable(instr) {
					lifted[instr], l.atEnd[variableIn{instr, b}] = instr, ssa.NewConst(nil, ir.Pointee(instr.Type()))
					return true
				}
			case *ssa.Store:
				if variable := lifted[instr.Addr]; variable != nil {
					l.atEnd[variableIn{variable, b}] = instr.Val
					return true
				}
			case *ssa.UnOp:
				if variable := lifted[instr.X]; variable != nil {
					if l.loaded[instr] = l.atEnd[variableIn{variable, b}]; l.loaded[instr] == nil {
						incoming = append(incoming, instr)
					}
					return true
				}
			}
			return false
		})
	}
	for _, load := range incoming {
		l.loaded[load] = l.entering(variableIn{lifted[load.X], load.Block()})
	}
	l.dropTrivialJoins()
	var operands []*ssa.Value
	for _, b := range fn.Blocks {
		for _, instr := range b.Instrs {
			operands = instr.Operands(operands[:0])
			for _, operand := range operands {
				*operand = l.resolve(*operand)
			}
		}
		l.joins[b] = slices.DeleteFunc(l.joins[b], func(j *join) bool { return j.same != nil })
	}
	return l.joins
}

func isPlainVariable(alloc *ssa.Alloc) bool {
	return !slices.ContainsFunc(*alloc.Referrers(), func(instr ssa.Instruction) bool {
		switch instr := instr.(type) {
		case *ssa.Store:
			return instr.Val == alloc
		case *ssa.UnOp:
			return instr.Op != token.MUL
		case *ssa.DebugRef:
			return false
		}
		return true
	})
}

// entering returns what a variable holds at the start of a block.
func (l *lifter) entering(at variableIn) ssa.Value {
	if value := l.atStart[at]; value != nil {
		return value
	}
	leaving := func(pred *ssa.BasicBlock) ssa.Value {
		if value := l.atEnd[variableIn{at.variable, pred}]; value != nil {
			return value
		}
		return l.entering(variableIn{at.variable, pred})
	}
	typ := ir.Pointee(at.variable.Type())
	switch preds := at.block.Preds; len(preds) {
	case 0: // the block that a recovered panic resumes in, which is never lowered
		l.atStart[at] = ssa.NewConst(nil, typ)
	case 1:
		value := leaving(preds[0])
		l.atStart[at] = value
	default:
		j := &join{typ: typ}
		l.atStart[at], l.joins[at.block] = j, append(l.joins[at.block], j)
		for _, pred := range preds {
			j.Edges = append(j.Edges, leaving(pred))
		}
		l.created = append(l.created, j)
	}
	return l.atStart[at]
}

func (l *lifter) resolve(v ssa.Value) ssa.Value {
	if j, ok := v.(*join); ok && j.same != nil {
		j.same = l.resolve(j.same)
		return j.same
	}
	if value := l.loaded[v]; value != nil {
		l.loaded[v] = l.resolve(value)
		return l.loaded[v]
	}
	return v
}

// dropTrivialJoins finds joins of one value with themselves. One that is left
// over costs only precision.
func (l *lifter) dropTrivialJoins() {
	const passes = 3
	for pass := range passes + 1 {
		for _, j := range l.created {
			var others []ssa.Value
			for i, edge := range j.Edges {
				if j.Edges[i] = l.resolve(edge); j.Edges[i] != ssa.Value(j) && len(others) < 2 &&
					!slices.Contains(others, j.Edges[i]) {
					others = append(others, j.Edges[i])
				}
			}
			if len(others) == 1 && j.same == nil && pass < passes {
				j.same = others[0]
			}
		}
	}
}
