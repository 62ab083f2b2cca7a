package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/driver/config"
	"github.com/bitlint/bitlint/internal/driver/standalone"
	"github.com/bitlint/bitlint/internal/lint"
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
	known, err := flags.openBaseline()
	if err != nil {
		return failed, err
	}
	base, err := flags.openRevision(c.dir)
	if err != nil {
		return failed, err
	}
	printsText := flags.format == "text" && !flags.diff && flags.writeBaseline == ""
	counts := printsText && showsNotes() && !flags.Checks[checks.Named("safeadd")]
	options := lint.Options{Checks: flags.Chosen(), CountAdditions: counts, UnusedIgnores: flags.unusedIgnores}
	options.Illustrate = flags.format == "html"
	d := c.driver()
	find := func() *standalone.Outcome {
		o := analyse(d, flags, options)
		if flags.Baseline != "" {
			subtract(o, known, flags)
		}
		if base != nil {
			keepChanged(o, base, flags.newFromRev)
		}
		return o
	}
	o := find()
	if flags.fix {
		if o, err = c.applyFixes(o, find); err != nil {
			return failed, err
		}
	}
	switch {
	case flags.writeBaseline != "":
		moveToBaseline(o, known, flags)
	case flags.diff:
		err = c.printPatch(o)
	default:
		err = format(c.out, o.Findings, report.Run{Dir: c.dir, Version: version(), Style: c.style, Problems: o.Problems})
	}
	if err != nil {
		return failed, err
	}
	return c.finish(o, flags.FailOn)
}

// showsNotes reports whether a person reads standard error. An editor takes any text there for a crash.
func showsNotes() bool { return report.StyleOf(os.Stderr).Terminal }

// finish writes the notes and problems after the findings, and picks the exit status.
func (c console) finish(o *standalone.Outcome, failOn config.Threshold) (exitStatus, error) {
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
	case slices.ContainsFunc(o.Findings, func(f report.Finding) bool { return failOn.IsReachedBy(f.Check.Severity) }):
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
