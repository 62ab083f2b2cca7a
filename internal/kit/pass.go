package kit

import (
	"go/ast"
	"strings"

	"github.com/bitlint/bitlint/internal/facts/format"
	"github.com/bitlint/bitlint/internal/kit/diagram"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/witness"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
)

// Options says how checks report.
type Options struct {
	// CountProofs leaves the messages of Proof findings empty.
	CountProofs bool
	// KeepHeld keeps the findings that a rule holds back, marked with it.
	KeepHeld bool
	// Without switches off one rule, named as "check/rule", to test that it is needed.
	Without string
	// Searcher finds witnesses. It is nil where none are wanted.
	Searcher *witness.Searcher
	// Formats has the map of each function.
	Formats *format.Package
}

// A Pass is what a check works with: a view of one function, and the means to report.
type Pass struct {
	*view.Func
	Options

	// check is the one that is running.
	check    *Check
	enabled  Set
	findings []Finding
	// blamed holds the values that a reported mistake has made wrong, and
	// reported the conditions that have a finding.
	blamed   map[ir.ID]bool
	reported map[ast.Node]bool
	// witnessed lists the operations that are shown to wrap.
	witnessed []view.Site
}

// Report adds a finding whose message starts with the text of node. The
// predicate is the verdict, and then perhaps a colon and the reason.
func (p *Pass) Report(node ast.Node, predicate string) { p.Add(p.Finding(node, predicate)) }

// ReportWith is Report for a mistake that the operation at node does not show by itself.
func (p *Pass) ReportWith(node ast.Node, predicate string, d diagram.Diagram) {
	p.Add(p.FindingWith(node, predicate, d))
}

// Finding returns what Report adds.
func (p *Pass) Finding(node ast.Node, predicate string) Finding {
	return p.FindingWith(node, predicate, p.diagramOf(node))
}

// FindingWith returns what ReportWith adds.
func (p *Pass) FindingWith(node ast.Node, predicate string, d diagram.Diagram) Finding {
	var subject string
	if arm, ok := node.(*ir.Case); ok {
		subject = "case " + p.Text(arm.Expr)
	} else {
		subject = p.Text(node)
	}
	verdict, _, _ := strings.Cut(predicate, ": ")
	return Finding{Node: node, Message: subject + " " + predicate, Verdict: verdict, Diagram: d}
}

// Add adds a finding of the running check.
func (p *Pass) Add(f Finding) {
	if arm, ok := f.Node.(*ir.Case); ok {
		f.Node = arm.Expr
	}
	if f.Check = p.check; p.enabled[p.check] {
		p.findings = append(p.findings, f)
	}
}

// Once reports whether n has no finding yet, and notes that it has one now.
func (p *Pass) Once(n ast.Node) bool {
	if p.reported[n] {
		return false
	}
	if p.reported == nil {
		p.reported = map[ast.Node]bool{}
	}
	p.reported[n] = true
	return true
}

// IsReported reports whether Once has seen n.
func (p *Pass) IsReported(n ast.Node) bool { return p.reported[n] }

// Blame notes that a reported mistake has made a value wrong.
func (p *Pass) Blame(id ir.ID) {
	if p.blamed == nil {
		p.blamed = map[ir.ID]bool{}
	}
	p.blamed[id] = true
}

// FollowsMistake reports whether a node is made from a value already reported.
func (p *Pass) FollowsMistake(id ir.ID) bool {
	return len(p.blamed) > 0 && p.DependsOn(id, func(id ir.ID) bool { return p.blamed[id] })
}
