package main

import (
	"errors"
	"flag"

	"github.com/bitlint/bitlint/internal/checks"
	"github.com/bitlint/bitlint/internal/driver/config"
	"github.com/bitlint/bitlint/internal/driver/exclude"
)

type lintFlags struct {
	patterns                  []string
	format                    string
	tests, fix, diff, list    bool
	unusedIgnores             bool
	writeBaseline, newFromRev string
	settings                  config.Choice
	// given holds what overrides the settings, as far as set names its flag.
	given config.Config
	set   []string
}

func parseLintFlags(args []string, dir string) (f lintFlags, err error) {
	given := &f.given
	flags := flag.NewFlagSet("bitlint", flag.ContinueOnError)
	flags.Var(&f.settings, "config", "")
	flags.BoolVar(&f.list, "list", false, "")
	list := flags.String("checks", "", "")
	flags.Var(&given.ConvSkip, "conv-skip", "")
	flags.StringVar(&f.format, "format", "text", "")
	flags.BoolVar(&f.fix, "fix", false, "")
	flags.BoolVar(&f.diff, "diff", false, "")
	flags.BoolVar(&f.tests, "test", true, "")
	flags.BoolVar(&f.unusedIgnores, "unused-ignores", false, "")
	flags.StringVar(&given.Tags, "tags", "", "")
	flags.StringVar(&given.Baseline, "baseline", "", "")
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
	flags.Visit(func(set *flag.Flag) { f.set = append(f.set, set.Name) })
	return f, f.conflict()
}

func (f *lintFlags) conflict() error {
	switch {
	case f.fix && f.diff:
		return errors.New("-fix and -diff cannot be used together: one writes the fixes, the other only prints them")
	case f.given.Baseline != "" && f.writeBaseline != "":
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
