// Package ir is the skeleton of a function: its integers, booleans and lengths,
// its blocks, and what each operator means. It is linked to the syntax and held
// in slices. Package lower builds it.
package ir

import (
	"go/ast"
	"go/token"
	"go/types"

	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// An ID is an index into Func.Nodes.
type ID int32

// None is the ID of no node.
const None ID = 0

// A Node is a value. Steps say where it is computed.
type Node struct {
	Op   Op
	Type Type
	// Constancy is for constants and table lookups.
	Constancy source.Constancy
	// Negative is the sign of a constant.
	Negative bool
	// TypeVaries is set if the value may have another type in another build.
	TypeVaries bool
	X, Y, Z    ID
	// Block is where the value is defined.
	Block int32
	// Aux is a constant's bits, or an index whose meaning Op gives.
	Aux uint64
	// Edges holds a phi's value for each of its block's Preds.
	Edges []ID
}

// Other returns the operand of a binary node that is not operand.
func (n *Node) Other(operand ID) ID {
	if n.X == operand {
		return n.Y
	}
	return n.X
}

// A StepKind says what a step does.
type StepKind uint8

// The kinds of step.
const (
	Eval   StepKind = iota // compute Node from X and Y
	Invoke                 // make call number Aux
	Index                  // panic unless 0 <= Node < X; X may be None
	Bound                  // panic unless 0 <= Node <= X; X may be None
	Size                   // make a slice with Node elements
	Use                    // hand Node to code that is not modelled
	Show                   // Syntax has the value Node here
	Write                  // give Node to variable number Aux
	Close                  // create or use closure number Aux
	Expect                 // X and Y are read from the fields of pair number Aux
	Keep                   // X and Y are left in the fields of pair number Aux
)

// A Step is one thing that a block does.
type Step struct {
	Kind StepKind
	// Unordered is set if the compiler may move the step past a later call, or leave it out.
	Unordered bool
	Node      ID
	// X and Y are the operands in the order of Syntax.
	X, Y  ID
	Block int32
	Aux   int32
	// Syntax is nil for plumbing. For the test of a switch case it is a *Case.
	Syntax ast.Node
}

// A Case is the comparison of a switch's tag with one case expression.
type Case struct {
	ast.Expr
	Switch *ast.SwitchStmt
}

// An Edge is an index into Func.Links.
type Edge int32

// A Link leads from one block to another.
type Link struct {
	From, To int32
	// Slot is the link's index in the Preds of To.
	Slot int32
}

// IsBack reports whether the link closes a cycle.
func (l Link) IsBack() bool { return l.To <= l.From }

// A Block is a run of steps. Blocks are ordered so that only links that close
// a cycle lead backward, and the blocks of a loop are adjacent.
type Block struct {
	Phis []ID
	// The block's steps are Func.Steps[Start:End].
	Start, End int32
	Preds      []Edge
	// Succs is the true and then the false link if there is a Cond. Without
	// one, any link may be taken.
	Succs []Edge
	Cond  ID
	// Returns is set if the block returns, with Results.
	Returns bool
	Results []ID
	// Off is set if a constant condition keeps this build out of the block.
	Off bool
	// Dominator is the nearest block that every path to this one passes, or -1.
	Dominator int32
	// LoopEnd is the last block of the loop that starts here, or -1.
	LoopEnd int32

	enter, leave int32 // order in the dominator tree
}

// A Call is a call of a declared function or an interface's method that has results with facts.
type Call struct {
	Callee *types.Func
	// Args holds a value for each of the callee's Inputs.
	Args    []ID
	Results []ID
	// Types is set for a generic callee. It holds the types of Args and then of Results.
	Types []Type
	// At is the opening parenthesis, if the user wrote the call.
	At token.Pos
}

// A Read is a node that holds a parameter, or what a field or a package's variable held.
type Read struct {
	Node     ID
	Variable *types.Var
}

// A Pair is two fields of a struct that may keep a relation: an integer, and another or a sequence.
type Pair [2]*types.Var

// A Change is an assignment or a call that comes just before step number Step.
type Change struct {
	Block, Step int32
	// Variable is the variable or the field that is assigned, or nil.
	Variable *types.Var
	// Anywhere is set if any variable in memory may change.
	Anywhere bool
}

// A Closure is a function literal, or the body of a loop over a function.
type Closure struct {
	Func *Func
	// Steps lists where it is made or used, unless it is Untraced.
	Steps    []int32
	Untraced bool
	// Captured holds the values of the Inputs of Func after its parameters.
	Captured []ID
}

// A Func is the skeleton of a function.
type Func struct {
	Nodes  []Node
	Steps  []Step
	Blocks []Block
	Links  []Link
	// Inputs holds the parameters, receiver first. Then come the fields that are
	// read through them, or for a closure the captured variables that never change.
	Inputs   []ID
	Calls    []Call
	Closures []Closure
	Tables   []*source.Table
	// Variables lists the targets of the Write steps: fields, variables
	// of the package and parameters of its functions. Reads lists the nodes that
	// are read from such a variable. Both are kept only on request.
	Variables []*types.Var
	Reads     []Read
	// Pairs lists those of the Expect and Keep steps.
	Pairs []Pair
	// Stranded lists, with ShowAll, the expressions after a call that never returns.
	Stranded []ast.Expr
	// With ShowAll, Changes lists what may give a name another value, and
	// Reachable where the local variables that other code can reach are declared.
	Changes   []Change
	Reachable []token.Pos
	// TypeParams lists the choices for each type parameter, for the function
	// and all its closures. Only the outermost function has it.
	TypeParams [][]Type
	// Irreducible is set if goto enters a loop in the middle. The outermost
	// cycles then have a LoopEnd, and inner ones do not.
	Irreducible bool
	// MayRecover is set if a deferred call may turn a panic into a return, or change the results unseen.
	MayRecover bool
	// ThisBuildOnly is set if the function may mean something else in another
	// build, in a way that its nodes do not show.
	ThisBuildOnly bool

	users     []ID
	userStart []int32
}

// Dominates reports whether every path to block b passes through block a.
func (f *Func) Dominates(a, b int32) bool {
	return f.Blocks[a].enter <= f.Blocks[b].enter && f.Blocks[b].leave <= f.Blocks[a].leave
}

// IsLoopHead reports whether a link leads back to the block.
func (f *Func) IsLoopHead(block int32) bool {
	preds := f.Blocks[block].Preds
	return len(preds) > 0 && f.Links[preds[len(preds)-1]].IsBack()
}

// IsConst reports whether the node is a constant.
func (f *Func) IsConst(id ID) bool { return f.Nodes[id].Op == Const }

// Unconverted returns the integer that id is a conversion of, or id.
func (f *Func) Unconverted(id ID) ID {
	for f.Nodes[id].Op == Convert && f.Nodes[f.Nodes[id].X].Type.Tracked() {
		id = f.Nodes[id].X
	}
	return id
}

// DependsOn reports whether id, or a node a few pure operations behind it, matches.
func (f *Func) DependsOn(id ID, matches func(ID) bool) bool {
	const deepest = 5
	var search func(id ID, depth int) bool
	search = func(id ID, depth int) bool {
		n := &f.Nodes[id]
		return id != None && (matches(id) || depth > 0 && n.Op.IsPure() && (search(n.X, depth-1) || search(n.Y, depth-1)))
	}
	return search(id, deepest)
}

// Users returns the nodes that have id as X, Y or Z, in order of definition.
func (f *Func) Users(id ID) []ID { return f.users[f.userStart[id]:f.userStart[id+1]] }

// IndexUsers prepares Users, once all nodes are there.
func (f *Func) IndexUsers() {
	eachUse := func(visit func(operand, user ID)) {
		for user := len(f.Nodes) - 1; user > 0; user-- {
			if n := &f.Nodes[user]; n.Type.HasFacts() {
				for _, operand := range [...]ID{n.X, n.Y, n.Z} {
					if operand != None {
						visit(operand, ID(user))
					}
				}
			}
		}
	}
	f.userStart = make([]int32, len(f.Nodes)+1)
	eachUse(func(operand, _ ID) { f.userStart[operand]++ })
	for i := 1; i < len(f.userStart); i++ {
		f.userStart[i] += f.userStart[i-1]
	}
	f.users = make([]ID, f.userStart[len(f.Nodes)])
	eachUse(func(operand, user ID) {
		f.userStart[operand]--
		f.users[f.userStart[operand]] = user
	})
}

// Operands returns the operands of the Syntax of an Eval step. Either is nil
// if the syntax has no such operand.
func Operands(n ast.Node) (x, y ast.Expr) {
	switch n := n.(type) {
	case *ast.BinaryExpr:
		return n.X, n.Y
	case *ast.AssignStmt:
		return n.Lhs[0], n.Rhs[0]
	case *ast.IncDecStmt:
		return n.X, nil
	case *ast.UnaryExpr:
		return n.X, nil
	case *ast.CallExpr:
		if len(n.Args) == 2 { // min or max
			return n.Args[0], n.Args[1]
		}
		return n.Args[0], nil
	case *Case:
		return n.Switch.Tag, n.Expr
	}
	return nil, nil
}

// Test returns the step that computes the condition of a block, if the user wrote it there.
func (f *Func) Test(block int32) (step int32, ok bool) {
	b := &f.Blocks[block]
	for step = b.End - 1; step >= b.Start && b.Cond != None; step-- {
		if s := &f.Steps[step]; s.Kind == Eval && s.Node == b.Cond && s.Syntax != nil {
			return step, true
		}
	}
	return 0, false
}
