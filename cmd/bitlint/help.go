package main

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/bitlint/bitlint/internal/checks"
)

const usage = `Usage:
  bitlint [flags] [PACKAGES | FILES]    the default is the current package
  bitlint explain [-json] [-tags=LIST] [-config=FILE] FILE.go[:LINE]
  bitlint repro [-tags=LIST] [-config=FILE] FILE.go:LINE
                                        print a test that panics on the finding
  bitlint lsp                           a language server, for editors
  bitlint help [CHECK]
  bitlint version
  go vet -vettool=$(which bitlint) [-checks=LIST] [-conv-skip=KINDS] [-test=false] [-fix] PACKAGES

Flags:
  -checks=LIST          names, default, all, and -name to take one away
  -conv-skip=KINDS      what conv leaves alone: length, sign, narrowing
  -format=FORMAT        text (the default), json, sarif, github, gitlab or html
  -fix                  apply the fixes
  -diff                 print the fixes as a patch
  -test=false           leave out test files
  -tags=LIST            build tags, separated by commas
  -baseline=FILE        report only findings that FILE does not hold; empty for none
  -write-baseline=FILE  record the findings in FILE
  -new-from-rev=REV     report only findings on lines changed since REV
  -exclude=GLOB         leave out files and folders; may be repeated
  -fail-on=SEVERITY     note (the default), warning, error or never
  -unused-ignores       report the comments that silence nothing
  -config=FILE          read the settings from FILE; off for none
  -list                 only print the packages that would be checked

.bitlint.toml can set checks, conv-skip, exclude, tags, baseline and fail-on.
BITLINT_CACHE names the cache's folder, or is off.

Exit status: 0 nothing that reaches -fail-on, 1 findings, 2 could not analyse all.
`

func (c console) help(args []string) error {
	if len(args) > 1 {
		return errors.New("help takes one check at most")
	}
	var text strings.Builder
	if len(args) == 0 || args[0] == "explain" || args[0] == "repro" || args[0] == "lsp" {
		text.WriteString("bitlint finds bit-level bugs in Go code.\n\n" + usage + "\nChecks (* is off by default):\n")
		for _, each := range checks.Documented() {
			name := each.Name
			if !each.Default {
				name += " *"
			}
			fmt.Fprintf(&text, "  %-11s %s\n", name, each.Summary)
		}
		text.WriteString("\nTo silence a finding: //bitlint:ignore CHECK[,CHECK] reason\n")
	}
	for _, each := range checks.Documented() {
		if len(args) == 1 && args[0] == each.Name {
			text.WriteString(each.Help())
		}
	}
	if text.Len() == 0 {
		return fmt.Errorf("unknown check %q; the checks are %s", args[0], checks.Names())
	}
	_, err := io.WriteString(c.out, text.String())
	return err
}
