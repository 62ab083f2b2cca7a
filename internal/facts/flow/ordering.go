package flow

import (
	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// An ordering is the set of ways in which one number can compare with another.
type ordering uint8

const (
	less ordering = 1 << iota
	equal
	greater
	anyOrder = less | equal | greater
)

func orderingOf(op ir.Op) ordering {
	return [...]ordering{equal, less | greater, less, less | equal, greater, greater | equal}[op-ir.Eq]
}

// orderingGiven returns the orders that a comparison's outcome leaves.
func orderingGiven(op ir.Op, holds bool) ordering {
	if holds {
		return orderingOf(op)
	}
	return orderingOf(op) ^ anyOrder
}

// orderingOfRange returns how the members of a range compare with 0.
func orderingOfRange(r linear.Range) (order ordering) {
	if r.Lo.Sign() < 0 {
		order |= less
	}
	if r.Covers(linear.Range{}) {
		order |= equal
	}
	if r.Hi.Sign() > 0 {
		order |= greater
	}
	return order
}

func (o ordering) mirror() ordering { return o&equal | o&less<<2 | o&greater>>2 }
