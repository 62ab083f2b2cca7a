package kit

import (
	"slices"

	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// A Runner calls the hooks of checks.
type Runner struct {
	Options
	// All lists every check. One that is not Enabled is still offered the fixed
	// comparisons, so that its mistakes do not go to another.
	All     []*Check
	Enabled Set
}

// File runs the checks that read only syntax.
func (r Runner) File(pkg *source.Package, file *source.File) []Finding {
	p := &Pass{Options: r.Options, enabled: r.Enabled}
	for _, p.check = range r.All {
		if p.check.File != nil && r.Enabled[p.check] {
			p.check.File(p, pkg, file)
		}
	}
	return p.findings
}

// Func runs the checks on one solved function.
func (r Runner) Func(f *view.Func) []Finding {
	enabled := slices.DeleteFunc(slices.Clone(r.All), func(c *Check) bool { return !r.Enabled[c] })
	p := &Pass{Func: f, Options: r.Options, enabled: r.Enabled}
	for _, p.check = range enabled {
		if p.check.Function != nil {
			p.check.Function(p)
		}
	}
	for s := range f.Sites() {
		hasFacts := f.IsOperation(s.Node)
		isArithmetic := hasFacts && f.Nodes[s.Node].Type.IsInteger()
		for _, p.check = range enabled {
			if p.check.Operation != nil {
				p.check.Operation(p, s)
			}
			if p.check.Arithmetic != nil && isArithmetic {
				p.check.Arithmetic(p, s)
			}
		}
		if hasFacts && s.Op.IsComparison() {
			r.offer(p, s)
		}
	}
	for _, p.check = range enabled {
		if p.check.Search != nil && r.Searcher != nil {
			p.check.Search(p)
		}
	}
	return p.findings
}

// offer gives a comparison whose outcome is fixed to the first check that has
// something to say about it. The later checks are the more specific.
func (r Runner) offer(p *Pass, s view.Site) {
	outcome, fixed := p.Value(s, s.Node).Const()
	if !fixed || p.IsConst(s.X) && p.IsConst(s.Y) || p.FollowsMistake(s.Node) {
		return
	}
	for _, p.check = range slices.Backward(r.All) {
		if p.check.Fixed != nil && p.check.Fixed(p, s, outcome == 1) {
			return
		}
	}
}
