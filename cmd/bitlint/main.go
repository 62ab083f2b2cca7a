// Bitlint finds bit-level bugs in Go code. It runs on its own, and as a tool
// of go vet. Run "bitlint help" for its usage.
package main

import (
	"bufio"
	"cmp"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"runtime/debug"
	"strings"

	"github.com/bitlint/bitlint/internal/driver/vettool"
	"github.com/bitlint/bitlint/internal/output/report"
)

type exitStatus int

const (
	clean       exitStatus = 0
	hasFindings exitStatus = 1
	leftEarly   exitStatus = 1
	failed      exitStatus = 2
)

// A console is where a command writes.
type console struct {
	out   *bufio.Writer
	style report.Style
	dir   string
}

// note writes a message to standard error. It may quote users' text, which
// must neither drive a terminal nor pass for a workflow command.
func note(text string) {
	for i, line := range strings.Split(strings.ReplaceAll(text, "\r\n", "\n"), "\n") {
		if i == 0 || strings.HasPrefix(strings.TrimSpace(line), "::") {
			line = "bitlint: " + line
		}
		fmt.Fprintln(os.Stderr, report.Printable(line))
	}
}

func main() {
	// Syntax and SSA are short-lived, so collecting less often saves much time for little memory.
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(300)
	}
	out := bufio.NewWriter(os.Stdout)
	status, err := run(os.Args[1:], console{out: out, style: report.StyleOf(os.Stdout)})
	if err = cmp.Or(err, out.Flush()); err != nil {
		note(err.Error())
		status = failed
	}
	os.Exit(int(status))
}

func run(args []string, c console) (status exitStatus, err error) {
	if vettool.Invoked(args) {
		return clean, vettool.Main(args)
	}
	if c.dir, err = os.Getwd(); err != nil {
		return failed, err
	}
	command := ""
	if len(args) > 0 {
		command = args[0]
	}
	switch command {
	case "help":
		err = c.help(args[1:])
	case "version", "-version", "--version":
		_, err = fmt.Fprintln(c.out, "bitlint", version())
	case "explain":
		err = c.explain(args[1:])
	case "repro":
		err = c.repro(args[1:])
	case "lsp":
		status, err = c.serve(args[1:])
	default:
		status, err = c.lint(args)
	}
	if errors.Is(err, flag.ErrHelp) {
		return clean, c.help(nil)
	}
	return status, err
}

// parse reads flags, which may also follow the other arguments, and returns those.
func parse(flags *flag.FlagSet, args []string) (rest []string, err error) {
	flags.SetOutput(io.Discard)
	for {
		if err := flags.Parse(args); err != nil {
			return nil, fmt.Errorf("%w (see bitlint help)", err)
		}
		if flags.NArg() == 0 {
			return rest, nil
		}
		rest, args = append(rest, flags.Arg(0)), flags.Args()[1:]
	}
}

func version() string {
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
