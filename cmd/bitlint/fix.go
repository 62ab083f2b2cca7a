package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/rogpeppe/go-internal/diff"

	"github.com/bitlint/bitlint/internal/atomicfile"
	"github.com/bitlint/bitlint/internal/fix"
	"github.com/bitlint/bitlint/internal/report"
)

// fix applies the fixes and leaves the other findings in o, or only prints them as a patch.
func (c console) fix(o *outcome, onlyPrint bool) error {
	changes, left, errs := fix.Plan(o.findings)
	for _, err := range errs {
		o.errors = append(o.errors, err.Error())
	}
	if onlyPrint {
		for _, change := range changes {
			name := report.Resolved(c.dir, change.File)
			if strings.Contains(name, " ") {
				name += "\t" // tells patch where the name ends
			}
			if _, err := c.out.Write(diff.Diff("a/"+name, change.Old, "b/"+name, change.New)); err != nil {
				return err
			}
		}
		if len(left) > 0 {
			o.notes = append(o.notes, plural(len(left), "finding")+" without a fix; run without -diff to see them")
		}
		return nil
	}
	fixed, files := 0, 0
	for _, change := range changes {
		switch err := atomicfile.Write(change.File, change.New); {
		case errors.Is(err, atomicfile.ErrInterrupted):
			return err
		case err != nil:
			left, o.errors = append(left, change.Fixed...), append(o.errors, err.Error())
		default:
			fixed, files = fixed+len(change.Fixed), files+1
		}
	}
	report.Sort(left)
	o.findings, o.notes = left, append(o.notes, fmt.Sprintf("fixed %s in %s", plural(fixed, "finding"), plural(files, "file")))
	return nil
}
