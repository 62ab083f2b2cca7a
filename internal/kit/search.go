package kit

import (
	"cmp"
	"go/ast"
	"slices"

	"github.com/bitlint/bitlint/internal/input/trail"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/witness"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// Ask looks for a run of this function that needs no input, and in which nothing that is reported already goes wrong.
func (p *Pass) Ask(q witness.Question) *witness.Witness {
	q.Unit, q.WordSize, q.Excused = p.Unit.Unit, p.WordSize, p.excused()
	return p.Searcher.Find(q)
}

// Faults returns those of some trails that have a cause, and are to be reported in this function.
func (p *Pass) Faults(trails *trail.Package, cause trail.Cause) (found []*trail.Fault) {
	for _, f := range trails.Faults(p.Unit.Unit) {
		if f.Cause == cause && p.spells(f.At.Node) {
			found = append(found, f)
		}
	}
	slices.SortStableFunc(found, func(a, b *trail.Fault) int { return cmp.Compare(a.At.Node.End(), b.At.Node.End()) })
	return found
}

// spells reports whether some code has a step in this function, and not in a closure. Code with none goes to the outermost.
func (p *Pass) spells(code ast.Node) bool {
	hasStep := func(f *view.Func) bool {
		return slices.ContainsFunc(f.Steps, func(step ir.Step) bool { return step.Syntax == code })
	}
	return p.Func == p.Family[max(0, slices.IndexFunc(p.Family, hasStep))]
}

// Upgrade looks for a whole run that bears a trail out, and in which nothing that is reported already goes wrong.
func (p *Pass) Upgrade(w *witness.Witness) *witness.Witness {
	return p.Searcher.Upgrade(w, p.excused())
}

func (p *Pass) excused() (nodes []ast.Node) {
	for _, s := range p.witnessed {
		nodes = append(nodes, s.Syntax)
	}
	return nodes
}

// Show reports a run-time check that fails, with its witness.
func (p *Pass) Show(node ast.Node, predicate string, w *witness.Witness) {
	f := p.FindingWith(node, predicate, diagramOfPanic(w))
	f.Witness = w
	p.Add(f)
}

// ShowWrap is Show for an operation that wraps, which is then the cause of all that is made from it.
func (p *Pass) ShowWrap(s view.Site, predicate string, w *witness.Witness) {
	p.witnessed = append(p.witnessed, s)
	f := p.FindingWith(s.Syntax, predicate, p.diagramOfWrap(s, w))
	f.Witness = w
	p.Add(f)
}

// HasCause reports whether a value is, or is made from, one that has a finding or is spelled like one.
func (p *Pass) HasCause(id ir.ID, spelling ast.Node) bool {
	return p.FollowsMistake(id) || slices.ContainsFunc(p.witnessed, func(s view.Site) bool {
		isAgain := spelling != nil && p.Text(spelling) == p.Text(s.Syntax)
		return isAgain || p.DependsOn(id, func(part ir.ID) bool { return part == s.Node })
	})
}
