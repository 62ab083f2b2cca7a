package check

import (
	"fmt"
	"go/ast"
	"go/types"

	"github.com/bitlint/bitlint/internal/flow"
	"github.com/bitlint/bitlint/internal/ir"
	"github.com/bitlint/bitlint/internal/source"
	"github.com/bitlint/bitlint/internal/summary"
	"github.com/bitlint/bitlint/lattice"
)

// A Unit is a function or initialiser that is being checked, in any number of worlds.
type Unit struct {
	*source.Unit
	Summaries *summary.Package
	// Marked is set if the unit must be proved free of overflow.
	Marked bool
	// CountOnly leaves the messages of safeadd empty.
	CountOnly bool

	parents, wholes map[ast.Node]ast.Node
}

// A context checks one function, or closure, in one world.
type context struct {
	*Unit
	*flow.Facts
	pkg      *source.Package
	enabled  Set
	findings []Finding
	// blamed holds the values that a reported mistake has made wrong, and
	// reported the conditions that have a finding.
	blamed   map[ir.ID]bool
	reported map[ast.Node]bool
	stepOf   map[ast.Node]int32
	uses     *usage
}

// A site is an operation that the user wrote and that can run.
type site struct {
	index int32
	*ir.Step
	op ir.Op
	// x and y are the syntax of the operands X and Y, or nil.
	x, y ast.Expr
}

// An operand is one side of a site.
type operand struct {
	id   ir.ID
	expr ast.Expr
}

// sides returns the operands in both orders.
func (s site) sides() [2][2]operand {
	x, y := operand{s.X, s.x}, operand{s.Y, s.y}
	return [2][2]operand{{x, y}, {y, x}}
}

// Inspect runs the enabled checks on a solved function and its closures.
func (u *Unit) Inspect(facts *flow.Facts, enabled Set) (findings []Finding, degraded bool) {
	c := &context{Unit: u, Facts: facts, pkg: u.Summaries.Source, enabled: enabled}
	for i := range int32(len(facts.Steps)) {
		if step := &facts.Steps[i]; step.Kind == ir.Eval && step.Syntax != nil && facts.Runs(i) {
			c.inspect(c.site(i))
		}
	}
	degraded = facts.Degraded
	for i := range facts.Closures {
		if closure, runs := facts.SolveClosure(i); runs {
			inner, innerDegraded := u.Inspect(closure, enabled)
			c.findings, degraded = append(c.findings, inner...), degraded || innerDegraded
		}
	}
	return c.findings, degraded
}

func (c *context) inspect(s site) {
	if c.enabled[NoOverflow] && c.Marked {
		c.noOverflow(s)
	}
	if c.enabled[Conv] && (!c.Marked || !c.enabled[NoOverflow]) {
		c.conv(s)
	}
	if _, tracked := c.Operation(s.Node); !tracked {
		return
	}
	if s.op.IsComparison() {
		c.comparison(s)
		return
	}
	for _, rule := range rules {
		if c.enabled[rule.check] && c.Nodes[s.Node].Type.IsInteger() {
			rule.inspect(c, s)
		}
	}
}

// rules lists what looks at each integer operation other than a comparison.
var rules = []struct {
	check   *Check
	inspect func(*context, site)
}{
	{LostBits, (*context).lostBits},
	{Wrap, (*context).certainOverflow},
	{Wrap, (*context).lateClamp},
	{Overlap, (*context).overlap},
	{Mask, (*context).mask},
	{SafeAdd, (*context).safeAdd},
}

func (c *context) site(index int32) site {
	step := &c.Steps[index]
	s := site{index: index, Step: step, op: c.Nodes[step.Node].Op}
	s.x, s.y = ir.Operands(step.Syntax)
	return s
}

