// Package kit says what a check is: its page, its silence rules, and the
// pass through which it looks at a function and reports. The checks themselves
// are the folders of package checks.
package kit

import (
	"go/ast"

	"github.com/bitlint/bitlint/internal/kit/diagram"
	"github.com/bitlint/bitlint/internal/kit/edit"
	"github.com/bitlint/bitlint/internal/kit/view"
	"github.com/bitlint/bitlint/internal/kit/witness"
	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// A Severity says how sure a user can be that a finding needs a change.
type Severity string

// The severities.
const (
	Error   Severity = "error"
	Warning Severity = "warning"
	Note    Severity = "note"
)

// A Claim says for which builds and type arguments a check's findings hold.
type Claim uint8

// The kinds of claim.
const (
	// EveryBuild findings hold in every build and for every type argument.
	EveryBuild Claim = iota
	// Proof findings hold in this build, for every type argument.
	Proof
	// Doubt findings say that something is not proved in this build, for some type argument.
	Doubt
	// Witness findings show a run of this build that goes wrong.
	Witness
)

// A Check is one kind of finding. It sets the hooks that it needs.
type Check struct {
	Page
	Severity Severity
	Default  bool
	Claim    Claim
	Profile  Profile
	// Isolated checks distrust the range of another package's result.
	Isolated bool
	// Rules says when the check holds a finding back.
	Rules []*Rule

	// File looks at a file's syntax. Its pass has no Func.
	File func(*Pass, *source.Package, *source.File)
	// Function looks at a function or a closure as a whole, before its operations are looked at.
	Function func(*Pass)
	// Operation looks at each operation that the user wrote. It may lack facts.
	Operation func(*Pass, view.Site)
	// Arithmetic looks at those that have facts and yield an integer.
	Arithmetic func(*Pass, view.Site)
	// Search looks for witnesses in a function, after the other checks have had their say.
	Search func(*Pass)
	// Fixed is offered a comparison that has only one outcome. If it reports
	// true, the mistake is its own, and no other check is offered it.
	Fixed func(pass *Pass, s view.Site, outcome bool) bool
}

// A Set is a choice of checks.
type Set map[*Check]bool

// Status says how severe a check is and whether it runs unasked.
func (c *Check) Status() string {
	if c.Default {
		return string(c.Severity) + ", on by default"
	}
	return string(c.Severity) + ", off by default"
}

// A Kind is one of the groups into which a check sorts its findings.
type Kind string

// A Related is a second place of a finding.
type Related struct {
	Node ast.Node
	Text string
}

// A Finding is one report.
type Finding struct {
	Check *Check
	// Kind is empty for a check that has none.
	Kind Kind
	// Node is the code that is reported.
	Node ast.Node
	// Message is the text after "name: ". It is empty if the finding is only counted, or held back.
	Message string
	// Fix is nil if there is none.
	Fix *edit.Fix
	// Witness is the run that shows it, or nil.
	Witness *witness.Witness
	// Diagram shows the bits at fault.
	Diagram diagram.Diagram
	// Related is the other place that the message names, or nil.
	Related *Related
	// IsIndirect is set if it sees a mistake from afar, and gives way to a finding in its code, at the related place
	// or in what lies Behind those. A needless mask there is the same mistake instead.
	IsIndirect bool
	Behind     []ast.Node
	// Verdict is what it claims, without the reason. Worlds must agree on it.
	Verdict string
	// Endless is set if Node is the condition of a loop that it cannot end.
	Endless bool
	// HeldBy is the rule that keeps the finding from the user, or nil.
	HeldBy *Rule
}
