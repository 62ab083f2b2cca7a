package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"strings"

	"github.com/bitlint/bitlint/internal/output/repro"
)

func (c console) repro(args []string) error {
	flags := flag.NewFlagSet("repro", flag.ContinueOnError)
	var given fileFlags
	given.declare(flags)
	targets, err := parse(flags, args)
	if err != nil {
		return err
	}
	if len(targets) != 1 || !strings.Contains(targets[0], ".go:") {
		return errors.New("repro takes one FILE.go:LINE")
	}
	name, line, err := splitTarget(targets[0])
	if err != nil {
		return err
	}
	found, _, err := c.inspect(name, given)
	// The test would not build.
	if err = cmp.Or(err, found.Incomplete); err != nil {
		return err
	}
	test, err := repro.Test(found.Pass, found.Path, line)
	if err != nil {
		return fmt.Errorf("%s:%d: %w", name, line, err)
	}
	_, err = c.out.Write(test)
	return err
}
