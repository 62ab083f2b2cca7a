package whole

import (
	"slices"

	"github.com/bitlint/bitlint/internal/facts/linear"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// A pair is two fields with the relations that all their writers may yet turn out to keep.
// Each is assumed wherever the fields are read, and loosened or dropped if a writer breaks it.
type pair struct {
	vertex
	fields ir.Pair
	// relations holds forms over the variables 0 and 1, which are at most 0.
	relations []linear.Form
	loosened  int
}

// A relation may be loosened a few times by a little, as for a cursor that marks the end by passing it.
const (
	mostLoosenings = 3
	largestSlack   = 64
)

// Keeps implements summary.Shared.
func (p *Package) Keeps(fields ir.Pair) []linear.Form {
	known := p.pair(fields)
	p.search.visit(&known.vertex, p.settle)
	return known.relations
}

func (p *Package) pair(fields ir.Pair) *pair {
	known := p.pairs[fields]
	if known != nil {
		return known
	}
	// All of these hold of a zero struct.
	first, second := linear.Of(0), linear.Of(1)
	known = &pair{fields: fields, relations: []linear.Form{first.Minus(second), second.Minus(first)}}
	if ir.MeasureOf(fields[1].Type()).Kind == ir.Length {
		const bitsInByte = 8
		known.relations = append(known.relations, first.Minus(second.Times(bitsInByte)))
	}
	known.vertex = vertex{pair: known, findNeeds: func() []*vertex { return append(p.writersOf(fields[0]), p.writersOf(fields[1])...) }}
	p.pairs[fields] = known
	return known
}

// An excess says by how much a writer's stores may break a relation.
type excess struct {
	fields   ir.Pair
	relation linear.Form
	amount   linear.Int
}

// loosen reports whether the writers' latest stores change the relations.
func (k *pair) loosen(givesUp bool) bool {
	var kept []linear.Form
	for _, relation := range k.relations {
		amount, isFollowed := k.excessOver(relation)
		loosened := relation.Shifted(amount.Negated())
		isSlight := k.loosened < mostLoosenings && loosened.IsValid() && !loosened.Constant().Less(linear.Signed(-largestSlack))
		if isFollowed && !givesUp && (amount.Sign() == 0 || isSlight) {
			kept = append(kept, loosened)
		}
	}
	if slices.Equal(kept, k.relations) {
		return false
	}
	k.relations = kept
	k.loosened++
	return true
}

func (k *pair) excessOver(relation linear.Form) (amount linear.Int, isFollowed bool) {
	for _, need := range k.needs {
		if need.writer.gives == nil {
			return amount, false
		}
		for _, e := range need.writer.excesses {
			if e.fields == k.fields && e.relation == relation {
				amount = linear.Max(amount, e.amount)
			}
		}
	}
	return amount, true
}
