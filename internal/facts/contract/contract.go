// Package contract says what holds between the arguments and the results of a call that has returned.
//
// A contract is written as clauses in Go's syntax, parted by semicolons:
//
//	-1 <= r0 <= len(a0); r0 >= 0 => r0+len(a1) <= len(a0)
//
// The arguments are a0, a1 and so on, with the receiver first, and the results r0, r1.
// A value that is no integer stands for its measure: a slice or a string for its length, a
// reflect.Value for its kind, and a boolean or an error for 1 if it is true or not nil.
package contract

import (
	"strconv"
	"strings"

	"github.com/bitlint/bitlint/internal/facts/linear"
)

// A Clause says that if each of some forms is at most 0, then so is another.
type Clause struct {
	If   []linear.Form
	Then linear.Form
}

// A Contract holds clauses over slots.
type Contract []Clause

// Memory is the slot for the most bytes that the address space holds. It is written memory.
const Memory linear.Var = -1

// Argument returns the slot of an argument.
func Argument(index int) linear.Var { return linear.Var(2 * index) }

// Result returns the slot of a result.
func Result(index int) linear.Var { return linear.Var(2*index + 1) }

// Place says which argument or result a slot other than Memory is.
func Place(slot linear.Var) (index int, isResult bool) { return int(slot / 2), slot%2 == 1 }

func slotName(slot linear.Var) string {
	switch index, isResult := Place(slot); {
	case slot == Memory:
		return "memory"
	case isResult:
		return "r" + strconv.Itoa(index)
	default:
		return "a" + strconv.Itoa(index)
	}
}

// String returns what Parse reads.
func (c Contract) String() string {
	clauses := make([]string, len(c))
	for i, clause := range c {
		var conditions []string
		for _, condition := range clause.If {
			conditions = append(conditions, condition.Inequality(slotName))
		}
		if clauses[i] = clause.Then.Inequality(slotName); conditions != nil {
			clauses[i] = strings.Join(conditions, " && ") + " => " + clauses[i]
		}
	}
	return strings.Join(clauses, "; ")
}
