package kit

import (
	"cmp"
	"go/ast"
	"slices"

	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/witness"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// Ask looks for a witness in which nothing that is reported already goes wrong.
// The question is about this function, unless it names another.
func (p *Pass) Ask(q witness.Question) *witness.Witness {
	q.Unit, q.WordSize = cmp.Or(q.Unit, p.Unit.Unit), cmp.Or(q.WordSize, p.WordSize)
	for _, s := range p.witnessed {
		q.Excused = append(q.Excused, s.Syntax)
	}
	return p.Searcher.Find(q)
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
