package ir

import "slices"

// A graph is a control-flow graph whose nodes are numbered in reverse postorder.
type graph struct {
	succs, preds [][]int32
	dominator    []int32
	enter, leave []int32
}

// reversePostorder returns the nodes that node 0 reaches.
func reversePostorder(succs [][]int32) []int32 {
	order := make([]int32, 0, len(succs))
	seen := make([]bool, len(succs))
	var visit func(n int32)
	visit = func(n int32) {
		seen[n] = true
		// Visiting the last successor first keeps the source order.
		for _, next := range slices.Backward(succs[n]) {
			if !seen[next] {
				visit(next)
			}
		}
		order = append(order, n)
	}
	visit(0)
	slices.Reverse(order)
	return order
}

// newGraph renumbers succs so that order[i] becomes node i.
func newGraph(succs [][]int32, order []int32) *graph {
	number := make([]int32, len(succs))
	for i, n := range order {
		number[n] = int32(i)
	}
	n := len(order)
	g := &graph{succs: make([][]int32, n), preds: make([][]int32, n)}
	// Most nodes have at most two links each way, so they share one allocation.
	room := make([]int32, 4*n)
	for i := range n {
		g.succs[i], g.preds[i] = room[4*i:4*i:4*i+2], room[4*i+2:4*i+2:4*i+4]
	}
	for i, from := range order {
		for _, to := range succs[from] {
			g.succs[i] = append(g.succs[i], number[to])
			g.preds[number[to]] = append(g.preds[number[to]], int32(i))
		}
	}
	g.findDominators()
	return g
}

// findDominators follows Cooper, Harvey and Kennedy.
func (g *graph) findDominators() {
	n := int32(len(g.succs))
	g.dominator = slices.Repeat([]int32{-1}, int(n))
	for changed := true; changed; {
		changed = false
		for b := int32(1); b < n; b++ {
			common := int32(-1)
			// Latest first, so that the end of a long switch climbs its chain once.
			for _, pred := range slices.Backward(g.preds[b]) {
				if pred != 0 && g.dominator[pred] < 0 {
					continue
				}
				for common >= 0 && pred != common {
					if pred > common {
						pred = g.dominator[pred]
					} else {
						common = g.dominator[common]
					}
				}
				common = pred
			}
			changed = changed || g.dominator[b] != common
			g.dominator[b] = common
		}
	}
	size := slices.Repeat([]int32{1}, int(n))
	for b := n - 1; b > 0; b-- {
		size[g.dominator[b]] += size[b]
	}
	g.enter, g.leave = make([]int32, n), make([]int32, n)
	for b := int32(1); b < n; b++ {
		parent := g.dominator[b]
		g.enter[b] = g.leave[parent] + 1
		g.leave[b] = g.enter[b]
		g.leave[parent] += size[b]
	}
}

func (g *graph) dominates(a, b int32) bool {
	return g.enter[a] <= g.enter[b] && g.leave[b] <= g.leave[a]
}

func (g *graph) isReducible() bool {
	for from, succs := range g.succs {
		for _, to := range succs {
			if to <= int32(from) && !g.dominates(to, int32(from)) {
				return false
			}
		}
	}
	return true
}

// nestLoops orders the nodes of a reducible graph so that each loop is one
// run. loopEnd is indexed by the new order.
func (g *graph) nestLoops() (order, loopEnd []int32) {
	n := int32(len(g.succs))
	parent := slices.Repeat([]int32{-1}, int(n)) // the head of the innermost loop around a node
	outermost := slices.Clone(parent)
	var find func(b int32) int32
	find = func(b int32) int32 {
		if outermost[b] < 0 {
			return b
		}
		outermost[b] = find(outermost[b])
		return outermost[b]
	}
	isHead := make([]bool, n)
	var work []int32
	for head := n - 1; head >= 0; head-- {
		for _, pred := range g.preds[head] {
			if pred >= head {
				isHead[head], work = true, append(work, pred)
			}
		}
		for len(work) > 0 {
			b := find(work[len(work)-1])
			work = work[:len(work)-1]
			if b != head {
				parent[b], outermost[b] = head, head
				work = append(work, g.preds[b]...)
			}
		}
	}
	members := make([][]int32, n+1)
	for b := range n {
		members[parent[b]+1] = append(members[parent[b]+1], b)
	}
	loopEnd = slices.Repeat([]int32{-1}, int(n))
	var emit func(head int32)
	emit = func(head int32) {
		for _, b := range members[head+1] {
			at := len(order)
			order = append(order, b)
			if isHead[b] {
				emit(b)
				loopEnd[at] = int32(len(order) - 1)
			}
		}
	}
	emit(-1)
	return order, loopEnd
}

// coverCycles keeps the order of an irreducible graph, and makes one loop of
// each run of nodes that backward links span.
func (g *graph) coverCycles() (order, loopEnd []int32) {
	n := int32(len(g.succs))
	loopEnd = slices.Repeat([]int32{-1}, int(n))
	start, end := int32(-1), int32(-1)
	for b := range n {
		order = append(order, b)
		for _, pred := range g.preds[b] {
			if pred >= b {
				if b > end {
					start = b
				}
				end = max(end, pred)
				loopEnd[start] = end
			}
		}
	}
	return order, loopEnd
}

// LayOut creates the blocks and links of f from a graph of SSA blocks, and
// returns the SSA index of each block.
func (f *Func) LayOut(succs [][]int32) []int32 {
	reached := reversePostorder(succs)
	g := newGraph(succs, reached)
	arrange := g.nestLoops
	if f.Irreducible = !g.isReducible(); f.Irreducible {
		arrange = g.coverCycles
	}
	order, loopEnd := arrange()
	number := make([]int32, len(order))
	for i, n := range order {
		number[n] = int32(i)
	}
	f.Blocks = make([]Block, len(order))
	origin := make([]int32, len(order))
	room := make([]Edge, 4*len(order))
	for i, n := range order {
		origin[i] = reached[n]
		f.Blocks[i] = Block{
			LoopEnd: loopEnd[i], Dominator: -1, enter: g.enter[n], leave: g.leave[n],
			Succs: room[4*i : 4*i : 4*i+2], Preds: room[4*i+2 : 4*i+2 : 4*i+4],
		}
		if n > 0 {
			f.Blocks[i].Dominator = number[g.dominator[n]]
		}
	}
	for from, n := range order {
		for _, next := range g.succs[n] {
			edge, to := Edge(len(f.Links)), &f.Blocks[number[next]]
			f.Links = append(f.Links, Link{int32(from), number[next], int32(len(to.Preds))})
			f.Blocks[from].Succs = append(f.Blocks[from].Succs, edge)
			to.Preds = append(to.Preds, edge)
		}
	}
	return origin
}

// MarkOff marks the blocks that cannot be reached without the given links, which are sorted.
func (f *Func) MarkOff(offLinks []Edge) {
	if len(offLinks) == 0 {
		return
	}
	succs := make([][]int32, len(f.Blocks))
	for edge, link := range f.Links {
		if _, off := slices.BinarySearch(offLinks, Edge(edge)); !off {
			succs[link.From] = append(succs[link.From], link.To)
		}
		f.Blocks[link.To].Off = true
	}
	for _, block := range reversePostorder(succs) {
		f.Blocks[block].Off = false
	}
}
