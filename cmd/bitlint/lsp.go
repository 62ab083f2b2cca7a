package main

import (
	"errors"
	"flag"
	"os"

	"github.com/bitlint/bitlint/internal/driver/config"
	"github.com/bitlint/bitlint/internal/driver/lsp"
)

// serve ends with status 1 if no shutdown was requested, as the protocol asks.
func (c console) serve(args []string) (exitStatus, error) {
	flags := flag.NewFlagSet("lsp", flag.ContinueOnError)
	flags.Bool("stdio", true, "") // some editors always pass it
	rest, err := parse(flags, args)
	if err != nil {
		return failed, err
	}
	if len(rest) > 0 {
		return failed, errors.New("lsp takes no arguments; it reads " + config.FileName)
	}
	if showsNotes() {
		note("waiting for an editor on standard input")
	}
	if err = lsp.Serve(os.Stdin, os.Stdout, c.driver(), version()); errors.Is(err, lsp.ErrNoShutdown) {
		return leftEarly, nil
	}
	return clean, err
}
