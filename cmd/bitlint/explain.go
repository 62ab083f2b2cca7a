package main

import (
	"errors"
	"flag"
	"fmt"
	"strconv"
	"strings"

	"github.com/bitlint/bitlint/internal/driver/config"
	"github.com/bitlint/bitlint/internal/files/paths"
	"github.com/bitlint/bitlint/internal/output/explain"
)

func (c console) explain(args []string) error {
	flags := flag.NewFlagSet("explain", flag.ContinueOnError)
	asJSON := flags.Bool("json", false, "")
	flags.String("tags", "", "")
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
	settings, err := config.For(c.dir)
	if err != nil {
		return err
	}
	pass, path, err := c.passOf(name, flags)
	if err != nil {
		return err
	}
	explanation, err := explain.New(pass, path, paths.Relative(c.dir, path), line, settings.Chosen())
	switch {
	case err != nil:
		return err
	case *asJSON:
		return explanation.WriteJSON(c.out)
	}
	return explanation.WriteText(c.out, c.style)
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
