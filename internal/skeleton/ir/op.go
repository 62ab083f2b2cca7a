package ir

import "go/token"

// An Op says how a node gets its value.
type Op uint8

// The operators. From Add to Convert they are pure functions of integers.
const (
	Unknown Op = iota // an input, a read of memory, or something not modelled
	Const
	Phi
	Result    // a result of call number Aux
	Len       // the length of X
	Cap       // the capacity of X
	Sequence  // a slice or string whose length is X
	Runes     // the runes of a text of length X
	Text      // the text of X runes
	Question  // stands for the answer of getter number Aux to X, Y and Z, as an address does for its content
	Offset    // an index from ranging over a string of length X
	Rune      // a rune from ranging over a string
	Lookup    // element X of table number Aux
	FieldAddr // field number Aux of *X
	IndexAddr // the address of X[Y]
	Field     // field number Aux of the struct X
	Element   // element Y of the array or string X

	Add
	Sub
	Mul
	Div
	Rem
	And
	Or
	Xor
	AndNot
	Shl
	Shr
	Rotate
	Min
	Max
	MulHigh
	Sum    // X + Y + carry Z
	Carry  // the carry out of Sum
	Diff   // X - Y - borrow Z
	Borrow // the borrow out of Diff
	Eq
	Ne
	Lt
	Le
	Gt
	Ge
	Neg
	Not
	Convert
)

var binaryOps = map[token.Token]Op{
	token.ADD: Add, token.SUB: Sub, token.MUL: Mul, token.QUO: Div, token.REM: Rem,
	token.AND: And, token.OR: Or, token.XOR: Xor, token.AND_NOT: AndNot, token.SHL: Shl, token.SHR: Shr,
	token.EQL: Eq, token.NEQ: Ne, token.LSS: Lt, token.LEQ: Le, token.GTR: Gt, token.GEQ: Ge,
}

// BinaryOp returns the Op of a binary operator, or Unknown.
func BinaryOp(t token.Token) Op { return binaryOps[t] }

// IsPure reports whether the value depends on integer operands alone.
func (op Op) IsPure() bool { return op >= Add }

// IsComparison reports whether op is ==, !=, <, <=, > or >=.
func (op Op) IsComparison() bool { return Eq <= op && op <= Ge }

// IsOrder reports whether op is <, <=, > or >=.
func (op Op) IsOrder() bool { return Lt <= op && op <= Ge }

// IsLogic reports whether op is &, |, ^ or &^.
func (op Op) IsLogic() bool { return And <= op && op <= AndNot }

// IsShift reports whether op's second operand is a count with a type of its own.
func (op Op) IsShift() bool { return Shl <= op && op <= Rotate }

// IsBitwise reports whether op is a logic operator or a shift.
func (op Op) IsBitwise() bool { return op.IsLogic() || op.IsShift() }

// Mirror returns the comparison that has the same value with its operands swapped.
func (op Op) Mirror() Op {
	switch op {
	case Lt:
		return Gt
	case Le:
		return Ge
	case Gt:
		return Lt
	case Ge:
		return Le
	}
	return op
}

// Negate returns the comparison with the opposite value.
func (op Op) Negate() Op {
	return [...]Op{Ne, Eq, Ge, Gt, Le, Lt}[op-Eq]
}

// Commutes reports whether the integer operands of op can be swapped.
func (op Op) Commutes() bool {
	switch op {
	case Add, Mul, And, Or, Xor, Min, Max, MulHigh, Sum, Carry, Eq, Ne:
		return true
	}
	return false
}

// A Check is a test that Go makes at run time, and that panics if it fails.
type Check uint8

// The checks.
const (
	IndexCheck   Check = iota // 0 <= value < limit
	BoundCheck                // 0 <= value <= limit
	OrderCheck                // the same, where limit is the next bound of the same slice
	SizeCheck                 // 0 <= value, and memory can hold that many
	CountCheck                // 0 <= value
	DivisorCheck              // value != 0
)
