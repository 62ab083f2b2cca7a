package main

import (
	"slices"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/driver/arguments"
	"github.com/bitlint/bitlint/internal/driver/cache"
	"github.com/bitlint/bitlint/internal/driver/changes"
	"github.com/bitlint/bitlint/internal/driver/load"
	"github.com/bitlint/bitlint/internal/driver/standalone"
	"github.com/bitlint/bitlint/internal/lint"
	"github.com/bitlint/bitlint/internal/output/baseline"
	"github.com/bitlint/bitlint/internal/output/report"
)

// driver returns one with the user's cache, if that can be used.
func (c console) driver() standalone.Driver {
	store, err := cache.FromEnvironment()
	if err != nil && showsNotes() {
		note(err.Error())
	}
	return standalone.Driver{Dir: c.dir, Cache: store}
}

// A search finds what a command line asks for.
type search struct {
	console
	flags  lintFlags
	jobs   []*job
	driver standalone.Driver
	// base is nil without -new-from-rev.
	base *changes.Base

	// These tell of the last call of find.
	runs          []baseline.Run
	reachesFailOn bool
}

func (s *search) find() *standalone.Outcome {
	all := new(standalone.Outcome)
	s.runs, s.reachesFailOn = nil, false
	for _, j := range s.jobs {
		o := s.analyse(j)
		if j.known != nil {
			s.subtract(o, j)
		}
		if s.base != nil {
			keepChanged(o, s.base, s.flags.newFromRev)
		}
		fails := func(f report.Finding) bool { return j.FailOn.IsReachedBy(f.Check.Severity) }
		s.runs, s.reachesFailOn = append(s.runs, s.runOf(j, o)), s.reachesFailOn || slices.ContainsFunc(o.Findings, fails)
		all.Add(o)
	}
	return all
}

// analyse shows the progress of a job.
func (s *search) analyse(j *job) *standalone.Outcome {
	printsText := s.flags.format == "text" && !s.flags.diff && s.flags.writeBaseline == ""
	options := lint.Options{
		Checks: j.Chosen(), UnusedIgnores: s.flags.unusedIgnores, Illustrate: s.flags.format == "html",
		CountAdditions: printsText && showsNotes() && !j.Checks[checks.Named("safeadd")],
	}
	progress := startProgress()
	defer progress.stop()
	s.driver.Progress = progress.update
	o := s.driver.Analyse(j.request(s.flags), options)
	if o.HasCount {
		o.Notes = append(o.Notes, plural(o.SafeAdditions, "addition")+" proved overflow-free; -checks=safeadd lists these and more")
	}
	return o
}

func (j *job) request(flags lintFlags) arguments.Request {
	return arguments.Request{Query: load.Query{Patterns: j.patterns, Tags: j.Tags, Tests: flags.tests}, Excluded: j.Exclude}
}
