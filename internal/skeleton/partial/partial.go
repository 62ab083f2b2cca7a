// Package partial cuts a package that builds only in part down to the code that does. What is left
// has all its types, so the analysis needs no care for errors; it is told only where the gaps are.
package partial

import (
	"cmp"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"golang.org/x/tools/go/analysis"

	"github.com/bitlint/bitlint/internal/skeleton/source"
)

// Flaws holds what cannot be relied on in a package, and in those that it depends on.
type Flaws map[*types.Package]*flaws

type flaws struct {
	objects map[types.Object]bool
	// lost holds the names that code which does not parse may declare.
	lost map[string]bool
}

// Prune takes from a pass the code that has an error, or that needs a declaration which has one.
// The pass holds the syntax of files, and the errors of its type check. imported has an element for each import.
func Prune(pass *analysis.Pass, files []*File, imported []Flaws) (all Flaws, gaps []source.Gap) {
	own := &flaws{objects: map[types.Object]bool{}, lost: map[string]bool{}}
	all = Flaws{pass.Pkg: own}
	for _, theirs := range imported {
		maps.Copy(all, theirs)
	}
	for _, f := range files {
		for _, name := range f.lost {
			own.lost[name] = own.lost[name] || !isTest(f.Name)
		}
	}
	g := newGraph(pass, all)
	for _, f := range files {
		ofFile := slices.Clone(f.gaps)
		if f.Syntax != nil {
			ofFile = merge(append(ofFile, g.cut(f)...))
			f.dropComments(pass.Fset, ofFile)
		}
		gaps = append(gaps, ofFile...)
	}
	source.MarkPartial(pass, gaps)
	return all, gaps
}

// merge sorts the gaps of a file, and joins those that overlap, as a body that does not parse and its header may.
func merge(gaps []source.Gap) (merged []source.Gap) {
	slices.SortStableFunc(gaps, func(a, b source.Gap) int { return cmp.Compare(a.From, b.From) })
	for _, gap := range gaps {
		if last := len(merged) - 1; last >= 0 && gap.From < merged[last].To {
			merged[last].To, merged[last].Mentions = max(merged[last].To, gap.To), append(merged[last].Mentions, gap.Mentions...)
		} else {
			merged = append(merged, gap)
		}
	}
	return merged
}

// IsHarmless reports whether an error leaves the meaning of the code as clear as it was: something is not used.
func IsHarmless(err types.Error) bool { return err.Soft && strings.Contains(err.Msg, " and not used") }

// errorPlaces returns, sorted, where the errors are that matter.
func errorPlaces(pass *analysis.Pass) (places []token.Pos) {
	blamesTest := false
	for _, err := range pass.TypeErrors {
		// A further line of an error names another place, such as the first of two declarations. A test breaks no other file.
		isInTest, isFurther := isTest(pass.Fset.Position(err.Pos).Filename), strings.HasPrefix(err.Msg, "\t")
		if !isFurther {
			blamesTest = isInTest
		}
		if !IsHarmless(err) && (isInTest || !blamesTest) {
			places = append(places, err.Pos)
		}
	}
	slices.Sort(places)
	return places
}
