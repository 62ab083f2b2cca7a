package main

import (
	"errors"
	"fmt"
	"slices"

	"github.com/bitlint/bitlint/internal/driver/fix"
	"github.com/bitlint/bitlint/internal/driver/standalone"
	"github.com/bitlint/bitlint/internal/files/atomicfile"
)

// printPatch prints the fixes for the findings of o.
func (c console) printPatch(o *standalone.Outcome) error {
	changes, problems := fix.Plan(o.Findings, o.Files, c.dir)
	o.Problems = append(o.Problems, problems...)
	left := len(o.Findings)
	for _, change := range changes {
		left -= len(change.Fixed)
	}
	if left > 0 {
		o.Notes = append(o.Notes, plural(left, "finding")+" without a fix; run without -diff to see them")
	}
	_, err := c.out.Write(fix.Patch(changes, c.dir))
	return err
}

// applyFixes changes the files, and returns the outcome that remains. Edits move code
// and change what messages quote, so anything left to tell comes from a new analysis.
func (c console) applyFixes(o *standalone.Outcome, analyse func() *standalone.Outcome) (*standalone.Outcome, error) {
	changes, problems := fix.Plan(o.Findings, o.Files, c.dir)
	var writing standalone.Outcome
	fixed, files := 0, 0
	for _, change := range changes {
		switch err := atomicfile.Write(change.Paths[0], change.New); {
		case errors.Is(err, atomicfile.ErrInterrupted):
			return nil, err
		case err != nil:
			writing.Fail(err.Error())
		default:
			fixed, files = fixed+len(change.Fixed), files+1
		}
	}
	switch {
	case fixed == len(o.Findings) && len(o.Problems) == 0:
		o.Findings = nil
	case files > 0:
		o = analyse()
	}
	o.Problems = slices.Concat(o.Problems, problems, writing.Problems)
	o.Notes = append(o.Notes, fmt.Sprintf("fixed %s in %s", plural(fixed, "finding"), plural(files, "file")))
	return o, nil
}
