// Package checks lists the checks, and reads a user's choice among them. Each
// check is a folder below this one.
package checks

import (
	"fmt"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/checks/bittest"
	"github.com/bitlint/bitlint/internal/checks/bounds"
	"github.com/bitlint/bitlint/internal/checks/conv"
	"github.com/bitlint/bitlint/internal/checks/deadguard"
	"github.com/bitlint/bitlint/internal/checks/directive"
	"github.com/bitlint/bitlint/internal/checks/flags"
	"github.com/bitlint/bitlint/internal/checks/layout"
	"github.com/bitlint/bitlint/internal/checks/length"
	"github.com/bitlint/bitlint/internal/checks/lostbits"
	"github.com/bitlint/bitlint/internal/checks/mask"
	"github.com/bitlint/bitlint/internal/checks/nooverflow"
	"github.com/bitlint/bitlint/internal/checks/overflow"
	"github.com/bitlint/bitlint/internal/checks/overlap"
	"github.com/bitlint/bitlint/internal/checks/safeadd"
	"github.com/bitlint/bitlint/internal/checks/wordsize"
	"github.com/bitlint/bitlint/internal/checks/wrap"
	"github.com/bitlint/bitlint/internal/kit"
)

// All lists the checks that can be chosen. Where two could report one fixed comparison, the later does.
var All = []*kit.Check{
	bittest.Check,
	lostbits.Check,
	wrap.Check,
	overlap.Check,
	mask.Check,
	deadguard.Check,
	nooverflow.Check,
	safeadd.Check,
	conv.Check,
	overflow.Check,
	bounds.Check,
	length.Check,
	wordsize.Check,
	layout.Check,
	flags.Check,
}

// Directive is the one check that cannot be chosen, since it always runs.
var Directive = directive.Check

// Named returns the check with the given name, or nil.
func Named(name string) *kit.Check {
	if i := slices.IndexFunc(All, func(c *kit.Check) bool { return c.Name == name }); i >= 0 {
		return All[i]
	}
	return nil
}

// Names lists the names of all checks, for an error message.
func Names() string { return strings.Join(List(), ", ") }

// List returns the names of the checks that can be chosen.
func List() (names []string) {
	for _, c := range All {
		names = append(names, c.Name)
	}
	return names
}

// Defaults returns the checks that run unless others are chosen.
func Defaults() kit.Set {
	set := kit.Set{}
	for _, c := range All {
		if c.Default {
			set[c] = true
		}
	}
	return set
}

// Parse reads a comma-separated list of names, "default", "all" and "-name".
// A list that is empty, or starts by taking a check away, starts from the defaults.
func Parse(list string) (kit.Set, error) {
	items := strings.FieldsFunc(list, func(r rune) bool { return r == ',' || r == ' ' })
	if len(items) == 0 || strings.HasPrefix(items[0], "-") {
		items = slices.Insert(items, 0, "default")
	}
	set := kit.Set{}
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

// Documented lists every check that can have a finding.
func Documented() []*kit.Check { return append(slices.Clone(All), Directive) }
