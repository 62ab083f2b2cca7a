package explain

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/token"
	"slices"

	"github.com/bitlint/bitlint/internal/facts/flow"
	"github.com/bitlint/bitlint/internal/facts/prover"
	"github.com/bitlint/bitlint/internal/kit/wording"
	"github.com/bitlint/bitlint/internal/skeleton/ir"
	"github.com/bitlint/bitlint/transfer"
)

// overflow says whether the operation at a point overflows, with operands that
// show it. Both are empty if the question does not arise.
func (e *File) overflow(at point) (verdict, example string) {
	if !at.runs {
		return "", ""
	}
	if o, ok := at.Operation(at.Steps[at.step].Node); !ok || !o.Op.CanOverflow() {
		return "", ""
	}
	if at.Safe(at.step, prover.Thorough) {
		return transfer.Impossible.String(), ""
	}
	return at.PlainOverflow(at.step).String(), wording.Counterexample(at.Facts, e.file, at.step)
}

// A reason is a piece of code that a fact comes from.
type reason struct {
	pos  token.Pos
	text string
}

// reasons returns the assignments and guards behind the value of expr at a point.
func (e *File) reasons(at point, id ir.ID, expr ast.Expr) []string {
	var all []reason
	if _, isOperation := e.computed[ast.Unparen(expr)]; !isOperation && !e.pkg.IsConstant(expr) {
		all = e.origins(at, id, expr, map[ir.ID]bool{})
	}
	for _, cause := range at.Causes(at.step, id) {
		all = append(all, e.causes(at, cause)...)
		isSpelled := cause.Kind == flow.ByBranch || cause.Kind == flow.ByMerge || e.causes(at, cause) != nil
		if !isSpelled {
			all = append(all, e.relations(at, at.RelationsFrom(at.step, id, cause))...)
		}
	}
	return slices.Concat(e.guarantees(at, id), e.list(all))
}

// list puts reasons in the order of the source, each with its line.
func (e *File) list(all []reason) (lines []string) {
	const most = 8
	slices.SortStableFunc(all, func(a, b reason) int { return cmp.Compare(a.pos, b.pos) })
	for _, r := range slices.Compact(all) {
		lines = append(lines, e.lines([]token.Pos{r.pos})+": "+r.text)
	}
	if len(lines) > most {
		lines = append([]string{fmt.Sprintf("%d earlier reasons, then", len(lines)-most)}, lines[len(lines)-most:]...)
	}
	return lines
}

// origins returns the assignments that can have given a variable its value.
func (e *File) origins(at point, id ir.ID, expr ast.Expr, seen map[ir.ID]bool) (found []reason) {
	obj := e.pkg.Named(expr)
	isMerged := len(seen) > 0
	if seen[id] {
		return nil
	}
	seen[id] = true
	for i, step := range at.Steps {
		stmt := e.assignments[step.Syntax]
		if step.Kind != ir.Show || step.Node != id || stmt == nil {
			continue
		}
		if comesBefore := int32(i) <= at.step && at.Dominates(step.Block, at.Steps[at.step].Block); !isMerged &&
			!comesBefore {
			continue
		}
		if name, ok := step.Syntax.(*ast.Ident); ok && e.pkg.Info.ObjectOf(name) == obj || !ok &&
			e.file.Text(step.Syntax) == e.file.Text(expr) {
			found = append(found, reason{stmt.Pos(), e.statementText(stmt)})
		}
	}
	if len(found) > 0 && !isMerged {
		found = found[len(found)-1:]
	}
	switch n := &at.Nodes[id]; {
	case n.Op == ir.Phi && len(found) == 0:
		for _, edge := range n.Edges {
			found = append(found, e.origins(at, edge, expr, seen)...)
		}
	case len(found) > 0:
		// A guard on an operand, before the assignment, shaped the result.
		if n.Op.IsPure() && at.Reaches(at.Definer(id)) {
			for _, operand := range [...]ir.ID{n.X, n.Y} {
				for _, cause := range at.Causes(at.Definer(id), operand) {
					found = append(found, e.causes(at, cause)...)
				}
			}
		}
	case obj != nil && obj.Parent() != nil && slices.Contains(at.Func.Inputs, id):
		found = []reason{{obj.Pos(), obj.Name() + " is declared"}}
	case n.Op == ir.Result && !isMerged:
		found = []reason{{expr.Pos(), "what " + at.Calls[n.Aux].Callee.Name() + " can return"}}
	case n.Op == ir.Lookup && !isMerged:
		found = []reason{{expr.Pos(), "the elements that the index can reach"}}
	}
	return found
}

func (e *File) statementText(stmt ast.Node) string {
	switch stmt := stmt.(type) {
	case *ast.RangeStmt:
		return "range " + e.file.Quote(stmt.X)
	case *ast.ValueSpec:
		return "var " + e.file.Quote(stmt)
	}
	return e.file.Quote(stmt)
}

func (e *File) causes(at point, cause flow.Cause) (found []reason) {
	switch cause.Kind {
	case flow.ByBranch:
		return e.branch(at, ir.Edge(cause.Index), "")
	case flow.ByMerge:
		for _, edge := range at.Blocks[cause.Index].Preds {
			// Climb to the branch that chose this way.
			for from := at.Blocks[at.Links[edge].From]; from.Cond == ir.None && len(from.Preds) == 1; {
				edge = from.Preds[0]
				from = at.Blocks[at.Links[edge].From]
			}
			found = append(found, e.branch(at, edge, ", on one way here")...)
		}
	case flow.ByStep:
		if kind := at.Steps[cause.Index].Kind; kind == ir.Index || kind == ir.Bound {
			for _, step := range slices.Backward(at.Steps[:cause.Index]) {
				if step.Kind == ir.Show {
					return []reason{{step.Syntax.Pos(), "a bounds check has passed"}}
				}
			}
		}
	}
	return found
}

func (e *File) branch(at point, edge ir.Edge, suffix string) []reason {
	from := at.Links[edge].From
	step, ok := at.Test(from)
	// A call, or a test of an error, is no operation.
	for i := at.Blocks[from].Start; !ok && i < at.Blocks[from].End; i++ {
		step, ok = i, at.Steps[i].Kind == ir.Show && at.Steps[i].Node == at.Blocks[from].Cond
	}
	if !ok {
		return nil
	}
	test, outcome := at.Steps[step].Syntax, at.Blocks[from].Succs[0] == edge
	return []reason{{test.Pos(), fmt.Sprintf("%s is %t%s", wording.Test(e.file, test), outcome, suffix)}}
}
