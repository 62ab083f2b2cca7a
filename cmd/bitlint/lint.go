package main

import (
	"fmt"
	"os"
	"strings"

	"github.com/bitlint/bitlint/internal/driver/standalone"
	"github.com/bitlint/bitlint/internal/output/baseline"
	"github.com/bitlint/bitlint/internal/output/report"
)

func (c console) lint(args []string) (exitStatus, error) {
	flags, err := parseLintFlags(args, c.dir)
	if err != nil {
		return failed, err
	}
	format, err := report.FormatNamed(flags.format)
	if err != nil {
		return failed, err
	}
	jobs, err := flags.jobs(c.dir)
	if err != nil {
		return failed, err
	}
	if flags.list {
		return c.list(jobs, flags)
	}
	var old *baseline.Baseline
	if flags.writeBaseline != "" {
		if old, err = baseline.ReadForUpdate(flags.writeBaseline); err != nil {
			return failed, err
		}
	}
	s := &search{console: c, flags: flags, jobs: jobs, driver: c.driver()}
	if s.base, err = flags.openRevision(c.dir); err != nil {
		return failed, err
	}
	o := s.find()
	if flags.fix {
		if o, err = c.applyFixes(o, s.find); err != nil {
			return failed, err
		}
	}
	switch {
	case flags.writeBaseline != "":
		moveToBaseline(o, s.runs, old, flags.writeBaseline)
	case flags.diff:
		err = c.printPatch(o)
	default:
		err = format(c.out, o.Findings, report.Run{Dir: c.dir, Version: version(), Style: c.style, Problems: o.Problems})
	}
	if err != nil {
		return failed, err
	}
	return c.finish(o, s.reachesFailOn && len(o.Findings) > 0)
}

// showsNotes reports whether a person reads standard error. An editor takes any text there for a crash.
func showsNotes() bool { return report.StyleOf(os.Stderr).Terminal }

// finish writes the notes and problems after the findings, and picks the exit status.
func (c console) finish(o *standalone.Outcome, findingsFail bool) (exitStatus, error) {
	err := c.out.Flush()
	if showsNotes() {
		for _, line := range o.Notes {
			note(line)
		}
	}
	for _, p := range o.Problems {
		note(p.Text(c.dir))
	}
	switch {
	case report.Failed(o.Problems):
		return failed, err
	case findingsFail:
		return hasFindings, err
	}
	return clean, err
}

func plural(n int, noun string) string {
	if stem, ok := strings.CutSuffix(noun, "y"); ok && n != 1 {
		noun = stem + "ies"
	} else if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
