package check

import (
	"slices"

	"github.com/bitlint/bitlint/internal/ir"
)

// usage indexes where the values of a function go.
type usage struct {
	// steps lists, by node, the operations that have it as an operand.
	steps [][]int32
	// handedOn marks the nodes that go to a phi or to code that is not modelled,
	// and indexing those that are an index or a slice bound.
	handedOn, indexing []bool
}

func (c *context) usage() *usage {
	if c.uses != nil {
		return c.uses
	}
	n := len(c.Nodes)
	c.uses = &usage{make([][]int32, n), make([]bool, n), make([]bool, n)}
	for i, step := range c.Steps {
		switch step.Kind {
		case ir.Eval:
			for _, id := range [...]ir.ID{step.X, step.Y} {
				if id != ir.None && !c.IsConst(id) {
					c.uses.steps[id] = append(c.uses.steps[id], int32(i))
				}
			}
		case ir.Use:
			c.uses.handedOn[step.Node] = true
		case ir.Index, ir.Bound:
			c.uses.indexing[step.Node] = true
		}
	}
	for _, node := range c.Nodes {
		for _, edge := range node.Edges {
			c.uses.handedOn[edge] = true
		}
	}
	return c.uses
}

// consumers returns the operations that have id as an operand. Of very many it
// returns those around a step, which keeps the checks linear.
func (c *context) consumers(id ir.ID, near int32) []site {
	const most = 64
	steps := c.usage().steps[id]
	at, _ := slices.BinarySearch(steps, near)
	steps = steps[max(0, at-most/2):]
	sites := make([]site, min(len(steps), most))
	for i := range sites {
		sites[i] = c.site(steps[i])
	}
	return sites
}

// hasOneUse reports whether a value goes to a single operation and nowhere else.
func (c *context) hasOneUse(id ir.ID) bool {
	u := c.usage()
	return len(u.steps[id]) == 1 && !u.handedOn[id] && !u.indexing[id]
}

// flowsTo reports whether id, or a value made from it by at most depth
// operations that pass, is an operand of an operation that matches.
func (c *context) flowsTo(id ir.ID, depth int, passes func(ir.Op) bool, matches func(user site, operand ir.ID) bool) bool {
	for _, user := range c.consumers(id, c.Definer(id)) {
		if matches(user, id) || depth > 0 && passes(user.op) && c.flowsTo(user.Node, depth-1, passes, matches) {
			return true
		}
	}
	return false
}

func isConversion(op ir.Op) bool { return op == ir.Convert }
