package main

import (
	"fmt"
	"slices"

	"github.com/bitlint/bitlint/internal/driver/changes"
	"github.com/bitlint/bitlint/internal/driver/standalone"
	"github.com/bitlint/bitlint/internal/output/report"
)

// openRevision returns nil if the flags name none. It comes before the analysis, so that a bad one costs no wait.
func (f *lintFlags) openRevision(dir string) (*changes.Base, error) {
	if f.newFromRev == "" {
		return nil, nil
	}
	base, err := changes.Open(dir, f.newFromRev)
	if err != nil {
		return nil, fmt.Errorf("-new-from-rev: %w", err)
	}
	return base, nil
}

// keepChanged drops the findings on lines that have not changed since a revision.
func keepChanged(o *standalone.Outcome, base *changes.Base, revision string) {
	changed, err := base.Changes()
	if err != nil {
		o.Findings = nil // or -fix would change old code
		o.Fail("-new-from-rev: " + err.Error())
		return
	}
	all := len(o.Findings)
	o.Findings = slices.DeleteFunc(o.Findings, func(f report.Finding) bool { return !changed.Touches(f) })
	if hidden := all - len(o.Findings); hidden > 0 {
		o.Notes = append(o.Notes, plural(hidden, "finding")+" hidden on lines that are as in "+revision)
	}
}
