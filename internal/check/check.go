// Package check turns facts into findings. Each check has a file, which holds
// its documentation, what it reports and what it leaves alone.
package check

import (
	"fmt"
	"go/ast"
	"slices"
	"strings"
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
)

// A Check is one kind of finding, with its documentation.
type Check struct {
	Name     string
	Severity Severity
	Default  bool
	Claim    Claim
	// Summary is one line. Purpose and Silent are Markdown.
	Summary, Purpose, Silent string
	// Faulty is Go code that gets the finding, and Fixed is code that does not.
	Faulty, Fixed string
}

// All lists the checks that can be chosen.
var All = []*Check{BitTest, LostBits, Wrap, Overlap, Mask, DeadGuard, NoOverflow, SafeAdd, Conv}

// Named returns the check with the given name, or nil.
func Named(name string) *Check {
	if i := slices.IndexFunc(All, func(c *Check) bool { return c.Name == name }); i >= 0 {
		return All[i]
	}
	return nil
}

// Names lists the names of all checks, for an error message.
func Names() string {
	var names []string
	for _, c := range All {
		names = append(names, c.Name)
	}
	return strings.Join(names, ", ")
}

// A Set is a choice of checks.
type Set map[*Check]bool

// Defaults returns the checks that run unless others are chosen.
func Defaults() Set {
	set := Set{}
	for _, c := range All {
		if c.Default {
			set[c] = true
		}
	}
	return set
}

// Parse reads a comma-separated list of names, "default", "all" and "-name".
// A list that is empty, or starts by taking a check away, starts from the defaults.
func Parse(list string) (Set, error) {
	items := strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ' ' })
	if len(items) == 0 || strings.HasPrefix(items[0], "-") {
		items = slices.Insert(items, 0, "default")
	}
	set := Set{}
	for _, item := range items {
		name, remove := strings.CutPrefix(item, "-")
		if name != "all" && name != "default" && Named(name) == nil {
			return nil, fmt.Errorf("unknown check %q; the checks are %s, and the groups default and all", name, Names())
		}
		for _, c := range All {
			if name == c.Name || name == "all" || name == "default" && c.Default {
				if set[c] = true; remove {
					delete(set, c)
				}
			}
		}
	}
	if len(set) == 0 {
		return nil, fmt.Errorf("%q leaves no check to run", list)
	}
	return set, nil
}

// A Finding is one report.
type Finding struct {
	Check *Check
	// Node is the code that is reported.
	Node ast.Node
	// Message is the text after "name: ". It is empty if the finding is only counted.
	Message string
	// Fix is nil if there is none.
	Fix *Fix
}