// siteOf returns the operation that e spells, if it can run.
func (c *context) siteOf(e ast.Node) (site, bool) {
	if c.stepOf == nil {
		c.stepOf = map[ast.Node]int32{}
		for i, step := range c.Steps {
			if step.Kind == ir.Eval && step.Syntax != nil && c.Reaches(int32(i)) {
				c.stepOf[step.Syntax] = int32(i)
			}
		}
	}
	if expr, ok := e.(ast.Expr); ok {
		e = c.bare(expr)
	}
	index, ok := c.stepOf[e]
	if !ok {
		return site{}, false
	}
	return c.site(index), true
}

// definition returns where the user first wrote the operation of a node.
func (c *context) definition(id ir.ID) (site, bool) {
	if _, ok := c.Operation(id); !ok {
		return site{}, false
	}
	s := c.site(c.Definer(id))
	return s, s.Syntax != nil && c.Reaches(s.index)
}

// bare strips parentheses, and conversions that compute nothing.
func (c *context) bare(e ast.Expr) ast.Expr {
	for {
		e = ast.Unparen(e)
		inner, ok := c.pkg.Conversion(e)
		if _, computes := c.stepOf[e]; !ok || computes || !types.Identical(c.typeOf(e).Underlying(), c.typeOf(inner).Underlying()) {
			return e
		}
		e = inner
	}
}

func (c *context) typeOf(e ast.Expr) types.Type { return c.pkg.Info.TypeOf(e) }

func (c *context) value(s site, id ir.ID) lattice.Value { return c.At(s.index, id) }

func (c *context) isZero(s site, id ir.ID) bool {
	return c.value(s, id) == lattice.Const(c.Width(id), 0)
}

// shape returns what the text of an expression says about its value, with
// nothing known of its variables. A fault that shows in the shape is a slip of
// the pen; one that needs more may be caution.
func (c *context) shape(o operand) lattice.Value { return c.shapeWithin(o, 8) }

func (c *context) shapeWithin(o operand, depth int) lattice.Value {
	if !c.Tracks(o.id) {
		return lattice.Value{}
	}
	if o.expr == nil || c.pkg.IsConstant(o.expr) {
		return c.Defined(o.id)
	}
	if s, ok := c.siteOf(o.expr); ok && depth > 0 && s.Node == o.id {
		if _, tracked := c.Operation(s.Node); tracked {
			return c.siteShape(s, depth-1)
		}
	}
	return lattice.Top(c.Width(o.id))
}

func (c *context) siteShape(s site, depth int) lattice.Value {
	o, _ := c.Operation(s.Node)
	x, y := c.shapeWithin(operand{s.X, s.x}, depth), c.shapeWithin(operand{s.Y, s.y}, depth)
	return o.Apply(x, y, lattice.Value{})
}

// fixedByShape reports whether the text alone gives an operation one value.
func (c *context) fixedByShape(s site) bool {
	_, fixed := c.siteShape(s, 8).Const()
	return fixed
}

// isFolded reports whether a node is computed from constants alone.
func (c *context) isFolded(id ir.ID) bool {
	return !c.DependsOn(id, func(id ir.ID) bool { return !c.IsConst(id) && !c.Nodes[id].Op.IsPure() })
}

func (c *context) blame(id ir.ID) {
	if c.blamed == nil {
		c.blamed = map[ir.ID]bool{}
	}
	c.blamed[id] = true
}

// followsMistake reports whether a node is made from a value already reported.
func (c *context) followsMistake(id ir.ID) bool {
	return len(c.blamed) > 0 && c.DependsOn(id, func(id ir.ID) bool { return c.blamed[id] })
}

func (c *context) text(n ast.Node) string { return c.File.Quote(n) }

// report adds a finding whose message starts with the text of node.
func (c *context) report(check *Check, node ast.Node, predicate string) {
	if arm, ok := node.(*ir.Case); ok {
		c.add(Finding{Check: check, Node: arm.Expr, Message: fmt.Sprintf("case %s %s", c.text(arm.Expr), predicate)})
		return
	}
	c.add(Finding{Check: check, Node: node, Message: c.text(node) + " " + predicate})
}

func (c *context) add(f Finding) {
	if c.enabled[f.Check] {
		c.findings = append(c.findings, f)
	}
}
