package machine

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/bitlint/bitlint/internal/input/term"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/internal/skeleton/lower"
)

// mostRounds is how often a run tries another way at one branch of a loop.
const mostRounds = 3

// A frame is a call that is under way.
type frame struct {
	fn     *ssa.Function
	code   *lower.Runnable
	values map[ssa.Value]value
	// route is what is left of the way, and leads marks the blocks that keep to it. Both are nil off the route.
	route Route
	leads []bool
	// visits counts the runs of each block, and rounds holds the latest start of each loop.
	visits   []int
	rounds   map[*ssa.BasicBlock]round
	deferred []deferral
	// chosen is the block that the latest branch on input has led to, and current the one that runs.
	chosen, current *ssa.BasicBlock
}

// A Branch is a condition that a run has passed.
type Branch struct {
	At        *ssa.If
	Condition *term.Term
	Outcome   bool
	// EndsLoop is set if one way leaves a loop from its head or its end.
	EndsLoop bool
	// GivesUp is set if the way taken, and only that, returns at once with nothing.
	GivesUp bool
}

// enter runs a function of the package, or a closure, and returns its results.
func (m *Machine) enter(code *lower.Runnable, fn *ssa.Function, args, captured []value, route Route) []value {
	if len(m.stack) == deepestCall {
		m.Stop()
	}
	f := &frame{fn: fn, code: code, values: make(map[ssa.Value]value), visits: make([]int, len(fn.Blocks))}
	for i, param := range fn.Params {
		f.values[param] = args[i]
	}
	for i, free := range fn.FreeVars {
		f.values[free] = captured[i]
	}
	if len(route) > 0 {
		if f.leads = route[0].leadingTo(fn); f.leads != nil {
			f.route = route
		}
	}
	m.stack = append(m.stack, f)
	results := m.runBlocks(f)
	if f.route != nil {
		m.Stop() // it has missed its stop
	}
	m.handOn(results...)
	m.Observer.Returning(fn, succeeded(fn.Signature, results))
	m.stack = m.stack[:len(m.stack)-1]
	return results
}

func (m *Machine) runBlocks(f *frame) []value {
	var from *ssa.BasicBlock
	for block := f.fn.Blocks[0]; ; {
		if !m.Spend(len(block.Instrs)) || f.leads != nil && !f.leads[block.Index] {
			m.Stop()
		}
		f.current = block
		f.visits[block.Index]++
		last := len(block.Instrs) - 1
		for _, instr := range block.Instrs[m.setPhis(f, from, block):last] {
			if len(f.route) == 1 && f.visits[block.Index] > f.route[0].Rounds && f.route[0].matches(instr) {
				m.Stop()
			}
			m.execute(f, instr)
		}
		from = block
		switch exit := block.Instrs[last].(type) {
		case *ssa.Jump:
			block = block.Succs[0]
		case *ssa.If:
			block = block.Succs[ir.BoolBit(!m.branch(f, exit))]
		case *ssa.Return:
			return m.getAll(exit.Results)
		default:
			m.Stop()
		}
	}
}

// setPhis returns how many there are.
func (m *Machine) setPhis(f *frame, from, block *ssa.BasicBlock) int {
	var incoming []value
	slot := slices.Index(block.Preds, from)
	for _, instr := range block.Instrs {
		phi, ok := instr.(*ssa.Phi)
		if !ok {
			break
		}
		incoming = append(incoming, m.get(phi.Edges[slot]))
	}
	for i, v := range incoming {
		f.values[block.Instrs[i].(*ssa.Phi)] = v
	}
	if isLoopHead(block) {
		m.startRound(f, block, incoming, block.Dominates(from))
	}
	return len(incoming)
}

