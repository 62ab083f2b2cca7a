// Package fix works out the files that result from applying fixes.
package fix

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	"errors"
	"fmt"
	"go/format"
	"maps"
	"os"
	"slices"

	"github.com/bitlint/bitlint/internal/files/paths"
	"github.com/bitlint/bitlint/internal/output/report"
)

// A Change is the old and the new content of one file.
type Change struct {
	// Paths are free of symbolic links. There are several if the file has hard links.
	Paths    []string
	Old, New []byte
	// Fixed lists the findings that it resolves.
	Fixed []report.Finding
}

// Plan returns the changes by file, and why any file cannot be changed. It
// writes nothing. analysed lists the files that the findings were sought in,
// and dir is the current folder.
func Plan(findings []report.Finding, analysed []string, dir string) (changes []Change, problems []report.Problem) {
	byName := map[string][]report.Finding{}
	for _, f := range findings {
		if f.Fix != nil {
			byName[f.Fix.File] = append(byName[f.Fix.File], f)
		}
	}
	for _, names := range aliases(slices.Sorted(maps.Keys(byName)), analysed) {
		agreed, offered := agreement(names, byName)
		if len(agreed) < offered {
			problems = append(problems, disagreement(names, dir))
		}
		if len(agreed) == 0 {
			continue
		}
		change, err := plan(names, agreed)
		if err != nil {
			problems = append(problems, report.Problem{Message: fmt.Sprintf("cannot fix %s: %v", names[0], err), Fatal: true})
			continue
		}
		changes = append(changes, change)
	}
	return changes, problems
}

// plan takes the findings in sets that share one fix. A fix that overlaps an earlier one waits for the next run.
func plan(names []string, sets [][]report.Finding) (change Change, err error) {
	for _, name := range names {
		if path := paths.Physical(name); !slices.Contains(change.Paths, path) {
			change.Paths = append(change.Paths, path)
		}
	}
	if change.Old, err = os.ReadFile(names[0]); err != nil {
		return change, err
	}
	digest := sha256.Sum256(change.Old)
	taken := make([]bool, len(change.Old))
	overlaps := func(e report.Edit) bool { return slices.Contains(taken[e.Start.Offset:e.End.Offset], true) }
	var edits []report.Edit
	for _, set := range sets {
		fix := set[0].Fix
		if fix.Digest != digest {
			return change, errors.New("it changed during the analysis")
		}
		if slices.ContainsFunc(fix.Edits, overlaps) {
			continue
		}
		for _, e := range fix.Edits {
			for i := e.Start.Offset; i < e.End.Offset; i++ {
				taken[i] = true
			}
		}
		edits, change.Fixed = append(edits, fix.Edits...), append(change.Fixed, set...)
	}
	change.New, err = apply(change.Old, edits)
	return change, err
}

func apply(old []byte, edits []report.Edit) ([]byte, error) {
	slices.SortFunc(edits, func(a, b report.Edit) int { return cmp.Compare(a.Start.Offset, b.Start.Offset) })
	var edited []byte
	done := 0
	for _, e := range edits {
		edited = append(append(edited, old[done:e.Start.Offset]...), e.Text...)
		done = e.End.Offset
	}
	edited = append(edited, old[done:]...)
	formatted, err := format.Source(edited)
	if err != nil {
		return nil, fmt.Errorf("the result would not parse: %w", err)
	}
	// A formatted file stays formatted. Any other keeps its layout and line ends.
	if before, err := format.Source(old); err == nil && bytes.Equal(before, old) {
		return formatted, nil
	}
	return edited, nil
}
