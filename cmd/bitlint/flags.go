package main

import (
	"errors"
	"flag"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/driver/config"
	"github.com/bitlint/bitlint/internal/driver/exclude"
)

// lintFlags holds the settings of the configuration file, as the flags override them.
type lintFlags struct {
	config.Config
	patterns                  []string
	format                    string
	tests, fix, diff          bool
	unusedIgnores             bool
	writeBaseline, newFromRev string
}

func parseLintFlags(args []string, dir string) (f lintFlags, err error) {
	var given config.Config
	flags := flag.NewFlagSet("bitlint", flag.ContinueOnError)
	list := flags.String("checks", "", "")
	flags.Var(&given.ConvSkip, "conv-skip", "")
	flags.StringVar(&f.format, "format", "text", "")
	flags.BoolVar(&f.fix, "fix", false, "")
	flags.BoolVar(&f.diff, "diff", false, "")
	flags.BoolVar(&f.tests, "test", true, "")
	flags.BoolVar(&f.unusedIgnores, "unused-ignores", false, "")
	flags.StringVar(&given.Tags, "tags", "", "")
	flags.Func("baseline", "", notEmpty(&given.Baseline, "a file name"))
	flags.Func("write-baseline", "", notEmpty(&f.writeBaseline, "a file name"))
	flags.Func("new-from-rev", "", notEmpty(&f.newFromRev, "a revision"))
	flags.Func("exclude", "", func(pattern string) error {
		glob, err := exclude.Parse(dir, pattern)
		given.Exclude = append(given.Exclude, glob)
		return err
	})
	flags.Func("fail-on", "", func(name string) (err error) {
		given.FailOn, err = config.ParseThreshold(name)
		return err
	})
	if f.patterns, err = parse(flags, args); err != nil {
		return f, err
	}
	if len(f.patterns) == 0 {
		f.patterns = []string{"."}
	}
	if given.Checks, err = checks.Parse(*list); err != nil {
		return f, err
	}
	if f.Config, err = config.For(dir); err != nil {
		return f, err
	}
	if f.writeBaseline != "" {
		f.Baseline = "" // that of the file is for the runs that read one
	}
	flags.Visit(func(set *flag.Flag) { f.override(set.Name, given) })
	return f, f.conflict()
}

func (f *lintFlags) override(name string, given config.Config) {
	switch name {
	case "checks":
		f.Checks = given.Checks
	case "conv-skip":
		f.ConvSkip = given.ConvSkip
	case "exclude":
		f.Exclude = given.Exclude
	case "tags":
		f.Tags = given.Tags
	case "baseline":
		f.Baseline = given.Baseline
	case "fail-on":
		f.FailOn = given.FailOn
	}
}

func (f *lintFlags) conflict() error {
	switch {
	case f.fix && f.diff:
		return errors.New("-fix and -diff cannot be used together: one writes the fixes, the other only prints them")
	case f.Baseline != "" && f.writeBaseline != "":
		return errors.New("-baseline and -write-baseline cannot be used together")
	case f.writeBaseline != "" && (f.fix || f.diff):
		return errors.New("-write-baseline cannot be used with -fix or -diff")
	case f.writeBaseline != "" && f.newFromRev != "":
		return errors.New("-write-baseline cannot be used with -new-from-rev: the baseline would lose its older findings")
	case f.diff && f.format != "text":
		return errors.New("-diff prints a patch, so it cannot be used with -format")
	}
	return nil
}

// notEmpty refuses an empty value, which is likely an unset variable in a script.
func notEmpty(into *string, what string) func(string) error {
	return func(value string) error {
		if *into = value; value == "" {
			return errors.New("it needs " + what)
		}
		return nil
	}
}
