package lower

import (
	"go/types"
	"slices"

	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// typeParams numbers the type parameters of a function and its closures.
type typeParams struct {
	seen    map[*types.TypeParam]ir.Type
	choices [][]ir.Type
}

func (p *typeParams) typeOf(t types.Type) ir.Type {
	param, ok := types.Unalias(t).(*types.TypeParam)
	if !ok {
		return ir.TypeOf(t)
	}
	result, ok := p.seen[param]
	if ok {
		return result
	}
	const mostParams = 256
	switch choices := ir.Choices(param.Constraint()); {
	case len(choices) == 1:
		result = choices[0]
	case slices.ContainsFunc(choices, ir.Type.IsInteger) && len(p.choices) < mostParams:
		result = ir.Type{Kind: ir.Generic, Param: uint8(len(p.choices))}
		p.choices = append(p.choices, choices)
	}
	if p.seen == nil {
		p.seen = map[*types.TypeParam]ir.Type{}
	}
	p.seen[param] = result
	return result
}
