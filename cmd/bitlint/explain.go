package main

import (
	"cmp"
	"errors"
	"flag"
	"fmt"
	"strconv"
	"strings"

	"github.com/bitlint/bitlint/internal/files/paths"
	"github.com/bitlint/bitlint/internal/output/explain"
)

func (c console) explain(args []string) error {
	flags := flag.NewFlagSet("explain", flag.ContinueOnError)
	asJSON := flags.Bool("json", false, "")
	var given fileFlags
	given.declare(flags)
	targets, err := parse(flags, args)
	if err != nil {
		return err
	}
	if len(targets) != 1 {
		return errors.New("explain takes one FILE.go[:LINE]")
	}
	name, line, err := splitTarget(targets[0])
	if err != nil {
		return err
	}
	found, settings, err := c.inspect(name, given)
	if err != nil {
		return err
	}
	explanation, err := explain.New(found.Pass, found.Path, paths.Relative(c.dir, found.Path), line, settings.Chosen())
	switch {
	case err != nil:
	case *asJSON:
		err = explanation.WriteJSON(c.out)
	default:
		err = explanation.WriteText(c.out, c.style)
	}
	// A line that was left out has nothing to show, which is not the cause.
	return cmp.Or(found.Incomplete, err)
}

// splitTarget also takes FILE.go:LINE:COLUMN, as copied from a finding.
func splitTarget(target string) (name string, line int, err error) {
	if strings.HasSuffix(target, ".go") {
		return target, 0, nil
	}
	at := strings.LastIndex(target, ".go:")
	if at < 0 {
		return "", 0, fmt.Errorf("%s is not a Go file; explain takes FILE.go[:LINE]", target)
	}
	name = target[:at+len(".go")]
	number, _, _ := strings.Cut(target[len(name)+1:], ":")
	if line, err = strconv.Atoi(number); err != nil || line < 1 {
		return "", 0, fmt.Errorf("%q is not a line number", number)
	}
	return name, line, nil
}
