package main

import (
	"slices"

	"github.com/bitlint/bitlint/internal/driver/config"
	"github.com/bitlint/bitlint/internal/output/baseline"
)

// A job is the arguments that share a settings file, with those settings as the flags override them.
type job struct {
	config.Config
	// file is empty if there is none.
	file     string
	patterns []string
	// known is the baseline, or nil.
	known *baseline.Baseline
}

// jobs comes before the analysis, so that bad settings or a bad baseline cost no wait.
func (f *lintFlags) jobs(dir string) (jobs []*job, err error) {
	for _, pattern := range f.patterns {
		file := f.settings.FileFor(dir, pattern)
		at := slices.IndexFunc(jobs, func(j *job) bool { return j.file == file })
		if at < 0 {
			j, err := f.newJob(dir, file)
			if err != nil {
				return nil, err
			}
			at, jobs = len(jobs), append(jobs, j)
		}
		jobs[at].patterns = append(jobs[at].patterns, pattern)
	}
	return jobs, nil
}

func (f *lintFlags) newJob(dir, file string) (j *job, err error) {
	j = &job{file: file}
	if j.Config, err = config.Read(file, dir); err != nil {
		return nil, err
	}
	if f.writeBaseline != "" || f.list {
		j.Baseline = "" // that of the file is for the runs that read one
	}
	for _, name := range f.set {
		j.override(name, f.given)
	}
	if j.Baseline != "" {
		j.known, err = baseline.Read(j.Baseline)
	}
	return j, err
}

func (j *job) override(name string, given config.Config) {
	switch name {
	case "checks":
		j.Checks = given.Checks
	case "conv-skip":
		j.ConvSkip = given.ConvSkip
	case "exclude":
		j.Exclude = given.Exclude
	case "tags":
		j.Tags = given.Tags
	case "baseline":
		j.Baseline = given.Baseline
	case "fail-on":
		j.FailOn = given.FailOn
	}
}
