// Package sketch reduces a function to a small tree that says how its values move.
// It needs no SSA, and a helper's tree can be stored, so that another package can follow it with its own arguments.
package sketch

import (
	"go/ast"
	"go/token"
	"go/types"
)

// An Op says what a node does. The comments list its arguments.
type Op uint8

// The expressions.
const (
	Absent   Op = iota // stands for an argument that is left out
	Constant           // Number
	Text               // a constant string of Number bytes
	Nil
	Variable // in the slot Number
	Global   // Name
	Field    // Name of Owner: a struct, or a pointer to one
	Index    // sequence, index
	Slice    // sequence, low, high
	Deref    // pointer
	Address  // place
	Unary    // Token: operand
	Binary   // Token: left, right
	Convert  // operand
	Literal  // each Keyed element
	Keyed    // the field Name of Owner, or the element Number: value
	Call     // Callee, or the function Name: receiver and arguments
	Length   // sequence
	Make     // length
	New      // a value of the type that it points to
	Append   // sequence, elements
	Extend   // sequence, sequence
	Copy     // to, from
	Closure  // the variables that it captures
	Unknown  // operands, which it may change
	Unseen   // operands, which it only reads
)

// The statements. An expression is one too.
const (
	Block  Op = Unseen + 1 + iota // statements
	Assign                        // Number places, and then their values or a call
	If                            // condition, then, else
	Loop                          // condition, body, step, and then the places that it may change
	Choice                        // a switch: one statement, which a break can leave
	Break                         // the loop or choice that is Number levels further out
	Repeat                        // the same, for a continue
	Return                        // values, or a call
	Stop                          // a panic
	Jump                          // a goto
	Label                         // where one may land
)

// A Node is an expression or a statement.
type Node struct {
	Op          Op
	Type        Type
	Token       token.Token
	Number      uint64
	Name, Owner string
	Args        []*Node
	// Callee is set only in a detached function.
	Callee *Func

	syntax ast.Node
	callee *types.Func
}

// Syntax returns the code that spells a node. It is nil in a detached function.
func (n *Node) Syntax() ast.Node { return n.syntax }

// Called returns what a call is known to call, or nil. It is nil in a detached function.
func (n *Node) Called() *types.Func { return n.callee }

// A Func is the sketch of a function. Its first slots hold the receiver and the parameters, and the next the results.
type Func struct {
	Slots               []Slot
	Parameters, Results int
	Body                *Node
	// Size counts the nodes.
	Size int

	closures []*Func
}

// A Slot is a variable.
type Slot struct {
	Name string
	Type Type
	// IsVolatile is set if a closure may assign to it.
	IsVolatile bool
}

// Closures returns the function literals inside a function, at any depth. What they capture is unknown to them.
func (f *Func) Closures() []*Func { return f.closures }

// Detach returns a copy that can be stored: it has no syntax, and holds the detached functions that it calls.
func (f *Func) Detach(callee func(*types.Func) *Func) *Func {
	detached := *f
	detached.closures = nil
	var detach func(*Node) *Node
	detach = func(n *Node) *Node {
		copied := &Node{Op: n.Op, Type: n.Type, Token: n.Token, Number: n.Number, Name: n.Name, Owner: n.Owner}
		if n.callee != nil {
			if copied.Callee = callee(n.callee); copied.Callee != nil {
				copied.Name, detached.Size = "", detached.Size+copied.Callee.Size
			}
		}
		for _, arg := range n.Args {
			copied.Args = append(copied.Args, detach(arg))
		}
		return copied
	}
	detached.Body = detach(f.Body)
	return &detached
}
