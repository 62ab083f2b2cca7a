package main

import (
	"bytes"
	"errors"
	"flag"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/diff"
	"github.com/rogpeppe/go-internal/gotooltest"
	"github.com/rogpeppe/go-internal/testscript"
)

var update = flag.Bool("update", false, "rewrite the expected output in the scripts")

// TestScripts runs each script in testdata against the real binary. A script
// that needs another program is skipped unless that is on the PATH.
func TestScripts(t *testing.T) {
	root, err := filepath.Abs("../..")
	if err != nil {
		t.Fatal(err)
	}
	// The scripts share a cache, so they also try concurrent runs and moved checkouts.
	bin, cache := t.TempDir(), t.TempDir()
	if out, err := exec.Command("go", "build", "-ldflags=-w", "-o", bin, ".").CombinedOutput(); err != nil {
		t.Fatalf("go build: %v\n%s", err, out)
	}
	moduleCache, err := exec.Command("go", "env", "GOMODCACHE").Output()
	if err != nil {
		t.Fatal(err)
	}
	params := testscript.Params{
		Dir: "testdata", UpdateScripts: *update,
		Setup: func(env *testscript.Env) error {
			env.Setenv("PATH", bin+string(os.PathListSeparator)+env.Getenv("PATH"))
			env.Setenv("BITLINT", filepath.Join(bin, "bitlint"))
			env.Setenv("ROOT", root)
			env.Setenv("HOST_GOMODCACHE", strings.TrimSpace(string(moduleCache)))
			env.Setenv("BITLINT_CACHE", cache)
			env.Setenv("GOLANGCI_LINT_CACHE", filepath.Join(env.WorkDir, ".cache"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"exits": exits, "resave": resave, "hasmode": hasMode, "hardlink": hardLink, "hugefunction": hugeFunction,
			"samefindings": sameMatches(findingLine), "samefingerprints": sameMatches(fingerprint),
		},
	}
	if err := gotooltest.Setup(&params); err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, params)
}

// exits STATUS PROGRAM ARGS... runs a program and checks its exact exit status.
func exits(ts *testscript.TestScript, _ bool, args []string) {
	status := 0
	if err := ts.Exec(args[1], args[2:]...); err != nil {
		exit, ok := errors.AsType[*exec.ExitError](err)
		if !ok {
			ts.Fatalf("%v", err)
		}
		status = exit.ExitCode()
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
}

// resave FILE... saves files as a Windows editor may: with CRLF and a byte-order mark.
func resave(ts *testscript.TestScript, _ bool, args []string) {
	for _, name := range args {
		content := "\ufeff" + strings.ReplaceAll(ts.ReadFile(name), "\n", "\r\n")
		ts.Check(os.WriteFile(ts.MkAbs(name), []byte(content), 0o644))
	}
}

// hasmode FILE MODE checks a file's permissions, given in octal.
func hasMode(ts *testscript.TestScript, _ bool, args []string) {
	info, err := os.Stat(ts.MkAbs(args[0]))
	ts.Check(err)
	if got := fmt.Sprintf("%o", info.Mode().Perm()); got != args[1] {
		ts.Fatalf("%s has mode %s, want %s", args[0], got, args[1])
	}
}

// hardlink NEW OLD gives a file a second name.
func hardLink(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.Link(ts.MkAbs(args[1]), ts.MkAbs(args[0])))
}

// hugefunction FILE writes a file of package a whose function Huge is past the limit of the analysis.
func hugeFunction(ts *testscript.TestScript, _ bool, args []string) {
	body := strings.Repeat("\tif x&1 == 1 {\n\t\tx++\n\t}\n", 51_000)
	content := "package a\n\nfunc Huge(x int) int {\n" + body + "\treturn x\n}\n"
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(content), 0o644))
}

var (
	findingLine = regexp.MustCompile(`(?m)([^/\s]+/[^/\s]+\.go:\d+:\d+: .*?)(?: \(bitlint\))?$`)
	fingerprint = regexp.MustCompile(`"(?:bitlint/v1|fingerprint)": (".*")`)
)

// sameMatches makes a command that compares what a pattern captures in two files, in any order.
func sameMatches(pattern *regexp.Regexp) func(*testscript.TestScript, bool, []string) {
	return func(ts *testscript.TestScript, _ bool, args []string) {
		read := func(name string) []byte {
			var lines []string
			for _, match := range pattern.FindAllStringSubmatch(ts.ReadFile(name), -1) {
				lines = append(lines, match[1]+"\n")
			}
			slices.Sort(lines)
			return []byte(strings.Join(lines, ""))
		}
		if a, b := read(args[0]), read(args[1]); len(a) == 0 || !bytes.Equal(a, b) {
			ts.Fatalf("no matches, or different ones:\n%s", diff.Diff(args[0], a, args[1], b))
		}
	}
}
