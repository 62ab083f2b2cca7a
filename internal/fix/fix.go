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

	"github.com/bitlint/bitlint/internal/report"
)

// A Change is the old and the new content of one file.
type Change struct {
	File     string
	Old, New []byte
	// Fixed lists the findings that it resolves.
	Fixed []report.Finding
}

// Plan returns the changes by file, the findings that they leave, and why any
// file cannot be changed. It writes nothing.
func Plan(findings []report.Finding) (changes []Change, left []report.Finding, errs []error) {
	byFile := map[string][]report.Finding{}
	for _, f := range findings {
		if f.Fix == nil {
			left = append(left, f)
		} else {
			byFile[f.Fix.File] = append(byFile[f.Fix.File], f)
		}
	}
	for _, file := range slices.Sorted(maps.Keys(byFile)) {
		change, clashing, err := plan(file, byFile[file])
		if err != nil {
			left, errs = append(left, byFile[file]...), append(errs, fmt.Errorf("cannot fix %s: %w", file, err))
			continue
		}
		changes, left = append(changes, change), append(left, clashing...)
	}
	return changes, left, errs
}

func plan(file string, findings []report.Finding) (change Change, clashing []report.Finding, err error) {
	change.File = file
	if change.Old, err = os.ReadFile(file); err != nil {
		return change, nil, err
	}
	digest := sha256.Sum256(change.Old)
	taken := make([]bool, len(change.Old))
	var edits []report.Edit
	for _, f := range findings {
		if f.Fix.Digest != digest {
			return change, nil, errors.New("it changed during the analysis")
		}
		if slices.ContainsFunc(f.Fix.Edits, func(e report.Edit) bool { return slices.Contains(taken[e.Start.Offset:e.End.Offset], true) }) {
			clashing = append(clashing, f)
			continue
		}
		for _, e := range f.Fix.Edits {
			for i := e.Start.Offset; i < e.End.Offset; i++ {
				taken[i] = true
			}
		}
		edits, change.Fixed = append(edits, f.Fix.Edits...), append(change.Fixed, f)
	}
	change.New, err = apply(change.Old, edits)
	return change, clashing, err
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
