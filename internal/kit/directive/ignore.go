package directive

import (
	"go/ast"
	"slices"

	"github.com/bitlint/bitlint/internal/kit/view"
)

// An ignore is a comment that switches checks off.
type ignore struct {
	comment *ast.Comment
	// spelling names it in a message. It is empty for another tool's comment, which may serve that tool.
	spelling string
	// checks is nil for all of them.
	checks []string
	// covered is the code that the comment stands for, or nil.
	covered ast.Node
	// lines holds those on which it covers all that starts there.
	lines lines
	// silenced holds the checks whose findings it has met.
	silenced []string
}

// Ignores reports whether a comment switches off a check for some code, and notes that the comment is in use.
func (d *Directives) Ignores(check string, code ast.Node) (isIgnored bool) {
	for i := range d.ignores {
		rule := &d.ignores[i]
		if rule.checks != nil && !slices.Contains(rule.checks, check) {
			continue
		}
		if d.covers(rule, code) {
			rule.silenced, isIgnored = append(rule.silenced, check), true
		}
	}
	return isIgnored
}

func (d *Directives) covers(rule *ignore, code ast.Node) bool {
	place := d.linesOf(code)
	return place.holds(d.file.Line(rule.comment.Pos())) || rule.lines.holds(place.first) || view.Within(code, rule.covered)
}

// Unused returns the comments that have silenced nothing, though every check that they name ran.
// One that names none counts as naming the usual ones.
func (d *Directives) Unused(ran func(check string) bool, ranUsual bool) (unused []Fault) {
	didNotRun := func(check string) bool { return !ran(check) }
	for _, rule := range d.ignores {
		isUsed := slices.ContainsFunc(rule.silenced, ran)
		hadItsChance := !slices.ContainsFunc(rule.checks, didNotRun) && (rule.checks != nil || ranUsual)
		if rule.spelling != "" && !isUsed && hadItsChance {
			unused = append(unused, Fault{Comment: rule.comment, Message: rule.spelling + " silences nothing in this build"})
		}
	}
	return unused
}
