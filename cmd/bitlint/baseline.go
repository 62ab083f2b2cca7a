package main

import (
	"github.com/bitlint/bitlint/internal/driver/standalone"
	"github.com/bitlint/bitlint/internal/output/baseline"
	"github.com/bitlint/bitlint/internal/output/report"
)

// openBaseline returns nil if the flags name none. It comes before the analysis, so that a bad file costs no wait.
func (f *lintFlags) openBaseline() (*baseline.Baseline, error) {
	switch {
	case f.Baseline != "":
		return baseline.Read(f.Baseline)
	case f.writeBaseline != "":
		return baseline.ReadForUpdate(f.writeBaseline)
	}
	return nil, nil
}

func subtract(o *standalone.Outcome, known *baseline.Baseline, flags lintFlags) {
	fresh, stale := known.Subtract(baseline.Run{Checks: flags.Checks, Files: o.Files, Findings: o.Findings})
	if hidden := len(o.Findings) - len(fresh); hidden > 0 {
		o.Notes = append(o.Notes, plural(hidden, "known finding")+" hidden by "+flags.Baseline)
	}
	// What was left out may still have its findings.
	if o.Findings = fresh; stale > 0 && !report.Failed(o.Problems) {
		o.Notes = append(o.Notes, plural(stale, "stale entry")+" in "+flags.Baseline+"; -write-baseline refreshes it")
	}
}

// moveToBaseline records the findings in the file, and leaves none to report.
func moveToBaseline(o *standalone.Outcome, old *baseline.Baseline, flags lintFlags) {
	name, findings := flags.writeBaseline, o.Findings
	if o.Findings = nil; report.Failed(o.Problems) {
		o.Fail(name + " was not written, since it would be incomplete")
		return
	}
	updated, kept := old.Update(baseline.Run{Checks: flags.Checks, Files: o.Files, Findings: findings})
	if err := updated.Write(name); err != nil {
		o.Fail(err.Error())
		return
	}
	o.Notes = append(o.Notes, plural(len(findings), "finding")+" recorded in "+name)
	if kept > 0 {
		o.Notes = append(o.Notes, plural(kept, "entry")+" kept, of files or checks that this run left out")
	}
}
