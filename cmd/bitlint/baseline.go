package main

import (
	"github.com/bitlint/bitlint/internal/driver/standalone"
	"github.com/bitlint/bitlint/internal/output/baseline"
	"github.com/bitlint/bitlint/internal/output/report"
)

func (c console) runOf(j *job, o *standalone.Outcome) baseline.Run {
	return baseline.Run{Dir: c.dir, Checks: j.Checks, Files: o.Files, Findings: o.Findings}
}

func (c console) subtract(o *standalone.Outcome, j *job) {
	fresh, stale := j.known.Subtract(c.runOf(j, o))
	if hidden := len(o.Findings) - len(fresh); hidden > 0 {
		o.Notes = append(o.Notes, plural(hidden, "known finding")+" hidden by "+j.Baseline)
	}
	// What was left out may still have its findings.
	if o.Findings = fresh; stale > 0 && !report.Failed(o.Problems) {
		o.Notes = append(o.Notes, plural(stale, "stale entry")+" in "+j.Baseline+"; -write-baseline refreshes it")
	}
}

// moveToBaseline records the findings of the runs in a file, and leaves none to report.
func moveToBaseline(o *standalone.Outcome, runs []baseline.Run, known *baseline.Baseline, name string) {
	recorded := len(o.Findings)
	if o.Findings = nil; report.Failed(o.Problems) {
		o.Fail(name + " was not written, since it would be incomplete")
		return
	}
	for _, run := range runs {
		known = known.Update(run)
	}
	if err := known.Write(name); err != nil {
		o.Fail(err.Error())
		return
	}
	o.Notes = append(o.Notes, plural(recorded, "finding")+" recorded in "+name)
	if kept := known.Len() - recorded; kept > 0 {
		o.Notes = append(o.Notes, plural(kept, "entry")+" kept, of files or checks that this run left out")
	}
}