// branch decides which way a run goes: along its route, and clear of errors.
func (m *Machine) branch(f *frame, at *ssa.If) bool {
	condition, block := m.number(at.Cond), at.Block()
	outcome := condition.Value == 1
	if !condition.IsConst() {
		m.checkDecidable(condition)
		fails := m.program.failing(f.fn)
		isOpen := func(next *ssa.BasicBlock) bool {
			if f.leads != nil {
				return f.leads[next.Index]
			}
			return !fails[next.Index]
		}
		onTrue, onFalse := isOpen(block.Succs[0]), isOpen(block.Succs[1])
		if onTrue != onFalse {
			outcome = onTrue
		} else if f.leads != nil {
			outcome = f.nearer(block, outcome)
		}
		outcome = m.choose(condition, outcome, onTrue && onFalse && f.visits[block.Index] <= mostRounds)
		if condition.Traits.Has(term.Data | term.Length) {
			f.chosen = block.Succs[ir.BoolBit(!outcome)]
			m.note(Event{Kind: Guard, At: f.spelling(at.Cond), Value: condition})
		}
	}
	taken, other := block.Succs[ir.BoolBit(!outcome)], block.Succs[ir.BoolBit(outcome)]
	givesUp := !endsLoop(block) && returnsNothing(taken) && !returnsNothing(other)
	m.Observer.Branched(Branch{at, condition, outcome, endsLoop(block), givesUp})
	return outcome
}

// nearer returns the outcome with the shorter way to the stop, if only one
// has a way that does not go round a loop. Otherwise it keeps the given one.
func (f *frame) nearer(block *ssa.BasicBlock, outcome bool) bool {
	seen := map[*ssa.BasicBlock]bool{}
	var leadsDirectly func(from, to *ssa.BasicBlock) bool
	leadsDirectly = func(from, to *ssa.BasicBlock) bool {
		if !f.leads[to.Index] || seen[to] || to.Dominates(from) {
			return false
		}
		seen[to] = true
		onward := func(next *ssa.BasicBlock) bool { return leadsDirectly(to, next) }
		return slices.ContainsFunc(to.Instrs, f.route[0].matches) || slices.ContainsFunc(to.Succs, onward)
	}
	if leadsDirectly(block, block.Succs[ir.BoolBit(!outcome)]) {
		return outcome
	}
	return outcome != leadsDirectly(block, block.Succs[ir.BoolBit(outcome)])
}

// controlTraits returns what code that is not run may learn from being called at all: under an if on input, that input.
func (m *library) controlTraits() term.Traits {
	isUnderIf := func(f *frame) bool {
		return f.current == f.chosen && (f.current.Comment == "if.then" || f.current.Comment == "if.else")
	}
	if slices.ContainsFunc(m.stack, isUnderIf) {
		return term.Opaque
	}
	return 0
}

// checkDecidable stops at a guard on input that cannot be evaluated, or that
// compares input with something whose invariants are not known.
func (m *Machine) checkDecidable(condition *term.Term) {
	traits := condition.Traits
	if traits.Has(term.State) {
		m.guess()
	}
	if traits.Has(term.Opaque) || traits.Has(term.Data) && traits.Has(term.State) && m.Mode == OnInput {
		m.Stop()
	}
}

func (f *frame) spelling(v ssa.Value) ast.Node { return f.code.Spelling(v.Pos()) }

// succeeded reports whether results say that all went well: no error, and no false after other results.
func succeeded(signature *types.Signature, results []value) bool {
	last := len(results) - 1
	if last < 0 {
		return true
	}
	if ok, isNumber := results[last].(number); isNumber {
		return last == 0 || ok.Width > 1 || ok.Value == 1
	}
	if !types.Implements(signature.Results().At(last).Type(), errorType.Underlying().(*types.Interface)) {
		return true
	}
	failure, isUnknown := results[last].(*unknown)
	_, isNull := results[last].(null)
	return isNull || isUnknown && !failure.traits.Has(term.Opaque) && failure.isNil.Value == 1
}

func (m *Machine) handOn(values ...value) {
	for _, v := range values {
		if n, ok := v.(number); ok {
			m.Observer.HandingOn(n.Term)
		}
	}
}
